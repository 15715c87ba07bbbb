"""The long-run variance that scales the partial-sum and unit-root tests."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from lmcore.core.errors import one_of, whole_number
from lmcore.core.notes import Note
from lmcore.core.numeric import Value, all_true, column, floor
from lmcore.core.result import defined_where
from lmcore.core.sample import Sample

Window = Literal["bartlett", "quadratic"]
WINDOW_POWERS = {"bartlett": 1, "quadratic": 2}

_NOT_POSITIVE = "The quadratic window gives a long-run variance that is not positive"


@dataclass(frozen=True)
class LongRunVariance:
    value: Value
    q: Value
    window: Value
    notes: tuple[str, ...] = ()

    @property
    def settings(self) -> dict[str, Any]:
        return {"q": self.q, "window": self.window}


def long_run_variance(sample: Sample, q: Value, window: Window, fallback: bool = False) -> LongRunVariance:
    """Sum the autocovariances up to lag q with weights 1 - x (Bartlett) or 1 - x^2 (quadratic).

    The quadratic sum can be negative. Then `fallback` switches to Bartlett, whose sum cannot.
    """
    one_of("window", window, WINDOW_POWERS)
    if q is None:
        estimate = sample.shared(("long-run", window), lambda: _estimate(sample, None, window))
    else:
        per_series = sample.is_stack and np.shape(q) == sample.values.shape[:-1]
        estimate = _estimate(sample, q if per_series else whole_number("q", q, 0, sample.n - 1), window)
    positive = estimate.value > 1e-12 * sample.variance
    if all_true(positive):
        return estimate
    if window == "bartlett":
        reason = "The long-run variance is zero, as in a series that repeats exactly. Choose a smaller q."
    elif not fallback:
        reason = f"{_NOT_POSITIVE}, so the statistic is undefined. Use the Bartlett window."
    else:
        bartlett = long_run_variance(sample, q, "bartlett")
        return LongRunVariance(
            np.where(positive, estimate.value, bartlett.value),
            np.where(positive, estimate.q, bartlett.q),
            np.where(positive, window, "bartlett"),
            (Note(f"{_NOT_POSITIVE}, so the Bartlett window is used.", "bartlett_window"),),
        )
    return replace(estimate, value=defined_where(positive, estimate.value, reason))


def lag_one_coefficient(sample: Sample) -> Value:
    """The least-squares AR(1) coefficient of the centred series."""
    earlier = sample.centred[..., :-1]
    return np.vecdot(sample.centred[..., 1:], earlier) / np.vecdot(earlier, earlier)


def optimal_lags(a: Value, n: int, window: Window) -> Value:
    """The q, before rounding, with the least mean squared error under AR(1) with coefficient a.

    Boutahar (2009) prints these two brackets exchanged in (43) and (44). The Bartlett rule is Lo's (1991).
    """
    if window == "bartlett":
        return (6 * a**2 * n / (1 - a**2) ** 2) ** (1 / 3)
    return (7.5 * a**2 * n / (1 - a) ** 4) ** (1 / 5)


def _estimate(sample: Sample, q: Value, window: Window) -> LongRunVariance:
    stationary = True
    if q is None:
        a = lag_one_coefficient(sample)
        stationary = np.abs(a) < 1
        q = floor(np.minimum(optimal_lags(np.where(stationary, a, 0), sample.n, window), sample.n - 1))
    value = defined_where(
        stationary,
        _bartlett_sum(sample, q) if window == "bartlett" and isinstance(q, int) else _weighted_sum(sample, q, window),
        "The automatic q needs a lag-one autocorrelation between -1 and 1. Set q, or difference the series.",
    )
    return LongRunVariance(value, q, window)


def _weighted_sum(sample: Sample, q: Value, window: Window) -> Value:
    autocovariances = sample.autocovariances(int(np.max(q)))
    lags = np.arange(autocovariances.shape[-1])
    weights = np.maximum(1 - (lags / column(q + 1)) ** WINDOW_POWERS[window], 0)
    return 2 * np.vecdot(weights, autocovariances) - autocovariances[..., 0]


def _bartlett_sum(sample: Sample, q: int) -> Value:
    """The same in one pass, for any q: the mean square of all sums of q + 1 values, with zeros around the sample."""
    sums, width = sample.partial_sums, q + 1
    first, inner, last = sums[..., :width], sums[..., width:] - sums[..., :-width], sums[..., -width:]
    return (np.vecdot(first, first) + np.vecdot(inner, inner) + np.vecdot(last, last)) / (sample.n * width)
