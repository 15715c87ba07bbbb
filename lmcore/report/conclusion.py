"""The answer to one question in words, as a page, a report and a command all give it."""

import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.provenance import origin_of
from lmcore.core.wording import format_position, format_pvalue
from lmcore.report.findings import describe, name_of
from lmcore.report.text import printable
from lmcore.steps import transforms_of

T = TypeVar("T")
_WIDTH = 110  # That of the other reports for a terminal.


@dataclass(frozen=True)
class Conclusion:
    """A finding in a few words, the sentences behind it, and the figures that it sets side by side, by name."""

    title: str
    text: str
    figures: dict[str, str] = field(default_factory=dict)


def attempt(analysis: Callable[[], T]) -> T | InputError:
    """The result, or else the reason that there is none, so that one refusal stops no other answer."""
    try:
        return analysis()
    except InputError as error:
        return error


def required(result: T | InputError) -> T:
    if isinstance(result, InputError):
        raise result
    return result


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def p_text(pvalue: float) -> str:
    """For example "p = 0.286" or "p < 0.001"."""
    text = format_pvalue(pvalue)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def series_line(series: pd.Series) -> str:
    return f"{name_of(series)} · {describe(series)}"


def series_facts(series: pd.Series) -> dict[str, Any]:
    """What a JSON document says of its series."""
    is_dated = isinstance(series.index, pd.DatetimeIndex)
    return {
        "name": name_of(series),
        "n": len(series),
        "start": format_position(series.index, 0) if is_dated else None,
        "end": format_position(series.index, -1) if is_dated else None,
        "origin": origin_of(series) or None,
        "transforms": transforms_of(series),
    }


def as_text(heading: Iterable[str], conclusions: Iterable[Conclusion], notes: Iterable[str]) -> str:
    """For a terminal. The lines of `heading` are not wrapped, so they can be a table."""
    lines = [*map(printable, heading)]
    for conclusion in conclusions:
        width = max(map(len, conclusion.figures), default=0) + 1
        figures = [printable(f"  {name + ':':<{width}} {text}") for name, text in conclusion.figures.items()]
        lines += ["", _wrapped(conclusion.title), *figures, _wrapped(conclusion.text)]
    remarks = [_wrapped(f"Note: {note}") for note in dict.fromkeys(notes)]
    return "\n".join([*lines, *([""] if remarks else []), *remarks]) + "\n"


def _wrapped(text: str) -> str:
    return textwrap.fill(printable(text), _WIDTH, break_on_hyphens=False)
