"""Five ways to forecast the mean of the next values. Each is fitted to one window, and is linear in the past."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lmcore.core.filters import causal_filter, fractional_weights
from lmcore.core.numeric import Array, column
from lmcore.core.sample import Sample
from lmcore.models import fit

HORIZONS = (1, 5, 22, 66)  # A day, a week, a month and a quarter of trading.
_HAR_SPANS = (1, 5, 22)  # Corsi (2009).
_SMOOTHING = np.linspace(0.02, 1, 50)


@dataclass(frozen=True)
class Rule:
    """Forecasts, one for each horizon, as `constant + weights @ past`, with the past oldest first."""

    constant: Array
    weights: Array

    def __call__(self, pasts: Array) -> Array:
        return self.constant + pasts @ self.weights.T


def arfima(window: Sample) -> Rule:
    """ARFIMA(0,d,1). Without the MA term, the noise in a measure of volatility would drag d down."""
    model = fit(window, "arfima", (0, 1))
    return _filter_rule(window, d=model.d or 0.0, ma=model.ma[0])


def autoregression(window: Sample) -> Rule:
    variance, first = window.autocovariances(1)
    return _filter_rule(window, ar=first / variance)


def arma(window: Sample) -> Rule:
    model = fit(window, "arma", (1, 1))
    return _filter_rule(window, ar=model.ar[0], ma=model.ma[0])


def exponential_average(window: Sample) -> Rule:
    """With the smoothing α that forecasts the window itself best. It is ARMA(1,1) with AR 1 and MA α - 1."""
    fading = np.cumprod(np.repeat(column(1 - _SMOOTHING), window.n - 1, axis=-1), axis=-1)
    averages = causal_filter(window.centred, column(_SMOOTHING) * np.insert(fading, 0, 1.0, axis=-1))
    errors = window.centred[1:] - averages[:, :-1]
    return _filter_rule(window, ar=1.0, ma=_SMOOTHING[np.argmin(np.vecdot(errors, errors))] - 1)


def har(window: Sample) -> Rule:
    """For each horizon, a regression on the last value and the means of the last 5 and 22 (Corsi 2009)."""
    longest, mean = max(_HAR_SPANS), window.values.mean()
    averaging = np.array([(np.arange(longest) >= longest - span) / span for span in _HAR_SPANS])
    scale = np.sqrt(window.variance)  # So that the constant is not lost beside values of any size.
    past = sliding_window_view(window.centred, longest) @ averaging.T
    regressors = np.column_stack((np.full(len(past), scale), past))
    constant, weights = np.empty(len(HORIZONS)), np.zeros((len(HORIZONS), window.n))
    for row, horizon in enumerate(HORIZONS):
        targets = means_ahead(window.centred[longest:], horizon)  # Only those that end inside the window.
        intercept, *slopes = np.linalg.lstsq(regressors[: len(targets)], targets)[0]
        weights[row, -longest:] = slopes @ averaging
        constant[row] = intercept * scale + mean * (1 - sum(slopes))
    return Rule(constant, weights)


def means_ahead(values: Array, horizon: int) -> Array:
    """The mean of `horizon` values, from each position that has as many."""
    return sliding_window_view(values, horizon).mean(axis=-1)


def _filter_rule(window: Sample, d: float = 0.0, ar: float = 0.0, ma: float = 0.0) -> Rule:
    """Run (1 - ar L) (1 - L)^d z = (1 + ma L) e forward with no new shocks.

    z is the distance from the window's mean, and zero before the window.
    """
    longest = max(HORIZONS)
    pi = _series(d, ar, ma, window.n + longest)  # e = pi(L) z
    psi = _series(-d, -ma, -ar, longest)  # z = psi(L) e
    # Row j: what the past adds directly to step j + 1. It carries on into the later steps as a shock would.
    direct = -sliding_window_view(pi[1:], window.n)[:, ::-1]
    weights = np.array([psi[:horizon].cumsum()[::-1] @ direct[:horizon] / horizon for horizon in HORIZONS])
    return Rule(window.values.mean() * (1 - weights.sum(axis=-1)), weights)


def _series(d: float, ar: float, ma: float, terms: int) -> Array:
    """The first coefficients of (1 - ar L) (1 - L)^d / (1 + ma L)."""
    numerator = np.convolve(fractional_weights(d, terms), [1, -ar])[:terms]
    return causal_filter(numerator, np.cumprod(np.append(1.0, np.full(terms - 1, -ma))))


LONG_MEMORY = "ARFIMA(0,d,1)"
HAR = "HAR"
FORECASTERS: dict[str, Callable[[Sample], Rule]] = {
    LONG_MEMORY: arfima,
    "AR(1)": autoregression,
    "ARMA(1,1)": arma,
    "Exponential average": exponential_average,
    HAR: har,
}
