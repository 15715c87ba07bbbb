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

    For one n, the same seed gives the same shocks whatever the parameters.

    Args:
        process: "arfima" (d, ar, ma), "fgn" (hurst), "white_noise", "arma" (ar, ma), "random_walk", "student",
            "squared_arfima", "garch", "lmsv", "bilinear", "estar", "markov_mean", "markov_ar" or "pair".
            `lmcore.processes.PROCESSES` describes each with its parameters.
        parameters: The process's own, where `ar` and `ma` take a number or a sequence, and any overlays: `shift` and
            `shift_at`, `jumps` and `jump_size`, `trend`, `cycle` and `period`, `noise`.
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
    """Both members of the process "pair" on a new first axis, so that `x, y = simulate_pair()`."""
    given = {"d1": d1, "d2": d2, "mixing": mixing, "ar1": ar1, "ar2": ar2}
    settings, shape, rng = PROCESSES["pair"].settings(given), _shape(n, replications), random_generator(seed)
    rng.bit_generator.random_raw()  # `simulate` spends this on its overlays, and the two must agree.
    return gaussian.pair(rng, shape, **{name: settings[name] for name in given})


def _shape(n: int, replications: int | None) -> gaussian.Shape:
    n = whole_number("n", n, 2, gaussian.MAX_VALUES)
    shape = (n,) if replications is None else (whole_number("replications", replications, 1), n)
    gaussian.check_size(shape)
    return shape
