"""What a series is called in headings and sentences."""

import re
from collections.abc import Sequence
from pathlib import PurePath

import pandas as pd

from lmcore.core.provenance import is_declared_price, origin_of
from lmcore.report.volatility import VOLATILITY_STEPS, is_volatility
from lmcore.sources.choice import Source
from lmcore.steps import transforms_of

RETURNS, VOLATILITY = "returns", "volatility"
# Headings that say nothing of what was measured, among them those that the file reader makes up.
_NAMELESS = re.compile(r"(column )?\d+|values?|data|series|x|y|obs_value|\w{3} to \w{3}|none", re.IGNORECASE)
_CLOSE = re.compile(r"(adj\w*\W*)?(clos\w+|last|price)(\W+(last|price))?\W*", re.IGNORECASE)


def default_name(source: Source) -> str:
    """The source's title. Where a column is called only "Close" or "Column 5", the name of its file."""
    column, stem = source.title, PurePath(origin_of(source.series)).stem
    if source.kind != "file" or not stem:
        return column
    if is_declared_price(source.series) and _CLOSE.fullmatch(column):
        return stem
    return f"{stem} ({column})" if _NAMELESS.fullmatch(column) else column


def price_step(steps: Sequence[str]) -> str | None:
    """The step that turns prices into their returns or their volatility."""
    return next((step for step in steps if step in ("returns", *VOLATILITY_STEPS)), None)


def aspect_of(series: pd.Series) -> str:
    """RETURNS, VOLATILITY, or else empty."""
    steps = transforms_of(series)
    return VOLATILITY if is_volatility(steps) else RETURNS if "returns" in steps else ""


def title_of(series: pd.Series, name: str) -> str:
    """For example "S&P 500 volatility"."""
    aspect = aspect_of(series)
    return name if aspect in name.lower() else f"{name} {aspect}"
