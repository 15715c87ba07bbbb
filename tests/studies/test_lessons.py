"""Each claim that a lesson makes in words is true of the numbers that it draws."""

from collections import Counter

import numpy as np
import pytest
from scipy.special import gamma

from lmcore.studies import lessons
from lmcore.studies.game import ANSWERS, deal
from lmcore.studies.lessons import LONG, SHIFTS, SHORT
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


def test_returns_against_volatility():
    for view in lessons.RETURN_VIEWS:
        low, high = lessons.returns_view(view).estimate.interval()
        assert low > 0.4 if view == "Sizes" else low < 0 < high
    sizes, returns = (lessons.returns_view(view).sample for view in ("Sizes", "Returns"))
    band = 2 / np.sqrt(sizes.n)
    assert sizes.autocovariances(100)[100] / sizes.variance > 3 * band
    assert (np.abs(returns.autocovariances(2)[1:] / returns.variance + 0.06) < 0.02).all()
    np.testing.assert_array_equal(np.sort(lessons.returns_view("Shuffled sizes").sample.values), np.sort(sizes.values))


def test_the_game_deals_every_kind_with_a_label_that_fits_its_true_d():
    assert set(ANSWERS) == set(EXPLANATIONS)
    deals = [deal(number) for number in range(1, 201)]
    assert deals[4] == deal(5)
    assert Counter(each.label for each in deals[:10]) == Counter(each.label for each in deals[10:20])
    for each in deals:
        d, settings = each.recipe.true_d, each.recipe.settings
        flat = "shifts_or_trend" if settings["shift"] or settings["trend"] else "short_memory"
        assert each.label == ("antipersistent" if d < 0 else "unit_root" if d == 1 else "long_memory" if d else flat)
