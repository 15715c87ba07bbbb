"""Long work on a page: its progress bar, and the points at which it can be abandoned."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from lmcore.core.numeric import Progress

MOMENT = 0.45  # Seconds.


def has_page() -> bool:
    """False where a download is made, and before the first visitor comes."""
    return get_script_run_ctx(suppress_warning=True) is not None


def stop_if_unwanted() -> None:
    """Abandon the page if its visitor has left or has changed something. Streamlit checks at each read of the state."""
    if has_page():
        st.session_state.get("page")


def spinner(label: str) -> AbstractContextManager[object]:
    return st.spinner(label) if has_page() else nullcontext()


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar that appears once the work has taken a moment, and goes when it ends. It abandons unwanted work.

    Each update makes the browser redraw, so they are few.
    """
    slot, shown = st.empty(), time.monotonic()

    def update(done: float) -> None:
        nonlocal shown
        stop_if_unwanted()
        if time.monotonic() - shown > MOMENT:
            slot.progress(min(float(done), 1.0), label)
            shown = time.monotonic()

    yield update
    slot.empty()
