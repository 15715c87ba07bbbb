"""Lavancier, Philippe and Surgailis (2008): the size, power and automatic q of the two-sample V/S test."""

from numpy.random import Generator

from lmcore.core.numeric import Array
from lmcore.methods.comparison.two_sample import compare
from lmcore.processes import Recipe, simulate_pair
from lmcore.studies.replication.paper import Footnote, MonteCarlo, Outcomes, Paper, rejections


def independent(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    first, second = _draw_pair(recipe, rng, count)
    result = compare(first, second, dependent=False)
    return {**rejections({"T": result.pvalue}, (0.05,)), "mean q": result.settings["q"]}


def dependent(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    """T-tilde has power only if it purges the series with the larger d, which in these tables is the second."""
    first, second = _draw_pair(recipe, rng, count)
    return rejections({"T-tilde": compare(second, first, order_free=False).pvalue}, (0.05,))


def _draw_pair(recipe: Recipe, rng: Generator, count: int) -> Array:
    settings = {name: recipe.settings[name] for name in ("d1", "d2", "mixing", "ar1", "ar2")}
    return simulate_pair(recipe.n, rng, replications=count, **settings)


def _on_coarse_grid(recipe: Recipe) -> bool:
    return {recipe.settings["d1"], recipe.settings["d2"]} <= {0, 0.2, 0.4}


PAPER = Paper(
    name="lavancier",
    title="Lavancier, Philippe and Surgailis (2008)",
    summary="How often the two-sample test rejects equal memory, for independent and for dependent series, and the "
    "mean of its automatic q. A parameter that a process leaves out is 0.",
    replications=1000,
    percent=False,
    experiments={
        "independent": MonteCarlo(independent, full={4096: 1000}, quick={4096: 250}, in_quick=_on_coarse_grid),
        "dependent": MonteCarlo(dependent, full={4096: 1000}, quick={4096: 250}, in_quick=_on_coarse_grid),
    },
    notes={
        "sign of a": Footnote(
            "published",
            "The model is printed with 1 - aL, but the tables behave as 1 + aL. Our ar1 and ar2 are minus the "
            "printed a1 and a2.",
        ),
        "mixed shocks": Footnote(
            "published",
            "As printed, the model mixes the two finished series, which would give both the larger d. The tables "
            "match mixing the shocks, as we do.",
        ),
        "tuning": Footnote(
            "rerun",
            "The mean of q depends on the tuning of the FEXP estimate and on a numerical integral, and the authors "
            "state neither. Ours is usually within 1 of theirs.",
        ),
        "sensitive to q": Footnote(
            "rerun",
            "With shocks this alike, one more lag can take 0.25 off the power, and q depends on tuning that the "
            "authors do not state. Their q was probably a little larger, and so their power is lower.",
        ),
        "unexplained": Footnote(
            "published",
            "The rerun's power was below this figure too. The unstated tuning of q is the likely cause.",
            explains_miss=True,
        ),
    },
)
