"""Caches that visitors' threads can share."""

import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Any, TypeVar

T = TypeVar("T")
_MISSING = object()


def cached_property(compute: Callable[[Any], T]) -> functools.cached_property[T]:
    """The standard one as of Python 3.12. Before that, all instances share a lock, and one slow series holds up all."""
    descriptor = functools.cached_property(compute)
    vars(descriptor)["lock"] = nullcontext()
    return descriptor


class Recent:
    """Keeps the `size` values used last. Unlike `lru_cache`, its keys need not be the function's arguments."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The kept value, or else a new one. It is computed outside the lock, so slow work holds up nobody else."""
        value = self.peek(key, _MISSING)
        return self.put(key, compute()) if value is _MISSING else value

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
