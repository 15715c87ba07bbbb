"""What the `lmcore` command adds to Streamlit's own server."""

import re
import signal
import sys
import time

import pytest
import requests

from benchmarks.visitor import TABLES, visitor
from lmcore.ui import lobby, plotly_script
from lmcore.ui.shared import budgeted, selection, warm_up
from tests import browser
from tests.support import noise
from tests.ui.pages.test_pages import headline, opened

# The real command, but a file leaves a mark when nothing refers to it any longer.
MARKING = """
import os
from lmcore.cli import main
from lmcore.ui import lobby, plotly_script
from lmcore.ui.shared import upload
upload._File.__del__ = lambda _: open(os.environ["MARK"], "w").close()
main()
"""
# The real command, but its browser is a file.
OPENING = """
import os, sys
from pathlib import Path
from streamlit import cli_util
from lmcore.cli import main
cli_util.open_browser = Path(os.environ["MARK"]).write_text
main([argument for argument in sys.argv[1:] if argument != "--no-browser"])
"""
# Streamlit's own command, for the flags that `browser.serve` gives.
STREAMLIT_RUN = """
import sys
from streamlit.web import cli
cli.main(["run", "app.py", "--server.headless=true", "--server.port", sys.argv[2]])
"""


def uploaded_bytes(url):
    with requests.Session() as http:
        http.trust_env = False
        metrics = http.get(f"{url}/_stcore/metrics", timeout=30).text
    return sum(map(int, re.findall(r'cache_type="UploadedFileManager".*} (\d+)', metrics)))


def test_under_a_prefix_a_closed_tab_frees_its_upload_though_nobody_else_comes(tmp_path):
    content, mark = "\n".join(map(str, noise(100))).encode(), tmp_path / "freed"
    settings = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "10", "MARK": str(mark)}
    with browser.serve((sys.executable, "-c", MARKING), env=settings, prefix="/class/lmcore") as (url, _):
        with visitor(url, "source=file&draws=0") as guest:
            guest.run()
            guest.upload("mine.csv", content)
            assert len(guest.tables()) == TABLES
            assert uploaded_bytes(url) == len(content)
            assert not mark.exists()
        deadline = time.monotonic() + 60
        while not mark.exists() or uploaded_bytes(url):  # Streamlit repeats its last count for a few seconds.
            assert time.monotonic() < deadline, "the upload is still held"
            time.sleep(0.2)


def test_the_first_screen_needs_no_analysis_that_the_warm_up_has_not_made(monkeypatch):
    monkeypatch.setattr(selection._SHARED, "_values", type(selection._SHARED._values)())
    warm_up.first_screen()
    monkeypatch.setattr(budgeted.BudgetedAnalyzer, "__init__", lambda *_: pytest.fail("it was analysed again"))
    assert 0 < float(headline(opened())) < 1


def test_the_command_opens_a_browser_at_its_address_and_ends_quietly_at_ctrl_c(tmp_path, capfd):
    mark = tmp_path / "address"
    started = browser.serve((sys.executable, "-c", OPENING), env={"MARK": str(mark)}, prefix="/class")
    with started as (url, server), visitor(url, "draws=0") as guest:
        guest.run()
        assert mark.read_text() == f"{url}/"
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == 0
    assert "Traceback" not in capfd.readouterr().err


def test_the_first_page_brings_each_script_of_the_first_screen_and_browsers_keep_plotly(dashboard, page):
    browser.visit(page, f"{dashboard}/?draws=0")
    named = page.locator("head > script[async]").evaluate_all("scripts => scripts.map(script => script.src)")
    assert [re.search(r"/(\w+)[.-][^/]*$", script)[1] for script in named] == [*lobby.ELEMENTS, "plotly"]
    loaded = page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert [script for script in loaded if "plotly" in script.lower()] == [f"{dashboard}/{plotly_script.ROUTE}"]
    assert "immutable" in page.request.get(named[-1]).headers["cache-control"]


def test_streamlit_s_own_command_draws_the_charts_too(page, tmp_path):
    with browser.serve((sys.executable, "-c", STREAMLIT_RUN), env={"TMPDIR": str(tmp_path)}) as (url, _):
        browser.visit(page, f"{url}/?example=nile_minima&draws=0")
        assert page.locator(".js-plotly-plot:has(.trace)").count() == 5
