"""Fractional differencing: take out as much memory as stationarity needs, and keep the rest."""

from bisect import bisect_left
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
import scipy

from lmcore.core.errors import InputError, number_between, one_of, require_length
from lmcore.core.filters import fractional_weights
from lmcore.core.inputs import as_table, reading_notes
from lmcore.core.notes import Note, codes
from lmcore.core.numeric import Array, ceil
from lmcore.core.provenance import notes_of
from lmcore.core.sample import Sample, SeriesLike, as_numbers, as_single, refuse_gaps
from lmcore.methods.cleaning import set_flaws_aside
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.prepare.judged import judge
from lmcore.sources.dates import between
from lmcore.sources.frames import with_dates

Filter: TypeAlias = Literal["exact", "window"]
FILTERS = ("exact", "window")
MAX_ORDER = 3.0  # Well beyond any estimate of d, whose search ends at 2.
THRESHOLD = 1e-4  # The customary smallest weight of the fixed window.

_ONE_SIDED_95 = 1.645  # The result's d is below 1/2 with this many standard errors to spare.
_DRIFT = 3.0  # A random walk's mean step is this many standard errors from zero 0.3% of the time.
_DIRECT = 64  # Within blocks of this length a matrix product is quicker than FFTs.


def fractional_difference(
    x: SeriesLike | pd.DataFrame, d: float | None = None, *, method: Filter = "exact", threshold: float = THRESHOLD
) -> pd.Series | pd.DataFrame:
    """Apply (1 - L)^d (Hosking 1981), and keep the dates. For prices, pass their logarithms.

    For a given `d` no output depends on a later value. An order chosen here rests on the whole series, so in a
    backtest choose it on the training period and pass it in. The order used is in `attrs["order"]`.

    Args:
        x: A series, or a DataFrame, whose columns may start and end at different rows. Each column is differenced
            by itself, and `attrs["order"]` maps its name to its order.
        d: The order, from 0 to 3. None takes the smallest, to 0.01, that leaves the exact local Whittle estimate
            below 1/2 with 95% confidence. Seasons and outliers are set aside for that estimate, and stay in the result.
        method: "exact" filters the distance from the first value, with every past value. "window" (López de Prado
            2018) filters the values themselves with a fixed number of weights, and drops the outputs that lack
            a full window.
        threshold: The fixed window ends before the first weight smaller than this.

    Example:
        >>> result = lmcore.fractional_difference(lmcore.transform(lmcore.example("sp500"), "log"))
        >>> result.attrs["order"], len(result)
        (0.55, 5031)
    """
    one_of("method", method, FILTERS)
    threshold = number_between("threshold", threshold, 1e-12, 0.1)
    if d is not None:
        d = number_between("The order d", d, 0, MAX_ORDER)
    if isinstance(table := as_table(x), pd.DataFrame):
        table = with_dates(table)
        if isinstance(x, pd.DataFrame) or table.shape[1] > 1:
            return _by_column(between(table), d, method, threshold)
    values, index = as_numbers(x)
    if values.ndim != 1:
        raise InputError(f"Give one series or a DataFrame with one a column, not an array of shape {values.shape}.")
    require_length(len(values), 2, "Differencing")
    refuse_gaps(values, index)
    order, left = d or 0.0, []
    if d is None:
        sample = as_single(x)
        order, left = stationary_order(sample), what_remains(sample)
    filtered = apply_filter(values, order, method, threshold)
    index = pd.RangeIndex(len(values)) if index is None else index
    result = pd.Series(filtered, index[len(values) - len(filtered) :], name=getattr(x, "name", None))
    known = getattr(x, "attrs", {})
    result.attrs = known | {
        "notes": (*notes_of(x), *reading_notes(x), *_notes(values, filtered, order, d is None, method), *left),
        "transforms": (*known.get("transforms", ()), "fractional_difference"),
        "is_price": False,
        "order": order,
    }
    return result


def stationary_order(x: SeriesLike) -> float:
    """The smallest order, to 0.01, after which d is below 1/2 with 95% confidence."""
    sample = underlying(as_single(x))
    estimate = exact_local_whittle(sample)
    limit = 0.5 - _ONE_SIDED_95 * estimate.stderr
    least = max(0, ceil(100 * (estimate.d - limit)))

    def d_after(hundredths: int) -> float:
        try:
            return exact_local_whittle(apply_filter(sample.values, hundredths / 100, "exact")).d
        except InputError:  # Nothing that varies is left.
            return 0.0

    if not least or d_after(least) < 0.5:
        return least / 100
    # Under a steady drift d falls by less than the order, so the results themselves are searched.
    return bisect_left(range(round(100 * MAX_ORDER)), True, least, key=lambda k: d_after(k) <= limit) / 100


def underlying(sample: Sample) -> Sample:
    """The series without its seasons and outliers. Either pulls an estimate of d down, and the order with it."""
    return sample if judge(sample).is_noiseless else set_flaws_aside(sample)[0]


