"""The skip-sampling paper's variants and applications, on real series."""

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.core.null_laws import normal_tail
from lmcore.core.sample import Sample
from lmcore.studies.replication import PAPERS
from lmcore.studies.replication.agreement import OurFigure, agrees
from lmcore.studies.replication.skip_variants import (
    PrintedDesign,
    as_printed,
    as_tabulated,
    raw_difference,
    tabulated_bootstrap,
)
from tests.support import log_returns, noise, outside_file, reference

FIRST_MONTHS = {"1946-2012": "1946-01", "1871-2012": "1871-02"}


def dividend_growth(period):
    table = pd.read_csv(outside_file("replication/shiller_real_dividend_vintage_2012_11.csv"), index_col="month")
    return np.log(table["real_dividend"]).diff()[FIRST_MONTHS[period] :].to_numpy()


SERIES = {
    "sp500_abs_log_returns_1999_2018": lambda: np.abs(log_returns()),
    "shiller_growth_1946.1_2012.6_vintage_2012_11": lambda: dividend_growth("1946-2012"),
    "shiller_growth_1871.2_2012.6_vintage_2012_11": lambda: dividend_growth("1871-2012"),
}


def published(process):
    cells = PAPERS["davidson-rambaccussing"].cells()
    return {cell.measure: float(cell.published) for cell in cells if cell.process == process}


@pytest.mark.parametrize("dataset", SERIES)
@pytest.mark.parametrize(
    ("method", "variant"), [("skip_printed_variance", as_printed), ("skip_tables_variance", as_tabulated)]
)
def test_the_variants_match_the_reference_values(dataset, method, variant):
    rows = reference("skip_values").query("dataset == @dataset and method == @method")
    sample = Sample(SERIES[dataset]())
    design = PrintedDesign(sample.n, 8, 0.7)
    found = variant(sample, design)
    ours = {
        "d": found.d_full,
        "d_N": found.d_skip,
        "B": found.sensitivity - 1,
        "statistic": found.statistic,
        "asymptotic_p": normal_tail(found.statistic),
        "raw_difference": raw_difference(design, sample),
    }
    assert len(rows) >= 5
    for row in rows.itertuples():
        assert ours[row.quantity] == pytest.approx(float(row.value), rel=1e-6), row.quantity


@pytest.mark.parametrize("variant", [as_printed, as_tabulated])
def test_the_variants_take_a_stack_and_ignore_level_and_scale(variant):
    stack, design = noise(3, 250).cumsum(axis=-1), PrintedDesign(250, 8, 0.7)
    alone = [variant(Sample(7 - 1000 * values), design).statistic for values in stack]
    np.testing.assert_allclose(variant(Sample(stack), design).statistic, alone, rtol=1e-7)


@pytest.mark.parametrize(("period", "n"), [("1946-2012", 798), ("1871-2012", 1697)])
def test_table_7_estimates_need_one_frequency_fewer_than_stated(period, n):
    growth, printed = dividend_growth(period), published(f"Dividend growth {period}")
    assert len(growth) == n
    # The paper's -0.068 seems to be -0.0688 cut short, so the bound is one unit of the last digit.
    assert abs(lmcore.gph(growth, int(n**0.55) - 1).d - printed["d"]) < 0.001
    assert abs(lmcore.gph(growth, int(n**0.55)).d - printed["d"]) > 0.003


def test_table_7_wald_test_finds_memory_after_1946_only():
    after, whole = (lmcore.gph(x, int(len(x) ** 0.55) - 1).statistic for x in map(dividend_growth, FIRST_MONTHS))
    assert round(normal_tail(after), 3) == published("Dividend growth 1946-2012")["Wald p"]
    # The paper's p of 1 comes from a bootstrap that it does not describe, so only the conclusion can be checked.
    assert normal_tail(whole) > 0.5


@pytest.mark.parametrize("period", FIRST_MONTHS)
def test_table_7_the_memory_in_dividend_growth_is_spurious(period):
    growth = dividend_growth(period)
    ours = lmcore.skip_sampling(growth, draws=999)
    assert ours.pvalue < 0.01
    assert ours.calibrated_pvalue < 0.05
    design, rng = PrintedDesign(len(growth), 8, 0.7), np.random.default_rng(0)
    (pvalue,) = tabulated_bootstrap(Sample(growth[None]), design, np.array([ours.d]), "stationary", 5, 2999, rng)
    printed = published(f"Dividend growth {period}")["skip-sampling p"]
    assert agrees(OurFigure(pvalue, 2999, whole=1), f"{printed:.3f}", 299)


def test_table_6_pound_dollar_volatility_gives_the_papers_conclusions():
    """FRED's rates end in 2008 and the Bank of England's in 2012, so the digits cannot be expected to match."""
    rates = pd.read_csv(outside_file("replication/dexusuk_1975_2008.csv"))["DEXUSUK"]
    ours = lmcore.skip_sampling(np.log(np.abs(np.diff(np.log(rates))) + 0.005), draws=299)
    printed = published("GBP/USD volatility")
    low, high = ours.interval()
    assert low < printed["d"] < high
    assert round(ours.details["wald_pvalue"], 3) == printed["Wald p"]
    assert min(ours.calibrated_pvalue, printed["skip-sampling p"]) > 0.1
