"""Time, in Chromium, a file of two million rows on the Overview and the Models page; then five such files at once.

The yardstick is `pandas.read_csv` with dates and `analyze`, in this process. All times are by the clock.
"""

import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import lmcore
from benchmarks.peer_jobs import fractional_noise, outcome
from benchmarks.visitor import TABLES, visitor
from lmcore.sources.files.raw.limits import MAX_ROWS
from tests import browser

LMCORE = (sys.executable, "-m", "lmcore")
VISITORS, BUDGET = 5, 3
PATIENCE = 300_000  # Milliseconds.


def write_file(path):
    """Minutes, a series with long memory and three more columns: 2 million rows and nearly 100 MB, both limits."""
    dates = pd.date_range("2020-01-01", periods=MAX_ROWS, freq="min", name="Date")
    rng = np.random.default_rng(0)
    others = {name: rng.integers(low, 10 * low, MAX_ROWS) for name, low in (("A", 10**6), ("B", 10**5), ("C", 10**5))}
    pd.DataFrame({"Value": fractional_noise(MAX_ROWS, 0).round(4), **others}, dates).to_csv(path)


def yardstick(path):
    lmcore.analyze(fractional_noise(5_000, 0))
    start = time.perf_counter()
    lmcore.analyze(pd.read_csv(path, index_col=0, parse_dates=True)["Value"])
    return time.perf_counter() - start


@contextmanager
def memory_log(server):
    """A growing list of the server's resident memory in GB, read every 10 ms."""
    process, readings, is_done = psutil.Process(server.pid), [], threading.Event()

    def watch():
        while not is_done.wait(0.01):
            readings.append(process.memory_info().rss / 1e9)

    with ThreadPoolExecutor(1) as pool:
        watching = pool.submit(watch)
        try:
            yield readings
        finally:
            is_done.set()
        watching.result()


def seconds_until(page, action, *conditions):
    """The seconds from `action` until each JavaScript condition holds, in turn."""
    start, times = time.perf_counter(), []
    action()
    for condition in conditions:
        page.wait_for_function(condition, polling=100, timeout=PATIENCE)
        times.append(time.perf_counter() - start)
    return times


def count(selector, least):
    return f"document.querySelectorAll('{selector}').length >= {least}"


def says(text):
    return f"document.querySelector('[data-testid=stMain]').textContent.includes('{text}')"


def one_visitor(path):
    floor = yardstick(path)
    with browser.chromium() as chromium, browser.serve(LMCORE) as (url, server), memory_log(server) as memory:
        # Not `browser.new_page`, whose watch on requests would copy the whole upload through this process.
        page = chromium.new_page(viewport={"width": 1280, "height": 720})
        browser.visit(page, f"{url}/?source=file")
        plots, tests = seconds_until(
            page,
            lambda: page.locator("input[type=file]").set_input_files(path),
            count(".js-plotly-plot:has(.trace)", 4),
            count(".lmcore-table", TABLES),
        )
        browser.settle(page)
        link = page.get_by_test_id("stSidebar").get_by_role("link", name="Models", exact=True)
        first, ranking = seconds_until(page, link.click, says("A first model"), says("ranks first"))
        seconds_until(page, lambda: None, says("This page in Python"))
        browser.settle(page)
    print(f"The file has {path.stat().st_size / 1e6:.0f} MB. The yardstick takes {floor:.1f} s.\n")
    print("| Wait | Measured | Target |\n|---|--:|---|")
    print(f"| From the upload to the Overview's verdict and plots | {plots:.1f} s | |")
    ratio = tests / floor
    print(f"| From the upload to all its tests | {tests:.1f} s, {ratio:.2f} yardsticks | 3, {outcome(ratio <= 3)} |")
    print(f"| From the click on Models to a first model | {first:.1f} s | 15 s, {outcome(first <= 15)} |")
    print(f"| From that click to the ranking of twelve | {ranking:.1f} s | |")
    print(f"| The server's peak memory | {max(memory):.2f} GB | 1.5 GB, {outcome(max(memory) < 1.5)} |", flush=True)


def bring(url, content, all_done):
    """Upload, and stay until all have their answer. Then return whether there was room, and check that we are alive."""
    with visitor(url, "source=file") as guest:
        guest.run()
        guest.upload("long.csv", content)
        is_served = len(guest.tables()) == TABLES
        assert is_served or any("short of memory" in alert.body for alert in guest.all("alert")), "no reason was given"
        all_done.wait(PATIENCE / 1000)
        if not is_served:
            guest.upload("short.csv", b"\n".join(content.split(b"\n", 2001)[:-1]))
        guest.run("Lags allowed for (q)", slider=10)
        alerts = [alert.body for alert in guest.all("alert")]
        assert len(guest.tables()) >= TABLES, f"a session stopped working: {is_served=}, {alerts=}"
    return is_served


def many_visitors(path):
    content, all_done = path.read_bytes(), threading.Barrier(VISITORS)
    with browser.serve((*LMCORE, "--memory", str(BUDGET))) as (url, server), memory_log(server) as memory:
        with ThreadPoolExecutor(VISITORS) as pool:
            served = sum(pool.map(lambda _: bring(url, content, all_done), range(VISITORS)))
        time.sleep(70)
    print(
        f"\n{VISITORS} visitors upload it at once, with `--memory {BUDGET}`: {served} served, {VISITORS - served} told "
        f"that there is no room, and every session goes on. The peak is {max(memory):.2f} GB "
        f"({outcome(max(memory) <= BUDGET)}), and 70 s after they leave the server holds {memory[-1]:.2f} GB."
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.csv"
        write_file(path)
        one_visitor(path)
        many_visitors(path)


if __name__ == "__main__":
    main()
