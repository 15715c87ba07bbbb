"""Sentences on one page that must not go against another page, on series whose truth is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scipy

import lmcore
from lmcore.catalog import AMOUNT, CATALOG
from lmcore.core.notes import Note
from lmcore.core.result import Result
from lmcore.core.sample import as_sample
from lmcore.report import captions, hurst, models, one_test, spurious, stability, urgency
from lmcore.report.comparison.answers import read_equality
from lmcore.report.comparison.several import compare_several
from lmcore.report.findings import sureness
from lmcore.report.so_what.consequences import consequences
from lmcore.report.so_what.overall import read_overall
from lmcore.report.tables import panel, unbroken
from tests.support import noise

MEMORY = 50 + 5 * np.array(lmcore.simulate("arfima", n=1500, seed=2, d=0.3))
WITH_TYPO = np.where(np.arange(1500) == 900, 5230, MEMORY)
TYPO = lmcore.analyze(WITH_TYPO)
STEP = lmcore.analyze(noise(1200) + 1.2 * (np.arange(1200) >= 700))
WALK = lmcore.analyze(noise(900).cumsum())


def test_a_typing_error_is_named_as_the_cause_on_every_page():
    assert TYPO.verdict.label == "long_memory"
    assert stability.why_estimators_differ(TYPO) == "All but the headline are swayed by the faulty values."
    assert "repairs the faulty values" in hurst.preparation(TYPO.sample)
    overall = read_overall(consequences(TYPO.series, TYPO.sample, TYPO.verdict, 0.05, 0))
    assert "The verdict is long memory, but faulty values hide it" in overall.text


def test_evidence_that_is_weaker_than_its_share_says_why():
    assert "in spite of a clear lead" in sureness(TYPO.verdict)
    assert "in spite of" not in sureness(STEP.verdict)


def test_a_step_is_drawn_on_the_first_chart_and_its_d_is_called_apparent():
    level = STEP.plot("series").data[-1]
    assert (level.y[0], level.y[-1]) == pytest.approx((0, 1.2), abs=0.1)
    assert len(WALK.plot("series").data) == 2
    assert "only apparent: the moving level" in stability.beside_verdict(STEP.verdict)
    assert stability.beside_verdict(TYPO.verdict) == ""
    assert "a moving level raises these estimates" in panel(STEP, (AMOUNT,))[0].notes[0]
    assert "rejects only when d drops" in spurious.skips(STEP).text


def test_a_test_that_passes_a_random_walk_says_why():
    assert "can take a random walk for" in one_test.beside_verdict(CATALOG["lo"], WALK)


def test_wild_draws_do_not_squeeze_the_null_distribution():
    figure = lmcore.analyze(WALK.series, draws=99).plot("null_law")
    (bars,) = (trace for trace in figure.data if trace.type == "bar")
    shares = bars.y * bars.width
    assert shares.max() < 0.5 < 0.95 <= shares.sum()


def test_curves_that_fit_alike_get_no_winner_and_volatility_keeps_its_units():
    found = lmcore.analyze(lmcore.range_volatility(lmcore.example_bars("sp500")))
    dots, *fits = found.plot("autocorrelations").data[2:]
    power_law, exponential = (np.std(fit.y - dots.y) for fit in fits)
    assert power_law == pytest.approx(exponential, rel=0.1)
    assert "about as well" in captions.autocorrelation(found)
    assert found.plot("autocorrelations").layout.xaxis.title.text == "Days apart (lag)"
    assert all(5 < percent < 25 for percent in found.plot("level").data[1].y)


def test_an_estimate_without_an_interval_is_not_put_down_to_chance():
    results = {"a": Result(d=0.9, stderr=0.1), "b": Result(d=1.0, stderr=0.1), "c": Result(d=0.48)}
    assert "from 0.90 (a) to 1.00 (b). All the intervals overlap" in stability.read_estimators(results)


def test_the_models_page_offers_to_remove_a_season():
    assert urgency.seasons(lmcore.analyze(lmcore.example("el_nino"))).step == "deseasonalize"
    assert urgency.seasons(TYPO) is None


def test_a_forecast_is_read_to_one_decimal_place_with_only_the_cautions_that_apply():
    model, series = lmcore.fit(as_sample(MEMORY), "arfima", (0, 0)), pd.Series(MEMORY)
    table = pd.DataFrame({"forecast": 50.04, "stderr": 5.0, "lower": 9.876, "upper": 100.0}, [10])
    caption = models.forecast_caption(series, {model: table}, 0.05)
    assert "gives 50.0 (9.9 to 100.0)" in caption
    assert ["either" in caption, "never negative" in caption] == [False, False]
    assert "never negative" in models.forecast_caption(series, {model: table.assign(stderr=30.0)}, 0.05)


def test_two_periods_do_not_each_claim_the_notes_on_the_whole():
    series = pd.Series(WITH_TYPO)
    series.attrs["notes"] = (Note("Dropped 12 rows.", "dropped"),)
    found = compare_several({"early": series[:750], "late": series[750:]}, are_periods=True)
    assert [note for note in found.notes if "Dropped" in note] == ["Dropped 12 rows."]
    assert "It takes the series with their faulty values in." in found.two_sample_doubts


@pytest.mark.parametrize(("gap", "is_wide"), [(0.27, False), (0.29, True)])
def test_a_gap_that_the_test_passes_and_the_intervals_do_not_is_explained(gap, is_wide):
    """With standard errors of 0.1, chance reaches a gap of 1.96 x 0.141 = 0.277."""
    found = compare_several({"a": pd.Series(noise(300)), "b": pd.Series(noise(300, seed=1))})
    d, stderr = pd.Series({"a": gap, "b": 0.0}), pd.Series({"a": 0.1, "b": 0.1})
    found = replace(found, equality=replace(found.equality, pvalue=0.2, d=d, stderr=stderr))
    assert ("The gap looks wide" in read_equality(found).text) == is_wide


@pytest.mark.parametrize("cell", ["-0.37 to -0.11", "Own d", "q = 12", "< 0.001"])
def test_short_cells_stay_on_one_line(cell):
    assert unbroken(cell) == cell.replace(" ", "\u00a0")


def test_a_damped_cycle_is_not_read_as_either_law():
    x = scipy.signal.lfilter([1], [1, -1.6, 0.9], noise(600))  # Its autocorrelations swing with a period of 11.
    assert "swing above and below zero" in captions.autocorrelation(lmcore.analyze(x))
