"""Each claim that a lesson makes in words is true of the numbers that it draws."""

import doctest
import importlib
from collections import Counter

import numpy as np
import pytest
from scipy.special import gamma
from scipy.stats import linregress

import lmcore
from lmcore.report.teaching.lessons import LESSONS
from lmcore.studies import lessons
from lmcore.studies.game import ANSWERS, deal
from lmcore.studies.lessons import ALLOWING, LONG, ORDINARY, SHIFTS, SHORT
from lmcore.verdict.result import EXPLANATIONS


def error_of_mean(n, d):
    """For ARFIMA(0, d, 0) of variance 1 and large n (Hosking 1996)."""
    return np.sqrt(gamma(1 - d) / (gamma(1 + d) * (1 + 2 * d)) * n ** (2 * d - 1))


def test_what_long_memory_looks_like():
    same = lessons.twins(0.0)
    np.testing.assert_array_equal(same[LONG].values, same[SHORT].values)
    assert same[LONG].stray == pytest.approx(0.1)
    twins = lessons.twins(0.4)
    assert twins[LONG].stray == pytest.approx(error_of_mean(100, 0.4), rel=0.001)
    assert np.mean(twins[LONG].averages ** 2) > 4 * np.mean(twins[SHORT].averages ** 2)
    assert error_of_mean(7.5e9, 0.4) < 0.1 < error_of_mean(6.5e9, 0.4)
    assert error_of_mean(1000, 0.4) / error_of_mean(100, 0.4) == pytest.approx(4 / 5, abs=0.01)
    assert 100 * (twins[SHORT].stray / 0.1) ** 2 == pytest.approx(500, rel=0.05)


@pytest.mark.parametrize("d", np.arange(2, 10) / 20)
def test_three_views_have_the_stated_slopes(d):
    for view, slope in zip(lessons.three_views(d), (2 * d - 1, -2 * d, 2 * d + 1), strict=True):
        assert view.slope == slope
        assert np.polyfit(np.log(view.x), np.log(view.y), 1)[0] == pytest.approx(slope, abs=0.06)


def test_choosing_m():
    errors = lessons.errors_by_m()
    assert errors["rmse"].idxmin() == 64
    assert errors["spread"].is_monotonic_decreasing
    assert lessons.estimates_by_m()[256].mean() == pytest.approx(0.45, abs=0.005)


def test_why_the_rescaled_range_cries_wolf():
    rates = lessons.rejection_rates(lessons.ranges_by_q())
    assert rates.loc[0, SHORT] == pytest.approx(0.709, abs=0.06)  # Boutahar (2009), Table 1.
    assert rates.loc[12, SHORT] == pytest.approx(0.05, abs=0.015)
    assert rates.loc[12, LONG] == pytest.approx(2 / 3, abs=0.04)
    assert rates.loc[80, LONG] < 0.02


def test_impostors():
    d, rates = lessons.skipped_d(), lessons.rejection_rates(lessons.skip_tests())
    assert (d.loc[1] > 0.3).all()
    np.testing.assert_allclose(d[LONG], 0.4, atol=0.02)
    assert d[SHORT].is_monotonic_decreasing
    assert d[SHIFTS].is_monotonic_increasing
    assert rates[SHORT].idxmax() not in (2, 32)
    assert (rates[SHIFTS] < 0.03).all()
    assert (rates[LONG] < 0.1).all()


def test_returns_against_volatility():
    for view in lessons.RETURN_VIEWS:
        low, high = lessons.returns_view(view).estimate.interval()
        assert low > 0 if view == "Sizes" else low < 0 < high
    overview = lmcore.analyze(lmcore.transform(lmcore.example("sp500"), "abs_returns"), draws=0).headline
    assert f"**d = {overview.d:.2f}**" in LESSONS["volatility"].scene("Sizes").finding
    assert overview.d == pytest.approx(0.46, abs=0.01)
    sizes, returns = (lessons.returns_view(view).sample for view in ("Sizes", "Returns"))
    band = 2 / np.sqrt(sizes.n)
    assert sizes.autocovariances(100)[100] / sizes.variance > 3 * band
    assert (np.abs(returns.autocovariances(2)[1:] / returns.variance + 0.06) < 0.02).all()
    np.testing.assert_array_equal(np.sort(lessons.returns_view("Shuffled sizes").sample.values), np.sort(sizes.values))


