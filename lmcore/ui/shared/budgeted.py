"""What reading and analysing cost in memory, and an analyzer that keeps to the server's budget."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import TypeVar

import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.sources.files.raw.archive import GZIP
from lmcore.sources.files.raw.limits import MAX_ROWS, MAX_WORKBOOK_MEMORY
from lmcore.sources.files.raw.source import is_workbook
from lmcore.ui.shared import memory, painting, state, waiting

T = TypeVar("T")

# Bytes for each value, rounded up from the peaks of resident memory that two million values cause.
_KEPT = 250  # The series, its transforms and its verdict.
_KEPT_BY_TESTS = 100  # The part of that which comes after the verdict.
_WORK = 220  # The hungriest single job of any page.
# Bytes for each byte of a file.
_KEPT_OF_TEXT = 4
_KEPT_OF_PACKED = 30  # Workbooks, archives and Parquet, whose rows cannot be counted beforehand.


def room_to_read(content: bytes | str) -> AbstractContextManager[None]:
    """Room for a file and for the analysis of one column, without which reading it would be of no use."""
    memory.require(len(content))
    if isinstance(content, str):
        return _room_to_keep(_KEPT_OF_TEXT * len(content))
    if is_workbook(content) or content.startswith((GZIP, b"PAR1")):
        return _room_to_keep(min(_KEPT_OF_PACKED * len(content), MAX_WORKBOOK_MEMORY))
    column = _KEPT * min(content.count(b"\n"), MAX_ROWS)
    return _room_to_keep(_KEPT_OF_TEXT * len(content) + column, column)


def room_to_analyse(n: int) -> AbstractContextManager[None]:
    return _room_to_keep(_KEPT * n, _KEPT_BY_TESTS * n)


def _room_to_keep(kept: int, later: int = 0) -> AbstractContextManager[None]:
    """A large newcomer must leave room for work on the longest series, so that it stops nobody who came earlier."""
    return memory.room(_WORK * MAX_ROWS if kept >= memory.SMALL else 0, kept, later)


@contextmanager
def room_to_work(n: int) -> Iterator[None]:
    """Room for one job on n values that are loaded already. If there is none, the page says so and ends here."""
    waiting.stop_if_unwanted()
    with ExitStack() as stack:
        try:
            stack.enter_context(memory.room(_WORK * n))
        except memory.ServerFull as error:
            if not waiting.has_page():
                raise
            state.notice(error)
            offer_retry()
            st.stop()
        yield


def offer_retry() -> None:
    st.button("Try again", "retry_memory", icon=":material/refresh:")


class BudgetedAnalyzer(Analyzer):
    """Each new result waits for its room, and is not begun for a visitor who no longer wants it."""

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        if (known := self.recall(key)) is not None:
            return known
        painting.give_way_if_patient()
        with room_to_work(self.sample.n):
            return self._recent.get(key, compute, waiting.stop_if_unwanted)
