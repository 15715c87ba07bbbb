"""What results share in a terminal and a notebook: a short summary, and comparison by value."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd


def summary_text(title: str, rows: Mapping[str, str], notes: Iterable[str] = ()) -> str:
    """The same summary as `summary_html`, for `__repr__`."""
    lines = [*(f"{name}: {text}" for name, text in rows.items()), *(f"Note: {note}" for note in notes)]
    return "\n  ".join([title, *lines])


def summary_html(title: str, rows: Mapping[str, str], notes: Iterable[str] = ()) -> str:
    """A title, a table of names and values, and notes, for `_repr_html_`. All of it stays text."""
    cells = "".join(
        f'<tr><th style="text-align:left">{escape(name)}</th><td style="text-align:left">{escape(text)}</td></tr>'
        for name, text in rows.items()
    )
    remarks = "".join(f"<p>{escape(note)}</p>" for note in notes)
    # The classes keep a notebook from reading the text between two dollar signs as a formula.
    body = f"<p><strong>{escape(title)}</strong></p><table>{cells}</table>{remarks}"
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def same(first: Any, second: Any) -> bool:
    """Equality that looks inside arrays, tables, containers and dataclasses, and counts NaN as equal to itself."""
    if is_dataclass(first):
        names = [item.name for item in fields(first) if item.compare]
        return type(first) is type(second) and all(same(getattr(first, name), getattr(second, name)) for name in names)
    if isinstance(first, pd.Series | pd.DataFrame | pd.Index):
        return first.equals(second)
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(same(first[key], second[key]) for key in first)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, np.ndarray | float) or isinstance(second, np.ndarray):
        a, b = np.asarray(first), np.asarray(second)
        return np.array_equal(a, b, equal_nan=a.dtype.kind in "fc" and b.dtype.kind in "fc")
    return bool(first == second)
