"""Fu (2012), Tables 1 to 5: the variance-scale exponent, the SLmemory test, and both on two stock indices."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.random import Generator

from lmcore.core.numeric import floor
from lmcore.methods.estimation.variance_scale import fit_power_law, scale_variances, slmemory, variance_scale
from lmcore.processes import Recipe
from lmcore.sources.dates import between
from lmcore.sources.examples import example
from lmcore.steps import transform
from lmcore.studies.replication.paper import Calculation, Footnote, MonteCarlo, Outcomes, Paper, draw

_POWERS = [hundredths / 100 for hundredths in range(20, 81, 5)]
_PERIODS = {
    "S&P 500 2000-2003": ("2000", "2003"),
    "S&P 500 2004-2007": ("2004", "2007"),
    "S&P 500 2008-2012": ("2008", "2012-05-25"),
}


def exponent_errors(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    """The two steps of `variance_scale`, taken apart so that the thirteen scales share their variances."""
    variances = scale_variances(draw(recipe, rng, count), floor(recipe.n ** _POWERS[-1]))
    outcomes = {}
    for power in _POWERS:
        exponent, _ = fit_power_law(variances[:, : floor(recipe.n**power)] / variances[:, :1])
        outcomes[f"100 MSE, scale n^{power}"] = 100 * (exponent - 0.5 - recipe.true_d) ** 2
    return outcomes


def slmemory_decisions(recipe: Recipe, rng: Generator, count: int) -> Outcomes:
    """The paper's rule: it rejects when either tail is below the level, and when the statistic is undefined."""
    sample, outcomes = draw(recipe, rng, count), {}
    for power in _POWERS:
        smaller_tail = slmemory(sample, floor(recipe.n**power)).pvalue / 2
        for level in (0.01, 0.05, 0.1):
            accepts = smaller_tail >= level
            outcomes[f"accepts at {level:.0%}, scale n^{power}"] = accepts
            outcomes[f"rejects at {level:.0%}, scale n^{power}"] = ~accepts
    return outcomes


def describe_returns(returns: pd.Series) -> dict[str, float]:
    """The rows of Tables 4 and 5. The moments are scaled by the standard deviation with divisor n - 1."""
    scores = (returns - returns.mean()) / returns.std()
    fit, test = variance_scale(returns), slmemory(returns)
    return {
        "length": len(returns),
        "mean": returns.mean(),
        "sd": returns.std(),
        "min": returns.min(),
        "max": returns.max(),
        "skewness": np.mean(scores**3),
        "excess kurtosis": np.mean(scores**4) - 3,
        "F": fit.details["F"],
        "f": fit.details["f"],
        "SLmemory": test.statistic,
        "df": test.details["df"],
        "smaller tail": test.pvalue / 2,
    }


@cache
def _sp500(period: str) -> dict[str, float]:
    # Returns come before dates, because a period's first return starts from the last close before it.
    return describe_returns(100 * between(transform(example("sp500"), "returns"), *_PERIODS[period]))


PAPER = Paper(
    name="fu",
    title="Fu (2012)",
    summary="The mean squared error of the variance-scale exponent (Table 1), how often SLmemory rejects short memory "
    "(2) and fails to (3), and both on stock returns (4 and 5).",
    replications=1000,
    percent=False,
    experiments={
        "exponent": MonteCarlo(
            exponent_errors,
            full={250: 2000, 500: 2000, 1000: 2000, 2000: 2000},
            quick={250: 1000, 500: 500, 1000: 300, 2000: 200},
        ),
        "SLmemory": MonteCarlo(slmemory_decisions, full={500: 5000, 1000: 5000}, quick={500: 1000, 1000: 1000}),
        "returns": Calculation(lambda cell: _sp500(cell.process)[cell.measure]),
    },
    notes={
        "either tail": Footnote(
            "published",
            "Table 2 rejects when either tail is below the level, so its true nominal level is twice the heading, "
            "and it counts an undefined statistic as a rejection. We count the same way here.",
        ),
        "not power": Footnote(
            "published",
            "Table 3 is captioned as power, but holds the share of series that the test fails to reject, under the "
            "rule of Table 2. The power is one minus the cell.",
        ),
        "closes": Footnote(
            "published",
            "The gap is 0.003, and one cent in one closing price moves this statistic by up to 0.002, so the two "
            "price sources probably differ slightly.",
            explains_miss=True,
        ),
        "no data": Footnote("nothing", "The Shanghai Composite's prices are not distributed with lmcore."),
    },
)
