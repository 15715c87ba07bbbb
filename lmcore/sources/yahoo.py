"""Fetch adjusted closing prices from Yahoo Finance."""

import re
import threading
import time
from contextlib import suppress

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError, one_of
from lmcore.core.provenance import described
from lmcore.sources.dates import DateLike, between, date_span
from lmcore.sources.markets import LISTS

INDICES = {market.ticker: market.name for market in LISTS["world"].markets}
INTERVALS = {"daily": "1d", "weekly": "1wk", "monthly": "1mo"}
CACHE_SECONDS = 15 * 60
CACHE_SIZE = 64
TIMEOUT_SECONDS = 8

_WAY_OUT = "or upload a file of prices instead."
_cache: dict[tuple[str, str], tuple[float, pd.Series]] = {}
_cache_lock = threading.Lock()


def fetch(
    ticker: str, start: DateLike | None = None, end: DateLike | None = None, interval: str = "daily"
) -> pd.Series:
    """Return a ticker's adjusted closes, oldest first, from `start` to `end`, both included.

    `interval` is "daily", "weekly" or "monthly". The whole history is fetched and kept for 15 minutes, so another
    date range costs no request. Failures are never kept.
    """
    return closes_of(fetch_bars(ticker, start, end, interval))


def closes_of(bars: pd.DataFrame) -> pd.Series:
    return described(bars["close"].rename(bars.attrs["name"]), bars.attrs["origin"], bars.attrs["notes"], is_price=True)


def fetch_bars(
    ticker: str, start: DateLike | None = None, end: DateLike | None = None, interval: str = "daily"
) -> pd.DataFrame:
    """Return a ticker's adjusted open, high, low and close."""
    symbol = checked_symbol(ticker)
    one_of("interval", interval, INTERVALS)
    first, last = (date_span(date) if date else None for date in (start, end))
    if first and last and first[0] >= last[1]:
        raise InputError("The date range is empty, as it starts after it ends. Swap the two dates.")
    history = _cached_history(symbol, interval)
    try:
        bars = between(history, start, end)
    except InputError as error:
        raise InputError(f"{error} Widen the range, {_WAY_OUT}") from None

    real = np.isfinite(bars["close"]) & (bars["close"] != 0)
    if not real.any():
        raise _no_prices(symbol)
    notes = [] if real.all() else [f"Dates dropped for a missing or zero price: {(~real).sum():,}."]
    if interval != "daily":
        period = interval.removesuffix("ly")
        notes.append(f"Each value is a {period}'s last close, dated by its first day. The latest may be unfinished.")
    bars = bars[real]
    bars.attrs = {"origin": f"Yahoo Finance, {interval} adjusted closes", "notes": tuple(notes), "name": symbol}
    return bars


def checked_symbol(ticker: str) -> str:
    """The ticker goes into a URL's path, so it may hold only what Yahoo's symbols do."""
    text = str(ticker).strip()
    if not isinstance(ticker, str) or not re.fullmatch(r"\^?[A-Za-z0-9][A-Za-z0-9.=&_-]{0,29}", text):
        raise InputError(
            f'"{text[:40]}" is not a ticker. Write one as Yahoo does, such as AAPL, ^GSPC or EURUSD=X, {_WAY_OUT}'
        )
    return text.upper()


def _cached_history(symbol: str, interval: str) -> pd.Series:
    key = symbol, interval
    with _cache_lock:
        if key in _cache and time.monotonic() - _cache[key][0] < CACHE_SECONDS:
            return _cache[key][1]
    history = _history(symbol, interval)  # Outside the lock: one slow reply must not hold up other visitors.
    with _cache_lock:
        _cache.pop(key, None)
        _cache[key] = time.monotonic(), history
        if len(_cache) > CACHE_SIZE:
            del _cache[next(iter(_cache))]
    return history


def _history(symbol: str, interval: str) -> pd.Series:
    import yfinance

    yfinance.config.debug.hide_exceptions = False  # Otherwise every failure is the same empty table.
    try:
        table = yfinance.Ticker(symbol).history(
            period="max", interval=INTERVALS[interval], actions=False, timeout=TIMEOUT_SECONDS
        )
        # Dates are midnight at the exchange, so converting them to UTC would move Asia back a day.
        dates = pd.DatetimeIndex(table.index, name="date").tz_localize(None).normalize().as_unit("s")
        closes = table[["Open", "High", "Low", "Close"]].rename(columns=str.lower).astype(float).set_axis(dates)
    except Exception as error:  # An unforeseen reply can raise anything from inside yfinance.
        # yfinance remembers bad replies too, and would fail again without asking. This cure is not public.
        with suppress(AttributeError):
            yfinance.data.YfData.cache_get.cache_clear()
        raise _explained(error, symbol) from error
    if closes.empty:
        raise _no_prices(symbol)
    return closes[~dates.duplicated(keep="last")].sort_index()


def _explained(error: Exception, symbol: str) -> InputError:
    from yfinance import exceptions

    reason = getattr(error, "yahoo_reason", None) or ""
    if isinstance(error, exceptions.YFRateLimitError):
        return InputError(f"Yahoo is limiting requests from this address. Wait a few minutes and retry, {_WAY_OUT}")
    if isinstance(error, exceptions.YFTzMissingError) or "delisted" in reason or "Invalid ISIN" in str(error):
        return InputError(
            f'Yahoo does not know the ticker "{symbol}". Check its spelling (an index starts with ^, and a share '
            f"outside the US ends in its exchange, as in SAP.DE), {_WAY_OUT}"
        )
    if isinstance(error, exceptions.YFPricesMissingError):
        return _no_prices(symbol)
    if isinstance(error, OSError) and not isinstance(error, ValueError):  # A client's JSON error can be both.
        return InputError(f"Yahoo could not be reached. Check the network connection and retry, {_WAY_OUT}")
    return InputError(
        "Yahoo sent something other than prices, so it is probably down or blocking requests. "
        f"Retry later (if this lasts, upgrade yfinance), {_WAY_OUT}"
    )


def _no_prices(symbol: str) -> InputError:
    return InputError(f'Yahoo has no prices for "{symbol}" in that date range. Try another range or ticker, {_WAY_OUT}')
