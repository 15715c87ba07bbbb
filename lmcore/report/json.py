"""The JSON format. Later versions may add keys, and never rename or remove one."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields, is_dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from lmcore.catalog import CATALOG, HEADLINE
from lmcore.core.notes import as_notes
from lmcore.core.result import Result
from lmcore.core.version import VERSION
from lmcore.report.conclusion import series_facts
from lmcore.report.findings import Findings
from lmcore.report.tables import NUMBERS

FORMAT_VERSION = 1


def to_json(findings: Findings) -> str:
    level = findings.settings.level
    document = {
        "series": series_facts(findings.series),
        "settings": asdict(findings.settings),
        "verdict": findings.verdict.to_dict(),
        "notes": findings.notes,
        "headline": _result(HEADLINE, findings.headline, level),
        "results": {key: _result(key, result, level) for key, result in findings.results.items()},
    }
    return dumps(document)


def _result(key: str, result: Result, level: float) -> dict[str, Any]:
    return {
        **{name: getattr(result, name) for name in NUMBERS},
        "reading": CATALOG[key].reading(result, level),
        "settings": result.settings,
        "notes": result.notes,
        "details": {name: value for name, value in result.details.items() if not isinstance(value, np.ndarray)},
    }


def dumps(document: Mapping[str, Any]) -> str:
    """Write any document as strict JSON, after the versions of the format and of the release.

    It may hold NumPy values, dates, dataclasses and DataFrames (as lists of rows). A missing or infinite number
    becomes null. Every list of `notes`, however deep, is followed by their `note_codes` and `note_steps`.
    """
    versions = {"format_version": FORMAT_VERSION, "lmcore_version": VERSION}
    return json.dumps(versions | _strict(document), indent=2, allow_nan=False) + "\n"


def _strict(value: Any) -> Any:
    if value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, date | np.datetime64):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    elif isinstance(value, np.generic | np.ndarray | pd.Series | pd.Index):
        value = value.tolist()
    elif is_dataclass(value):
        value = {item.name: getattr(value, item.name) for item in fields(value)}
    if isinstance(value, Mapping):
        return dict(_entries(value))
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _entries(mapping: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in mapping.items():
        yield key, _strict(value)
        if key == "notes" and isinstance(value, list | tuple):
            notes = as_notes(value)
            yield "note_codes", [note.code for note in notes]
            yield "note_steps", [note.step for note in notes]
