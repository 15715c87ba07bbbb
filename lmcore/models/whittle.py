"""Whittle estimates of a stationary model, for one series or a stack. `fit` and the Monte Carlo studies share them."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import Sample
from lmcore.models.parameters import ModelFamily, Parameters
from lmcore.spectral.arfima import Layout, arfima_family, coefficients_at, search, search_box
from lmcore.spectral.fgn import minimise_fgn
from lmcore.spectral.whittle import WeightedPeriodogram

STATIONARY = (-0.49, 0.49)  # Just inside the range in which d is stationary and invertible.
_BATCH = 200_000  # Periodogram ordinates searched at once, which bounds the memory that a large stack takes.


@dataclass(frozen=True, eq=False)
class Optimum:
    """An optimum of Whittle's likelihood.

    Attributes:
        parameters: The estimates.
        objective: log mean(I / f) over j = 1..n-1, plus mean(log f) for FGN. Times n, it is -2 log L plus a constant.
        at_bound: For d, if fitted, and each AR and MA lag, whether it ended on the edge of its range.
        stderr: Their standard errors, or None for a stack.
    """

    parameters: Parameters
    objective: Value
    at_bound: Value
    stderr: Value


def whittle_fit(
    sample: Sample, family: ModelFamily, order: tuple[int, int] = (0, 0), d_range: tuple[float, float] = STATIONARY
) -> Optimum:
    """The best optimum for each series. Nothing is checked, and nothing is differenced."""
    return whittle_optima(sample, family, order, d_range, margin=2.0)[0]


def whittle_optima(
    sample: Sample, family: ModelFamily, order: tuple[int, int], d_range: tuple[float, float], margin: float
) -> list[Optimum]:
    """The distinct optima within `margin` of the best in -2 log L, best first. A stack gets only its best."""
    n, frequencies, stack = sample.n, sample.frequencies, sample.values.shape[:-1]
    weights = circle_weights(n)
    weighted = (sample.periodogram * weights).reshape(-1, len(weights))
    if family == "fgn":
        d, objective, score = minimise_fgn(WeightedPeriodogram(frequencies, weighted, weights), n, d_range)
        d, stderr = d.reshape(stack)[()], None if stack else _standard_errors(score, weights, n)
        return [Optimum(Parameters("fgn", d), objective.reshape(stack)[()], column(np.isin(d, d_range)), stderr)]
    if family != "arfima" and not any(order):
        return [Optimum(Parameters(family), np.log(sample.periodogram @ weights), np.zeros(0, bool), np.zeros(0))]

    layout = Layout(*order, d_range if family == "arfima" else None)
    batches = np.array_split(weighted, min(len(weighted), 1 + weighted.size // _BATCH))
    found = [search(layout, WeightedPeriodogram(frequencies, batch, weights), n, margin) for batch in batches]
    points, values = (np.concatenate(parts).reshape(*stack, *parts[0].shape[1:]) for parts in zip(*found, strict=True))
    low, high = search_box(layout)
    at_bound, shapes = (points <= low) | (points >= high), arfima_family(layout, frequencies)

    def optimum(k: int) -> Optimum:
        own = coefficients_at(layout, points[..., k, :])
        d = own[..., 0] if layout.first else np.zeros(stack)
        parameters = Parameters(family, d[()], *(own[..., part] for part in layout.parts))
        stderr = None if stack else _standard_errors(shapes(own[None]).scores[0], weights, n)
        return Optimum(parameters, values[..., k][()], at_bound[..., k, :], stderr)

    return [optimum(k) for k in range(1 if stack else np.count_nonzero(values <= values[0] + margin / n))]


def circle_weights(n: int) -> Array:
    """Weights that turn a sum over j = 1..n // 2 into the mean over j = 1..n-1, where all but pi appear twice."""
    weights = np.full(n // 2, 2 / (n - 1))
    weights[-1] /= 2 - n % 2
    return weights


def _standard_errors(scores: Array, weights: Array, n: int) -> Array:
    """From the derivatives of log f by each parameter, which give the information at the frequencies used."""
    scores = scores - column(scores @ weights)
    information, axes = np.linalg.eigh((scores * weights) @ scores.T * (n - 1) / 2)
    # Where AR and MA roots cancel there is no information, and the errors are as good as infinite.
    return np.sqrt(axes**2 @ (1 / np.maximum(information, 1e-9)))
