"""Calibrated p-values: how often a short-memory series like this one looks at least as much like long memory.

The textbook p-values are far off when short-run correlation is strong. These come from series simulated from the
short-memory model that fits best. They are one-sided, and they are no protection against level shifts.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from lmcore.core.autoregression import levinson_step
from lmcore.core.errors import InputError, whole_number
from lmcore.core.filters import arma_filter
from lmcore.core.numeric import Array, Progress, Value, random_generator
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.methods.detection.resampling import MAX_DRAWS, in_batches, rank_pvalue
from lmcore.models.model import model_name
from lmcore.models.parameters import Parameters
from lmcore.models.whittle import whittle_fit

Evidence = Callable[[Sample], Value]
"""Gives each series of a stack a score that grows as it looks more like long memory, or NaN."""

_LONGEST_AUTOREGRESSION = 13  # Enough for a yearly echo in monthly data on top of AR(1).


@dataclass(frozen=True)
class Calibration:
    """What `calibrate` found.

    Attributes:
        pvalues: For each key, the share of scores at least as large as the series' own; None if it has no score.
        draws: For each key, the simulated scores.
        model: The short-memory model in words, such as "AR(2)".
    """

    pvalues: dict[str, float | None]
    draws: dict[str, Array]
    model: str


def calibrate(
    x: SeriesLike,
    evidence: Mapping[str, Evidence],
    draws: int,
    seed: int = 0,
    progress: Progress | None = None,
) -> Calibration:
    """Rank each score of one series among its scores on `draws` simulated short-memory series."""
    sample = as_single(x)
    draws, generator = whole_number("draws", draws, 1, MAX_DRAWS), random_generator(seed)
    observed = {key: _score_or_nan(score, sample) for key, score in evidence.items()}
    usable = [key for key in evidence if not np.isnan(observed[key])]
    model = sample.shared("short-memory model", lambda: best_short_memory_model(sample))
    simulate = _simulator(model, sample, generator)

    def run(count: int) -> Array:
        simulated = Sample(simulate(count))
        return np.reshape([evidence[key](simulated) for key in usable], (len(usable), count))

    drawn = dict(zip(usable, in_batches(draws, sample.n, run, progress), strict=True))
    scores = {key: drawn.get(key, np.full(draws, np.nan)) for key in evidence}
    pvalues = {key: rank_pvalue(observed[key], scores[key]) for key in evidence}
    name = model_name("arma", (len(model.ar), len(model.ma))) if len(model.ar) else "white noise"
    return Calibration({key: None if np.isnan(p) else p for key, p in pvalues.items()}, scores, name)


def best_short_memory_model(sample: Sample) -> Parameters:
    """The autoregression or ARMA(1,1) with the lowest BIC.

    ARMA(1,1) with nearly cancelling roots is needed for series like itself, but it also imitates long memory so
    well that it would halve the tests' power. So it competes only where it beats fractional noise by AIC.
    """
    longest = min(_LONGEST_AUTOREGRESSION, sample.n // 8)
    candidates = [Parameters("arma", ar=ar) for ar in _burg(sample.centred, longest)]
    mixed, fractional = whittle_fit(sample, "arma", (1, 1)), whittle_fit(sample, "arfima", d_range=(0.0, 1.0))
    if sample.n * (fractional.objective - mixed.objective) > 2:
        candidates.append(mixed.parameters)

    def bic(model: Parameters) -> float:
        # All are judged on the same stretch, past the start that their filters lack a history for.
        errors = arma_filter(sample.centred, -model.ma, -model.ar)[longest:]
        misfit = np.log(max(errors @ errors / sample.variance, 1e-12))
        return len(errors) * misfit + (len(model.ar) + len(model.ma)) * np.log(sample.n)

    return min(candidates, key=bic)


def _burg(centred: Array, longest: int) -> Iterator[Array]:
    """Burg's coefficients for each order from 0. Near a unit root they are far less biased than Yule-Walker's."""
    forward, backward, ar = centred, centred, np.empty(0)
    yield ar
    for _ in range(longest):
        forward, backward = forward[1:], backward[:-1]
        power = forward @ forward + backward @ backward
        if not power > 0:
            return
        partial = 2 * (forward @ backward) / power
        forward, backward = forward - partial * backward, backward - partial * forward
        ar = np.append(ar, partial)
        levinson_step(ar[:-1], partial)
        yield ar


def _simulator(model: Parameters, sample: Sample, generator: np.random.Generator) -> Callable[[int], Array]:
    """Feed the model its own residuals with random signs.

    Each keeps its date (the wild bootstrap), so calm and stormy spells, which widen the null laws, survive.
    """
    residuals = arma_filter(sample.centred, -model.ma, -model.ar)[len(model.ar) :]
    slowest = np.abs(np.roots([1.0, *-model.ar])).max(initial=0.0)
    burn_in = len(model.ar) + len(model.ma) + min(int(5 / max(1 - slowest, 1e-9)), 5 * sample.n)
    shocks = np.pad(residuals - residuals.mean(), (burn_in + len(model.ar), 0), mode="symmetric")

    def simulate(count: int) -> Array:
        signs = generator.choice([-1.0, 1.0], (count, len(shocks)))
        return arma_filter(signs * shocks, model.ar, model.ma)[:, burn_in:]

    return simulate


def _score_or_nan(score: Evidence, sample: Sample) -> float:
    try:
        return score(sample)
    except InputError:
        return np.nan
