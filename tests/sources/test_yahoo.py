"""The real yfinance against a server on 127.0.0.1. No test reaches live Yahoo."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import yfinance
from curl_cffi.requests import Session

from lmcore.core.errors import InputError
from lmcore.core.provenance import notes_of
from lmcore.sources import yahoo as product
from lmcore.sources.yahoo import INDICES, fetch
from tests.yahoo_server import ForbiddenHost, loopback_yahoo, prices

MESSAGES = {
    "unknown": 'does not know the ticker "ABC"',
    "empty": "no prices .* in that date range",
    "limited": "limiting requests",
    "offline": "could not be reached",
    "outage": "probably down",
    "maintenance": "probably down",
}


@pytest.fixture(autouse=True)
def yahoo():
    with loopback_yahoo() as server:
        yield server


@pytest.mark.parametrize(("interval", "code"), [("daily", "1d"), ("weekly", "1wk"), ("monthly", "1mo")])
@pytest.mark.parametrize("ticker", ["^GSPC", "000001.SS"])
def test_adjusted_closes_keep_the_dates_of_the_exchange(ticker, interval, code):
    series = fetch(f" {ticker.lower()} ", interval=interval)
    pd.testing.assert_series_equal(series, prices(ticker, code), check_names=False, check_freq=False)
    assert series.name == ticker
    assert series.attrs["is_price"]


def test_both_ends_of_the_range_are_included():
    series = fetch("ABC", "2016-03-01", "2016-03-31")
    assert list(series.index[[0, -1]]) == [pd.Timestamp("2016-03-01"), pd.Timestamp("2016-03-31")]


def test_a_range_without_prices_names_the_range_with_them():
    with pytest.raises(InputError, match=r"from 2015-01-01 to 2020-12-31.*upload"):
        fetch("ABC", "1990", "1999")


def test_missing_and_zero_prices_are_dropped_and_counted(yahoo):
    closes = yahoo.closes["ABC"] = prices("ABC")
    closes.iloc[[10, -1]] = 0, np.nan
    series = fetch("ABC")
    assert len(series) == len(closes) - 2
    assert notes_of(series) == ("Dates dropped for a missing or zero price: 2.",)


@pytest.mark.parametrize("seen_before", [False, True])
@pytest.mark.parametrize("failure", MESSAGES)
def test_each_failure_has_its_message_and_a_retry_retries(yahoo, failure, seen_before):
    if seen_before:  # Then yfinance knows the time zone, and fails at another step.
        fetch("ABC", interval="monthly")
    yahoo.failure = failure
    with pytest.raises(InputError, match=f"{MESSAGES[failure]}.*upload a file"):
        fetch("ABC")
    yahoo.failure = None
    assert len(fetch("ABC")) == len(prices("ABC"))


def test_a_server_that_never_answers_times_out(yahoo, monkeypatch):
    monkeypatch.setattr(product, "TIMEOUT_SECONDS", 0.05)
    yahoo.failure = "silent"
    with pytest.raises(InputError, match="could not be reached"):
        fetch("ABC")


def test_failures_are_explained_without_the_private_cache_of_yfinance(yahoo, monkeypatch):
    yahoo.failure = "outage"
    with monkeypatch.context() as patch:
        patch.delattr(yfinance.data.YfData.cache_get, "cache_clear")
        with pytest.raises(InputError, match="probably down"):
            fetch("ABC")


def test_the_cache_serves_every_range_until_it_expires(yahoo, monkeypatch):
    spoiled = fetch("ABC")
    spoiled.iloc[:] = 1
    asked = len(yahoo.requests)
    np.testing.assert_allclose(fetch("abc", start="2018"), prices("ABC")["2018":])
    assert len(yahoo.requests) == asked
    monkeypatch.setattr(product, "CACHE_SECONDS", 0)
    yahoo.closes["ABC"] = 3 * prices("ABC")
    np.testing.assert_allclose(fetch("ABC"), 3 * prices("ABC"))


def test_the_cache_is_bounded_under_threads(monkeypatch):
    monkeypatch.setattr(product, "CACHE_SIZE", 3)
    with ThreadPoolExecutor(4) as pool:
        fetched = list(pool.map(lambda ticker: fetch(ticker, interval="monthly"), INDICES))
    for ticker, series in zip(INDICES, fetched, strict=True):
        np.testing.assert_allclose(series, prices(ticker, "1mo"))
    assert len(product._cache) == 3


@pytest.mark.parametrize("ticker", ["", " ", "A B", "../x", "A?b=1", "A#", "<b>A</b>", "A" * 40, "ß", None])
def test_a_malformed_ticker_is_refused_before_any_request(yahoo, ticker):
    with pytest.raises(InputError, match="is not a ticker"):
        fetch(ticker)
    assert not yahoo.requests


@pytest.mark.parametrize(
    ("options", "message"),
    [({"interval": "1h"}, "daily"), ({"start": "soon"}, "not a date"), ({"start": 2020, "end": 2019}, "Swap")],
)
def test_bad_settings_are_refused_before_any_request(yahoo, options, message):
    with pytest.raises(InputError, match=message):
        fetch("ABC", **options)
    assert not yahoo.requests


def test_the_guard_stops_any_other_host_name(yahoo):
    # This is the test's own server under another name, so a broken guard would still reach nothing else.
    with pytest.raises(ForbiddenHost):
        Session().get(f"http://localhost:{yahoo.server_port}/")