def test_a_trend_that_looks_certain():
    rates = lessons.false_trends()
    margin = 3 * np.sqrt(0.05 * 0.95 / lessons.TREND_SERIES)
    np.testing.assert_allclose([rates.loc[0.0, ORDINARY], *rates[ALLOWING]], 0.05, atol=margin)
    x = lmcore.simulate("arfima", 200, replications=200, d=0.4)
    assert rates.loc[0.4, ORDINARY] == np.mean([linregress(np.arange(200), row).pvalue <= 0.05 for row in x])
    series, line, _ = LESSONS["trend"].scene(0.4).panels["One series with no trend"].data
    fit = linregress(series.x, series.y)
    np.testing.assert_allclose(line.y, fit.intercept + fit.slope * np.array(line.x))
    assert f"p-values are **{fit.pvalue:.3f}** and" in LESSONS["trend"].scene(0.4).finding
    nile = lmcore.example("nile_minima")
    assert linregress(np.arange(len(nile)), nile).pvalue < 0.001
    assert (round(lmcore.trend(nile).pvalue, 2), round(lmcore.exact_local_whittle(nile).d, 1)) == (0.29, 0.4)


def test_each_sentence_puts_its_numbers_in_their_places():
    def finding(name, setting):
        return LESSONS[name].scene(setting).finding.replace("**", "")

    assert "correlation 0.67 in both" in finding("looks", 0.4)
    assert f"misses the true mean by {error_of_mean(100, 0.4):.2f} with long" in finding("looks", 0.4)
    assert "slopes: −0.4, −0.6, 1.6. The Hurst exponent is H = d + ½ = 0.8." in finding("power_law", 0.3)
    d = lmcore.local_whittle(lmcore.simulate("arfima", 1000, replications=1000, d=0.2, ar=0.5), 256).d
    assert f"off by +{d.mean() - 0.2:.2f} on average (bias) and scatter by {d.std():.2f}" in finding("bandwidth", 256)
    short, long = (
        np.mean(lmcore.lo(lmcore.simulate("arfima", 1000, replications=1000, **model), 5).statistic > 1.7473)
        for model in ({"d": 0, "ar": 0.5}, {"d": 0.3})
    )
    assert f"wolf on {short:.0%} of the short-memory series" in finding("lags", 5)
    assert f"It finds {long:.0%}" in finding("lags", 5)
    rates = lessons.rejection_rates(lessons.skip_tests()).loc[8]
    assert f"unmasks {rates[SHORT]:.0%} of the short-memory series and {rates[SHIFTS]:.0%}" in finding("impostors", 8)
    assert f"accuses {rates[LONG]:.0%}" in finding("impostors", 8)
    assert finding("volatility", "Sizes").endswith("persistent.")
    assert finding("volatility", "Signs").endswith("cannot be told from 0.")
    ordinary, allowing = lessons.false_trends().loc[1.0]
    assert ordinary > 0.8
    assert f"{ordinary:.0%} by the ordinary test, {allowing:.0%} allowing" in finding("trend", 1.0)


def test_each_question_marks_the_answer_that_the_tests_above_bear_out():
    assert [lesson.question.right for lesson in LESSONS.values()] == [
        "Billions",
        "0.8",
        "No, they are too high",
        "Real memory is missed",
        "It may be level shifts",
        "How rough the ride is",
        "No, memory could explain it",
    ]


def test_the_game_deals_every_kind_with_a_label_that_fits_its_true_d():
    assert set(ANSWERS) == set(EXPLANATIONS)
    deals = [deal(number) for number in range(1, 201)]
    assert deals[4] == deal(5)
    assert Counter(each.label for each in deals[:10]) == Counter(each.label for each in deals[10:20])
    for each in deals:
        d, settings = each.recipe.true_d, each.recipe.settings
        flat = "shifts_or_trend" if settings["shift"] or settings["trend"] else "short_memory"
        assert each.label == ("antipersistent" if d < 0 else "unit_root" if d == 1 else "long_memory" if d else flat)


@pytest.mark.parametrize("module", ["report.teaching.lessons", "report.teaching.lab_figures", "studies.analyses"])
def test_the_examples_in_the_docstrings_run(module):
    failed, tried = doctest.testmod(importlib.import_module(f"lmcore.{module}"), extraglobs={"study": lmcore.study})
    assert tried
    assert not failed
