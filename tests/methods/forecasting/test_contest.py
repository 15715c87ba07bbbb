from functools import cache

import numpy as np
import pandas as pd
import pytest
from arch.univariate import HARX
from scipy import signal, special, stats

import lmcore
from lmcore.core.errors import InputError
from lmcore.core.filters import fractional_difference
from lmcore.core.notes import codes
from lmcore.core.sample import Sample
from lmcore.methods.forecasting.contest import diebold_mariano, forecast_contest, rolling_forecasts
from lmcore.methods.forecasting.forecasters import FORECASTERS, HORIZONS, har
from tests.support import noise, reference

INDICES = ["sp500", "nasdaq"]


@cache
def volatility(name):
    return lmcore.range_volatility(lmcore.example_bars(name))


def expected(name, method, quantity):
    table = reference("volatility_values")
    rows = table[(table.dataset == name) & (table.method.str.lower() == method.lower())]
    return rows[rows.quantity.str.fullmatch(quantity)].value.astype(float).tolist()


@pytest.mark.parametrize("model", FORECASTERS)
@pytest.mark.parametrize("name", INDICES)
def test_the_first_forecasts_are_the_check_values(name, model):
    past = volatility(name).to_numpy()[:1000]
    assert FORECASTERS[model](Sample(past[None])).forecast(0, past) == pytest.approx(
        expected(name, model, r"forecast_h\d+"), abs=1e-3
    )


@pytest.mark.parametrize("name", INDICES)
def test_errors_and_tests_are_the_check_values(name):
    done = []
    table = forecast_contest(volatility(name), progress=done.append)
    own = expected(name, "ARFIMA(0,d,1)", r"mse_h\d+")
    assert list(table.model.unique()) == ["AR(1)", "ARMA(1,1)", "Exponential average", "HAR"]
    for model, rows in table.groupby("model"):
        errors = expected(name, model, r"mse_h\d+")
        assert rows.horizon.tolist() == [1, 5, 22, 66]
        assert rows.mse.tolist() == pytest.approx(errors, rel=1e-3)
        assert rows.arfima_mse.tolist() == pytest.approx(own, rel=1e-3)
        assert rows.relative_error.tolist() == pytest.approx(np.divide(errors, own), rel=1e-3)
    for quantity in ("statistic", "pvalue"):
        published = expected(name, "Diebold-Mariano, ARFIMA against HAR", quantity)
        assert table[table.model == "HAR"][quantity].tolist() == pytest.approx(published, rel=1e-3)
    assert (table.attrs["window"], table.attrs["forecasts"]) == (1000, 3965)
    assert (done, len(done), done[-1]) == (sorted(done), 10, 1)


@pytest.mark.parametrize(("d", "ma"), [(-0.3, 0), (0, 0), (0.3, 0.5), (0.6, -0.4), (0.8, 0), (1, -0.7), (1.3, 0)])
def test_arfima_forecasts_follow_the_recursion_with_the_estimates_of_fit(d, ma):
    shocks = noise(3, 501)
    windows = fractional_difference(shocks[:, 1:] + ma * shocks[:, :-1], -d)
    rules = FORECASTERS["ARFIMA(0,d,1)"](Sample(windows))
    for row, past in enumerate(windows):
        model, z = lmcore.fit(past, "arfima", (0, 1)), list(past - past.mean())
        lags = np.arange(566)
        pi = signal.lfilter([1], [1, model.ma[0]], special.binom(model.d, lags) * (-1.0) ** lags)
        for _ in range(66):
            z.append(-pi[1 : len(z) + 1] @ z[::-1])
        by_hand = [past.mean() + np.mean(z[500 : 500 + horizon]) for horizon in HORIZONS]
        assert rules.forecast(row, past) == pytest.approx(by_hand, abs=1e-3 * past.std())


def test_har_agrees_with_arch():
    past = 10 * volatility("sp500").to_numpy()[:600]
    peer = HARX(past, lags=[1, 5, 22]).fit(disp="off").forecast(horizon=1).mean.iloc[-1, 0]
    assert har(Sample(past[None])).forecast(0, past)[0] == pytest.approx(peer, rel=1e-8)


@pytest.mark.parametrize("known", [500, 521, 522, 700])  # At the first origin, and around a refit.
def test_no_forecast_sees_its_future(known):
    values = volatility("sp500").to_numpy()[:1000]
    other_future = np.r_[values[:known], 50 + 9 * noise(1000 - known)]
    first, second = rolling_forecasts(Sample(values)), rolling_forecasts(Sample(other_future))
    made = known - 500 + 1  # The forecasts made by the time that `known` values are in.
    np.testing.assert_allclose(first[:, :made], second[:, :made], rtol=1e-12)
    assert (first[:, made] != second[:, made]).all()


def test_the_target_starts_after_the_last_value_seen():
    """On white noise nothing can beat the variance of the target, 1 / h, as it could if the two overlapped."""
    table = forecast_contest(noise(1400))
    assert (table.mse * table.horizon).groupby(table.horizon).min()[[1, 5]].tolist() == pytest.approx([1, 1], abs=0.2)


def test_units_and_the_order_of_dates_do_not_matter():
    x = volatility("nasdaq")[:1000]
    plain, other = forecast_contest(x), forecast_contest((1e-30 * (x + 100))[::-1])
    pd.testing.assert_frame_equal(plain.iloc[:, :5], other.iloc[:, :5], rtol=1e-5)
    assert "unsorted" in codes(other.attrs["notes"])


def test_a_step_fitted_to_the_whole_series_is_named_as_hindsight():
    days = pd.Series(noise(1000) + 3 * (np.arange(1000) % 7 == 0), pd.date_range("2001", periods=1000))
    assert "look_ahead" in codes(forecast_contest(lmcore.transform(days, "deseasonalize")).attrs["notes"])


@pytest.mark.parametrize("horizon", HORIZONS)
def test_equally_good_forecasts_with_overlapping_errors_are_seldom_told_apart(horizon):
    errors = np.lib.stride_tricks.sliding_window_view(noise(2, 600, 1500 + horizon).cumsum(-1), horizon + 1, -1)
    first, second = (errors[..., -1] - errors[..., 0]) ** 2
    rejections = sum(diebold_mariano(difference, horizon)[1] <= 0.05 for difference in first - second)
    assert stats.binomtest(rejections, 600, 0.05).pvalue > 0.001


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (noise(999), "at least 1,?000"),
        (noise(2, 1000), "one series"),
        (np.r_[np.zeros(600), noise(400)], "constant or a straight line from value 1 to value 500"),
    ],
)
def test_bad_input_names_the_cause(x, message):
    with pytest.raises(InputError, match=message):
        forecast_contest(x)
