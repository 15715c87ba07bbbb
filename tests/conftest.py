import os
import sys

# The tests run side by side, so each keeps to one thread. This must precede the import of NumPy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from tests import browser

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("repeatable")


@pytest.fixture(autouse=True)
def _keep_main(monkeypatch):
    """AppTest leaves its page as `__main__`, which a process spawned by a later test would then run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture(scope="session")
def dashboard():
    """The address of a running dashboard."""
    with browser.serve() as (url, _):
        yield url


@pytest.fixture(scope="module")
def chromium():
    """One for each test file, because Playwright holds the thread's event loop, which Dask needs too."""
    with browser.chromium() as instance:
        yield instance


@pytest.fixture
def page(chromium):
    """A fresh visitor at 1280 x 720, whose browser must ask for nothing beyond loopback."""
    visitor = browser.new_page(chromium)
    yield visitor
    visitor.context.close()
    assert not visitor.outside_requests
