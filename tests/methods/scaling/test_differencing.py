"""Fractional differencing, and the choice of its order."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import binom

import lmcore
from lmcore.core.notes import codes
from lmcore.methods.scaling.differencing import fractional_difference
from tests.support import noise, reference_groups

LOG_PRICES = np.log(lmcore.example("sp500"))


def expected(method):
    return reference_groups("scaling_values", method)[0].values[-1]


def test_the_exact_filter_matches_pyelw():
    result, values = fractional_difference(LOG_PRICES, 0.4), expected("fractional difference, exact")
    assert result.index.equals(LOG_PRICES.index)
    assert [result.iloc[1], result.iloc[-1]] == pytest.approx([values["second"], values["last"]], abs=1e-9)


def test_the_fixed_window_matches_its_check_values_and_says_what_it_dropped():
    result, values = fractional_difference(LOG_PRICES, 0.4, method="window"), expected("fractional difference, window")
    assert result.index.equals(LOG_PRICES.index[int(values["width"]) - 1 :])
    assert [result.iloc[0], result.iloc[-1]] == pytest.approx([values["first"], values["last"]], abs=1e-8)
    level = fractional_difference(np.ones(300), 0.4, method="window")
    assert level.to_numpy() == pytest.approx(values["weight_sum"], abs=1e-9)
    assert "first 281 of the values" in result.attrs["notes"][-1]
    assert "sum to 0.07," in result.attrs["notes"][-1]


@pytest.mark.parametrize("n", [2, 63, 64, 65, 128, 700])
@pytest.mark.parametrize("order", [0, 0.3, 1, 1.7])
def test_the_exact_filter_is_the_binomial_series(n, order):
    x, lags = 50 + noise(n).cumsum(), np.arange(n)
    direct = np.convolve(x - x[0], (-1.0) ** lags * binom(order, lags))[:n]
    assert fractional_difference(x, order).to_numpy() == pytest.approx(direct, abs=1e-10)


@pytest.mark.parametrize("method", ["exact", "window"])
@given(order=st.floats(0, 2), cut=st.integers(600, 1199))
def test_no_output_depends_on_a_later_value(method, order, cut):
    x = noise(1200).cumsum()
    other = np.concatenate((x[:cut], 1e30 * noise(1200 - cut, seed=1)))
    whole, changed, shorter = (fractional_difference(y, order, method=method) for y in (x, other, x[:cut]))
    assert whole.loc[: cut - 1].tolist() == changed.loc[: cut - 1].tolist()
    assert whole.loc[: cut - 1].to_numpy() == pytest.approx(shorter.to_numpy(), abs=1e-12)


def test_the_chosen_order_makes_most_random_walks_stationary_and_leaves_noise_alone():
    orders = np.array([fractional_difference(walk).attrs["order"] for walk in noise(100, 1000).cumsum(axis=1)])
    # An independent run of 200 found a median of 0.59, and 92% above the 0.5 that a random walk needs.
    assert np.median(orders) == pytest.approx(0.59, abs=0.025)
    assert (orders > 0.5).mean() > 0.85
    result = fractional_difference(noise(1000))
    assert result.attrs["order"] == 0
    assert "needs no differencing" in result.attrs["notes"][0]


def test_a_drift_that_the_order_leaves_in_is_named():
    walk = noise(2000).cumsum()
    drifting = walk + 0.2 * np.arange(2000)
    assert "drift_remains" in codes(fractional_difference(drifting, 0.6).attrs["notes"])
    assert "drift_remains" not in codes(fractional_difference(drifting, 1).attrs["notes"])
    assert "drift_remains" not in codes(fractional_difference(walk, 0.6).attrs["notes"])


@pytest.mark.parametrize("method", ["exact", "window"])
@pytest.mark.parametrize("order", [None, 0.4])
def test_a_table_is_differenced_column_by_column(method, order):
    columns = {name: np.log(lmcore.example(name)) for name in ("sp500", "nasdaq")}
    columns["listed later, gone sooner"] = columns["sp500"].iloc[1000:-50]
    result = fractional_difference(pd.DataFrame(columns), order, method=method)
    assert list(result) == list(columns)
    for name, series in columns.items():
        alone = fractional_difference(series, order, method=method)
        assert result[name].dropna().to_dict() == alone.to_dict()
        assert result.attrs["order"][name] == alone.attrs["order"]
        assert f"{name}: {alone.attrs['notes'][-1]}" in result.attrs["notes"]


def test_the_origin_is_kept_and_the_input_is_untouched():
    prices = lmcore.example("sp500")
    result = fractional_difference(prices, 0.5)
    assert (result.name, result.attrs["origin"]) == (prices.name, prices.attrs["origin"])
    assert "order" not in prices.attrs
    assert prices.equals(lmcore.example("sp500"))


@pytest.mark.parametrize(
    ("x", "arguments", "message"),
    [
        (noise(100), {"d": -0.2}, "from 0 to 3"),
        (noise(100), {"d": np.nan}, "from 0 to 3"),
        (noise(100), {"method": "fft"}, "exact, window"),
        (noise(100), {"threshold": 0}, "threshold"),
        (noise(100), {"d": 0.4, "method": "window"}, "longer than the series"),
        (noise(10), {}, "at least 32"),
        ([], {"d": 0.4}, "at least 2"),
        (np.ones(100), {}, "constant"),
        (noise(3, 100), {"d": 0.4}, "one a column"),
        ([1, np.nan, 2], {"d": 0.4}, "missing value"),
        (pd.DataFrame(), {}, "empty"),
        (pd.DataFrame({"a": [1, 2, 3], "b": [1, np.nan, 2]}), {"d": 0.4}, "Column 'b'.*missing value"),
        (pd.DataFrame({"a": [1, 2, 3], "b": np.nan}), {"d": 0.4}, "Column 'b'.*missing value"),
        (pd.DataFrame({"name": ["x", "y"]}), {"d": 0.4}, "Column 'name'.*real numbers"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, arguments, message):
    with pytest.raises(lmcore.InputError, match=message):
        fractional_difference(x, **arguments)


def test_an_automatic_order_warns_of_a_season():
    walk = pd.Series(noise(600).cumsum(), pd.date_range("1970-01-01", periods=600, freq="MS"))
    seasonal = walk + 10 * np.sin(np.arange(600) * np.pi / 6)
    assert "season_remains" in codes(lmcore.fractional_difference(seasonal).attrs["notes"])
    assert "season_remains" not in codes(lmcore.fractional_difference(walk).attrs["notes"])


def test_neither_a_season_nor_an_outlier_lowers_the_automatic_order():
    walk = pd.Series(noise(600).cumsum(), pd.date_range("1970-01-01", periods=600, freq="MS"))
    seasonal, mistyped = walk + 20 * np.sin(np.arange(600) * np.pi / 6), walk + 500 * (np.arange(600) == 200)
    needed = fractional_difference(walk).attrs["order"]
    for flawed, code in ((seasonal, "season_remains"), (mistyped, "outliers_remain")):
        assert lmcore.exact_local_whittle(flawed).d < 0.6
        result = fractional_difference(flawed)
        assert result.attrs["order"] == pytest.approx(needed, abs=0.03)
        assert code in codes(result.attrs["notes"])
        assert result.to_numpy() == pytest.approx(fractional_difference(flawed, result.attrs["order"]).to_numpy())


def test_the_automatic_order_outlasts_a_steady_drift():
    drifting = (noise(1000) + 1).cumsum()
    order = fractional_difference(drifting).attrs["order"]
    bounds = [
        lmcore.exact_local_whittle(fractional_difference(drifting, d)).interval(0.9)[1] for d in (order - 0.01, order)
    ]
    assert bounds[0] > 0.5 >= bounds[1]
