"""A first-come queue for visitors' threads. A plain lock serves its waiters in any order, and can starve one."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Turns:
    def __init__(self, patience: float = 2.0) -> None:
        self._patience = patience
        self._line: deque[object] = deque()
        self._changed = threading.Condition()

    @contextmanager
    def take(self, waiting: Callable[[], object]) -> Iterator[None]:
        """Wait for all who came earlier. `waiting` is called every `patience` seconds, and may raise to leave."""
        ticket = object()
        try:
            with self._changed:
                self._line.append(ticket)
            while not self._is_first(ticket):
                waiting()
            yield
        finally:
            with self._changed:
                self._line.remove(ticket)
                self._changed.notify_all()

    def _is_first(self, ticket: object) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: self._line[0] is ticket, self._patience)
