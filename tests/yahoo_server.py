"""A Yahoo on 127.0.0.1, for the real yfinance to talk to. Nothing here can reach another host.

In a test: `with loopback_yahoo() as yahoo:`, then set `yahoo.failure` or read `yahoo.requests`.
For a dashboard in another process: `python -m tests.yahoo_server MODULE ARGUMENTS...` runs a module, such as
streamlit, inside `loopback_yahoo`. There the tickers of FAILING bring on each failure.
"""

import json
import runpy
import socket
import sys
import tempfile
import threading
import zlib
from contextlib import ExitStack, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from unittest import mock
from urllib.parse import unquote, urlsplit

import numpy as np
import pandas as pd
import yfinance
from curl_cffi.requests import Session

from lmcore.sources import yahoo as product

FAILING = {
    failure.upper(): failure
    for failure in ("unknown", "empty", "limited", "outage", "offline", "refused", "broken", "silent")
}


class ForbiddenHost(BaseException):
    """Not an Exception, which yfinance would swallow."""


def require_loopback(url):
    if urlsplit(url).hostname != "127.0.0.1":
        raise ForbiddenHost(url)


def bars(symbol, dates=None):
    """The adjusted bars served for a symbol, by default from 2015 to 2020. Unadjusted ones are double.

    Each day is a random walk of 26 steps, whose log volatility is ARFIMA(0,0.4,0).
    """
    dates = pd.date_range("2015-01-01", "2020-12-31", freq="B", unit="s") if dates is None else dates
    random, n = np.random.default_rng(zlib.crc32(symbol.encode())), len(dates)
    weights = np.cumprod(np.append(1, (np.arange(n - 1) + 0.4) / np.arange(1, n)))
    volatility = 0.01 * np.exp(0.35 * np.convolve(random.standard_normal(n), weights)[:n])
    steps = random.standard_normal((n, 26)) * volatility[:, None] / np.sqrt(26)
    path = 100 * np.exp(steps.cumsum().reshape(n, 26))
    return pd.DataFrame({"open": path[:, 0], "high": path.max(1), "low": path.min(1), "close": path[:, -1]}, dates)


def prices(symbol):
    return bars(symbol)["close"]


def chart(symbol, table, session=None):
    """Yahoo's JSON. `session` is the date of the latest or the coming one, which runs from 9:30 to 16:00."""
    zone = "Asia/Shanghai" if symbol.endswith(".SS") else "America/New_York"
    opening = (table.index + pd.Timedelta("09:30:00")).tz_localize(zone).as_unit("s")

    def cells(column):
        return [None if np.isnan(value) else value for value in column]

    quote = {name: cells(2 * table[name]) for name in table} | {"volume": cells(table["close"] * 0 + 1000)}
    meta = {"currency": "USD", "symbol": symbol, "instrumentType": "INDEX", "exchangeTimezoneName": zone}
    if session:
        start, end = (int(pd.Timestamp(f"{session} {clock}", tz=zone).timestamp()) for clock in ("09:30", "16:00"))
        hours = {"timezone": "EST", "start": start, "end": end, "gmtoffset": -18000}
        meta["currentTradingPeriod"] = dict.fromkeys(("pre", "regular", "post"), hours)
    result = {
        "meta": meta | {"priceHint": 2, "validRanges": ["1d", "max"]},
        "timestamp": opening.asi8.tolist(),
        "indicators": {"quote": [quote if len(table) else {}], "adjclose": [{"adjclose": cells(table["close"])}]},
    }
    return json.dumps({"chart": {"result": [result], "error": None}})


def error_page(code, description, key="chart"):
    return json.dumps({key: {"result": None, "error": {"code": code, "description": description}}})


