"""The real yfinance against a server on 127.0.0.1. No test reaches live Yahoo."""

import re
import shutil
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import yfinance
from curl_cffi.requests import Session

from lmcore.core.errors import InputError
from lmcore.core.notes import codes
from lmcore.core.provenance import notes_of
from lmcore.sources import yahoo as product
from lmcore.sources import yahoo_download
from lmcore.sources.yahoo import fetch, fetch_bars
from tests.yahoo_server import ForbiddenHost, bars, loopback_yahoo, prices

MESSAGES = {
    "unknown": 'does not know the ticker "ABC"',
    "empty": "no prices .* in that date range",
    "limited": "limiting requests",
    "offline": "could not be reached",
    "outage": "probably down",
    "maintenance": "probably down",
    "refused": r"refused the request \(HTTP 401\).*Retry",
    "broken": r"an error of its own \(HTTP 500\).*Retry",
}


@pytest.fixture(autouse=True)
def yahoo():
    with loopback_yahoo() as server:
        yield server


@pytest.mark.parametrize("ticker", ["^GSPC", "000001.SS"])
def test_all_four_prices_are_adjusted_and_keep_the_dates_of_the_exchange(ticker):
    series = fetch(f" {ticker.lower()} ")
    pd.testing.assert_series_equal(series, prices(ticker), check_names=False, check_freq=False)
    pd.testing.assert_frame_equal(fetch_bars(ticker), bars(ticker), check_names=False, check_freq=False)
    assert (series.name, series.attrs["is_price"], notes_of(series)) == (ticker, True, ())


@pytest.mark.parametrize(
    ("interval", "first", "last"), [("weekly", "2016-02-29", "2016-03-04"), ("monthly", "2016-05-01", "2016-05-31")]
)
def test_longer_bars_are_made_from_the_daily_ones(yahoo, interval, first, last):
    days = bars("ABC")[first:last]
    expected = [days["open"].iloc[0], days["high"].max(), days["low"].min(), days["close"].iloc[-1]]
    np.testing.assert_allclose(fetch_bars("ABC", first, first, interval).loc[first], expected)
    fetch("ABC")
    assert yahoo.requests == ["ABC", "ABC"]


def test_both_ends_of_the_range_are_included():
    series = fetch("ABC", "2016-03-01", "2016-03-31")
    assert list(series.index[[0, -1]]) == [pd.Timestamp("2016-03-01"), pd.Timestamp("2016-03-31")]


def test_a_range_without_prices_names_the_range_with_them():
    with pytest.raises(InputError, match=r"from 2015-01-01 to 2020-12-31.*upload"):
        fetch("ABC", "1990", "1999")


def test_rows_that_yahoo_left_empty_are_counted_within_the_range(yahoo):
    served = yahoo.bars["ABC"] = bars("ABC")
    served.iloc[[20, 21, 22, 600]] = np.nan  # Wholly null, volume included, as Yahoo's gaps are.
    served.iloc[[10, -1], 3] = 0, np.nan
    series = fetch("ABC")
    assert len(series) == len(served) - 6
    assert notes_of(series) == ("Dates dropped for a missing or zero price: 6.",)
    assert codes(notes_of(series)) == ["empty_rows"]
    assert notes_of(fetch("ABC", 2015, 2015)) == ("Dates dropped for a missing or zero price: 4.",)


@pytest.mark.parametrize(
    ("ticker", "interval", "clock", "session", "last", "left_out"),
    [
        ("ABC", "daily", "2020-10-29 15:00", "2020-10-29", "2020-10-28", "day of 2020-10-29"),
        ("ABC", "daily", "2020-10-29 15:00", None, "2020-10-28", "day of 2020-10-29"),
        ("ABC", "daily", "2020-10-29 20:01", "2020-10-29", "2020-10-29", None),
        ("ABC", "daily", "2020-10-30 11:00", "2020-10-30", "2020-10-29", None),  # Before the next open.
        ("A.SS", "daily", "2020-10-29 03:00", "2020-10-29", "2020-10-28", "day of 2020-10-29"),
        ("A.SS", "daily", "2020-10-29 15:00", "2020-10-29", "2020-10-29", None),
        ("ABC", "weekly", "2020-10-29 20:01", "2020-10-29", "2020-10-19", "week of 2020-10-26"),
        ("ABC", "weekly", "2020-10-30 20:01", "2020-10-30", "2020-10-26", None),  # Friday night.
        ("ABC", "monthly", "2020-10-29 20:01", "2020-10-29", "2020-09-01", "month of 2020-10-01"),
        ("ABC", "monthly", "2020-10-31 12:00", "2020-10-30", "2020-10-01", None),
    ],
)
def test_an_unfinished_last_bar_is_left_out_with_a_note(
    yahoo, monkeypatch, ticker, interval, clock, session, last, left_out
):
    now = pd.Timestamp(clock, tz="UTC")
    monkeypatch.setattr(yahoo_download, "now", lambda: now)
    opened = now.tz_convert("Asia/Shanghai" if "." in ticker else "America/New_York") - pd.Timedelta("09:30:00")
    yahoo.bars[ticker], yahoo.session = bars(ticker)["2020" : f"{opened:%Y-%m-%d}"], session
    series = fetch(ticker, interval=interval)
    assert series.index[-1] == pd.Timestamp(last)
    said = [note for note in notes_of(series) if note.code == "unfinished_bar"]
    assert said == ([f"The {left_out} is unfinished, so its bar was left out."] if left_out else [])


