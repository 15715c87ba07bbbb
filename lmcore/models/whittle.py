"""Whittle estimates of a stationary model, for one series or a stack. `fit` and the Monte Carlo studies share them."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import Sample
from lmcore.models.parameters import Family, Parameters
from lmcore.spectral import arfima
from lmcore.spectral.fgn import minimise_fgn

STATIONARY = (-0.49, 0.49)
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
    sample: Sample, family: Family, order: tuple[int, int] = (0, 0), d_range: tuple[float, float] = STATIONARY
) -> Optimum:
    """The best optimum for each series. Nothing is checked, and nothing is differenced."""
    return whittle_optima(sample, family, order, d_range, margin=2.0)[0]


def whittle_optima(
    sample: Sample, family: Family, order: tuple[int, int], d_range: tuple[float, float], margin: float
) -> list[Optimum]:
    """The distinct optima within `margin` of the best in -2 log L, best first. A stack gets only its best."""
    weights = circle_weights(sample.n)
    if family == "fgn":
        d, objective, score = minimise_fgn(sample, weights, d_range)
        stderr = None if sample.is_stack else _standard_errors(score[None], weights, sample.n)
        return [Optimum(Parameters("fgn", d), objective, column((d <= d_range[0]) | (d >= d_range[1])), stderr)]
    ordinates, frequencies = sample.periodogram, sample.frequencies
    if family != "arfima" and not any(order):
        return [Optimum(Parameters(family), np.log(ordinates @ weights), np.zeros(0, bool), np.zeros(0))]

    layout = arfima.Layout(*order, d_range if family == "arfima" else None)
    mass = (ordinates * weights).reshape(-1, len(weights))
    batches = np.array_split(mass, min(len(mass), 1 + mass.size // _BATCH))
    found = [arfima.search(layout, frequencies, batch, sample.n, margin) for batch in batches]
    points, values = (
        np.concatenate(parts).reshape(*ordinates.shape[:-1], *parts[0].shape[1:]) for parts in zip(*found, strict=True)
    )
    low, high = layout.box()
    at_bound = (points <= low) | (points >= high)
    if sample.is_stack:
        return [Optimum(layout.parameters(points[..., 0, :]), values[..., 0], at_bound[..., 0, :], None)]
    optima = []
    for k in np.flatnonzero(values <= values[0] + margin / sample.n):
        parameters = layout.parameters(points[k])
        stderr = _standard_errors(arfima.scores(parameters, frequencies), weights, sample.n)
        optima.append(Optimum(parameters, values[k], at_bound[k], stderr))
    return optima


def circle_weights(n: int) -> Array:
    """Weights that turn a sum over j = 1..n // 2 into the mean over j = 1..n-1, where all but pi appear twice."""
    weights = np.full(n // 2, 2 / (n - 1))
    weights[-1] /= 2 - n % 2
    return weights


def _standard_errors(scores: Array, weights: Array, n: int) -> Array:
    """From the derivatives of log f by each parameter, which give the information at the frequencies used."""
    scores = scores - column(scores @ weights)
    if len(scores) == 1:
        return (scores**2 @ weights * (n - 1) / 2) ** -0.5
    information, axes = np.linalg.eigh((scores * weights) @ scores.T * (n - 1) / 2)
    # Where AR and MA roots cancel there is no information, and the errors are as good as infinite.
    return np.sqrt(axes**2 @ (1 / np.maximum(information, 1e-9)))
