"""What the `lmcore` command adds to Streamlit's own server."""

import re
import time

import pytest
import requests

from benchmarks.visitor import TABLES, visitor
from lmcore.ui.shared import budgeted, selection, warm_up
from tests import browser
from tests.support import noise
from tests.ui.pages.test_pages import headline, opened


def uploaded_bytes(url):
    with requests.Session() as http:
        http.trust_env = False
        metrics = http.get(f"{url}/_stcore/metrics", timeout=30).text
    return sum(map(int, re.findall(r'cache_type="UploadedFileManager".*} (\d+)', metrics)))


def test_under_a_prefix_a_closed_tab_frees_its_upload_though_nobody_else_comes():
    content = "\n".join(map(str, noise(100))).encode()
    brief = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "6"}
    with browser.serve(env=brief, prefix="/class/lmcore") as (url, _):
        with visitor(url, "source=file&draws=0") as guest:
            guest.run()
            guest.upload("mine.csv", content)
            assert len(guest.all("table")) == TABLES
            assert uploaded_bytes(url) == len(content)
        deadline = time.monotonic() + 60
        while uploaded_bytes(url):
            assert time.monotonic() < deadline, "the upload is still held"
            time.sleep(0.2)


def test_the_first_screen_needs_no_analysis_that_the_warm_up_has_not_made(monkeypatch):
    monkeypatch.setattr(selection._SHARED, "_values", type(selection._SHARED._values)())
    warm_up.first_screen()
    monkeypatch.setattr(budgeted.BudgetedAnalyzer, "__init__", lambda *_: pytest.fail("it was analysed again"))
    assert 0 < float(headline(opened())) < 1
