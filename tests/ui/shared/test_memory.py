"""The server's budget for memory. The tests say how much the process holds, so none needs much."""

import gc
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from streamlit.testing.v1 import AppTest

from lmcore.ui.shared import budgeted, memory
from lmcore.ui.shared.memory import GB, ServerFull
from tests.support import noise
from tests.ui.pages.test_pages import headline, opened, ran
from tests.ui.shown import page_code


@pytest.fixture
def hold(monkeypatch):
    """Sets the GB that the process seems to hold, of a budget of 3."""
    monkeypatch.setenv("LMCORE_MEMORY", "3")
    monkeypatch.setattr(memory, "PATIENCE", 0)
    monkeypatch.setattr(memory, "_promised", {})
    return lambda gigabytes: monkeypatch.setattr(memory, "used", lambda: gigabytes * GB)


def table(name, seed):
    return f"{name}.csv", "\n".join([name, *map(str, noise(200, seed=seed))]).encode(), "text/csv"


def warnings(app):
    return " ".join(element.value for element in (*app.warning, *app.error))


def test_the_budget_is_the_setting_or_else_three_quarters_of_the_lowest_limit(monkeypatch, tmp_path):
    limit = tmp_path / "limit"
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [limit, tmp_path / "absent"])
    monkeypatch.delenv("LMCORE_MEMORY", raising=False)
    limit.write_text("max\n")
    assert memory.budget() == 0.75 * psutil.virtual_memory().total
    limit.write_text("1000000000\n")
    assert memory.budget() == 750_000_000
    monkeypatch.setenv("LMCORE_MEMORY", "2.5")
    assert memory.budget() == 2_500_000_000


def test_a_job_that_does_not_fit_is_refused_with_the_figures_and_holds_up_nobody(hold):
    hold(2.6)
    with pytest.raises(ServerFull, match=r"about 0\.50 GB, and 0\.40 GB of its 3 GB"), memory.room(0.3 * GB, 0.2 * GB):
        pytest.fail("it ran")
    assert not memory.is_busy()
    with memory.room(0.3 * GB):
        assert memory.is_busy()


def test_garbage_is_collected_before_anyone_is_refused(hold, monkeypatch):
    class Cycle:
        pass

    gc.collect()
    cycle = Cycle()
    cycle.itself = cycle
    garbage = weakref.ref(cycle)
    monkeypatch.setattr(memory, "used", lambda: 3 * GB if garbage() else GB)
    del cycle
    memory.require(GB)
    assert garbage() is None


def test_a_large_job_waits_for_the_one_before_it_and_a_small_one_does_not(hold):
    hold(1)
    order = []

    def job(name, need):
        with memory.room(need):
            order.append(name)

    with ThreadPoolExecutor(2) as pool, memory.room(GB):
        pool.submit(job, "large", GB)
        while len(memory._LARGE_JOBS) < 2:
            time.sleep(0.001)
        pool.submit(job, "small", 1000).result(30)
        job("nested", GB)
    assert order == ["small", "nested", "large"]


def test_a_large_newcomer_must_leave_room_for_the_work_of_those_who_came_earlier(hold):
    hold(2.6)
    with pytest.raises(ServerFull), budgeted.room_to_analyse(200_000):
        pytest.fail("it was let in")
    with budgeted.room_to_work(200_000):
        assert memory.is_busy()


def enter(room):
    with room:
        pass


def test_a_newcomer_cannot_take_what_an_earlier_page_has_yet_to_use(hold):
    lines = b"1\n" * 2_000_000  # 0.016 GB to read, 0.5 GB for its column, and 0.44 GB of work.
    hold(1.7)
    with ThreadPoolExecutor(1) as earlier:
        earlier.submit(enter, budgeted.room_to_read(lines)).result()
        with pytest.raises(ServerFull, match=r"about 0\.96 GB, and 0\.80 GB of its 3 GB"):
            enter(budgeted.room_to_read(lines))
        enter(budgeted.room_to_work(2_000_000))
        earlier.submit(enter, budgeted.room_to_analyse(2_000_000)).result()
        hold(2.0)
        with pytest.raises(ServerFull, match=r"about 0\.96 GB, and 0\.80 GB of its 3 GB"):
            enter(budgeted.room_to_read(lines))
    with budgeted.room_to_read(lines):
        assert memory.is_busy()


def test_work_on_a_loaded_series_waits_for_a_shortage_that_passes(hold, monkeypatch):
    hold(2.9)
    monkeypatch.setattr(memory, "PATIENCE", 60)
    monkeypatch.setattr(memory.time, "sleep", lambda _: hold(2.5))
    with pytest.raises(ServerFull):
        enter(budgeted.room_to_analyse(200_000))
    with budgeted.room_to_work(2_000_000):
        assert memory.used() == 2.5 * GB


def test_an_upload_to_a_full_server_is_turned_away_and_is_taken_once_there_is_room(hold):
    hold(1)
    app = ran(opened(source="file").file_uploader[0].set_value(table("first", 1)))
    first = headline(app)
    hold(3)
    ran(app.file_uploader[0].set_value(table("second", 2)))
    assert "short of memory" in warnings(app)
    assert (app.header[0].value, headline(app)) == ("first", first)
    hold(1)
    ran(app.file_uploader[0].set_value(table("second", 2)))
    assert app.header[0].value == "second"
    assert "short of memory" not in warnings(app)


@pytest.mark.parametrize("page", ["app.py", "pages/Stability.py", "pages/Models.py", "pages/So_what.py"])
def test_a_page_without_room_says_so_and_can_be_tried_again(page, hold, monkeypatch):
    hold(1)
    app = ran(opened(source="file").file_uploader[0].set_value(table("mine", 1)))
    monkeypatch.setattr(memory, "SMALL", 1)
    hold(3)
    if page == "app.py":
        ran(app.slider("control_q").set_value(9))
    else:
        ran(app.switch_page(page))
    assert "short of memory" in warnings(app)
    assert not page_code(app)
    hold(1)
    ran(app.button("retry_memory").click())
    assert "short of memory" not in warnings(app)
    assert "import lmcore" in page_code(app)


def test_work_stops_at_its_next_step_once_the_visitor_has_left():
    def script(steps):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        from lmcore.ui.shared.waiting import progress_bar

        with progress_bar("Working") as progress:
            for step in range(10):
                progress(step / 10)
                steps.append(step)
                if step == 3:
                    get_script_run_ctx().script_requests.request_stop()

    steps = []
    ran(AppTest.from_function(script, args=(steps,), default_timeout=60))
    assert steps == [0, 1, 2, 3]


def test_visitors_who_want_one_result_share_its_computation():
    analyzer, calls, all_here = budgeted.BudgetedAnalyzer(noise(100)), [], threading.Barrier(4, timeout=30)

    def compute():
        calls.append(1)
        time.sleep(0.05)
        return object()

    def visit(_):
        all_here.wait()
        return analyzer.remember("key", compute)

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(visit, range(4)))) == len(calls) == 1
