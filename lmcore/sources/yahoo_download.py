"""One download through yfinance, and the true cause when it fails. All use of its private parts is here."""

import logging
import sqlite3
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.sources.markets import find_markets

WAY_OUT = "or upload a file of prices instead."
UNREACHABLE = f"Yahoo could not be reached, or did not answer. Check the network connection and retry, {WAY_OUT}"

_CHART = "https://query2.finance.yahoo.com/v8/finance/chart/"
_spare_folders: list[tempfile.TemporaryDirectory[str]] = []  # Each is deleted when Python exits.


@dataclass(frozen=True)
class History:
    """Daily bars by the exchange's dates, with Yahoo's empty rows, and the first day whose trading is not over."""

    bars: pd.DataFrame
    next_to_close: pd.Timestamp


def download(symbol: str, timeout: float) -> History:
    """A ticker's whole history. Every failure is an InputError."""
    try:
        return _attempt(symbol, timeout)
    except _DamagedCache as damage:
        advice = f"{damage} Delete that folder and start lmcore again"
    try:
        _use_spare_cache()
        logging.getLogger("lmcore").warning("%s. Until then a temporary one is used.", advice)
        return _attempt(symbol, timeout)
    except (_DamagedCache, AttributeError, OSError):
        raise InputError(f"{advice}, {WAY_OUT}") from None


def no_prices(symbol: str) -> InputError:
    return InputError(f'Yahoo has no prices for "{symbol}" in that date range. Try another range or ticker, {WAY_OUT}')


def now() -> pd.Timestamp:
    return pd.Timestamp.now("UTC")


class _DamagedCache(Exception):
    """yfinance keeps time zones and cookies in SQLite files, and fails on every try once one of them is corrupt."""


def _attempt(symbol: str, timeout: float) -> History:
    import yfinance

    yfinance.config.debug.hide_exceptions = False  # Otherwise every failure is the same empty table.
    ticker = None
    try:
        ticker = yfinance.Ticker(symbol)
        table = ticker.history(period="max", actions=False, keepna=True, timeout=timeout)
        # Dates are midnight at the exchange, so converting them to UTC would move Asia back a day.
        dates = pd.DatetimeIndex(table.index, name="date").tz_localize(None).normalize().as_unit("s")
        bars = table[["Open", "High", "Low", "Close"]].rename(columns=str.lower).astype(float).set_axis(dates)
        session = ticker.get_history_metadata().get("currentTradingPeriod", {}).get("regular")
        history = History(bars[~dates.duplicated(keep="last")].sort_index(), _next_to_close(session, table.index.tz))
    except Exception as error:  # An unforeseen reply can raise anything from inside yfinance.
        with suppress(AttributeError):  # yfinance remembers bad replies too, and would fail again without asking.
            yfinance.data.YfData.cache_get.cache_clear()
        if isinstance(error, sqlite3.Error) or type(error).__module__ == "peewee":
            raise _DamagedCache(f"yfinance's cache on this computer is damaged: {_cache_folder()}.") from error
        raise _explained(error, symbol, ticker, timeout) from error
    if bars.empty:
        raise no_prices(symbol)
    return history


def _next_to_close(session: dict[str, pd.Timestamp] | None, zone: Any) -> pd.Timestamp:
    """Yahoo names the latest or the coming session. Without one, today's bar counts as unfinished."""
    clock = now().tz_convert(zone)
    today = clock.tz_localize(None).normalize()
    if not session:
        return today
    opened = session["start"].tz_localize(None).normalize()
    return min(today, opened) if clock < session["end"] else max(today, opened + pd.Timedelta(days=1))


def _explained(error: Exception, symbol: str, ticker: Any, timeout: float) -> InputError:
    """yfinance words a refusal or an outage as a missing ticker or missing prices, so the HTTP status decides."""
    from yfinance import exceptions

    # A client's errors for a bad status and for bad JSON are OSErrors too.
    is_reply = isinstance(error, ValueError) or type(error).__name__ == "HTTPError"
    if isinstance(error, OSError) and not is_reply:
        return InputError(UNREACHABLE)
    status: int | None
    if isinstance(error, exceptions.YFRateLimitError):
        status = 429
    elif "delisted" in (getattr(error, "yahoo_reason", None) or "") or "Invalid ISIN" in str(error):
        status = 404
    elif isinstance(error, exceptions.YFPricesMissingError) and _was_described(ticker):
        return no_prices(symbol)
    else:
        status = _status_of_chart(ticker, timeout)

    if status == 404:
        return _unknown(symbol)
    if status == 429:
        return InputError(f"Yahoo is limiting requests from this address. Wait a few minutes and retry, {WAY_OUT}")
    if status in (401, 403):
        return InputError(
            f"Yahoo refused the request (HTTP {status}), as it does at times to any program. "
            f"Retry in a few minutes (if this lasts, upgrade yfinance and start lmcore again), {WAY_OUT}"
        )
    sent = f"an error of its own (HTTP {status})" if (status or 0) >= 500 else "something other than prices"
    return InputError(
        f"Yahoo sent {sent}, so it is probably down or blocking requests. "
        f"Retry later (if this lasts, upgrade yfinance), {WAY_OUT}"
    )


def _was_described(ticker: Any) -> bool:
    """Whether the reply that held no prices was a sound one, which describes the ticker."""
    with suppress(Exception):
        return "exchangeTimezoneName" in ticker.get_history_metadata()
    return False


def _status_of_chart(ticker: Any, timeout: float) -> int | None:
    from yfinance.exceptions import YFRateLimitError

    try:
        return ticker._data.get(_CHART + ticker.ticker, {"range": "1d", "interval": "1d"}, timeout).status_code
    except YFRateLimitError:
        return 429
    except Exception:
        return None


def _unknown(symbol: str) -> InputError:
    listed = [market for market in find_markets(symbol)[:1] if market.ticker != symbol]
    hint = (
        f"The ticker of {listed[0].name} is {listed[0].ticker}. Try that"
        if listed
        else "Check its spelling (an index starts with ^, and a share outside the US ends in its exchange, "
        "as in SAP.DE)"
    )
    return InputError(f'Yahoo does not know the ticker "{symbol}". {hint}, {WAY_OUT}')


def _cache_folder() -> str:
    import yfinance

    with suppress(AttributeError):
        return str(yfinance.cache._TzDBManager.get_location())
    return "the folder py-yfinance among the user's caches"


def _use_spare_cache() -> None:
    """The damaged files are yfinance's, and other programs may have them open, so they are left as they are."""
    import yfinance

    _spare_folders.append(tempfile.TemporaryDirectory(prefix="lmcore-", ignore_cleanup_errors=True))
    yfinance.set_tz_cache_location(_spare_folders[-1].name)
    yfinance.cache._TzCacheManager._tz_cache = None
    yfinance.cache._CookieCacheManager._Cookie_cache = None
