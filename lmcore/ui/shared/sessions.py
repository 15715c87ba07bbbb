"""Free what closed tabs and finished work held. Streamlit would keep a tab's until other visitors came and went."""

import threading
import time

from streamlit import config, runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state import SessionState

from lmcore.ui.shared import memory

_ROUND = 2.0  # Seconds.
_SHORT_GRACE = 10.0  # Seconds for a lost connection to come back, when memory is scarce.
_SCARCE = 0.5  # Of the budget.
_GROWTH = 100_000_000  # Bytes. A collection stops all pages for a moment, which less is not worth.

_last_seen: dict[str, tuple[float, SessionState]] = {}


def enrol() -> None:
    """Have the present visitor's session watched."""
    if (context := get_script_run_ctx()) and _WATCHER.is_alive():
        _last_seen[context.session_id] = time.monotonic(), context.session_state._state


def start_watching() -> None:
    _WATCHER.start()


def drop_upload(file_id: str) -> None:
    """Take a file out of Streamlit's own store, which keeps it for as long as the session lasts."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)  # type: ignore[attr-defined]


def _watch() -> None:
    level, is_due = memory.used(), False
    while True:
        time.sleep(_ROUND)
        if (is_due or memory.used() > level + _GROWTH) and not memory.is_busy():
            before = memory.used()
            memory.give_back()
            level = memory.used()
            # A job that outlives its visitor frees its memory later, so go on for as long as that brings anything.
            is_due = level < before - memory.SMALL
        is_due |= close_absent(time.monotonic())


def close_absent(now: float) -> bool:
    """Close the sessions whose browser has been gone for too long. Returns whether there were any."""
    # Past Streamlit's own time limit a session can no longer be closed, though it is still held.
    grace = config.get_option("server.disconnectedSessionTTL") / 2
    if memory.used() > _SCARCE * memory.budget():
        grace = min(grace, _SHORT_GRACE)
    has_closed = False
    for session, (seen, state) in _last_seen.copy().items():
        server = runtime.get_instance()
        if server.is_active_session(session):
            _last_seen[session] = now, state
        elif now - seen > grace:
            del _last_seen[session]
            server.stopped.get_loop().call_soon_threadsafe(_close, session, state)  # type: ignore[attr-defined]
            has_closed = True
    return has_closed


def _close(session: str, state: SessionState) -> None:
    runtime.get_instance().close_session(session)
    # Streamlit's loop holds on to the last session that it served, so that is emptied too, with its widgets' callbacks.
    SessionState.__init__(state)


_WATCHER = threading.Thread(target=_watch, name="closed tabs", daemon=True)
