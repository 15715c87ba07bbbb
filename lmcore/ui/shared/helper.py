"""A second process for a busy server, whose own threads can share only one core."""

import os
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from importlib import import_module
from typing import TypeVar

from lmcore.ui.shared import memory

T = TypeVar("T")

_IDLE = 60.0  # Seconds without work, after which the process ends. So it does not outlive a server that was killed.
_FOOTPRINT = 250_000_000  # Bytes.


class Helper:
    """It starts when first wanted, and then imports the `modules`. One thread at a time may use it."""

    def __init__(self, *modules: str) -> None:
        self._modules = modules
        self._pool: Executor | None = None
        self._started: Future[None] | None = None
        self._last_used = 0.0

    def attempt(self, work: Callable[[], T]) -> T | None:
        """The result of `work`. None asks the caller to do it: the helper is starting, has died, or has no room."""
        try:
            if self._pool is None or self._started is None or time.monotonic() - self._last_used > _IDLE:
                self._start()
            elif self._started.done():
                self._last_used = time.monotonic()
                return self._pool.submit(work).result()
        except (BrokenExecutor, OSError):
            self._pool = None
        return None

    def _start(self) -> None:
        from joblib import cpu_count
        from joblib.externals.loky import ProcessPoolExecutor  # The standard one would run the page's script again.

        if cpu_count() < 2 or memory.used() + _FOOTPRINT > memory.budget() / 2:
            return
        modules = self._modules

        def load() -> None:  # A local function travels by value, and so brings no Streamlit with it.
            for module in modules:
                import_module(module)
            if hasattr(os, "nice"):
                os.nice(10)  # Pages go first.

        self._pool = self._pool or ProcessPoolExecutor(1, timeout=_IDLE)
        self._started, self._last_used = self._pool.submit(load), time.monotonic()
