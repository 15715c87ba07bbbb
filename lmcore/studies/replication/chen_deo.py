"""Chen and Deo (2004), Tables I to VI: the size and power of three goodness-of-fit tests."""

from functools import partial

from numpy.random import Generator

from lmcore.methods.adequacy.goodness_of_fit import Kernel, Whitened, chen_deo, default_bandwidth, hong, milhoj
from lmcore.models.parameters import ModelFamily
from lmcore.models.whittle import whittle_fit
from lmcore.processes import Recipe
from lmcore.studies.replication.paper import Footnote, MonteCarlo, Outcomes, Paper, draw, rejections

_KERNELS: dict[str, Kernel] = {"Bartlett": "bartlett", "Tukey": "tukey", "QS": "qs"}


def fit_and_test(family: ModelFamily, order: tuple[int, int], recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    sample = draw(recipe, rng, count)
    whitened = Whitened(sample, whittle_fit(sample, family, order).parameters)
    pvalues = {"Milhoj": milhoj(whitened).pvalue}
    for label, kernel in _KERNELS.items():
        for p in (default_bandwidth(recipe.n, exponent) for exponent in (0.2, 0.3, 0.4)):
            pvalues[f"Chen-Deo {label} p={p}"] = chen_deo(whitened, kernel, p).pvalue
            pvalues[f"Hong {label} p={p}"] = hong(whitened, kernel, p).pvalue
    return rejections(pvalues, (0.05, 0.1))


def _fitting(family: ModelFamily, order: tuple[int, int]) -> MonteCarlo:
    return MonteCarlo(
        partial(fit_and_test, family, order), full={128: 10_000, 512: 10_000}, quick={128: 2000, 512: 2000}
    )


PAPER = Paper(
    name="chen-deo",
    title="Chen and Deo (2004)",
    summary="How often three goodness-of-fit tests reject a fitted model, in percent: a true one in Tables I and II, "
    "a false one in III to VI. The fits are AR(1) in I and III, ARFIMA(0,d,0) in II and VI, ARFIMA(1,d,0) in IV and "
    "ARMA(1,1) in V.",
    replications=5000,
    percent=True,
    experiments={
        "fit AR(1)": _fitting("arma", (1, 0)),
        "fit ARMA(1,1)": _fitting("arma", (1, 1)),
        "fit ARFIMA(0,d,0)": _fitting("arfima", (0, 0)),
        "fit ARFIMA(1,d,0)": _fitting("arfima", (1, 0)),
    },
    notes={
        "estimator": Footnote(
            "rerun",
            "The paper does not name its estimator. This figure matches a likelihood in the time domain; our Whittle "
            "fit has 2 to 4 points less power on average.",
        ),
        "neither estimator": Footnote(
            "rerun",
            "The paper does not name its estimator, and this figure matches neither a Whittle fit nor a likelihood "
            "in the time domain. The start of the residuals, or copying, may be the cause.",
        ),
        "zero mean": Footnote(
            "rerun",
            "Table V matches an ARMA fit that takes the mean to be zero. A long-memory series wanders from zero, "
            "which distorts that fit, and the test detects the distortion. With the mean estimated, as any user "
            "must, the power is far lower.",
        ),
        "exchanged kernels": Footnote("rerun", "The Tukey and QS figures seem to be printed in each other's places."),
        "misprint": Footnote("rerun", "82.18 is probably a misprint of 85.18: its neighbours lie from 85.0 to 85.5."),
    },
)
