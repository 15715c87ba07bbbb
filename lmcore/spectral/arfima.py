"""Whittle's objective for ARMA and ARFIMA, and the search for all its good optima.

A point of the search holds d, if it is fitted, and then the inverse hyperbolic tangents of the partial
autocorrelations of the AR and of the MA polynomial. Every such point is stationary and invertible.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from lmcore.core.numeric import Array, column
from lmcore.models.parameters import Parameters
from lmcore.spectral.newton import minimise

AR_LIMIT = 0.999
MA_LIMIT = 0.99
_MOST_CLOSE = 4
_FINE_BINS = 4000
_ROUGH_GRID = np.linspace(-0.5, 1.5, 41)
_SAME_D = 0.2
_POOLING_ERROR = 2e-4  # In the gap between two optima of a first-order model.


@dataclass(frozen=True)
class Layout:
    """Which parameters are fitted, and where each sits in a point of the search."""

    p: int
    q: int
    d_range: tuple[float, float] | None

    @property
    def first(self) -> int:
        """The position of the first AR parameter."""
        return int(self.d_range is not None)

    @property
    def parts(self) -> tuple[slice, slice]:
        return slice(self.first, self.first + self.p), slice(self.first + self.p, self.first + self.p + self.q)

    def box(self) -> tuple[Array, Array]:
        limits = np.arctanh([AR_LIMIT] * self.p + [MA_LIMIT] * self.q)
        d_range = self.d_range or ()
        return np.concatenate((d_range[:1], -limits)), np.concatenate((d_range[1:], limits))

    def parameters(self, points: Array) -> Parameters:
        ar, ma = (_coefficients(np.tanh(points[..., part])) for part in self.parts)
        if self.d_range is None:
            return Parameters("arma", np.zeros(points.shape[:-1])[()], ar, -ma)
        return Parameters("arfima", points[..., 0][()], ar, -ma)


class WhittleObjective:
    """log sum(mass / f) with its derivatives, where `mass` is the weighted periodogram, one row a series."""

    def __init__(self, layout: Layout, frequencies: Array, mass: Array, series: NDArray[np.intp]) -> None:
        self.layout, self.mass, self.series = layout, mass, series
        self.log_sines = 2 * np.log(2 * np.sin(frequencies / 2))
        self.powers = _lag_powers(frequencies, 2 * max(layout.p, layout.q))

    def __call__(self, points: Array, problems: NDArray[np.intp]) -> tuple[Array, Array, Array]:
        first, (count, size) = self.layout.first, points.shape
        partials = np.tanh(points)
        ratios = self.mass[self.series[problems]]
        scores = np.empty((count, size, len(self.log_sines)))  # The derivatives of -log f.
        if first:
            ratios *= np.exp(points[:, :1] * self.log_sines)
            scores[:, 0] = self.log_sines
        polynomials = []
        for part, sign in zip(self.layout.parts, (1, -1), strict=True):
            if order := part.stop - part.start:
                transfer = 1 - np.dot(_coefficients(partials[:, part]), self.powers[:order].view(float)).view(complex)
                gain = transfer.real**2 + transfer.imag**2
                loss = 1 / gain
                ratios *= gain if sign > 0 else loss
                inverse = transfer.conj() * loss
                scores[:, part] = -2 * sign * (inverse[:, None] * self.powers[:order]).real
                polynomials.append((part, order, sign, inverse))

        total = ratios.sum(axis=-1)
        shares = ratios / column(total)
        gradient = scores @ column(shares)
        hessian = (scores * shares[:, None]) @ scores.mT - gradient * gradient.mT
        jacobian = np.zeros_like(hessian)
        jacobian[:, :first, :first] = 1
        for part, order, sign, inverse in polynomials:
            bends = ((shares * inverse * inverse) @ self.powers[1 : 2 * order].T).real
            hessian[:, part, part] -= 2 * sign * bends[:, np.add.outer(np.arange(order), np.arange(order))]
            jacobian[:, part, part] = _jacobian(partials[:, part])

        # So far the derivatives are by the coefficients. Carry them over to the coordinates of the search.
        gradient = (jacobian @ gradient)[..., 0]
        hessian = jacobian @ hessian @ jacobian.mT
        diagonal = np.arange(first, size)
        hessian[:, diagonal, diagonal] -= 2 * partials[:, first:] * gradient[:, first:]
        return np.log(total), gradient, hessian


class FirstOrderObjective:
    """The same with at most one AR and one MA lag, in real numbers and at half the cost.

    With c = tanh(t), a polynomial's gain is (1 - c)^2 + 4 c sin(frequency / 2)^2. If s is the derivative of its
    logarithm by t, that of s is 2 (1 - c^2) - 4 c s - s^2.
    """

    def __init__(self, layout: Layout, frequencies: Array, mass: Array, series: NDArray[np.intp]) -> None:
        self.first, self.mass, self.series = layout.first, mass, series
        self.signs = np.array([1.0] * layout.p + [-1.0] * layout.q)
        self.sines = (2 * np.sin(frequencies / 2)) ** 2
        self.log_sines = np.log(self.sines)

    def __call__(self, points: Array, problems: NDArray[np.intp]) -> tuple[Array, Array, Array]:
        first, partials = self.first, np.tanh(points[:, self.first :])
        c, slopes = column(partials), 1 - partials**2
        gains = (1 - c) ** 2 + c * self.sines
        ratios = self.mass[self.series[problems]]
        if first:
            ratios *= np.exp(points[:, :1] * self.log_sines)
        for lag, sign in enumerate(self.signs):
            ratios *= gains[:, lag] if sign > 0 else 1 / gains[:, lag]
        scores = np.empty((*points.shape, len(self.sines)))  # The derivatives of -log f.
        scores[:, :first] = self.log_sines
        scores[:, first:] = (self.sines - 2 * (1 - c)) * column(self.signs * slopes) / gains

        total = ratios.sum(axis=-1)
        shares = (ratios / column(total))[:, None]
        gradient, moments = np.vecdot(scores, shares), (scores * shares) @ scores.mT
        diagonal = np.einsum("...kk->...k", moments)[:, first:]  # A view.
        diagonal += self.signs * (2 * slopes - diagonal) - 4 * partials * gradient[:, first:]
        return np.log(total), gradient, moments - column(gradient) * gradient[:, None]


def search(layout: Layout, frequencies: Array, mass: Array, n: int, margin: float) -> tuple[Array, Array]:
    """Each series' distinct optima, best first, shaped (series, optimum, parameter), and the objective at each.

    The descents from many starts run on the periodogram pooled in a hundred or so bins. Only a few go on to finer
    bins and then to the whole: those that may be the best, and those with another d that come within `margin` of it
    in -2 log L. The rest have the value inf.
    """
    low, high = layout.box()
    starts, count, order = _starts(layout), len(mass), max(layout.p, layout.q, 1)
    series = np.repeat(np.arange(count), len(starts))
    objective_on = FirstOrderObjective if order == 1 else WhittleObjective
    # Real roots make peaks at the two ends only, where the bins narrow anyway. Complex roots make them anywhere.
    pooled = objective_on(layout, *_pool(frequencies, mass, 24 if order == 1 else 160, 1.25), series)
    points = np.tile(starts, (count, 1))
    points[:, : layout.first] += column(_rough_d(pooled.mass, pooled.log_sines)[series])
    points, values = minimise(pooled, points, low, high, 0.01 / n)
    points, values = _distinct(points.reshape(count, len(starts), -1), values.reshape(count, -1))

    stages = [(frequencies, mass)]
    if len(frequencies) > 4 * _FINE_BINS:
        stages.insert(0, _pool(frequencies, mass, _FINE_BINS, 1.02))
    slack = _POOLING_ERROR * order**2
    for stage in stages:
        promising = _promising(points[..., 0] * layout.first, n * (values - values[:, :1] - slack), margin)
        objective = objective_on(layout, *stage, np.nonzero(promising)[0])
        points[promising], values[promising] = minimise(objective, points[promising], low, high, 1e-5 / n)
        points, values = _distinct(points, np.where(promising, values, np.inf))
        slack = 0.0
    return points, values


def _promising(d: Array, behind: Array, margin: float) -> NDArray[np.bool_]:
    """Among sorted optima, the first few that are close behind the best, or have a d unlike every better one."""
    has_new_d = ~np.tril(np.abs(d[:, :, None] - d[:, None]) < _SAME_D, -1).any(axis=-1)
    is_close = (behind <= 1) & (np.arange(d.shape[-1]) < _MOST_CLOSE)
    return is_close | (has_new_d & (behind <= margin))


def _rough_d(mass: Array, log_sines: Array) -> Array:
    """Each series' best d on a coarse grid, with no AR or MA part."""
    return _ROUGH_GRID[np.argmin(mass @ np.exp(np.outer(log_sines, _ROUGH_GRID)), axis=-1)]


