"""What each order of fractional differencing takes out of a series, and what it keeps."""

from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array, Progress, ceil
from lmcore.core.result import rejects
from lmcore.core.sample import MIN_LENGTH, SeriesLike, as_single
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.scaling.differencing import Filter, apply_filter, stationary_order, underlying, window_weights
from lmcore.methods.stationarity.unit_root import adf

CONFIDENCE = 0.9  # The interval's upper end is then the one-sided 95% bound by which the order is chosen.
_STEPS = 20  # To each whole order: the popular rule moves by 0.05.


@dataclass(frozen=True)
class Differenced:
    """The result's d with its interval, seasons and outliers aside, and its correlation with the original."""

    d: float
    lower: float
    upper: float
    correlation: float


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """The outcome of each order.

    Attributes:
        path: The fields of `Differenced`, by order. One that leaves nothing to estimate from has no row.
        stationary_order: The smallest that brings d safely below 1/2.
        adf_order: The popular rule's choice; None if ADF never rejects.
    """

    path: pd.DataFrame
    stationary_order: float
    adf_order: float | None


def tradeoff(x: SeriesLike, method: Filter, progress: Progress | None = None) -> Tradeoff:
    """Try orders from 0 to 1, or beyond if stationarity needs more."""
    sample = as_single(x)
    needed = stationary_order(sample)
    grid = np.arange(ceil(_STEPS * max(1, needed)) + 1) / _STEPS
    orders, rows = sorted({*grid.tolist(), needed}), {}
    for done, order in enumerate(orders, 1):
        if found := outcome(sample, order, method):
            rows[order] = asdict(found)
        if progress:
            progress(done / len(orders))
    path = pd.DataFrame.from_dict(rows, "index").rename_axis("order")
    return Tradeoff(path, needed, adf_order(sample.values, grid))


def outcome(x: SeriesLike, order: float, method: Filter) -> Differenced | None:
    """None if the result is too short or too regular to estimate d from."""
    sample = as_single(x)
    values, cleared = sample.values, underlying(sample).values
    try:
        filtered = apply_filter(values, order, method)
        is_same = np.array_equal(cleared, values)
        estimate = exact_local_whittle(filtered if is_same else apply_filter(cleared, order, method))
    except InputError:
        return None
    original = values[-len(filtered) :]
    correlation = float(np.corrcoef(filtered, original)[0, 1]) if np.ptp(original) else np.nan
    lower, upper = estimate.interval(CONFIDENCE) or (np.nan, np.nan)
    return Differenced(estimate.d, lower, upper, correlation)


def adf_order(values: Array, orders: Array) -> float | None:
    """The first order at which ADF with one lag rejects a unit root at 5% (López de Prado 2018).

    The rule uses the fixed window. Where that would leave too few values, the exact filter stands in.
    """
    for order in orders.tolist():
        fits = len(window_weights(order, len(values))) + MIN_LENGTH <= len(values)
        try:
            if rejects(adf(apply_filter(values, order, "window" if fits else "exact"), lags=1).pvalue):
                return order
        except InputError:  # The result is deterministic, so there is nothing to test.
            continue
    return None
