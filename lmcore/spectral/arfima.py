"""The shape of ARMA and ARFIMA with its derivatives, and the search for all the good optima of Whittle's objective.

A point of the search holds d, if it is fitted, and then the inverse hyperbolic tangents of the partial
autocorrelations of the AR and of the MA polynomial. Every such point is stationary and invertible.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lmcore.core.autoregression import from_partials
from lmcore.core.numeric import Array, column
from lmcore.core.recent import cached_property
from lmcore.spectral.bins import fine_at_both_ends
from lmcore.spectral.gain import difference_gain, first_order_gain, lag_polynomial
from lmcore.spectral.newton import Expansion, Objective, minimise
from lmcore.spectral.whittle import ShapeFamily, ShapeTable, SpectralShape, WeightedPeriodogram, expand

# The largest partial autocorrelations. An MA root nearer 1 would only mimic a difference, and slow the likelihood.
AR_LIMIT, MA_LIMIT = 0.999, 0.99
_MOST_CLOSE = 4  # A ridge of cancelling roots yields many near ties, and each costs a descent on the whole.
_FINE_BINS = 4000  # So many leave the descent on the whole periodogram one or two steps.
_ROUGH_GRID = np.linspace(-0.5, 1.5, 41)  # Of d, over the whole range that is ever fitted.
_SAME_D = 0.2  # A little under the gap at which `fit` reports a second optimum, so that none is dropped here.
_POOLING_ERROR = 2e-4  # What coarse bins can add to the gap between two optima of a first-order model.


@dataclass(frozen=True)
class Layout:
    """Which parameters are fitted, and where each sits in a row of them."""

    p: int
    q: int
    d_range: tuple[float, float] | None

    @cached_property
    def first(self) -> int:
        """The position of the first AR parameter."""
        return int(self.d_range is not None)

    @cached_property
    def signs(self) -> Array:
        """For each parameter, what turns it into a c of 1 - sum c_k z^k. The MA polynomial is 1 + sum ma_k z^k."""
        return np.repeat([1.0, -1.0], [self.first + self.p, self.q])

    @cached_property
    def parts(self) -> tuple[slice, slice]:
        return slice(self.first, self.first + self.p), slice(self.first + self.p, len(self.signs))


def arfima_family(layout: Layout, frequencies: Array) -> ShapeFamily:
    """The shape as a function of d, if it is fitted, and of each AR and MA coefficient."""
    return (first_order_family if max(layout.p, layout.q) < 2 else any_order_family)(layout, frequencies)


def any_order_family(layout: Layout, frequencies: Array) -> ShapeFamily:
    memory_score = -np.log(difference_gain(frequencies))
    powers = np.cumprod(np.tile(np.exp(1j * frequencies), (2 * max(layout.p, layout.q, 1), 1)), axis=0)

    def shape(points: Array) -> SpectralShape:
        values = np.exp(points[:, :1] * memory_score) if layout.first else np.ones((len(points), 1))
        scores, polynomials = np.empty((*points.shape, len(frequencies))), []
        scores[:, : layout.first] = memory_score
        for part, sign in zip(layout.parts, (1, -1), strict=True):
            if order := part.stop - part.start:
                transfer = lag_polynomial(sign * points[:, part], powers[0])
                gain = transfer.real**2 + transfer.imag**2
                values, inverse = values / gain if sign > 0 else values * gain, transfer.conj() * (1 / gain)
                scores[:, part] = 2 * (inverse[:, None] * powers[:order]).real
                polynomials.append((part, np.arange(order), sign, inverse))

        def hessian(weights: Array) -> Array:
            sums = np.zeros((*points.shape, points.shape[-1]))
            for part, lags, sign, inverse in polynomials:
                sums[:, part, part] = 2 * sign * ((weights * inverse**2) @ powers[1:].T).real[:, column(lags) + lags]
            return sums

        return SpectralShape(values, scores, hessian)

    return shape


def first_order_family(layout: Layout, frequencies: Array) -> ShapeFamily:
    """The same with at most one AR and one MA lag, in real numbers and at half the cost.

    If s is the derivative of -log gain by c, that of s is s^2 - 2 / gain.
    """
    first, signs, differences = layout.first, layout.signs[layout.first :], difference_gain(frequencies)
    memory_score, twice_cosines = -np.log(differences), 2 - differences

    def shape(points: Array) -> SpectralShape:
        c = column(signs * points[:, first:])
        gains = first_order_gain(c, differences)
        values = np.exp(points[:, :1] * memory_score) if first else np.ones((len(points), 1))
        for lag, sign in enumerate(signs):
            values = values / gains[:, lag] if sign > 0 else values * gains[:, lag]
        scores = np.empty((*points.shape, len(frequencies)))
        scores[:, :first], scores[:, first:] = memory_score, (twice_cosines - 2 * c) / gains

        def hessian(weights: Array) -> Array:
            diagonal = np.zeros(points.shape)
            diagonal[:, first:] = signs * np.vecdot(scores[:, first:] ** 2 - 2 / gains, weights[:, None])
            return column(diagonal) * np.eye(points.shape[-1])

        return SpectralShape(values, scores, hessian)

    return shape


def search_box(layout: Layout) -> tuple[Array, Array]:
    limits, d_range = np.arctanh([AR_LIMIT] * layout.p + [MA_LIMIT] * layout.q), layout.d_range or ()
    return np.concatenate((d_range[:1], -limits)), np.concatenate((d_range[1:], limits))


def coefficients_at(layout: Layout, points: Array) -> Array:
    """Turn points of the search into d and the coefficients."""
    coefficients = np.tanh(points)
    coefficients[..., : layout.first] = points[..., : layout.first]
    for part in layout.parts:
        coefficients[..., part] = from_partials(coefficients[..., part])
    return coefficients * layout.signs


def search_objective(layout: Layout, periodogram: WeightedPeriodogram, series: np.ndarray) -> Objective:
    """log mean(I / g) at points of the search, where problem k belongs to row `series[k]` of the periodogram."""
    family, identity = arfima_family(layout, periodogram.frequencies), np.eye(len(layout.signs))
    is_lag = np.arange(len(layout.signs)) >= layout.first

    def objective(points: Array, problems: np.ndarray) -> Expansion:
        shape = family(coefficients_at(layout, points))
        value, gradient, hessian = expand(shape, periodogram.weighted[series[problems]], None)
        # The chain rule, from coefficients to points, less the terms across two partials, which vanish at an optimum.
        partials = np.tanh(points) * is_lag
        jacobian = column((1 - partials**2) * layout.signs) * identity
        for part in (part for part in layout.parts if part.stop - part.start > 1):
            own = partials[:, None, part]
            jacobian[:, part, part] @= from_partials(own + identity[part, part]) - from_partials(own)
        gradient = jacobian @ column(gradient)
        return value, gradient[..., 0], jacobian @ hessian @ jacobian.mT - 2 * column(partials) * gradient * identity

    return objective


def search(layout: Layout, periodogram: WeightedPeriodogram, n: int, margin: float) -> tuple[Array, Array]:
    """Each series' distinct optima, best first, shaped (series, optimum, parameter), and the objective at each.

    The descents from many starts run on the periodogram pooled in a hundred or so bins. Only a few go on to finer
    bins and then to the whole: those that may be the best, and those with another d that come within `margin` of it
    in -2 log L. The rest have the value inf.
    """
    (count, m), box = periodogram.weighted.shape, search_box(layout)
    starts, order = _starts(layout), max(layout.p, layout.q, 1)
    series = np.repeat(np.arange(count), len(starts))
    # Real roots make peaks at the two ends only, where the bins narrow anyway. Complex roots make them anywhere.
    pooled = periodogram.pooled(fine_at_both_ends(m, 24 if order == 1 else 160, 1.25))
    points = np.tile(starts, (count, 1))
    if layout.first:
        fractional_noise = ShapeTable(difference_gain(pooled.frequencies) ** column(-_ROUGH_GRID))
        points[:, 0] += _ROUGH_GRID[fractional_noise.scale(pooled.weighted).argmin(axis=-1)][series]
    points, values = minimise(search_objective(layout, pooled, series), points, *box, 0.01 / n)
    points, values = _distinct(points.reshape(count, len(starts), -1), values.reshape(count, -1))

    finer = [periodogram.pooled(fine_at_both_ends(m, _FINE_BINS, 1.02))] if m > 4 * _FINE_BINS else []
    slack = _POOLING_ERROR * order**2
    for stage in (*finer, periodogram):
        promising = _promising(points[..., 0] * layout.first, n * (values - values[:, :1] - slack), margin)
        objective = search_objective(layout, stage, np.nonzero(promising)[0])
        points[promising], values[promising] = minimise(objective, points[promising], *box, 1e-5 / n)
        points, values = _distinct(points, np.where(promising, values, np.inf))
        slack = 0.0
    return points, values


def _promising(d: Array, behind: Array, margin: float) -> np.ndarray:
    """Among sorted optima, the first few that are close behind the best, or have a d unlike every better one."""
    has_new_d = ~np.tril(np.abs(d[:, :, None] - d[:, None]) < _SAME_D, -1).any(axis=-1)
    is_close = (behind <= 1) & (np.arange(d.shape[-1]) < _MOST_CLOSE)
    return is_close | (has_new_d & (behind <= margin))


@cache
def _starts(layout: Layout) -> Array:
    """Where the optima lie: by roots near 1 that stand in for d, and along the ridge where AR and MA cancel."""
    first_lags = [(0.0, 0.05, -0.05)]  # What to add to the rough d, and each first partial autocorrelation.
    if layout.first and layout.p:
        first_lags += [(-0.85, 0.95, 0.0), (-0.4, 0.5, 0.0)]
    if layout.first and layout.q:
        first_lags += [(0.75, 0.0, 0.9)]
    if layout.p and layout.q:
        ridge = [(0.99, 0.95), (0.99, 0.99), (0.9, 0.97), (0.7, 0.6)]
        ridge += [(-0.7, -0.6), (-0.95, -0.95), (-0.98, -0.99), (-0.995, -0.99)]
        first_lags += [(0.0, ar, ma) for ar, ma in ridge]
    starts = np.zeros((len(first_lags), len(layout.signs)))
    starts[:, : layout.first] = np.array(first_lags)[:, : layout.first]
    for part, partials in zip(layout.parts, np.array(first_lags).T[1:], strict=True):
        starts[:, part][:, :1] = column(np.arctanh(partials))
    higher = max(layout.p - 1, 0) + max(layout.q - 1, 0)
    scattered = np.random.default_rng(0).uniform(-1.5, 1.5, (16 * higher * (layout.q > 0), len(layout.signs)))
    scattered[:, : layout.first] /= 3
    return np.concatenate((starts, scattered))


def _distinct(points: Array, values: Array) -> tuple[Array, Array]:
    """Sort each series' optima by value. A repeat of a better one gets the value inf."""
    close = np.abs(points[:, :, None] - points[:, None]).max(axis=-1) < 0.05
    ranks = values.argsort(axis=-1).argsort(axis=-1)
    values = np.where((close & (ranks[:, :, None] > ranks[:, None])).any(axis=-1), np.inf, values)
    order = values.argsort(axis=-1)
    return np.take_along_axis(points, order[..., None], axis=1), np.take_along_axis(values, order, axis=1)
