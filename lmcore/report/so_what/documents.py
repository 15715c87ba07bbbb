"""What the commands `mean`, `trend` and `shift` write."""

from dataclasses import asdict, replace
from typing import Any

from lmcore.methods.answer import Answer
from lmcore.methods.trends.slope import Trend
from lmcore.report.conclusion import Conclusion, as_text, required, series_facts, series_line
from lmcore.report.json import dumps
from lmcore.report.so_what.amounts import slope_unit
from lmcore.report.so_what.answers import read_mean, read_shift, read_trend
from lmcore.report.so_what.consequences import Consequences
from lmcore.report.so_what.overall import all_notes, read_overall


def document(found: Consequences, question: str, form: str) -> str:
    """The answer to "mean", "trend" or "shift" and its place among the others, as "text" or "json"."""
    result, conclusion = _answer(found, question)
    overall = read_overall(found)
    if form == "text":
        return as_text([series_line(found.series)], [conclusion, overall], all_notes(found))
    more: dict[str, Any] = {}
    if isinstance(result, Trend):
        unit, steps = slope_unit(result)
        more["slope"] = {"per": unit} | {name: steps * getattr(result, name) for name in ("estimate", "lower", "upper")}
    notes = list(dict.fromkeys([*all_notes(found), *result.notes]))
    readings = {"reading": conclusion, "overall": overall, "verdict": found.verdict.label}
    return dumps({"series": series_facts(found.series), **readings, **asdict(result), **more, "notes": notes})


def _answer(found: Consequences, question: str) -> tuple[Answer, Conclusion]:
    if question == "trend":
        return required(found.trend), read_trend(found)
    if question == "shift":
        return required(found.shift), read_shift(found)
    shown = found.mean if found.mean_interval else replace(found.mean, lower=None, upper=None, effective_n=None, d=None)
    return shown, read_mean(found)
