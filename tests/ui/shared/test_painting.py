import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lmcore.ui.shared import painting


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    monkeypatch.setattr(painting, "MOMENT", 3600)
    monkeypatch.setattr(painting, "_deadlines", {})


def test_a_bootstrap_waits_until_the_page_is_drawn():
    with ThreadPoolExecutor(1) as pool:
        painting.begin()
        bootstrap = pool.submit(painting.give_way)
        with pytest.raises(TimeoutError):
            bootstrap.result(0.1)
        painting.end()
        bootstrap.result(30)


def test_neither_a_page_that_stopped_nor_a_slow_one_holds_it_up(monkeypatch):
    stopped = threading.Thread(target=painting.begin)
    stopped.start()
    stopped.join()
    monkeypatch.setattr(painting, "MOMENT", 0.01)
    painting.begin()
    bootstrap = threading.Thread(target=painting.give_way, daemon=True)
    bootstrap.start()
    bootstrap.join(30)
    assert not bootstrap.is_alive()
    assert stopped not in painting._deadlines
