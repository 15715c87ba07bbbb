"""Each simulated design, with the percentages that an independent implementation measured at n = 200 and 1,000.

Shocks are standard normal, a step of 1 sd is in the series' own spread, and changes come at mid-sample. In pairs r is
the correlation of the shocks, and an arrow leads from the d of a common part to that of the equilibrium error.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

import lmcore
from lmcore.core.filters import arma_filter, fractional_difference

_BURN_IN = 2_000  # Values dropped from the start of a stationary series that is made by filtering.


def fi(n, rng, d=0.0, **more):
    return lmcore.simulate("arfima", n, rng, d=d, **more)


def late(n):
    return np.arange(n) >= n // 2


def with_step(n, rng, size, **more):
    return fi(n, rng, **more) + size * late(n)


def with_step_of_one_sd(n, rng, **more):
    x = fi(n, rng, **more)
    return x + x.std() * late(n)


def noisy(n, rng):
    return fi(n, rng, 0.4) + 2 * rng.standard_normal(n)


def garch(n, rng):
    shocks = lmcore.simulate("garch", n, rng, alpha=0.1, beta=0.88)
    return shocks / shocks.std()


def integrated(shocks, d):
    return fractional_difference(shocks, -np.asarray(d))


def changing(n, rng, before, after):
    """The second half goes on from the last value of the first, if it wanders."""
    first, second = fi(n // 2, rng, before), fi(n - n // 2, rng, after)
    return np.concatenate((first, second + (first[-1] if after > 0.5 else 0)))


def correlated(n, rng, count, r):
    return np.sqrt(r) * rng.standard_normal(n) + np.sqrt(1 - r) * rng.standard_normal((count, n))


def panel(n, rng, d, r=0.0, ar=(), drift=0.0, is_turbulent=False):
    length = n + (_BURN_IN if max(d) < 0.5 else 0)
    shocks = correlated(length, rng, len(d), r)
    if is_turbulent:
        shocks *= garch_scale(length, rng)
    return integrated(arma_filter(shocks, ar), d)[:, -n:] + drift * np.arange(n)


def garch_scale(n, rng):
    """The conditional standard deviation of GARCH(0.1, 0.88)."""
    variances = np.ones(n)
    for t, shock in enumerate(rng.standard_normal(n - 1)):
        variances[t + 1] = 0.02 + (0.1 * shock**2 + 0.88) * variances[t]
    return np.sqrt(variances)


def cointegrated(n, rng, count, rank, d, error_d, r=0.0):
    """`count - rank` common parts, and `rank` series that each add an independent error to one of them."""
    common = panel(n, rng, [d] * (count - rank), r)
    return np.vstack([common, *(common[k % len(common)] + fi(n, rng, error_d) for k in range(rank))])


def rejects(result):
    return result.pvalue <= 0.05


def holds_zero(result):
    return None if result.lower is None else result.lower <= 0 <= result.upper


def dates_the_middle(result):
    return result.first_position <= result.n // 2 <= result.last_position if rejects(result) else None


shift = partial(lmcore.level_shift, draws=99)

# Each measure's analysis, and what it reads from the result.
MEASURES = {
    "The mean's interval covers": (lmcore.mean_interval, holds_zero),
    "The ordinary one covers": (lmcore.mean_interval, lambda mean: mean.ordinary_lower <= 0 <= mean.ordinary_upper),
    "The slope's interval covers": (lmcore.trend, holds_zero),
    "The ordinary slope's covers": (lmcore.trend, lambda line: line.ordinary_pvalue > 0.05),
    "A trend is found": (lmcore.trend, rejects),
    "A shift is found": (shift, rejects),
    "The ordinary test finds one": (shift, lambda result: result.ordinary_pvalue <= 0.05),
    "A found shift's range covers": (shift, dates_the_middle),
    "A change in d is found": (lmcore.memory_change, rejects),
    "Equal d is rejected": (lmcore.equal_memory, rejects),
    "Cointegration is found": (lmcore.cointegration, rejects),
    **{
        f"The rank of {rank} is found": (lmcore.cointegration, lambda result, rank=rank: result.rank == rank)
        for rank in range(4)
    },
}


@dataclass(frozen=True)
class Design:
    """A measure may give None, and that run is then not counted. `runs` is the number behind `expected`."""

    measure: str
    process: str
    draw: Callable
    expected: tuple[float, float]
    runs: int = 400


NULLS = {
    "d = 0": fi,
    "d = 0.2": partial(fi, d=0.2),
    "d = 0.4": partial(fi, d=0.4),
    "AR(0.6)": partial(fi, ar=0.6),
    "d = 0.4 plus noise of sd 2": noisy,
    "d = 0.7": partial(fi, d=0.7),
    "d = 1": partial(fi, d=1.0),
}
STEPS = {
    f"{name}, step of 1 sd": partial(with_step_of_one_sd, **getattr(NULLS[name], "keywords", {}))
    for name in [*NULLS][:4]
}


def across(measure, processes, *expected):
    return [Design(measure, *process, rates) for process, rates in zip(processes.items(), expected, strict=False)]


def listed(measure, *rows, runs=400):
    return [Design(measure, *row, runs) for row in rows]


DESIGNS = {
    "mean": [
        *across("The mean's interval covers", NULLS, (96, 96), (97, 97), (93, 96), (98, 97), (85, 80)),
        *across("The ordinary one covers", NULLS, (94, 96), (50, 39), (15, 8), (69, 65), (30, 18)),
    ],
    "trend": [
        *across(
            "The slope's interval covers", NULLS, (94, 96), (96, 94), (96, 95), (99, 98), (91, 91), (95, 96), (94, 95)
        ),
        *across(
            "The ordinary slope's covers", NULLS, (94, 96), (60, 53), (36, 20), (69, 69), (61, 36), (17, 8), (8, 4)
        ),
        Design("A trend is found", "d = 0.2, step of 2", partial(with_step, size=2, d=0.2), (37, 94)),
    ],
    "shift": [
        *across("A shift is found", NULLS, (5, 4), (3, 6), (4, 3), (2, 3), (7, 8), (5, 4), (3, 6)),
        *across(
            "The ordinary test finds one",
            NULLS,
            (4, 4),
            (52, 81),
            (87, 100),
            (68, 72),
            (52, 88),
            (100, 100),
            (100, 100),
        ),
        *across("A shift is found", STEPS, (77, 100), (28, 85), (10, 22), (23, 97)),
        *across("A found shift's range covers", STEPS, (98, 99), (89, 99), (73, 83), (81, 99)),
        Design(
            "A shift is found", "d = 0.2, rise of 2", lambda n, rng: fi(n, rng, 0.2) + np.linspace(0, 2, n), (19, 57)
        ),
    ],
    "change": listed(
        "A change in d is found",
        # The independent figures for a constant d are a range over these five, and this is its middle.
        *((f"d = {d:g}", partial(fi, d=d), (6, 5.5)) for d in (-0.3, 0.0, 0.4, 0.7, 1.2)),
        ("d = 0.3, AR(0.6)", partial(fi, d=0.3, ar=0.6), (5, 3)),
        ("d = 0.3, sd triples", lambda n, rng: integrated(rng.standard_normal(n) * (1 + 2 * late(n)), 0.3), (4, 5)),
        ("d = 0.3, GARCH(0.1, 0.88)", lambda n, rng: integrated(garch(n, rng), 0.3), (2, 6)),
        ("d = 0, step of 1", partial(with_step, size=1), (6, 6)),
        ("d = 0.3, step of 2", partial(with_step, size=2, d=0.3), (7, 6)),
        ("d from 0 to 0.4", partial(changing, before=0.0, after=0.4), (25, 95)),
        ("d from 0.4 to 0.2", partial(changing, before=0.4, after=0.2), (8, 42)),
        ("d from 1 to 0.6", partial(changing, before=1.0, after=0.6), (27, 98)),
        ("d from 0 to 1", partial(changing, before=0.0, after=1.0), (96, 100)),
        ("d = 0, plateau of 1", lambda n, rng: fi(n, rng) + (3 * np.arange(n) // n == 1), (14, 76)),
        ("AR from 0 to 0.5", lambda n, rng: np.where(late(n), fi(n, rng, ar=0.5), fi(n, rng)), (21, 37)),
    ),
    "equal": listed(
        "Equal d is rejected",
        ("0.4 and 0.4, r = 0", partial(panel, d=(0.4, 0.4)), (6, 5)),
        ("0.4 and 0.4, r = 0.5", partial(panel, d=(0.4, 0.4), r=0.5), (8, 6)),
        ("0.4 and 0.4, r = 0.9", partial(panel, d=(0.4, 0.4), r=0.9), (7, 6)),
        ("1 and 1, r = 0", partial(panel, d=(1, 1)), (10, 6)),
        ("1 and 1, r = 0.9", partial(panel, d=(1, 1), r=0.9), (7, 7)),
        ("1 and 1, r = 0.8, shared GARCH", partial(panel, d=(1, 1), r=0.8, is_turbulent=True), (7, 6)),
        ("0.2 and 0.4, r = 0", partial(panel, d=(0.2, 0.4)), (33, 72)),
        ("0.2 and 0.4, r = 0.8", partial(panel, d=(0.2, 0.4), r=0.8), (89, 100)),
        ("0.8 and 1, r = 0.5", partial(panel, d=(0.8, 1), r=0.5), (46, 96)),
    ),
    "cointegration": listed(
        "Cointegration is found",
        ("0.4 and 0.4, r = 0", partial(panel, d=(0.4, 0.4)), (1, 0)),
        ("0.4 and 0.4, r = 0.9", partial(panel, d=(0.4, 0.4), r=0.9), (8, 6)),
        ("0.4 and 0.4, r = 0.8, AR(0.5)", partial(panel, d=(0.4, 0.4), r=0.8, ar=(0.5,)), (7, 5)),
        ("0.7 and 0.7, r = 0.5", partial(panel, d=(0.7, 0.7), r=0.5), (3, 1)),
        ("1 and 1, r = 0.9", partial(panel, d=(1, 1), r=0.9), (4, 3)),
        ("1 and 1, r = 0.8, shared GARCH", partial(panel, d=(1, 1), r=0.8, is_turbulent=True), (6, 5)),
        ("1 and 1, r = 0.8, drift of 0.05", partial(panel, d=(1, 1), r=0.8, drift=0.05), (2, 3)),
        ("0.2 and 0.4, r = 0", partial(panel, d=(0.2, 0.4)), (1, 0)),
        ("0.8 and 1, r = 0.5", partial(panel, d=(0.8, 1), r=0.5), (2, 1)),
        ("0.4 → 0", partial(cointegrated, count=2, rank=1, d=0.4, error_d=0.0), (70, 100)),
        ("0.4 → 0.2", partial(cointegrated, count=2, rank=1, d=0.4, error_d=0.2), (19, 53)),
        ("1 → 0.7", partial(cointegrated, count=2, rank=1, d=1.0, error_d=0.7), (40, 91)),
        ("1 → 0", partial(cointegrated, count=2, rank=1, d=1.0, error_d=0.0), (100, 100)),
        ("0.2 and 0.2, shared step of 2", lambda n, rng: panel(n, rng, (0.2, 0.2)) + 2 * late(n), (76, 99)),
    ),
    "rank": [
        Design(
            f"The rank of {rank} is found",
            f"four series, {d:g}{f' → {error_d:g}' if rank else ''}, r = {r:g}",
            partial(cointegrated, count=4, rank=rank, d=d, error_d=error_d, r=r),
            expected,
            runs=200,
        )
        for rank, d, error_d, r, expected in (
            (0, 0.4, 0.0, 0.3, (97, 99)),
            (0, 0.4, 0.0, 0.8, (90, 98)),
            (0, 1.0, 0.0, 0.8, (94, 100)),
            (1, 0.4, 0.0, 0.3, (36, 98)),
            (3, 0.4, 0.0, 0.0, (24, 96)),
            (1, 1.0, 0.4, 0.3, (86, 100)),
            (2, 1.0, 0.4, 0.8, (67, 99)),
        )
    ],
}
