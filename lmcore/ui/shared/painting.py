"""Who goes first, since all threads share one interpreter.

Bootstraps stand aside for every page that is being drawn. A patient page, which is that of a newcomer or of a visitor
who has just had bootstraps, stands aside for the other pages. So a crowd slows mostly itself.
"""

import threading
import time
from typing import NamedTuple

from lmcore.ui.shared.waiting import MOMENT

PATIENCE = 2.0  # Seconds: the moment of a patient page.
_GLANCE = 0.01  # Seconds.


class _Page(NamedTuple):
    deadline: float
    is_patient: bool


_pages: dict[threading.Thread, _Page] = {}


def begin(is_patient: bool = False) -> None:
    """This thread's page has its place until it ends, but only for a moment: a slower one is long work itself."""
    for thread in _pages.copy():
        if not _is_painting(thread):
            _pages.pop(thread, None)
    _pages[threading.current_thread()] = _Page(time.monotonic() + (PATIENCE if is_patient else MOMENT), is_patient)
    give_way_if_patient()


def end() -> None:
    _pages.pop(threading.current_thread(), None)


def give_way() -> None:
    """Wait for the pages that are being drawn now. Later ones do not prolong the wait."""
    for thread in _pages.copy():
        while _is_painting(thread):
            time.sleep(_GLANCE)


def give_way_if_patient() -> None:
    """Called before each control, chart, table and new result. A page waits no longer than its own moment lasts."""
    own = threading.current_thread()
    if (page := _pages.get(own)) and page.is_patient:
        while _is_painting(own) and _is_any_in_a_hurry():
            time.sleep(_GLANCE)


def _is_any_in_a_hurry() -> bool:
    return any(not page.is_patient and _is_painting(thread) for thread, page in _pages.copy().items())


def _is_painting(thread: threading.Thread) -> bool:
    page = _pages.get(thread)
    return page is not None and thread.is_alive() and time.monotonic() < page.deadline
