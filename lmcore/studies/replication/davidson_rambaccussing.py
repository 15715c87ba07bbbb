"""Davidson and Rambaccussing (2015): their tables as they computed them, and the corrected skip-sampling test."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from lmcore.core.filters import arma_filter
from lmcore.core.null_laws import normal_tail
from lmcore.core.numeric import Value, floor
from lmcore.core.result import Result, rejects
from lmcore.core.sample import Sample
from lmcore.methods.detection.resampling import Bootstrap
from lmcore.methods.estimation.log_periodogram import gph
from lmcore.methods.spurious.contrasts import aggregation
from lmcore.methods.spurious.skip_sampling import NARROW_EXPONENT, skip_sampling
from lmcore.methods.spurious.skip_statistic import LOG_ORDINATE_VARIANCE
from lmcore.processes import Recipe
from lmcore.studies.replication.paper import Calculation, Cell, Footnote, MonteCarlo, Outcomes, Paper, draw
from lmcore.studies.replication.skip_variants import (
    PrintedDesign,
    as_tabulated,
    covariance_constant,
    tabulated_bootstrap,
)

_SKIP, _EXPONENT, _LEVEL = 8, 0.7, 0.05
_DRAWS = 99  # The authors took 300. A third of that keeps the level and costs about one point of power.


def asymptotic(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    sample = _draw(recipe, rng, count)
    tau = as_tabulated(sample, PrintedDesign(sample.n, _SKIP, _EXPONENT)).statistic
    return _basic_and_composite("asymptotic", normal_tail(tau), sample)


def bootstrapped(name: str, bootstrap: Bootstrap, block: int, recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    sample = _draw(recipe, rng, count)
    design = PrintedDesign(sample.n, _SKIP, _EXPONENT)
    pvalue = tabulated_bootstrap(sample, design, np.asarray(_narrow(sample).d), bootstrap, block, _DRAWS, rng)
    return _basic_and_composite(name, pvalue, sample)


def mean_d(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    return {"mean d": _narrow(_draw(recipe, rng, count)).d}


def corrected(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    sample = _draw(recipe, rng, count)
    return {
        "asymptotic": rejects(skip_sampling(sample).pvalue, _LEVEL),
        "aggregation test": rejects(aggregation(sample).pvalue, _LEVEL),
    }


def corrected_bootstraps(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    """With the rerun's few draws, since power depends on them. Each series has its own seed, to stay independent."""
    stack, draws = _draw(recipe, rng, count).values, 39 if recipe.n <= 1000 else 19

    def is_rejected(values: np.ndarray, bootstrap: Bootstrap) -> bool:
        result = skip_sampling(values, draws=draws, bootstrap=bootstrap, seed=int(rng.integers(2**32)))
        return rejects(result.calibrated_pvalue, _LEVEL)

    return {
        "block 5 bootstrap": np.array([is_rejected(values, "stationary") for values in stack]),
        "sieve bootstrap": np.array([is_rejected(values, "sieve") for values in stack]),
    }


def _table_one(cell: Cell) -> float:
    settings = dict(word.split("=") for word in cell.measure.split() if "=" in word)
    return covariance_constant(PrintedDesign(2000, int(settings["N"]), float(settings["q"])))


def _draw(recipe: Recipe, rng: Generator, count: int) -> Sample:
    """The paper's AR(1) starts from zero, where ours starts from its stationary law."""
    if recipe.process == "arma":
        return Sample(arma_filter(rng.standard_normal((count, recipe.n)), [recipe.settings["ar"]]))
    return draw(recipe, rng, count)


def _narrow(sample: Sample) -> Result:
    return gph(sample, floor(sample.n**NARROW_EXPONENT))


def _basic_and_composite(name: str, pvalue: Value, sample: Sample) -> Outcomes:
    memory = 1 - normal_tail(_narrow(sample).statistic)
    composites = {f"{name} composite {delta}": pvalue * memory ** (sample.n**delta) for delta in (0.1, 0.3, 0.6)}
    return {measure: rejects(value, _LEVEL) for measure, value in {name: pvalue, **composites}.items()}


def _bootstrapping(name: str, bootstrap: Bootstrap, block: int = 1) -> dict[str, MonteCarlo]:
    run = partial(bootstrapped, name, bootstrap, block)
    return {name: MonteCarlo(run, full={250: 2000, 1000: 1000, 5000: 400}, quick={250: 250})}


_FULL, _QUICK = {250: 5000, 1000: 5000, 5000: 2000}, {250: 1000, 1000: 500, 5000: 200}

PAPER = Paper(
    name="davidson-rambaccussing",
    title="Davidson and Rambaccussing (2015)",
    summary="How often the skip-sampling test rejects true long memory at 5%: wrongly in Tables 2 and 5, rightly in 3 "
    "and 4. Those cells use the variants that the authors computed. The table named 'corrected' checks the test that "
    "lmcore offers.",
    replications=5000,
    percent=False,
    experiments={
        # The authors' figures are covariances, over 200,000 draws, of two nearly independent sums with this variance.
        "covariance constant": Calculation(_table_one, published_stderr=LOG_ORDINATE_VARIANCE / math.sqrt(200_000)),
        "asymptotic": MonteCarlo(asymptotic, _FULL, _QUICK),
        "mean d": MonteCarlo(mean_d, _FULL, _QUICK),
        **_bootstrapping("iid bootstrap", "iid"),
        **_bootstrapping("block 5 bootstrap", "stationary", 5),
        **_bootstrapping("block 10 bootstrap", "stationary", 10),
        **_bootstrapping("sieve bootstrap", "sieve"),
        "corrected": MonteCarlo(corrected, {250: 2000, 1000: 2000, 5000: 1000}, _QUICK),
        "corrected bootstraps": MonteCarlo(corrected_bootstraps, {250: 400, 1000: 400, 5000: 200}, quick={}),
    },
    notes={
        "double count": Footnote(
            "published",
            "The asymptotic columns do not follow from the printed variance. They match one that counts the factor "
            "N^q twice, and so rejects too seldom. These cells use it; lmcore's own test does not.",
        ),
        "raw difference": Footnote(
            "published",
            "The bootstrap columns match draws that reuse the sample's alias correction, where the text recomputes "
            "it. These cells do the same; lmcore's own test recomputes it.",
        ),
        "corrected": Footnote("rerun", "The paper has no figures for the corrected test, or for the aggregation test."),
        "misprint": Footnote(
            "rerun", "The composite test cannot reject less often than the basic one, yet 0.005 is below its 0.008."
        ),
        "dropped zero": Footnote(
            "published", "The rerun found about a tenth of this rate, so a zero may be missing.", explains_miss=True
        ),
        "low rate": Footnote(
            "published",
            "Other seeds, and the rerun, also give about twice this small rate. No cause is known.",
            explains_miss=True,
        ),
        "bilinear": Footnote(
            "published",
            "The rerun missed four of the six bilinear cells too. The authors' process may differ a little from "
            "their description of it.",
            explains_miss=True,
        ),
        "unexplained": Footnote(
            "published", "The rerun was above this figure too, by 0.03 to 0.04. No cause is known.", explains_miss=True
        ),
        "no rates": Footnote("nothing", "We do not have the Bank of England's exchange rates."),
        "no dividends": Footnote(
            "nothing", "Shiller's dividends, as they stood in November 2012, are not distributed with lmcore."
        ),
        "undefined": Footnote("nothing", "The paper does not define its bias test, and the data are not distributed."),
    },
)