def scores(parameters: Parameters, frequencies: Array) -> Array:
    """The derivatives of log f by d, if it is fitted, and by each AR and MA coefficient, one a row."""
    rows = [-2 * np.log(2 * np.sin(frequencies / 2))] if parameters.family == "arfima" else []
    powers = _lag_powers(frequencies, max(len(parameters.ar), len(parameters.ma)))
    for coefficients in (-parameters.ar, parameters.ma):
        used = powers[: len(coefficients)]
        rows.extend(2 * (used / (1 + np.dot(coefficients, used))).real)
    return np.reshape(rows, (len(rows), len(frequencies)))


def _lag_powers(frequencies: Array, count: int) -> NDArray[np.complex128]:
    """Row k - 1 is exp(i k frequency)."""
    powers = np.empty((count, len(frequencies)), complex)
    for k in range(count):
        powers[k] = powers[k - 1] * powers[0] if k else np.exp(1j * frequencies)
    return powers


def _coefficients(partials: Array) -> Array:
    """The c of the polynomial 1 - sum c_k z^k that has these partial autocorrelations."""
    coefficients = partials.copy()
    for k in range(1, partials.shape[-1]):
        coefficients[..., :k] -= partials[..., k : k + 1] * coefficients[..., k - 1 :: -1]
    return coefficients