@pytest.mark.parametrize("seen_before", [False, True])
@pytest.mark.parametrize("failure", MESSAGES)
def test_each_failure_has_its_message_and_a_retry_retries(yahoo, failure, seen_before):
    if seen_before:  # Then yfinance knows the time zone, and fails at another step.
        fetch("ABC")
        product._cache.clear()
    yahoo.failure = failure
    with pytest.raises(InputError, match=f"{MESSAGES[failure]}.*upload a file"):
        fetch("ABC")
    yahoo.failure = None
    assert len(fetch("ABC")) == len(prices("ABC"))


def test_a_passing_fault_is_not_blamed_on_the_ticker(yahoo):
    yahoo.failure_for = lambda url: "broken" if len(yahoo.requests) < 2 else None
    with pytest.raises(InputError, match="probably down"):
        fetch("ABC")


def test_an_unknown_ticker_is_named_although_the_quote_page_refuses(yahoo):
    yahoo.failure, yahoo.quote_status = "unknown", 401
    with pytest.raises(InputError, match=r'does not know the ticker "NIKKEI". The ticker of Nikkei 225 is \^N225'):
        fetch("nikkei")


@pytest.mark.parametrize("name", ["tkr-tz.db", "cookies.db"])
def test_a_corrupt_local_cache_is_passed_by(yahoo, caplog, name):
    (yahoo.cache_folder / name).write_bytes(b"not a database" * 100)
    np.testing.assert_allclose(fetch("ABC"), prices("ABC"))
    assert f"damaged: {yahoo.cache_folder}. Delete that folder" in caplog.text


def test_a_corrupt_cache_that_cannot_be_passed_by_is_named_with_advice_that_works(yahoo, monkeypatch):
    (yahoo.cache_folder / "tkr-tz.db").write_bytes(b"not a database" * 100)
    with monkeypatch.context() as patch:
        patch.delattr(yfinance, "set_tz_cache_location")
        with pytest.raises(InputError, match=f"damaged: {re.escape(str(yahoo.cache_folder))}. Delete that folder"):
            fetch("ABC")
    shutil.rmtree(yahoo.cache_folder)
    with loopback_yahoo():  # A new start, on the same folder.
        yfinance.set_tz_cache_location(str(yahoo.cache_folder))
        assert len(fetch("ABC")) == len(prices("ABC"))
        assert (yahoo.cache_folder / "tkr-tz.db").exists()


@pytest.mark.parametrize("failure", [None, "limited"])
def test_thirty_visitors_at_once_cause_one_fetch(yahoo, monkeypatch, failure):
    everyone, wait = threading.Barrier(30, yahoo.answering.set), Future.result

    def wait_together(future, timeout=None):
        if timeout is not None:
            everyone.wait(10)
        return wait(future, timeout)

    monkeypatch.setattr(Future, "result", wait_together)
    yahoo.failure = failure
    yahoo.answering.clear()
    with ThreadPoolExecutor(30) as pool:
        visitors = [pool.submit(fetch, "ABC") for _ in range(30)]
    assert len(yahoo.requests) == 2  # The time zone and the prices; or one try with each kind of cookie.
    for visitor in visitors:
        assert "limiting" in str(visitor.exception()) if failure else len(visitor.result()) == len(prices("ABC"))


def test_one_silent_ticker_holds_nobody_else(yahoo):
    with ThreadPoolExecutor(1) as pool:
        stuck = pool.submit(fetch, "SILENT")
        assert yahoo.silenced.wait(10)
        assert len(fetch("ABC")) == len(prices("ABC"))
        assert not stuck.done()
        yahoo.closing.set()


def test_visitors_behind_a_silent_cookie_request_wait_no_longer_than_the_patience(yahoo, monkeypatch):
    monkeypatch.setattr(product, "TIMEOUT_SECONDS", 600)  # So only the patience can free them.
    monkeypatch.setattr(product, "PATIENCE_SECONDS", 0.2)
    yahoo.failure = "silent"
    with ThreadPoolExecutor(3) as pool:
        visitors = [pool.submit(fetch, ticker) for ticker in "ABC"]
    assert all("did not answer" in str(visitor.exception()) for visitor in visitors)
    assert not product._cache


def test_visitors_are_served_once_one_silent_cookie_request_has_timed_out(yahoo, monkeypatch):
    assert product.TIMEOUT_SECONDS < product.PATIENCE_SECONDS < 15
    monkeypatch.setattr(product, "TIMEOUT_SECONDS", 1.5)
    yahoo.script = ["silent"]
    with ThreadPoolExecutor(3) as pool:
        assert [len(series) for series in pool.map(fetch, "ABC")] == [len(prices("A"))] * 3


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
    yahoo.bars["ABC"] = 3 * bars("ABC")
    np.testing.assert_allclose(fetch("ABC"), 3 * prices("ABC"))


def test_the_cache_is_bounded_under_threads(monkeypatch):
    monkeypatch.setattr(product, "CACHE_SIZE", 3)
    with ThreadPoolExecutor(4) as pool:
        fetched = list(pool.map(fetch, "ABCDEF"))
    for ticker, series in zip("ABCDEF", fetched, strict=True):
        np.testing.assert_allclose(series, prices(ticker))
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
