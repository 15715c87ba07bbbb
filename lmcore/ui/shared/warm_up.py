"""Compute the first screen while the browser is still starting."""

import gc
import threading
import time

from streamlit import runtime

from lmcore.catalog import Settings
from lmcore.report import pictures
from lmcore.report.naming import default_name
from lmcore.sources.choice import from_example
from lmcore.ui.shared import source
from lmcore.ui.shared.selection import Selection
from lmcore.ui.shared.view import View


def start() -> None:
    _WORKER.start()


def wait() -> None:
    """Pages wait, since two threads that import one of SciPy's parts at once can each find it half made."""
    if _WORKER.is_alive():
        _WORKER.join()


def first_screen() -> None:
    """Fill the caches that visitors share, and have Plotly load what it loads for its first figures."""
    example = from_example(source.EXAMPLE.default)
    steps, start = example.preselection
    chosen = Selection(example, start, "", steps, default_name(example))
    view = View(chosen, chosen.analyzer(), Settings())
    view.price_lines()
    for picture in pictures.three_views(view.first_analysis(), 200):
        if picture.figure:
            picture.figure.to_json()


def _work() -> None:
    # The browser is opened only when the server listens, so that comes first.
    while not runtime.exists() or runtime.get_instance().state is runtime.RuntimeState.INITIAL:
        time.sleep(0.02)
    first_screen()
    gc.freeze()  # What was loaded meanwhile stays for good too.


_WORKER = threading.Thread(target=_work, name="warm-up", daemon=True)
