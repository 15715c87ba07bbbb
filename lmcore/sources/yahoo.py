"""Adjusted prices from Yahoo Finance: one download for all who ask, cut and resampled for each."""

import re
import threading
import time
from concurrent.futures import Future

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError, one_of
from lmcore.core.notes import Note
from lmcore.core.provenance import described
from lmcore.sources.dates import DateLike, between, date_span
from lmcore.sources.markets import LISTS
from lmcore.sources.yahoo_download import UNREACHABLE, WAY_OUT, History, download, no_prices

INDICES = {market.ticker: market.name for market in LISTS["world"].markets}
INTERVALS = {"daily": "D", "weekly": "W", "monthly": "M"}
CACHE_SECONDS = 15 * 60
CACHE_SIZE = 64
TIMEOUT_SECONDS = 8  # For one request, of which the longest carries a century of daily bars.
PATIENCE_SECONDS = 12  # For a whole download: enough to outlast one silent request ahead of it.
THREAD_NAME = "lmcore-yahoo"

_WEEKEND_SHARE = 0.1  # A market that trades on one day of the weekend has 20% of its bars there.
_cache: dict[str, tuple[float, Future[History]]] = {}
_cache_lock = threading.Lock()


def fetch(
    ticker: str, start: DateLike | None = None, end: DateLike | None = None, interval: str = "daily"
) -> pd.Series:
    """Return a ticker's adjusted closes from Yahoo Finance, oldest first.

    The whole history is fetched and kept for 15 minutes, so another range or interval costs no request. Failures are
    never kept. Empty rows and an unfinished last bar are left out, and `attrs["notes"]` says so.

    Args:
        ticker: As Yahoo spells it. `find_markets` gives the tickers of well-known markets.
        start: The first year, month or day, as in 2008, "2008-09" or "2008-09-15"; None for no limit.
        end: The last one, which is included.
        interval: "daily", "weekly" or "monthly".

    Example:
        >>> closes = lmcore.fetch("^GDAXI", start=2010)  # doctest: +SKIP
    """
    return closes_of(fetch_bars(ticker, start, end, interval))


def fetch_bars(
    ticker: str, start: DateLike | None = None, end: DateLike | None = None, interval: str = "daily"
) -> pd.DataFrame:
    """Return a ticker's open, high, low and close from Yahoo Finance, all four adjusted, on the dates of `fetch`.

    Args:
        ticker: As Yahoo spells it. `find_markets` gives the tickers of well-known markets.
        start: The first year, month or day, as in 2008, "2008-09" or "2008-09-15"; None for no limit.
        end: The last one, which is included.
        interval: "daily", "weekly" or "monthly".

    Example:
        >>> volatility = lmcore.range_volatility(lmcore.fetch_bars("^GDAXI", start=2010))  # doctest: +SKIP
    """
    symbol = checked_symbol(ticker)
    one_of("interval", interval, INTERVALS)
    first, last = (date_span(date) if date else None for date in (start, end))
    if first and last and first[0] >= last[1]:
        raise InputError("The date range is empty, as it starts after it ends. Swap the two dates.")
    history = _shared_history(symbol)
    # Each day goes by the first day of its week or month, so that a date range never cuts through a bar.
    days = history.bars.set_axis(_first_days(history.bars.index, interval))
    try:
        days = between(days, start, end)
    except InputError as error:
        raise InputError(f"{error} Widen the range, {WAY_OUT}") from None

    is_unfinished = days.index >= _unfinished_from(history, interval)
    is_empty = ~(np.isfinite(days["close"]) & (days["close"] != 0)) & ~is_unfinished
    bars = days[~is_empty & ~is_unfinished]
    if bars.empty:
        raise no_prices(symbol)
    notes = []
    if is_empty.any():
        notes.append(Note(f"Dates dropped for a missing or zero price: {is_empty.sum():,}.", "empty_rows"))
    period = "day" if interval == "daily" else interval.removesuffix("ly")
    if is_unfinished.any():
        text = f"The {period} of {days.index[is_unfinished][0]:%Y-%m-%d} is unfinished, so its bar was left out."
        notes.append(Note(text, "unfinished_bar"))
    if interval != "daily":
        bars = _joined(bars)
        notes.append(Note(f"Each bar covers a {period}, and is dated by its first day.", "resampled"))
    bars.attrs = {"origin": f"Yahoo Finance, {interval} adjusted prices", "notes": tuple(notes), "name": symbol}
    return bars


def closes_of(bars: pd.DataFrame) -> pd.Series:
    return described(bars["close"].rename(bars.attrs["name"]), bars.attrs["origin"], bars.attrs["notes"], is_price=True)


def checked_symbol(ticker: str) -> str:
    """The ticker goes into a URL's path, so it may hold only what Yahoo's symbols do."""
    text = str(ticker).strip()
    if not isinstance(ticker, str) or not re.fullmatch(r"\^?[A-Za-z0-9][A-Za-z0-9.=&_-]{0,29}", text):
        raise InputError(
            f'"{text[:40]}" is not a ticker. Write one as Yahoo does, such as AAPL, ^GSPC or EURUSD=X, {WAY_OUT}'
        )
    return text.upper()


def _first_days(dates: pd.DatetimeIndex, interval: str) -> pd.DatetimeIndex:
    return dates.to_period(INTERVALS[interval]).to_timestamp().as_unit("s")


def _unfinished_from(history: History, interval: str) -> pd.Timestamp:
    """The date of the first bar that can still change. A week is over on Friday night, unless weekends trade."""
    day = history.next_to_close
    if interval != "daily" and np.mean(history.bars.index[-250:].day_of_week >= 5) < _WEEKEND_SHARE:
        day = pd.offsets.BDay().rollforward(day)
    return _first_days(pd.DatetimeIndex([day]), interval)[0]


def _joined(days: pd.DataFrame) -> pd.DataFrame:
    """One bar from the days that share a date. Yahoo's own weekly and monthly bars adjust wrongly for dividends."""
    days = days.assign(**{price: days[price].where(days[price] != 0) for price in ("open", "high", "low")})
    return days.groupby(level=0).agg({"open": "first", "high": "max", "low": "min", "close": "last"})


def _shared_history(symbol: str) -> History:
    """Join the download of this symbol, running or done, or else start it.

    It runs in a thread of its own because yfinance queues all callers behind one lock, for as long as it likes.
    """
    import yfinance  # noqa: F401  Here, so that its slow import does not count against the patience.

    with _cache_lock:
        entry = _cache.get(symbol)
        if entry is None or (entry[1].done() and time.monotonic() - entry[0] >= CACHE_SECONDS):
            _cache.pop(symbol, None)
            entry = _cache[symbol] = time.monotonic(), Future()
            threading.Thread(target=_download_into, args=(entry[1], symbol), name=THREAD_NAME, daemon=True).start()
            if len(_cache) > CACHE_SIZE:
                del _cache[next(iter(_cache))]
    started, future = entry
    try:
        return future.result(started + PATIENCE_SECONDS - time.monotonic())
    except TimeoutError:
        _forget(symbol, future)
        raise InputError(UNREACHABLE) from None


def _download_into(future: Future[History], symbol: str) -> None:
    try:
        future.set_result(download(symbol, TIMEOUT_SECONDS))
    except BaseException as error:  # It is raised again in every thread that waits.
        _forget(symbol, future)
        future.set_exception(error)


def _forget(symbol: str, future: Future[History]) -> None:
    with _cache_lock:
        if symbol in _cache and _cache[symbol][1] is future:
            del _cache[symbol]
