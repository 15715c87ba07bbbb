import numpy as np
import pandas as pd
import pytest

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
