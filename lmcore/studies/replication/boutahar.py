"""Boutahar (2009), Tables 1 to 7: the size and power of eleven tests."""

from numpy.random import Generator

from lmcore.methods.detection import partial_sums
from lmcore.methods.estimation.local_whittle import local_whittle
from lmcore.methods.estimation.log_periodogram import gph, gph_trimmed
from lmcore.processes import Recipe
from lmcore.studies.replication.paper import Footnote, MonteCarlo, Outcomes, Paper, draw, rejections

_LENGTHS = (100, 500, 1000)


def eleven_tests(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    """Every test with its defaults, except that R takes the search range and standard error that the paper states."""
    sample = draw(recipe, rng, count)
    results = {
        "R/S": partial_sums.rescaled_range(sample),
        "m1R/S": partial_sums.lo(sample),
        "m2R/S": partial_sums.lo_quadratic(sample),
        "K": partial_sums.kolmogorov(sample),
        "CVM": partial_sums.cramer_von_mises(sample),
        "AD": partial_sums.anderson_darling(sample),
        "L": partial_sums.partial_sum_mean(sample),
        "Q": partial_sums.rescaled_variance(sample),
        "GPH": gph(sample),
        "GPHT": gph_trimmed(sample),
        "R": local_whittle(sample, bounds=(-0.5, 0.5), stderr="asymptotic"),
    }
    return rejections({test: result.pvalue for test, result in results.items()}, (0.01, 0.05, 0.1))


PAPER = Paper(
    name="boutahar",
    title="Boutahar (2009)",
    summary="How often eleven tests reject short memory, in percent: wrongly in Tables 1 to 3, rightly in 4 to 7.",
    replications=1000,
    percent=True,
    experiments={
        "eleven tests": MonteCarlo(
            eleven_tests, full=dict.fromkeys(_LENGTHS, 5000), quick=dict.fromkeys(_LENGTHS, 2000)
        )
    },
    notes={
        "rounded q": Footnote(
            "published",
            "Tables 1 and 5 used the right rule for the lags q, but seem to round it to the nearest whole number. "
            "We round down, as the paper's brackets say, and so reject a little more often.",
            explains_miss=True,
        ),
        "exchanged rules": Footnote(
            "rerun",
            "Equations 43 and 44, the rules for q under the two windows, are printed with their contents exchanged, "
            "and this table fits the faulty one. Its q is too small for a persistent series, which raises the rate.",
        ),
        "fixed m": Footnote(
            "rerun", "The text says that GPH chooses its frequencies from the data, but this table used m = n^0.8."
        ),
        "pilot band": Footnote(
            "rerun",
            "The paper gives neither the pilot band from which GPH chooses m, nor how many frequencies GPHT trims, "
            "and no choice that was tried matches it. Our GPHT also has the regression's own standard error, "
            "because the paper's is too small.",
        ),
        "half level": Footnote(
            "rerun", "The published K rejects at half the stated level, which makes it look cautious."
        ),
        "misprint": Footnote("rerun", "The printed rate at 10% is below the rate at 5%, which is impossible."),
        "illegible": Footnote("rerun", "The figure cannot be read in our copy of the paper."),
        "unexplained": Footnote(
            "published",
            "The rerun missed this figure too, by a little over three standard errors. No cause is known.",
            explains_miss=True,
        ),
    },
)
