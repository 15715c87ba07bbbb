"""Caches that visitors' threads can share."""

import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Any, TypeVar
from weakref import WeakValueDictionary

T = TypeVar("T")
_MISSING = object()
_PATIENCE = 0.5  # Seconds.
_LONGEST_KEPT = 200_000  # Values. Such a table takes about 10 MB, and outlives its series.


def cached_property(compute: Callable[[Any], T]) -> functools.cached_property[T]:
    """The standard one as of Python 3.12. Before that, all instances share a lock, and one slow series holds up all."""
    descriptor = functools.cached_property(compute)
    vars(descriptor)["lock"] = nullcontext()
    return descriptor


def cached_by_length(compute: Callable[..., T]) -> Callable[..., T]:
    """Keep the last two tables, as for a series and its changes, unless the length n that comes first is huge."""
    kept = functools.lru_cache(maxsize=2)(compute)

    @functools.wraps(compute)
    def table(n: int, *more: Hashable) -> T:
        return kept(n, *more) if n <= _LONGEST_KEPT else compute(n, *more)

    return table


class Recent:
    """Keeps the `size` values used last. Unlike `lru_cache`, its keys need not be the function's arguments."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.Lock()
        self._under_way: WeakValueDictionary[Hashable, threading.RLock] = WeakValueDictionary()

    def get(self, key: Hashable, compute: Callable[[], T], waiting: Callable[[], object] = lambda: None) -> T:
        """The kept value, or else a new one. Slow work holds up only those who want the same key, and they share it.

        They call `waiting` now and then, which may raise to leave. If the work fails, the next of them takes it up.
        """
        if (value := self.peek(key, _MISSING)) is not _MISSING:
            return value
        with self._lock:
            work = self._under_way.setdefault(key, threading.RLock())
        while not work.acquire(timeout=_PATIENCE):
            waiting()
        try:
            value = self.peek(key, _MISSING)
            return self.put(key, compute()) if value is _MISSING else value
        finally:
            work.release()

    def peek(self, key: Hashable, default: Any = None) -> Any:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key, default)

    def put(self, key: Hashable, value: T) -> T:
        with self._lock:
            self._values[key] = value
            while len(self._values) > self._size:
                self._values.popitem(last=False)
        return value
