import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser import settle, visit


def test_a_tab_survives_a_reload_and_the_differences_download_with_their_dates(dashboard, page):
    visit(page, f"{dashboard}/Scaling?example=sp500&transform=returns&difference_order=0.4")
    # The chart's frame, which is as large. Chromium rounds the frame's edge, and would count that against the chart.
    frames = page.get_by_test_id("stElementContainer").filter(has=page.get_by_role("figure"))
    expect(frames.first).to_be_in_viewport(ratio=1)
    assert frames.first.bounding_box() == page.get_by_role("figure").first.bounding_box()
    page.get_by_role("tab", name="Fractional differencing").click()
    settle(page)
    visit(page, page.url)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the result").click()
    table = pd.read_csv(download.value.path(), index_col="date")
    assert table.iloc[:, 0]["2018-12-31"] == pytest.approx(0.022708849)