def _jacobian(partials: Array) -> Array:
    """Row k holds the coefficients' derivatives by arctanh(partial k). They are linear in each partial."""
    by_partial = _coefficients(partials[:, None] + np.eye(partials.shape[-1])) - _coefficients(partials)[:, None]
    return column(1 - partials**2) * by_partial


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
    low, _ = layout.box()
    starts = np.zeros((len(first_lags), len(low)))
    starts[:, : layout.first] = np.array(first_lags)[:, : layout.first]
    for part, partials in zip(layout.parts, np.array(first_lags).T[1:], strict=True):
        starts[:, part][:, :1] = column(np.arctanh(partials))
    higher = max(layout.p - 1, 0) + max(layout.q - 1, 0)
    scattered = np.random.default_rng(0).uniform(-1.5, 1.5, (16 * higher * (layout.q > 0), len(low)))
    scattered[:, : layout.first] /= 3
    return np.concatenate((starts, scattered))


def _pool(frequencies: Array, mass: Array, bins: int, growth: float) -> tuple[Array, Array]:
    """The middle and the mass of each bin."""
    edges = _bin_edges(len(frequencies), bins, growth)
    middles = np.add.reduceat(frequencies, edges) / np.diff(edges, append=len(frequencies))
    return middles, np.add.reduceat(mass, edges, axis=-1)


@lru_cache(maxsize=32)
def _bin_edges(count: int, bins: int, growth: float) -> NDArray[np.intp]:
    """Even bins, cut further by ones that widen by the factor `growth` from both ends."""
    from_end = growth ** np.arange(np.log(count) / np.log(growth)) - 1
    even = np.linspace(0, count, bins, endpoint=False)
    return np.unique(np.concatenate((from_end, count - 1 - from_end[::2], even)).astype(np.intp))


def _distinct(points: Array, values: Array) -> tuple[Array, Array]:
    """Sort each series' optima by value. A repeat of a better one gets the value inf."""
    close = np.abs(points[:, :, None] - points[:, None]).max(axis=-1) < 0.05
    ranks = values.argsort(axis=-1).argsort(axis=-1)
    values = np.where((close & (ranks[:, :, None] > ranks[:, None])).any(axis=-1), np.inf, values)
    order = values.argsort(axis=-1)
    return np.take_along_axis(points, order[..., None], axis=1), np.take_along_axis(values, order, axis=1)
