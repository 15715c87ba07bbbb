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
from unittest import mock
from urllib.parse import parse_qs, unquote, urlsplit

import numpy as np
import pandas as pd
import yfinance
from curl_cffi.requests import Session

from lmcore.sources import yahoo as product

FAILING = {"UNKNOWN": "unknown", "EMPTY": "empty", "LIMITED": "limited", "OUTAGE": "outage", "OFFLINE": "offline"}
FREQUENCIES = {"1d": "B", "1wk": "W-MON", "1mo": "MS"}


class ForbiddenHost(BaseException):
    """Not an Exception, which yfinance would swallow."""


def require_loopback(url):
    if urlsplit(url).hostname != "127.0.0.1":
        raise ForbiddenHost(url)


def prices(symbol, interval="1d"):
    """The adjusted closes served for a symbol: a random walk from 2015 to 2020. Unadjusted ones are double."""
    dates = pd.date_range("2015-01-01", "2020-12-31", freq=FREQUENCIES[interval], unit="s")
    steps = np.random.default_rng(zlib.crc32(symbol.encode())).standard_normal(len(dates))
    return pd.Series(100 * np.exp(np.cumsum(0.01 * steps)), dates)


def chart(symbol, closes):
    zone = "Asia/Shanghai" if symbol.endswith(".SS") else "America/New_York"
    opening = (closes.index + pd.Timedelta("09:30:00")).tz_localize(zone).as_unit("s")
    adjusted = [None if np.isnan(close) else close for close in closes]
    raw = [close and 2 * close for close in adjusted]
    quote = {"open": raw, "high": raw, "low": raw, "close": raw, "volume": [1000] * len(raw)}
    meta = {"currency": "USD", "symbol": symbol, "instrumentType": "INDEX", "exchangeTimezoneName": zone}
    result = {
        "meta": meta | {"priceHint": 2, "validRanges": ["1d", "max"]},
        "timestamp": opening.asi8.tolist(),
        "indicators": {"quote": [quote if raw else {}], "adjclose": [{"adjclose": adjusted}]},
    }
    return json.dumps({"chart": {"result": [result], "error": None}})


class Yahoo(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.failure = None
        """One of FAILING's values, "maintenance" or "silent", for every ticker."""
        self.closes = {}
        """Series to serve in place of `prices`, by symbol."""
        self.requests = []
        """The symbol of each request for a chart."""
        self.closing = threading.Event()

    def failure_for(self, url):
        return self.failure or FAILING.get(urlsplit(url).path.rpartition("/")[2])

    def reply(self, url):
        path, failure = unquote(urlsplit(url).path), self.failure_for(url)
        symbol = path.rpartition("/")[2]
        if "/chart/" in path:
            self.requests.append(symbol)
        if failure == "limited":
            return 429, "Too Many Requests"
        if failure == "outage":
            return 503, "<html><body>Service unavailable</body></html>"
        if failure == "maintenance":
            return 200, "<html><body>Will be right back</body></html>"
        if "/chart/" not in path:
            return 200, "crumb" if "getcrumb" in path else "{}"
        if failure == "unknown":
            error = {"code": "Not Found", "description": "No data found, symbol may be delisted"}
            return 404, json.dumps({"chart": {"result": None, "error": error}})
        closes = self.closes.get(symbol, prices(symbol, parse_qs(urlsplit(url).query)["interval"][0]))
        return 200, chart(symbol, closes[:0] if failure == "empty" else closes)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.server.failure == "silent":
            self.server.closing.wait()
            return
        status, body = self.server.reply(self.path)
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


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
        yfinance.set_tz_cache_location(stack.enter_context(tempfile.TemporaryDirectory()))
        _forget()
        yfinance.data.YfData(session=Redirected(trust_env=False))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        for clean_up in (_forget, server.shutdown, server.closing.set):
            stack.callback(clean_up)
        yield server


if __name__ == "__main__":
    del sys.argv[0]
    with loopback_yahoo():
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
