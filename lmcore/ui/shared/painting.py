"""Which pages are being drawn, so that bootstraps can stand aside. All threads share one interpreter."""

import threading
import time

from lmcore.ui.shared.waiting import MOMENT

_GLANCE = 0.005  # Seconds.

_deadlines: dict[threading.Thread, float] = {}


def begin() -> None:
    """This thread's page goes first until it ends, but only for a moment: a slower one is long work itself."""
    for thread in _deadlines.copy():
        if not _is_painting(thread):
            _deadlines.pop(thread, None)
    _deadlines[threading.current_thread()] = time.monotonic() + MOMENT


def end() -> None:
    _deadlines.pop(threading.current_thread(), None)


def give_way() -> None:
    """Wait for the pages that are being drawn now. Later ones do not prolong the wait."""
    for thread in _deadlines.copy():
        while _is_painting(thread):
            time.sleep(_GLANCE)


def _is_painting(thread: threading.Thread) -> bool:
    return thread.is_alive() and time.monotonic() < _deadlines.get(thread, 0)
