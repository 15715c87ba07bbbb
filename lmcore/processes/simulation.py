"""Draw from any process of the registry."""

from typing import Any, TypeAlias

import numpy as np

from lmcore.core.errors import one_of, whole_number
from lmcore.core.numeric import Array, random_generator
from lmcore.processes import gaussian
from lmcore.processes.overlays import overlaid
from lmcore.processes.registry import PROCESSES

Seed: TypeAlias = int | np.random.SeedSequence | np.random.Generator


def simulate(
    process: str, n: int = 1000, seed: Seed = 0, *, replications: int | None = None, **parameters: Any
) -> Array:
    """Simulate n values of a process, or with `replications` a stack shaped (replications, n).

    Fractional series are exact, by the circulant embedding of Davies and Harte (1987).

    Args:
        process: "arfima" (d, ar, ma), "fgn" (hurst), "white_noise", "arma" (ar, ma), "random_walk", "student",
            "squared_arfima", "garch", "lmsv", "bilinear", "estar", "markov_mean", "markov_ar" or "pair".
            `lmcore.processes.PROCESSES` describes each with its parameters.
        n: The length.
        seed: For one n, the same seed gives the same shocks whatever the parameters.
        replications: The number of series in a stack; None for one series.
        **parameters: The process's own, where `ar` and `ma` take a number or a sequence, and any overlays: `shift` and
            `shift_at`, `jumps` and `jump_size`, `trend`, `cycle` and `period`, `noise`.

    Example:
        >>> round(fit(simulate("arfima", 5000, d=0.3)).d, 1)
        0.3
    """
    one_of("The process", process, PROCESSES)
    entry = PROCESSES[process]
    settings, shape, rng = entry.settings(parameters), _shape(n, replications), random_generator(seed)
    overlay_seed = rng.bit_generator.random_raw()
    return np.ascontiguousarray(overlaid(entry.draw(rng, shape, **entry.own(settings)), overlay_seed, settings))


def simulate_pair(
    n: int = 1000,
    seed: Seed = 0,
    *,
    replications: int | None = None,
    d1: float = 0.3,
    d2: float = 0.3,
    mixing: float = 0.25,
    ar1: float = 0.0,
    ar2: float = 0.0,
) -> Array:
    """Simulate two dependent long-memory series on a new first axis, as Lavancier, Philippe and Surgailis (2010) do.

    Args:
        n: The length.
        seed: The seed of the shocks.
        replications: The number of series in a stack; None for one series.
        d1: The memory of the first series.
        d2: That of the second.
        mixing: The share of each series' shocks that comes from the other's.
        ar1: The AR(1) coefficient of the first series.
        ar2: That of the second.

    Example:
        >>> x, y = simulate_pair(500, d1=0.1, d2=0.4)
        >>> x.shape
        (500,)
    """
    given = {"d1": d1, "d2": d2, "mixing": mixing, "ar1": ar1, "ar2": ar2}
    settings, shape, rng = PROCESSES["pair"].settings(given), _shape(n, replications), random_generator(seed)
    rng.bit_generator.random_raw()  # `simulate` spends this on its overlays, and the two must agree.
    return gaussian.pair(rng, shape, **{name: settings[name] for name in given})


def _shape(n: int, replications: int | None) -> gaussian.Size:
    n = whole_number("n", n, 2, gaussian.MAX_VALUES)
    shape = (n,) if replications is None else (whole_number("replications", replications, 1), n)
    gaussian.check_size(shape)
    return shape
