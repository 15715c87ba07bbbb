"""The JSON format. Later versions may add keys, and never rename or remove one."""

import json
import math
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from lmcore.catalog import CATALOG
from lmcore.core.provenance import origin_of
from lmcore.core.version import VERSION
from lmcore.core.wording import format_position
from lmcore.report.findings import Findings, name_of
from lmcore.report.tables import NUMBERS
from lmcore.steps import transforms_of

FORMAT_VERSION = 1


def to_json(findings: Findings) -> str:
    series = findings.series
    dated = isinstance(series.index, pd.DatetimeIndex)
    document = {
        "format_version": FORMAT_VERSION,
        "lmcore_version": VERSION,
        "series": {
            "name": name_of(series),
            "n": len(series),
            "start": format_position(series.index, 0) if dated else None,
            "end": format_position(series.index, -1) if dated else None,
            "origin": origin_of(series) or None,
            "transforms": transforms_of(series),
        },
        "settings": asdict(findings.settings),
        "verdict": findings.verdict.to_dict(),
        "notes": findings.notes,
        "results": {
            key: {
                **{name: getattr(result, name) for name in NUMBERS},
                "reading": CATALOG[key].reading(result, findings.settings.level),
                "settings": result.settings,
                "notes": result.notes,
                "details": {name: value for name, value in result.details.items() if not isinstance(value, np.ndarray)},
            }
            for key, result in findings.results.items()
        },
    }
    return json.dumps(_strict(document), indent=2, allow_nan=False) + "\n"


def _strict(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
