"""Qu's (2011) prewhitening: fit a small ARFIMA model, and remove its short-run part only."""

import numpy as np

from lmcore.core.filters import causal_filter
from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import EXACT_UP_TO, Sample
from lmcore.spectral.whittle import Band, Shape, polish

_NEAR_UNIT_ROOT = 0.99
# Rows are ARFIMA(0,d,0), (1,d,0), (0,d,1) and (1,d,1); columns are d, ar and ma.
_FREE = np.array([[1, 0, 0], [1, 1, 0], [1, 0, 1], [1, 1, 1]], bool)
_LOW, _HIGH = np.array([0, -0.999, -0.999]), np.array([0.5, 0.999, 0.999])


def short_run_coefficients(sample: Sample) -> tuple[Value, Value]:
    """The AR and MA coefficients of the best of four ARFIMA models by AIC, with d from 0 to 1/2.

    Both are 0 if either is near a unit root. Qu's script maximises an approximate time-domain likelihood; this
    maximises Whittle's, over pooled frequencies beyond 50,000 values. The four are fitted side by side, which is
    several times as quick as four calls of the general `whittle_fit`.
    """
    m = sample.max_frequencies
    # The floor keeps the logarithms finite for a series that only alternates.
    band = Band.of(sample.frequencies, sample.periodogram[..., :m] / column(sample.variance) + 1e-30)
    fits = polish(band.pooled(256), _arfima, _grid_starts(band.pooled(48)), _LOW, _HIGH, 1e-4 / m, _FREE)
    finest = band if sample.n <= EXACT_UP_TO else band.pooled(4096)
    fits = polish(finest, _arfima, fits.parameters, _LOW, _HIGH, 1e-4 / m, _FREE)
    coefficients = fits.best(penalty=_FREE.sum(axis=-1) / m)[:, 1:]  # Q is minus the log-likelihood over m.
    coefficients *= np.abs(coefficients).max(axis=-1, keepdims=True) < _NEAR_UNIT_ROOT
    ar, ma = coefficients.T.reshape(2, *sample.values.shape[:-1]) + 0.0
    return ar, ma


def remove_arma(centred: Array, ar: Value, ma: Value) -> Array:
    """y_t = x_t - ar x_(t-1) - ma y_(t-1), with zeros before the sample and one pair of coefficients a series."""
    largest = np.abs(ma).max(initial=0.01)
    lags = min(int(np.log(1e-17) / np.log(largest)), centred.shape[-1] - 1)
    weights = np.ones((*np.shape(ma), lags + 1))
    weights[..., 1:] = -column(ar + ma) * column(-ma) ** np.arange(lags)
    return causal_filter(centred, weights)


def _arfima(frequencies: Array, parameters: Array) -> Shape:
    d, ar, ma = parameters.T[..., None]
    cosines, steepness = np.cos(frequencies), -2 * np.log(2 * np.sin(frequencies / 2))
    ar_gain, ma_gain = 1 + ar**2 - 2 * ar * cosines, 1 + ma**2 + 2 * ma * cosines
    slopes = np.empty((len(parameters), 3, len(frequencies)))
    slopes[:, 0], slopes[:, 1], slopes[:, 2] = steepness, 2 * (cosines - ar) / ar_gain, 2 * (cosines + ma) / ma_gain

    def bend(weights: Array) -> Array:
        sums = np.zeros((len(parameters), 3, 3))
        sums[:, 1, 1] = np.vecdot(weights, slopes[:, 1] ** 2 - 2 / ar_gain)
        sums[:, 2, 2] = np.vecdot(weights, 2 / ma_gain - slopes[:, 2] ** 2)
        return sums

    return Shape(np.exp(d * steepness) * ma_gain / ar_gain, slopes, bend)


def _grid_starts(band: Band) -> Array:
    """Each model's best point of a grid that is finer towards the unit roots."""
    d, coefficients = np.linspace(0, 0.5, 6), np.tanh(np.arange(-7, 8) * 0.4)
    gains = 1 + column(coefficients) ** 2 + 2 * column(coefficients) * np.cos(band.frequencies)
    memory = (2 * np.sin(band.frequencies / 2)) ** column(-2 * d)
    objective = band.scan(memory[:, None, None] / gains[::-1, None] * gains).reshape(len(band.ordinates), 1, -1)
    points = np.stack(np.meshgrid(d, coefficients, coefficients, indexing="ij"), axis=-1).reshape(-1, 3)
    allowed = ((points == 0) | _FREE[:, None]).all(axis=-1)
    return points[np.where(allowed, objective, np.inf).argmin(axis=-1)]
