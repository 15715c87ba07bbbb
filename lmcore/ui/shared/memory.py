"""The whole server's budget for memory.

Large jobs run one at a time, and each starts only if what it will need fits beside what the process holds now. A
newcomer must also leave what has been promised to the pages that were let in before it.
"""

import ctypes
import gc
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import pyarrow

from lmcore.core.errors import InputError
from lmcore.ui.shared import waiting
from lmcore.ui.shared.turns import Turns

SETTING = "LMCORE_MEMORY"
"""The environment variable that holds the budget, in GB."""
GB = 10**9
SMALL = 25_000_000  # Bytes. A job that needs less takes a moment, and does not queue.
PATIENCE = 10.0  # Seconds. An upload that is arriving, or a page that is being drawn, takes memory only for a while.
_DEFAULT_SHARE = 0.75
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")

_LARGE_JOBS = Turns()
_thread = threading.local()
_promised: dict[threading.Thread, float] = {}


class ServerFull(InputError):
    """The job does not fit in the budget now. It may later, so this is never kept as its result."""


def budget() -> float:
    """In bytes. Unless it is set, a share of the machine's memory or of its container's."""
    if text := os.environ.get(SETTING):
        return float(text) * GB
    limits = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return _DEFAULT_SHARE * min(limits)


def used() -> int:
    """By the server and the processes that work for it, but not by a browser that it has opened."""
    server = psutil.Process()
    total = server.memory_info().rss
    for child in server.children():
        with suppress(psutil.Error):  # It has ended meanwhile.
            total += child.memory_info().rss if child.exe() == server.exe() else 0
    return total


def is_busy() -> bool:
    """Whether a large job is running."""
    return bool(_LARGE_JOBS)


def give_back() -> None:
    """Return freed memory to the system. Arrow and glibc would each keep it for their own later use."""
    gc.collect()
    pyarrow.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def _free(wanted: float) -> float:
    """What is left of the budget, after a collection if it would be less than `wanted`."""
    if (free := budget() - used()) >= wanted:
        return free
    give_back()
    return budget() - used()


def require(need: float, reserved: float = 0) -> None:
    """Refuse unless `need` more bytes fit."""
    if (free := _free(need + reserved) - reserved) < need:
        raise ServerFull(
            f"The server is short of memory: this needs about {need / GB:.2f} GB, and {max(free, 0) / GB:.2f} GB of "
            f"its {budget() / GB:.3g} GB is free. Try again when other visitors have closed their tabs, or use a "
            "shorter series. Whoever runs the server can allow more with --memory."
        )


@contextmanager
def room(work: float, kept: float = 0, later: float = 0) -> Iterator[None]:
    """Wait for a turn, for a job that needs `work` bytes while it runs and keeps `kept` more. Or raise ServerFull.

    Of `kept`, the page takes `later` bytes only after the job. They are promised to it until its thread ends.
    A job within a job has its room already.
    """
    if work + kept < SMALL or getattr(_thread, "has_room", False):
        yield
        return

    def wait() -> None:
        waiting.stop_if_unwanted()
        if kept:
            require(kept)  # A hopeless wait would hold an upload for nothing.

    with ExitStack() as turn:
        with waiting.spinner("Waiting for other work on long series"):
            turn.enter_context(_LARGE_JOBS.take(wait))
            if kept:
                _let_in(work + kept, later)
            else:
                _require_patiently(work)
        _thread.has_room = True
        try:
            yield
        finally:
            _thread.has_room = False


def _let_in(need: float, later: float) -> None:
    own = threading.current_thread()
    for page in [page for page in _promised if page is own or not page.is_alive()]:
        del _promised[page]
    require(need, sum(_promised.values()))
    _promised[own] = later


def _require_patiently(need: float) -> None:
    deadline = time.monotonic() + PATIENCE
    while _free(need) < need and time.monotonic() < deadline:
        waiting.stop_if_unwanted()
        time.sleep(1)
    require(need)
