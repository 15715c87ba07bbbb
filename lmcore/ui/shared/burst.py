"""Send a quick rerun to the browser all at once, since it goes over the whole page for every piece that arrives."""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.scriptrunner import get_script_run_ctx

from lmcore.ui.shared import painting
from lmcore.ui.shared.waiting import stop_if_unwanted

PATIENCE = 0.2  # Seconds. What a slower run has drawn by then is sent, and the rest follows as it is drawn.


@contextmanager
def at_once() -> Iterator[None]:
    """Hold back what is drawn inside. Streamlit has no setting for this, so a private name is used, if it exists."""
    context = get_script_run_ctx()
    if context is None or not hasattr(context, "_enqueue"):
        yield
        return
    send, lock = context._enqueue, threading.Lock()
    held: deque[ForwardMsg] = deque()
    is_drawn, is_released = threading.Event(), threading.Event()

    def hold(message: ForwardMsg) -> None:
        stop_if_unwanted()  # As `send` would. `st.stop` relies on that.
        painting.give_way_if_patient()
        with lock:
            (send if is_released.is_set() else held.append)(message)

    def release() -> None:
        is_drawn.wait(PATIENCE)
        with lock:
            is_released.set()
            while held:
                send(held.popleft())

    # The page's own thread cannot send once the page has called `st.stop`.
    sender = threading.Thread(target=release)
    sender.start()
    context._enqueue = hold
    try:
        yield
    finally:
        is_drawn.set()
        sender.join()
        context._enqueue = send
