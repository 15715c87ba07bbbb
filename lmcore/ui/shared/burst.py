"""Send a quick rerun to the browser all at once, since it goes over the whole page for every piece that arrives."""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.scriptrunner import get_script_run_ctx

PATIENCE = 0.2  # Seconds. What a slower run has drawn by then is sent, and the rest follows as it is drawn.


@contextmanager
def at_once() -> Iterator[None]:
    """Hold back what is drawn inside. Streamlit has no setting for this, so a private name is used, if it exists."""
    context = get_script_run_ctx()
    if context is None or not hasattr(context, "_enqueue"):
        yield
        return
    send, lock, is_released = context._enqueue, threading.RLock(), threading.Event()
    held: deque[ForwardMsg] = deque()

    def hold(message: ForwardMsg) -> None:
        with lock:
            (send if is_released.is_set() else held.append)(message)

    def release() -> None:
        with lock:
            is_released.set()
            while held:
                send(held.popleft())

    context._enqueue = hold
    timer = threading.Timer(PATIENCE, release)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        try:
            release()
        finally:
            context._enqueue = send
