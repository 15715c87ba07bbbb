"""Qu's (2011) prewhitening: fit a small ARFIMA model, and remove its short-run part only."""

import numpy as np

from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import EXACT_UP_TO, Sample
from lmcore.models.parameters import Parameters
from lmcore.spectral.arfima import Layout, arfima_family
from lmcore.spectral.bins import fine_at_zero
from lmcore.spectral.gain import difference_gain, first_order_gain
from lmcore.spectral.whittle import ShapeTable, WeightedPeriodogram, polish

_NEAR_UNIT_ROOT = 0.99  # Qu's script draws the line here.
_LAYOUT = Layout(1, 1, (0.0, 0.5))
# Rows are ARFIMA(0,d,0), (1,d,0), (0,d,1) and (1,d,1); columns are d, ar and ma.
_FREE = np.array([[1, 0, 0], [1, 1, 0], [1, 0, 1], [1, 1, 1]], bool)
_BOX = np.array([0, -0.999, -0.999]), np.array([0.5, 0.999, 0.999])


def short_run_coefficients(sample: Sample) -> tuple[Value, Value]:
    """The AR and MA coefficients of the best of four ARFIMA models by AIC, with d from 0 to 1/2.

    Both are 0 if either is near a unit root. Qu's script maximises an approximate time-domain likelihood; this
    maximises Whittle's, over pooled frequencies beyond 50,000 values. The four are polished side by side from one start
    each, which is several times as quick as four searches by `whittle_fit`.
    """
    m = sample.max_frequencies
    # The floor keeps the logarithms finite for a series that only alternates.
    whole = WeightedPeriodogram.even(sample.frequencies, sample.periodogram[..., :m] / column(sample.variance) + 1e-30)
    points = _grid_starts(whole.pooled(fine_at_zero(m, 48)))
    finest = whole if sample.n <= EXACT_UP_TO else whole.pooled(fine_at_zero(m, 4096))
    for stage in (whole.pooled(fine_at_zero(m, 256)), finest):
        points, values = polish(stage, arfima_family(_LAYOUT, stage.frequencies), points, _BOX, 1e-4 / m, _FREE)
    best = np.argmin(values + _FREE.sum(axis=-1) / m, axis=-1)  # The objective is minus the log likelihood over m.
    coefficients = points[np.arange(len(points)), best, 1:]
    coefficients *= np.abs(coefficients).max(axis=-1, keepdims=True) < _NEAR_UNIT_ROOT
    ar, ma = coefficients.T.reshape(2, *sample.values.shape[:-1]) + 0.0
    return ar, ma


def remove_arma(centred: Array, ar: Value, ma: Value) -> Array:
    """y_t = x_t - ar x_(t-1) - ma y_(t-1), with zeros before the sample and one pair of coefficients a series."""
    return Parameters("arma", ar=column(ar), ma=column(ma)).residuals(centred)


def _grid_starts(band: WeightedPeriodogram) -> Array:
    """Each model's best point of a grid that is finer towards the unit roots."""
    d, coefficients = np.linspace(0, 0.5, 6), np.tanh(np.arange(-7, 8) * 0.4)
    differences = difference_gain(band.frequencies)
    gains = first_order_gain(column(coefficients), differences)
    table = ShapeTable(differences ** -d[:, None, None, None] / gains[:, None] * gains[::-1])
    objective = table.objective(band.weighted, band.weights)[:, None]
    points = np.stack(np.meshgrid(d, coefficients, coefficients, indexing="ij"), axis=-1).reshape(-1, 3)
    allowed = ((points == 0) | _FREE[:, None]).all(axis=-1)
    return points[np.where(allowed, objective, np.inf).argmin(axis=-1)]
