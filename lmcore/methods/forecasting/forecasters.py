"""Five ways to forecast the mean of the next values. Each fits a stack of windows, and is linear in the past."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lmcore.core.filters import causal_filter, fractional_weights
from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import Sample
from lmcore.models import fit
from lmcore.models.whittle import STATIONARY, whittle_fit

HORIZONS = (1, 5, 22, 66)  # A day, a week, a month and a quarter of trading.
_HAR_SPANS = (1, 5, 22)  # Corsi (2009).
_SMOOTHING = np.linspace(0.02, 1, 50)
_RIVALS_PART = 0.75  # Noisy long memory has one optimum near d = 0.5, and one above 1 whose MA term nearly undoes it.
_NEARLY_WANDERS = 0.45  # From about here on, the differences can give a d of 0.5 or more.
_CLEAR_LEAD = 8.0  # In -2 log L: more than Whittle's likelihood and the exact one differ by.


@dataclass(frozen=True)
class Rules:
    """For each window and horizon, the forecast `constant + weights @ past`, with the past oldest first."""

    constant: Array
    weights: Array

    def forecast(self, window: int, pasts: Array) -> Array:
        return self.constant[window] + pasts @ self.weights[window].T


def arfima(windows: Sample) -> Rules:
    """ARFIMA(0,d,1). Without the MA term, the noise in a measure of volatility would drag d down.

    `fit` estimates a d of 0.5 or more from the differences, and weighs rival optima by their exact likelihood. That
    is slow, so it gets only the windows where the choice is close. The others have the same estimates from a stack.
    """
    low, high = STATIONARY
    levels = whittle_fit(windows, "arfima", (0, 1), (low, _RIVALS_PART)).parameters
    d, ma = np.array(levels.d), levels.ma[:, 0].copy()
    is_close, wanders = (d > _NEARLY_WANDERS) & (d < 0.5), d >= 0.5
    if wanders.any():
        changes, border = Sample(np.diff(windows.values[wanders])), _RIVALS_PART - 1
        below, above = (whittle_fit(changes, "arfima", (0, 1), span) for span in ((-0.5, border), (border, high)))
        lead = changes.n * (above.objective - below.objective)
        d[wanders] = np.where(lead > 0, below.parameters.d + 1, above.parameters.d + 1)
        ma[wanders] = np.where(lead > 0, below.parameters.ma[:, 0], above.parameters.ma[:, 0])
        is_close[wanders] = (np.abs(lead) < _CLEAR_LEAD) & (below.parameters.d < border) & (above.parameters.d > border)
    for row in np.flatnonzero(is_close):
        model = fit(Sample(windows.values[row]), "arfima", (0, 1))
        d[row], ma[row] = model.d, model.ma[0]
    return _filter_rules(windows, d=d, ma=ma)


def autoregression(windows: Sample) -> Rules:
    variance, first = windows.autocovariances(1).T
    return _filter_rules(windows, ar=first / variance)


def arma(windows: Sample) -> Rules:
    fitted = whittle_fit(windows, "arma", (1, 1)).parameters
    return _filter_rules(windows, ar=fitted.ar[:, 0], ma=fitted.ma[:, 0])


def exponential_average(windows: Sample) -> Rules:
    """With the smoothing α that forecasts the window itself best. It is ARMA(1,1) with AR 1 and MA α - 1."""
    average = np.zeros((len(windows.values), len(_SMOOTHING)))
    squares = np.zeros_like(average)
    for value in column(windows.centred.T):
        error = value - average
        squares += error**2
        average += _SMOOTHING * error
    return _filter_rules(windows, ar=1.0, ma=_SMOOTHING[squares.argmin(axis=-1)] - 1)


def har(windows: Sample) -> Rules:
    """For each horizon, a regression on the last value and the means of the last 5 and 22 (Corsi 2009)."""
    longest, scale = max(_HAR_SPANS), np.sqrt(windows.variance)
    standard = windows.centred / column(scale)  # So that the constant is not lost beside values of any size.
    means = [running_means(standard, span)[:, longest - span :] for span in _HAR_SPANS]
    regressors = np.stack((np.ones_like(means[0]), *means), axis=-2)
    coefficients = np.empty((len(standard), len(HORIZONS), 1 + len(_HAR_SPANS)))
    for place, horizon in enumerate(HORIZONS):
        targets = running_means(standard[:, longest:], horizon)  # Only those that end inside the window.
        used = regressors[..., : targets.shape[-1]]
        coefficients[:, place] = (np.linalg.pinv(used @ used.mT, 1e-12) @ (used @ column(targets)))[..., 0]
    weights = coefficients[..., 1:] @ [(np.arange(windows.n) >= windows.n - span) / span for span in _HAR_SPANS]
    return Rules(coefficients[..., 0] * column(scale) + _about_the_mean(windows, weights), weights)


def running_means(values: Array, span: int) -> Array:
    """The mean of `span` values, from each position that has as many."""
    return sliding_window_view(values, span, axis=-1).mean(axis=-1)


def _filter_rules(windows: Sample, d: Value = 0.0, ar: Value = 0.0, ma: Value = 0.0) -> Rules:
    """Run (1 - ar L) (1 - L)^d z = (1 + ma L) e forward with no new shocks.

    z is the distance from the window's mean, and zero before the window.
    """
    d, ar, ma = np.broadcast_arrays(d, ar, ma)
    pi = _coefficients(d, ar, ma, windows.n + max(HORIZONS))  # e = pi(L) z
    psi = _coefficients(-d, -ma, -ar, max(HORIZONS))  # z = psi(L) e
    # The past adds -sum_i pi_(j+i) z_(t-i) directly to step j, which carries on into the later steps as a shock would.
    carried = [causal_filter(pi[:, 1:], psi[:, :horizon].cumsum(axis=-1) / horizon) for horizon in HORIZONS]
    weights = -np.stack([one[:, h - 1 : h - 1 + windows.n] for one, h in zip(carried, HORIZONS, strict=True)], axis=1)
    return Rules(_about_the_mean(windows, weights), weights[..., ::-1])


def _about_the_mean(windows: Sample, weights: Array) -> Array:
    """The constant with which weights for the distances from the window's mean serve for the values themselves."""
    return column(windows.values.mean(axis=-1)) * (1 - weights.sum(axis=-1))


def _coefficients(d: Array, ar: Array, ma: Array, terms: int) -> Array:
    """The first coefficients of (1 - ar L) (1 - L)^d / (1 + ma L)."""
    numerator = fractional_weights(d, terms)
    numerator[:, 1:] -= column(ar) * numerator[:, :-1]
    return causal_filter(numerator, column(-ma) ** np.arange(terms))


LONG_MEMORY = "ARFIMA(0,d,1)"
HAR = "HAR"
FORECASTERS: dict[str, Callable[[Sample], Rules]] = {
    LONG_MEMORY: arfima,
    "AR(1)": autoregression,
    "ARMA(1,1)": arma,
    "Exponential average": exponential_average,
    HAR: har,
}