def what_remains(sample: Sample) -> list[Note]:
    """What the automatic order looks past, and differencing leaves in."""
    notes = []
    if cycles := judge(sample).cycle_names:
        text = (
            f"Differencing leaves the {' and the '.join(cycles)} in the result, though d and the automatic order "
            "look past that. Remove any season before differencing."
        )
        notes.append(Note(text, "season_remains"))
    if "outlier" in codes(judge(sample).notes):
        text = (
            "Differencing spreads each outlier over later values, though d and the automatic order look past that. "
            "Repair the series before differencing."
        )
        notes.append(Note(text, "outliers_remain"))
    return notes


def window_weights(order: float, n: int, threshold: float = THRESHOLD) -> Array:
    """The weights before the first that is smaller than `threshold`. If n + 1 come back, the window is too long."""
    weights = fractional_weights(order, n + 1)
    small = np.flatnonzero(np.abs(weights) < threshold)
    return weights[: small[0]] if len(small) else weights


def apply_filter(values: Array, order: float, method: Filter, threshold: float = THRESHOLD) -> Array:
    """The differences of checked values. The fixed window gives fewer than it takes."""
    if method == "exact":
        # Zeros stand before the sample, so without this the level would leave a slowly fading false trend.
        return _convolve_past(values - values[0], order)
    weights = window_weights(order, len(values), threshold)
    if len(weights) > len(values):
        raise InputError(
            f"At order {order:g} the fixed window is longer than the series' {len(values):,} values. "
            "Use the exact filter, or a larger threshold."
        )
    return np.convolve(values, weights, "valid")


def _convolve_past(values: Array, order: float) -> Array:
    """Apply (1 - L)^order so that not even the rounding error of an output depends on a later value.

    One FFT of the whole series would spread a late outlier's rounding error over every output. Here each FFT carries
    one block's effect to the next block only, in blocks that double in length.
    """
    n = len(values)
    size = max(_DIRECT, 1 << (n - 1).bit_length())
    weights, padded = fractional_weights(order, size), np.pad(values, (0, size - n))
    lags = np.arange(_DIRECT)
    filtered = (padded.reshape(-1, _DIRECT) @ np.triu(weights[lags - lags[:, None]])).ravel()
    length = _DIRECT
    while length < size:
        earlier = scipy.fft.rfft(padded.reshape(-1, 2, length)[:, 0], 2 * length)
        effect = scipy.fft.irfft(earlier * scipy.fft.rfft(weights[: 2 * length]))
        filtered.reshape(-1, 2, length)[:, 1] += effect[:, length:]
        length *= 2
    return filtered[:n]


def _by_column(table: pd.DataFrame, d: float | None, method: Filter, threshold: float) -> pd.DataFrame:
    if table.empty:
        raise InputError("The table is empty. Give one with a series in each column.")
    filtered, orders, notes = np.full(table.shape, np.nan), {}, list(notes_of(table))
    for place, (name, values) in enumerate(table.items()):
        present = values.notna().to_numpy()
        first, end = present.argmax(), len(present) - present[::-1].argmax()
        try:
            result = fractional_difference(values.iloc[first:end], d, method=method, threshold=threshold)
        except InputError as error:
            raise InputError(f"Column {name!r}: {error}") from None
        filtered[end - len(result) : end, place] = result
        orders[name] = result.attrs["order"]
        notes += [
            Note(f"{name}: {note}", note.code, note.step) for note in result.attrs["notes"][len(notes_of(values)) :]
        ]
    start = np.isfinite(filtered).any(axis=1).argmax()
    frame = pd.DataFrame(filtered[start:], table.index[start:], table.columns)
    frame.attrs = table.attrs | {"notes": tuple(notes), "is_price": False, "order": orders}
    return frame


def _notes(values: Array, filtered: Array, order: float, chosen: bool, method: Filter) -> list[Note]:
    if not chosen:
        text = f"The series was fractionally differenced at order {order:g}."
    elif order:
        text = (
            f"The series was fractionally differenced at order {order:g}, the smallest that brings d safely below 0.5."
        )
    else:
        text = "The series needs no differencing: its d is safely below 0.5, so the order is 0."
    notes = [Note(text, "fractional_order")]
    dropped = len(values) - len(filtered)
    if dropped:
        text = f"The first {dropped:,} of the values have no full window, and were dropped."
        if order < 1:
            share = fractional_weights(order, dropped + 1).sum()
            text += f" The window's weights sum to {share:.2g}, so that share of the level passes through."
        notes.append(Note(text, "fixed_window"))
    steps = np.diff(values)
    if 0 < order < 1 and abs(steps.mean()) * np.sqrt(len(steps)) > _DRIFT * steps.std():
        text = (
            "The series drifts steadily one way, and an order below 1 leaves part of that drift as a trend. "
            "Remove the trend first, or take whole differences."
        )
        notes.append(Note(text, "drift_remains"))
    return notes
