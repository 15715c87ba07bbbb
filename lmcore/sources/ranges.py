"""Volatility from each bar's high and low, with the checks that downloaded bars need."""

from contextlib import suppress
from typing import TypeGuard

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError, one_of, require_length
from lmcore.core.inputs import as_dates, as_table
from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.provenance import described, notes_of, origin_of
from lmcore.core.sample import MIN_LENGTH
from lmcore.core.wording import format_position, time_unit
from lmcore.sources.dates import between
from lmcore.sources.frames import with_dates

STEP = "range_volatility"
PRICES = ("open", "high", "low", "close")
MEASURES = ("garman_klass", "parkinson")

# The three shares are judgement. Only their direction was measured: see docs/markets.md.
MOST_FLAT = 0.10  # With more bars whose high equals their low, those that are left are no fair sample.
MOST_MISPLACED = 0.01  # More opens or closes outside their range mean a column on another scale, not slips.
MOST_STALE = 0.20  # In a live market an open seldom repeats the close before it.
_ROUNDING = 1e-4  # An open or close may pass the high or low by this share, as prices are rounded.
_SAME_PRICE = 1e-7  # Adjusted prices carry single-precision error.
_USEFUL_BARS = 250  # A later start is suggested only if about a year of trading follows it.
_KEEP_THE_SCALE = {"repair", "deseasonalize", "standardize_seasons", "detrend", "remove_shifts"}


def range_volatility(bars: pd.DataFrame, measure: str = "garman_klass") -> pd.Series:
    """Return the logarithm of each bar's volatility, ½ ln v (Garman and Klass 1980; Parkinson 1980).

    It measures volatility within the trading day, with a quarter of the noise of log absolute returns. The first
    bar is left out, so that the dates match those of returns. Bad rows and bars whose high equals their low are
    dropped, and counted in `attrs["notes"]`.

    Args:
        bars: A table with the columns open, high, low and close, in any case: all raw or all adjusted. An adjusted
            close beside them is ignored.
        measure: "garman_klass", or "parkinson", which takes the high and low alone. Where opens or closes are
            missing or lie outside the range, Parkinson's measure is used for every bar, with a note.

    Example:
        >>> volatility = lmcore.range_volatility(lmcore.example_bars("sp500"))
        >>> len(volatility), round(float(volatility.mean()), 3)
        (5030, -5.072)
    """
    one_of("measure", measure, MEASURES)
    bars = as_table(bars)
    table, notes = _ordered_prices(bars)
    require_length(len(table), 2, "Range volatility")
    logs = np.log(table.where(np.isfinite(table) & (table > 0))).to_numpy()
    (opens, high, low, close), dates = logs[1:].T, table.index[1:]

    is_sound, is_flat = high >= low, high == low
    _refuse_flat(is_flat, is_sound, dates)
    keep = is_sound & ~is_flat
    if not keep.any():
        raise InputError("No bar has a positive high above a positive low. Check that the two are not swapped.")
    notes += _dropped(~is_sound, dates, "bad_bars", "a high or low that is missing, not positive or reversed")
    notes += _dropped(is_flat, dates, "flat_bars", "a high equal to the low")

    is_misplaced = keep & ~(_within(opens, low, high) & _within(close, low, high))
    variance = (high - low) ** 2 / (4 * np.log(2))
    if measure == "garman_klass" and is_misplaced.sum() > MOST_MISPLACED * keep.sum():
        notes.append(_parkinson_note(is_misplaced, keep))
    elif measure == "garman_klass":
        keep &= ~is_misplaced
        notes += _dropped(is_misplaced, dates, "bad_bars", "an open or close that is missing or outside the range")
        notes += _stale_opens(np.abs(opens - logs[:-1, 3])[keep] < _SAME_PRICE)
        move = np.clip(close, low, high) - np.clip(opens, low, high)
        variance = (high - low) ** 2 / 2 - (2 * np.log(2) - 1) * move**2

    series = pd.Series(np.log(variance[keep]) / 2, dates[keep], name=bars.attrs.get("name"))
    described(series, origin_of(bars), (*notes_of(bars), *notes), is_price=False)
    series.attrs["transforms"] = (STEP,)
    return series


def needs_bars(steps: str) -> bool:
    """Whether these steps, as `transform` takes them, start from the open, high, low and close."""
    return STEP in steps.replace("+", " ").split()


def has_bars(data: object) -> TypeGuard[pd.DataFrame]:
    """Whether this is a table with a column of highs."""
    return isinstance(data, pd.DataFrame) and bool(_places(data, "high"))


def closes(bars: pd.DataFrame) -> pd.Series:
    """The prices that returns are taken from: the adjusted close, if the table has one."""
    bars = with_dates(bars)
    price = "adj close" if _places(bars, "adj close") else "close"
    series = pd.Series(_column(bars, price), bars.index, name=bars.attrs.get("name"))
    return described(series, origin_of(bars), notes_of(bars), is_price=True)


def usable_from(bars: pd.DataFrame) -> str | None:
    """Empty if all the bars suit range volatility, a first date if those from it on do, and otherwise None."""
    with suppress(InputError):
        for start in dict.fromkeys(("", _first_with_ranges(bars))):
            with suppress(InputError):
                if len(range_volatility(between(with_dates(bars), start))) >= MIN_LENGTH:
                    return start
    return None


