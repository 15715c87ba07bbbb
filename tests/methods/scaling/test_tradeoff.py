"""What each order of differencing keeps, and the popular rule's choice."""

import numpy as np
import pytest
from scipy.special import binom

import lmcore
from lmcore.methods.scaling.tradeoff import adf_order, outcome, tradeoff
from tests.methods.scaling.series import SERIES
from tests.support import noise, reference_groups


@pytest.mark.parametrize(
    ("dataset", "method", "settings", "values"), reference_groups("scaling_values", "smallest stationary order")
)
def test_both_rules_match_their_check_values(dataset, method, settings, values):
    trade = tradeoff(SERIES[dataset], "exact")
    assert (trade.adf_order if settings.startswith("ADF") else trade.stationary_order) == values["order"]


def test_d_falls_one_for_one_with_the_order_and_the_correlation_is_the_results():
    x, lags = SERIES["sp500 logs"], np.arange(5031)
    path = tradeoff(x, "exact").path
    assert path.d.to_numpy() == pytest.approx(lmcore.exact_local_whittle(x).d - path.index.to_numpy(), abs=0.03)
    direct = np.convolve(x - x[0], (-1.0) ** lags * binom(0.55, lags))[:5031]
    assert path.correlation[0.55] == pytest.approx(np.corrcoef(direct, x)[0, 1])
    assert path.upper[0.55] == pytest.approx(0.5, abs=0.02)


def test_the_adf_rule_leaves_random_walks_non_stationary():
    # An independent 200 runs found a median of 0.20, and none above 0.5.
    orders = [adf_order(walk, np.arange(21) / 20) for walk in noise(40, 1000).cumsum(axis=1)]
    assert np.median(orders) == pytest.approx(0.2, abs=0.051)
    assert max(orders) <= 0.5


def test_the_orders_go_beyond_one_where_they_must():
    trade = tradeoff(noise(1000).cumsum().cumsum(), "exact")
    assert trade.stationary_order == pytest.approx(1.55, abs=0.1)
    assert trade.path.index[-1] >= trade.stationary_order


def test_an_order_whose_window_leaves_too_few_values_has_no_row():
    walk = noise(200).cumsum()
    assert outcome(walk, 0.4, "window") is None
    assert {0, 0.4, 0.9, 1} - set(tradeoff(walk, "window").path.index) == {0.4}
