"""The second process, which takes a crowd's bootstraps."""

import os
import time

import psutil
import pytest

import lmcore
from lmcore.analysis import Analyzer
from lmcore.catalog import Settings
from lmcore.ui.shared import bootstrapping, memory
from lmcore.ui.shared.helper import Helper


@pytest.fixture
def helper(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    monkeypatch.setenv("LMCORE_MEMORY", "1000")
    helper = Helper("lmcore.analysis")
    yield helper
    if helper._pool:
        helper._pool.shutdown()


def process_of(helper):
    deadline = time.monotonic() + 120
    while (number := helper.attempt(os.getpid)) is None:
        assert time.monotonic() < deadline, "it did not start"
        time.sleep(0.05)
    return psutil.Process(number)


def test_it_gives_the_p_values_of_the_library(helper, monkeypatch):
    x, settings = lmcore.example("nile_minima"), Settings(m=40, draws=99, seed=5)
    expected, analyzer = lmcore.analyze(x, m=40, draws=99, seed=5), Analyzer(x)
    process_of(helper)
    monkeypatch.setattr(bootstrapping, "_HELPER", helper)
    monkeypatch.setattr(bootstrapping, "CROWD", 1)
    monkeypatch.setattr("lmcore.analysis.calibrate", None)  # So this process cannot have done the work.
    found = bootstrapping.in_turn(analyzer, analyzer.run(settings, simulate=False), lambda _: None)
    assert found.results["lo"].calibrated_pvalue is not None
    assert found.to_json() == expected.to_json()


def test_the_caller_works_while_it_starts_and_when_it_has_died(helper):
    assert helper.attempt(os.getpid) is None
    first = process_of(helper)
    assert first.pid != os.getpid()
    first.kill()
    assert process_of(helper).pid != first.pid


def test_it_counts_towards_the_budget_and_is_not_started_where_memory_is_short(helper, monkeypatch):
    monkeypatch.setenv("LMCORE_MEMORY", "0.5")
    assert helper.attempt(os.getpid) is None
    assert helper._pool is None
    monkeypatch.setenv("LMCORE_MEMORY", "1000")
    size = process_of(helper).memory_info().rss
    assert memory.used() - psutil.Process().memory_info().rss > 0.9 * size