def _first_with_ranges(bars: pd.DataFrame) -> str:
    """The date from which on the bars have ranges, where a history begins with closes alone. Otherwise empty."""
    table = _ordered_prices(bars)[0]
    return _later_start((table["high"] == table["low"]).to_numpy(), table.index)


def bars_per_year(index: pd.Index) -> float:
    """The factor that annualises one bar's variance. Bars without dates are taken for trading days."""
    unit = time_unit(index)
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        return 252
    if unit == "day":
        return 365 if np.mean(index.day_of_week >= 5) > 0.25 else 252  # Two days in seven, where a market never shuts.
    if unit == "value":
        return (len(index) - 1) / ((index[-1] - index[0]) / pd.Timedelta(days=365.25))
    return {"week": 52, "month": 12, "quarter": 4, "year": 1}[unit]


def annualised(log_volatility: Array, index: pd.Index) -> Array:
    """Values of `range_volatility` as a standard deviation, in percent a year."""
    return 100 * np.sqrt(bars_per_year(index)) * np.exp(log_volatility)


def is_log_volatility(series: object) -> bool:
    """Whether these values are still on the scale of `range_volatility`, which `attrs` alone cannot vouch for."""
    steps = getattr(series, "attrs", {}).get("transforms", ())
    if steps[:1] != (STEP,) or not set(steps[1:]) <= _KEEP_THE_SCALE:
        return False
    return bool(np.median(np.asarray(series)) < -1)  # A usual bar that moves by over 37% is no market's.


def _ordered_prices(bars: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    """The four prices as floats, oldest first. An absent open or close is all NaN."""
    if not isinstance(bars, pd.DataFrame):
        raise InputError(
            "Range volatility needs each day's high and low, and this is a single series. Analyse its absolute "
            "returns, or give a table of open, high, low and close (lmcore.load_bars, fetch_bars or example_bars)."
        )
    bars = with_dates(bars)
    if isinstance(bars.index, pd.MultiIndex):
        raise InputError("The bars' index has several levels. Give one market at a time, as in bars.loc[ticker].")
    table = pd.DataFrame({price: _column(bars, price) for price in PRICES}, as_dates(bars.index))
    if not isinstance(table.index, pd.DatetimeIndex) or table.index.is_monotonic_increasing:
        return table, []
    return table.sort_index(kind="stable"), [Note("The bars were put in order of date, oldest first.", "unsorted")]


def _places(bars: pd.DataFrame, price: str) -> list[int]:
    """yfinance's `download` heads each column with a (price, ticker) pair, so any part of a heading may match."""
    headings = [heading if isinstance(heading, tuple) else (heading,) for heading in bars.columns]
    return [place for place, parts in enumerate(headings) if price in (str(part).strip().lower() for part in parts)]


def _column(bars: pd.DataFrame, price: str) -> Array:
    found = _places(bars, price)
    if len(found) > 1:
        raise InputError(f"The table has {len(found)} columns called {price}. Give the bars of one market at a time.")
    if not found and price in ("high", "low"):
        raise InputError(f"Range volatility needs a column called {price}. Without one, analyse absolute returns.")
    if not found:
        return np.full(len(bars), np.nan)
    return pd.to_numeric(bars.iloc[:, found[0]], errors="coerce").to_numpy(float, na_value=np.nan)


def _within(price: Array, low: Array, high: Array) -> np.ndarray:
    return (price >= low - _ROUNDING) & (price <= high + _ROUNDING)


def _refuse_flat(is_flat: np.ndarray, is_sound: np.ndarray, dates: pd.Index) -> None:
    if is_flat.sum() > MOST_FLAT * is_sound.sum():
        start = _later_start(is_flat, dates)
        remedy = f"Start at {start}, from when ranges were recorded, or analyse" if start else "Start later, or analyse"
        raise InputError(
            f"The high equals the low on {is_flat.sum():,} of {is_sound.sum():,} bars "
            f"({is_flat.sum() / is_sound.sum():.0%}), too many for range volatility. {remedy} absolute returns."
        )


def _later_start(is_flat: np.ndarray, dates: pd.Index) -> str:
    """After the point where flat bars are furthest ahead of their allowed share, no stretch exceeds that share."""
    first = int(np.argmax(np.cumsum(is_flat - MOST_FLAT))) + 1
    if not isinstance(dates, pd.DatetimeIndex) or not is_flat[first - 1] or len(dates) - first < _USEFUL_BARS:
        return ""
    return format_position(dates, first)[:10]


def _dropped(is_dropped: np.ndarray, dates: pd.Index, code: str, reason: str) -> list[Note]:
    if not is_dropped.any():
        return []
    first = int(is_dropped.argmax())
    place = format_position(dates, first) if isinstance(dates, pd.DatetimeIndex) else f"row {first + 2:,}"
    return [Note(f"Bars dropped for {reason}: {is_dropped.sum():,}, the first at {place}.", code)]


def _parkinson_note(is_misplaced: np.ndarray, keep: np.ndarray) -> Note:
    return Note(
        f"The open or close is missing or outside the range on {is_misplaced.sum():,} of {keep.sum():,} bars, so "
        "volatility is measured from the high and low alone (Parkinson).",
        "parkinson",
    )


def _stale_opens(is_stale: np.ndarray) -> list[Note]:
    if is_stale.mean() <= MOST_STALE:
        return []
    return [
        Note(
            f"The open repeats the previous close on {is_stale.sum():,} of {len(is_stale):,} bars "
            f"({is_stale.mean():.0%}). Such stale opens hardly move d, so the bars were kept.",
            "stale_opens",
        )
    ]
