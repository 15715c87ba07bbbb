"""Turn a series into what is analysed: returns, volatility, and so on."""

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError, one_of, require_length
from lmcore.core.numeric import Array
from lmcore.core.provenance import described, notes_of, origin_of
from lmcore.core.sample import SeriesLike, as_numbers, as_series, refuse_gaps
from lmcore.core.wording import format_position
from lmcore.prepare.deseasonalize import remove_seasons

TRANSFORMS = {
    "none": "values as they are",
    "log": "logarithms",
    "difference": "differences",
    "returns": "returns",
    "abs_returns": "absolute returns",
    "squared_returns": "squared returns",
    "log_abs_returns": "log absolute returns",
    "deseasonalize": "seasonal cycle removed",
}


def transform(x: SeriesLike, name: str, *, period: float | None = None) -> pd.Series:
    """Return a transformed series, with its dates and its origin.

    The names are none, log, difference, returns (log returns), abs_returns, squared_returns, log_abs_returns and
    deseasonalize. `period` is the length of the cycle to remove, where the dates or the periodogram do not tell.
    """
    series = _apply(as_series(x), "none", None)
    for step in parse_steps(name):
        series = _apply(series, step, period)
    return series


def parse_steps(text: str) -> tuple[str, ...]:
    """The names in "returns+deseasonalize", without "none". A space counts as +, since a link turns + into one."""
    names = text.replace("+", " ").split() if isinstance(text, str) else []
    for name in names or [text]:
        one_of("The transform", name, TRANSFORMS)
    return tuple(name for name in names if name != "none")


def join_steps(*names: str) -> str:
    """Steps, or runs of steps, as `transform` takes them."""
    return "+".join(step for name in names for step in parse_steps(name)) or "none"


def describe_steps(text: str) -> str:
    """For example "returns, seasonal cycle removed"."""
    return ", ".join(TRANSFORMS[name] for name in parse_steps(text) or ("none",))


def _apply(x: SeriesLike, name: str, period: float | None) -> pd.Series:
    values, index = as_numbers(x)
    if values.ndim != 1:
        raise InputError(f"Transform one series at a time, not an array of shape {values.shape}.")
    refuse_gaps(values, index)
    index = pd.RangeIndex(len(values)) if index is None else index
    if name == "none":
        return x.astype(float) if isinstance(x, pd.Series) else pd.Series(values, index)
    require_length(len(values), 2, "A transform")
    notes: tuple[str, ...] = ()
    if name == "deseasonalize":
        values, notes = remove_seasons(values, index, period)
    elif name == "difference":
        values = np.diff(values)
    elif name == "log":
        values = _logarithms(values, index)
    else:
        values = np.diff(_logarithms(values, index))
        if name == "abs_returns":
            values = np.abs(values)
        elif name == "squared_returns":
            values = values**2
        elif name == "log_abs_returns":
            values, notes = _log_sizes(np.abs(values))
    series = pd.Series(values, index[len(index) - len(values) :], name=getattr(x, "name", None))
    described(series, origin_of(x), notes_of(x) + notes, is_price=None if name in ("log", "deseasonalize") else False)
    series.attrs["transforms"] = (*transforms_of(x), name)
    return series


def transforms_of(series: object) -> tuple[str, ...]:
    """The names of the transforms that made this series."""
    return getattr(series, "attrs", {}).get("transforms", ())


def _logarithms(values: Array, index: pd.Index) -> Array:
    bad = np.flatnonzero(values <= 0)
    if len(bad):
        raise InputError(
            f"Logarithms and returns need positive values, but the series is {values[bad[0]]:g} at "
            f"{format_position(index, bad[0])}. Use differences instead."
        )
    return np.log(values)


def _log_sizes(sizes: Array) -> tuple[Array, tuple[str, ...]]:
    zeros = np.count_nonzero(sizes == 0)
    if not zeros:
        return np.log(sizes), ()
    if zeros == len(sizes):
        raise InputError("The series is constant, so every return is zero. Choose one that varies.")
    offset = 0.01 * sizes.mean()
    note = (
        f"Zero has no logarithm, and {zeros:,} of the returns are zero, so an offset of {offset:.3g} "
        "(1% of the mean absolute return) was added to all."
    )
    return np.log(sizes + offset), (note,)