class Yahoo(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.failure = None
        """One of FAILING's values, or "maintenance", for every request."""
        self.script = []
        """Failures for the next requests, one each."""
        self.bars = {}
        """Tables to serve in place of `bars`, by symbol."""
        self.session = None
        """The date of the latest or the coming session, if replies are to name one."""
        self.quote_status = 200
        """Of the page on which yfinance looks for a time zone when the chart gives none."""
        self.requests = []
        """The symbol of each request for a chart."""
        self.answering = threading.Event()
        """Clear it to hold every reply until it is set."""
        self.answering.set()
        self.silenced = threading.Event()
        """Set once a request has met silence."""
        self.closing = threading.Event()

    def failure_for(self, url):
        return self.failure or FAILING.get(urlsplit(url).path.rpartition("/")[2])

    def reply(self, url, failure):
        path = unquote(urlsplit(url).path)
        symbol = path.rpartition("/")[2]
        if "/chart/" in path:
            self.requests.append(symbol)
        if failure == "limited":
            return 429, "Too Many Requests"
        if failure == "outage":
            return 503, "<html><body>Service unavailable</body></html>"
        if failure == "maintenance":
            return 200, "<html><body>Will be right back</body></html>"
        if "/finance/" not in path:
            return 200, "crumb" if "getcrumb" in path else "{}"
        if failure == "refused":
            return 401, error_page("Unauthorized", "Invalid Crumb", "finance")
        if failure == "broken":
            return 500, error_page("Internal Server Error", "An error occurred")
        if "/chart/" not in path:
            return self.quote_status, "{}"
        if failure == "unknown":
            return 404, error_page("Not Found", "No data found, symbol may be delisted")
        table = self.bars[symbol] if symbol in self.bars else bars(symbol)
        shown = table[:0] if failure == "empty" else table[-1:] if "range=1d" in url else table
        return 200, chart(symbol, shown, self.session)

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), ConnectionError):  # A client that timed out has hung up.
            super().handle_error(request, client_address)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        failure = server.script.pop(0) if server.script else server.failure_for(self.path)
        if failure == "silent":
            server.silenced.set()
            server.closing.wait()
            return
        server.answering.wait()
        status, body = server.reply(self.path, failure)
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


def _await_downloads():
    """A download that its visitor gave up on must end while the guard still stands."""
    for thread in threading.enumerate():
        if thread.name == product.THREAD_NAME:
            thread.join()


def _forget():
    product._cache.clear()
    yfinance.data.SingletonMeta._instances.clear()
    yfinance.data.YfData.cache_get.cache_clear()
    yfinance.base._tz_info_fetch_ctr = 0
    yfinance.cache._TzCacheManager._tz_cache = None
    yfinance.cache._CookieCacheManager._Cookie_cache = None


@contextmanager
def loopback_yahoo():
    """Send yfinance to a fresh local server, with its caches and ours empty."""
    send = Session.request

    def guarded(session, method, url, *arguments, **options):
        require_loopback(url)
        return send(session, method, url, *arguments, **options)

    class Redirected(Session):
        def request(self, method, url, **options):
            port = deaf.getsockname()[1] if server.failure_for(url) == "offline" else server.server_port
            local = urlsplit(url)._replace(scheme="http", netloc=f"127.0.0.1:{port}").geturl()
            # An empty proxy also stops libcurl from taking one from the environment.
            return super().request(method, local, **options | {"allow_redirects": False, "proxies": {"all": ""}})

    with ExitStack() as stack:
        server = stack.enter_context(Yahoo())
        deaf = stack.enter_context(socket.socket())  # Bound but not listening: connections to it are refused.
        deaf.bind(("127.0.0.1", 0))
        stack.enter_context(mock.patch.object(Session, "request", guarded))
        server.cache_folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        yfinance.set_tz_cache_location(str(server.cache_folder))
        _forget()
        yfinance.data.YfData(session=Redirected(trust_env=False))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        for clean_up in (_forget, server.shutdown, _await_downloads, server.answering.set, server.closing.set):
            stack.callback(clean_up)
        yield server


if __name__ == "__main__":
    del sys.argv[0]
    with loopback_yahoo():
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
