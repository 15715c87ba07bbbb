"""The Gaussian likelihood and the forecasts of a model whose parameters are given, in the time domain.

Whittle's likelihood joins the end of the series to its start. That does little harm to the estimates, but it
charges a persistent series for the jump and spares its differences, so it cannot rank models of both.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from lmcore.core.autoregression import predictors
from lmcore.core.filters import causal_filter
from lmcore.core.numeric import Array
from lmcore.core.sample import EXACT_UP_TO, Sample
from lmcore.models.determinant import log_determinant
from lmcore.models.parameters import Parameters
from lmcore.models.prediction import near_predictor, solve_toeplitz

_SHORT_PAST = 8192  # Values, by when the weights of all but the most persistent ARMA models have died out.
_NEGLIGIBLE = 1e-9  # A weight as small as the solver's own tolerance.


@dataclass(frozen=True)
class Likelihood:
    """The log density of a series' n - 1 changes, and what it took to find it.

    Attributes:
        value: The log likelihood.
        mean: The generalised least-squares mean of the stationary series, or 0 for changes without a drift.
        variance: The variance of the shocks, or of FGN itself.
        precision: The variance over that of `mean`; infinite where no mean is estimated.
        predictor: The weights, oldest first, of the latest values in the best linear forecast of the next. Those
            of any earlier values are 0.
    """

    value: float
    mean: float
    variance: float
    precision: float
    predictor: Array


def likelihood(sample: Sample, parameters: Parameters, differenced: bool) -> Likelihood:
    """Evaluate a model on its stationary series, which holds the changes themselves if `differenced`.

    The mean of the changes is a drift, which is kept only where it earns its cost in BIC.
    """
    autocovariances, scale = parameters.autocovariances(sample.n), np.sqrt(sample.variance)
    predictor = _predictor(parameters, autocovariances)
    (squares, cross), (_, precision) = _inner_products(sample.centred / scale, predictor, autocovariances)
    changes = sample.n if differenced else sample.n - 1
    mean = sample.values.mean() + scale * cross / precision
    variance = sample.variance * (squares - cross**2 / precision) / changes
    about_zero = variance + mean**2 * precision / changes
    if differenced and changes * np.log(about_zero / variance) < np.log(changes):
        mean, variance, precision = 0.0, about_zero, np.inf
    # Going from levels to their changes integrates the mean out, which adds the last term (Harville 1974).
    determinant = log_determinant(autocovariances[:-1]) + (0.0 if differenced else np.log(precision))
    value = -(changes * (np.log(2 * np.pi * variance) + 1) + determinant) / 2
    return Likelihood(float(value), float(mean), float(variance), float(precision), predictor)


def _predictor(parameters: Parameters, autocovariances: Array) -> Array:
    """In a long series, short memory seldom needs the whole past, which would cost seconds and much memory."""

    def from_latest(count: int) -> Array:
        is_arfima = parameters.family == "arfima" and parameters.d
        guess = near_predictor(parameters.d, parameters.ar, parameters.ma, count) if is_arfima else None
        return solve_toeplitz(autocovariances, parameters.spectrum, autocovariances[count:0:-1].copy(), guess)

    n = len(autocovariances) - 1
    if n > EXACT_UP_TO and not parameters.d:
        weights = from_latest(_SHORT_PAST)
        if np.abs(weights[: _SHORT_PAST // 2]).max() < _NEGLIGIBLE:
            return weights
    return from_latest(n)


def _inner_products(values: Array, predictor: Array, autocovariances: Array) -> Array:
    """X' C^-1 X for the covariance matrix C and the two columns `values` and 1.

    By Gohberg and Semencul (1972), the forward and the backward prediction error filter give C^-1 between them.
    """

    def products(weights: Array, length: int) -> Array:
        ones = np.pad(weights[:length].cumsum(), (0, max(length - len(weights), 0)), mode="edge")
        columns = np.stack((causal_filter(values[:length], weights[:length]), ones))
        return columns @ columns.T

    order = len(predictor)
    forward, backward = products(np.append(1.0, -predictor[::-1]), len(values)), products(-predictor, order)
    return (forward - backward) / (autocovariances[0] - predictor @ autocovariances[order:0:-1])


def extrapolate(sample: Sample, parameters: Parameters, fitted: Likelihood, steps: int) -> tuple[Array, Array]:
    """Best linear forecasts from the whole past, and their errors as loadings on independent standard shocks.

    There is one shock for each step, and a last one for the error in the mean.
    """
    n = sample.n
    autocovariances = parameters.autocovariances(n + steps - 1)
    past = np.stack((sample.values - fitted.mean, np.ones(n)))
    # Step h is a weighted sum of the past and of the steps before it: a triangular system.
    system, from_past, variances = np.eye(steps), np.empty((steps, 2)), np.empty(steps)
    first = np.pad(fitted.predictor, (n - len(fitted.predictor), 0))
    for step, (weights, variance) in enumerate(predictors(autocovariances, first)):
        system[step, :step], from_past[step], variances[step] = -weights[n:], past @ weights[:n], variance
    solved = scipy.linalg.solve_triangular(
        system, np.column_stack((from_past, np.diag(np.sqrt(variances)))), lower=True
    )
    mean_loading = (1 - solved[:, 1]) / np.sqrt(fitted.precision)
    return fitted.mean + solved[:, 0], np.sqrt(fitted.variance) * np.column_stack((solved[:, 2:], mean_loading))
