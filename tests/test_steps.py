import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lmcore
from lmcore.sources.examples import EXAMPLES
from tests.support import noise

PRICES = pd.Series(np.exp([0.0, 2, 1]), pd.date_range("2020-01-01", periods=3), name="p")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("none", [1, np.e**2, np.e]),
        ("log", [0, 2, 1]),
        ("difference", [np.e**2 - 1, np.e - np.e**2]),
        ("returns", [2, -1]),
        ("abs_returns", [2, 1]),
        ("squared_returns", [4, 1]),
        ("log_abs_returns", [np.log(2), 0]),
    ],
)
def test_values_and_dates(name, expected):
    result = lmcore.transform(PRICES, name)
    assert result.to_list() == pytest.approx(expected)
    assert (result.index[-1], result.name) == (PRICES.index[-1], "p")


def test_a_calendar_cycle_goes_and_a_trend_stays():
    trend = 0.5 * np.arange(120)
    cycle = np.tile([3.0, -3, 1, -1, 0, 0, 5, -5, 2, -2, 4, -4], 10)
    series = pd.Series(trend + cycle, pd.date_range("2000", periods=120, freq="MS"))
    assert lmcore.transform(series, "deseasonalize").to_numpy() == pytest.approx(trend, abs=1e-9)


@pytest.mark.parametrize("period", [7, 52, 36.5])
@pytest.mark.parametrize("given", [True, False])
def test_a_cycle_without_dates(period, given):
    x = noise(2000) + 3 * np.sin(2 * np.pi * np.arange(2000) / period)
    cleaned = lmcore.transform(x, "deseasonalize", period=period if given else None)
    assert np.corrcoef(cleaned, noise(2000))[0, 1] > 0.97


def test_no_cycle_is_said_plainly():
    with pytest.raises(lmcore.InputError, match="no cycle"):
        lmcore.transform(noise(500), "deseasonalize")


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_are_dated_complete_and_credited(name):
    series = lmcore.example(name)
    assert series.index.is_monotonic_increasing
    assert series.notna().all()
    assert series.attrs["origin"] in lmcore.analyze(series).to_html().replace("&amp;", "&")


def test_date_ranges_include_the_whole_last_period():
    assert len(lmcore.between(lmcore.example("nile_minima"), 700, "799")) == 100
    assert len(lmcore.between(lmcore.example("el_nino"), "1960-3", "1961")) == 22
    assert len(lmcore.between(PRICES, end=pd.Timestamp("2020-01-02"))) == 2


@pytest.mark.parametrize(
    ("start", "words"), [("2030", "runs from 2020-01-01"), ("2020-13", "not a date"), ("soon", "not a date")]
)
def test_bad_date_ranges(start, words):
    with pytest.raises(lmcore.InputError, match=words):
        lmcore.between(PRICES, start)


@pytest.mark.parametrize("joined", ["log+difference", "log difference", "none+log+none+difference"])
def test_steps_add_up_and_a_space_joins_them_too(joined):
    result = lmcore.transform(PRICES, joined)
    assert result.to_list() == pytest.approx([2, -1])
    assert result.attrs["transforms"] == ("log", "difference")


def test_detrend_leaves_the_residuals_of_a_line():
    x, time = noise(300) + 0.05 * np.arange(300), np.arange(300)
    assert lmcore.transform(x, "detrend").to_numpy() == pytest.approx(x - np.polyval(np.polyfit(time, x, 1), time))


def test_remove_shifts_centres_the_nile_on_each_side_of_1898():
    nile = lmcore.example("nile_flow")
    result = lmcore.transform(nile, "remove_shifts")
    assert result.tolist() == pytest.approx((nile - nile.groupby(nile.index.year > 1898).transform("mean")).tolist())
    assert "after 1898" in result.attrs["notes"][-1]


def test_ranks_are_normal_scores_that_ties_share():
    x = [3.0, 100, 3, -7, 8]
    assert lmcore.transform(x, "ranks").tolist() == pytest.approx(stats.norm.ppf((stats.rankdata(x) - 0.5) / 5))


def test_standardize_seasons_evens_out_the_mean_and_the_spread():
    months = pd.date_range("1900", periods=2400, freq="MS")
    result = lmcore.transform(
        pd.Series(months.month * (3 + noise(2400) / 6) + noise(2400), months), "standardize_seasons"
    )
    assert np.corrcoef(result, noise(2400))[0, 1] > 0.99
    assert result.groupby(months.month).std().tolist() == pytest.approx([1] * 12, abs=0.1)


def test_repair_lists_each_value_that_it_changed():
    sound = lmcore.example("sp500")[:1000]
    typed = sound.copy()
    typed.iloc[100:1000:200] *= 10
    result = lmcore.transform(typed, "repair")
    assert np.flatnonzero(result != typed).tolist() == [100, 300, 500, 700, 900]
    near = sound.rolling(7, center=True, min_periods=1)
    assert result.between(near.min(), near.max()).all()
    for date, value in typed[result != typed].items():
        assert f"{value:.6g} at {date.date()} became {result[date]:.6g}" in result.attrs["notes"][-1]


def test_repair_brings_the_past_to_the_unit_after_a_split():
    sound = lmcore.example("sp500")[:1000]
    result = lmcore.transform(sound * np.where(np.arange(1000) < 600, 4, 1), "repair")
    assert result.to_numpy() == pytest.approx(sound.to_numpy())
    assert "all 600 values before" in result.attrs["notes"][-1]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("returns+smooth", "deseasonalize.*smooth"),
        ("returns+log", "log cannot follow returns.*positive"),
        ("returns+remove_shifts", "no level shift"),
        ("log+range_volatility", "must be the first step"),
    ],
)
def test_an_unknown_or_impossible_step_names_the_cause(steps, words):
    with pytest.raises(lmcore.InputError, match=words):
        lmcore.transform(100 * np.exp(noise(300).cumsum() / 100), steps)
