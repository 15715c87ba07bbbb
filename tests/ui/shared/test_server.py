"""What the `lmcore` command adds to Streamlit's own server."""

import re
import sys
import time

import pytest
import requests

from benchmarks.visitor import TABLES, visitor
from lmcore.ui.shared import budgeted, selection, warm_up
from tests import browser
from tests.support import noise
from tests.ui.pages.test_pages import headline, opened

# The real command, but a file leaves a mark when nothing refers to it any longer.
MARKING = """
import os
from lmcore.cli import main
from lmcore.ui.shared import upload
upload._File.__del__ = lambda _: open(os.environ["MARK"], "w").close()
main()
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
        while not mark.exists():
            assert time.monotonic() < deadline, "the upload is still held"
            time.sleep(0.2)
        assert uploaded_bytes(url) == 0


def test_the_first_screen_needs_no_analysis_that_the_warm_up_has_not_made(monkeypatch):
    monkeypatch.setattr(selection._SHARED, "_values", type(selection._SHARED._values)())
    warm_up.first_screen()
    monkeypatch.setattr(budgeted.BudgetedAnalyzer, "__init__", lambda *_: pytest.fail("it was analysed again"))
    assert 0 < float(headline(opened())) < 1
