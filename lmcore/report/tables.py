"""The panel of all tests as tables, and CSV that is safe to open in a spreadsheet."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lmcore.catalog import AMOUNT, CATALOG, QUESTIONS, SPURIOUS, Method
from lmcore.core.notes import Note, as_notes
from lmcore.core.result import Result
from lmcore.core.wording import format_number, format_pvalue
from lmcore.report.findings import (
    PENDING,
    Findings,
    confidence_text,
    interval_text,
    on_estimators,
    on_impostor_tests,
    shown_settings,
)

NUMBERS = ("statistic", "pvalue", "calibrated_pvalue", "d", "stderr")
_NULL_COLUMN = "Assumes"
_BESIDE_VERDICT = {AMOUNT: on_estimators, SPURIOUS: on_impostor_tests}
_SYMBOLS = {"skip": "N"}
_BREAKS = re.compile(
    r" ?< | = |^-?[\d.]+ to -?[\d.]+$| [dp]$"
)  # Also a bare interval, and a symbol that ends a heading.
_UNLISTED = ("skip_m", "draws", "seed", "block")
_SELF_EXPLAINING = ("window", "bootstrap")


@dataclass(frozen=True)
class Section:
    """The methods that answer one question, as text cells, with each distinct note once."""

    question: str
    columns: dict[str, list[str]]
    notes: tuple[str, ...]

    @property
    def brief_columns(self) -> dict[str, list[str]]:
        """For a narrow place. What a test assumes is left out, since its reading names it."""
        return {name: cells for name, cells in self.columns.items() if name != _NULL_COLUMN}


def results_frame(findings: Findings) -> pd.DataFrame:
    """One row per method, with numbers as numbers."""
    rows = {
        key: {
            "title": CATALOG[key].title,
            "question": CATALOG[key].question,
            **{name: getattr(result, name) for name in NUMBERS},
            "reading": CATALOG[key].reading(result, findings.settings.level),
            "settings": settings_text(result),
            "notes": " ".join(result.notes),
        }
        for key, result in findings.results.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("method").astype(dict.fromkeys(NUMBERS, float))


def panel(findings: Findings, questions: tuple[str, ...] = QUESTIONS) -> list[Section]:
    """The results for reading. A column that is empty throughout a section is left out."""
    sections = []
    for question in questions:
        methods = [method for method in CATALOG.values() if method.question == question]
        rows = [_row(method, findings) for method in methods]
        columns = {name: [row[name] for row in rows] for name in rows[0] if any(row[name] for row in rows)}
        beside_verdict = _BESIDE_VERDICT[question](findings) if question in _BESIDE_VERDICT else ""
        sections.append(Section(question, columns, (*filter(None, [beside_verdict]), *_notes(findings, methods))))
    return sections


def unbroken(cell: str) -> str:
    """Keep "< 0.001", "q = 12" and the like on one line in a narrow table."""
    if cell in ("short memory", "p-value"):
        return cell.replace(" ", "\u00a0").replace("-", "\u2011")
    return _BREAKS.sub(lambda part: part[0].replace(" ", "\u00a0"), cell)


def settings_used(method: Method, findings: Findings) -> str:
    """A row's settings. Where its m or q is not that of the whole analysis, it says why."""
    result, remarks = findings.results[method.id], {}
    for name, shown in shown_settings(findings).items():
        if result.settings.get(name, shown) != shown:
            is_asked = name in method.uses and getattr(findings.settings, name) is not None
            remarks[name] = (
                "the nearest it can take" if is_asked else "its own rule" if name in method.uses else "fixed"
            )
    return settings_text(result, remarks)


def settings_text(result: Result, remarks: Mapping[str, str] | None = None) -> str:
    """For example "q = 12, bartlett". Defaults that would only add noise are left to the JSON."""
    parts = []
    for name, value in result.settings.items():
        if name in _UNLISTED:
            continue
        if name == "stderr":
            parts += [] if value == "finite" else ["paper's standard error"]
        elif name in _SELF_EXPLAINING:
            parts.append(str(value))
        elif isinstance(value, bool):
            parts += [name] if value else []
        elif isinstance(value, tuple | list | np.ndarray):
            parts.append(f"{name} {value[0]} to {value[-1]}")
        else:
            remark = f" ({remarks[name]})" if remarks and name in remarks else ""
            parts.append(f"{_SYMBOLS.get(name, name)} = {value}{remark}")
    return ", ".join(parts)


def series_frame(series: pd.Series) -> pd.DataFrame:
    """The analysed series, with its dates if it has any."""
    name = "value" if series.name is None or series.name == "date" else str(series.name)
    if not isinstance(series.index, pd.DatetimeIndex):
        return pd.DataFrame({name: series.to_numpy()})
    dates = series.index.to_numpy()
    whole_days = (dates == dates.astype("datetime64[D]")).all()
    return pd.DataFrame(
        {"date": dates.astype("datetime64[D]" if whole_days else dates.dtype).astype(str), name: series.to_numpy()}
    )


def to_csv(frame: pd.DataFrame) -> str:
    """CSV in which no text can run as a spreadsheet formula. A named index becomes the first columns."""
    frame = frame.reset_index() if any(frame.index.names) else frame
    safe = frame.apply(lambda cells: cells if pd.api.types.is_numeric_dtype(cells) else cells.map(_defused))
    return safe.rename(columns=_defused).to_csv(index=False, lineterminator="\n")


def _defused(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    # A spreadsheet set to split on semicolons or tabs starts a new cell after them, quotes or not.
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", cell)


def _row(method: Method, findings: Findings) -> dict[str, str]:
    result, level, test = findings.results[method.id], findings.settings.level, method.is_test
    return {
        "Test" if test else "Estimator": method.title,
        "Reading": method.reading(result, level),
        _NULL_COLUMN: method.null,
        "Statistic": format_number(result.statistic, 3) if test else "",
        "p-value": format_pvalue(result.pvalue),
        "Calibrated p": PENDING if method.id in findings.pending else format_pvalue(result.calibrated_pvalue),
        "d": "" if test else format_number(result.d),
        confidence_text(level): "" if test else interval_text(result, level),
        "H": "" if test else format_number(result.hurst),
        "Setting used": settings_used(method, findings),
    }


def beside_headline(note: Note, findings: Findings) -> str:
    """A method's note. One that calls the series non-stationary gives way where the headline says otherwise."""
    d = findings.headline.d
    if note.code != "non_stationary" or d is None or d >= 0.5:
        return note
    return f"Here d comes out at 0.5 or more, above the headline's {format_number(d)}, which is the one to quote."


def _notes(findings: Findings, methods: list[Method]) -> tuple[str, ...]:
    titles: dict[str, list[str]] = {}
    for method in methods:
        result = findings.results[method.id]
        # An unavailable method's first note is its reading.
        for note in as_notes(result.notes[0 if result.available else 1 :]):
            if note not in findings.notes:
                titles.setdefault(beside_headline(note, findings), []).append(method.title)
    return tuple(
        note if len(names) == len(methods) else f"{', '.join(names)}: {note}" for note, names in titles.items()
    )
