"""What only a browser shows of the Replicate section: progress, Stop and the download."""

import pandas as pd
from playwright.sync_api import expect

from tests.browser import settle, visit


def test_a_run_can_be_stopped_and_a_finished_one_downloaded(page, dashboard):
    visit(page, f"{dashboard}/Lab?lab_section=replicate&paper=lavancier")
    page.get_by_role("button", name="Rerun the tables").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_role("button", name="Rerun the tables")).to_be_visible()
    page.get_by_test_id("stSidebar").get_by_text("Boutahar (2009)").click()
    settle(page)
    page.get_by_role("button", name="Rerun the tables").click()
    expect(page.get_by_text("cells agree with the paper")).to_be_in_viewport()
    page.get_by_role("tab", name="All cells").click()
    page.get_by_role("radio", name="2", exact=True).click()
    settle(page)
    expect(page.get_by_text("half level")).to_have_count(0)
    expect(page.get_by_text("exchanged rules:")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Every cell as CSV").click()
    assert len(pd.read_csv(download.value.path())) == 423
