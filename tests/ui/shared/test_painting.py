import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lmcore.ui.shared import bootstrapping, painting
from tests.ui.pages.test_pages import opened, ran


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    monkeypatch.setattr(painting, "MOMENT", 3600)
    monkeypatch.setattr(painting, "PATIENCE", 3600)
    monkeypatch.setattr(painting, "_pages", {})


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
    assert stopped not in painting._pages


def step(is_patient):
    painting.begin(is_patient)
    painting.give_way_if_patient()
    painting.end()


def test_a_patient_page_waits_for_one_that_is_not():
    with ThreadPoolExecutor(1) as pool:
        painting.begin()
        patient = pool.submit(step, True)
        with pytest.raises(TimeoutError):
            patient.result(0.1)
        painting.end()
        patient.result(30)


@pytest.mark.parametrize(
    ("first", "second", "patience"),
    [(False, False, 3600), (True, False, 3600), (True, True, 3600), (False, True, 0.01)],
)
def test_no_other_page_waits_nor_one_whose_patience_is_over(first, second, patience, monkeypatch):
    monkeypatch.setattr(painting, "PATIENCE", patience)
    painting.begin(first)
    other = threading.Thread(target=step, args=(second,), daemon=True)
    other.start()
    other.join(30)
    assert not other.is_alive()


def test_a_newcomer_is_patient_and_so_is_a_visitor_who_has_just_had_bootstraps(monkeypatch):
    seen = []
    monkeypatch.setattr(painting, "begin", lambda is_patient: seen.append(is_patient))
    monkeypatch.setattr(bootstrapping, "_JUST", 3600)
    for draws in ("0", "99", "99"):  # The third visitor is handed the second's.
        ran(opened(sim="arfima,n:100,seed:1", draws=draws))
    assert seen == [True, False, True, True, True, True]
