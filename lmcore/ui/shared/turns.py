"""A first-come queue for visitors' threads. A plain lock serves its waiters in any order, and can starve one."""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


@dataclass(eq=False)
class _Ticket:
    request: Hashable
    called: threading.Event = field(default_factory=threading.Event)


class Turns:
    def __init__(self, patience: float = 1.0) -> None:
        self._patience = patience
        self._line: list[_Ticket] = []
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._line)

    @contextmanager
    def take(self, waiting: Callable[[], object], request: Hashable = None) -> Iterator[None]:
        """Wait for all who came earlier. `waiting` is called every `patience` seconds, and may raise to leave.

        Whoever repeats an earlier `request` stands right behind it, since that work will then be done.
        """
        ticket = _Ticket(request)
        with self._lock:
            alike = [place for place, other in enumerate(self._line) if request and other.request == request]
            self._line.insert(alike[-1] + 1 if alike else len(self._line), ticket)
            self._line[0].called.set()
        try:
            while not ticket.called.wait(self._patience):
                waiting()
            yield
        finally:
            with self._lock:
                self._line.remove(ticket)
                if self._line:
                    self._line[0].called.set()
