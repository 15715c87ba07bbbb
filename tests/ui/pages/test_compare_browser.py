import pandas as pd
from playwright.sync_api import expect

from tests.browser import nudge, settle, visit


def test_two_periods_are_compared_and_many_series_downloaded(dashboard, page):
    visit(page, f"{dashboard}/Compare?example=nile_minima")
    nudge(page, "The second period starts at")
    assert "split=333" in page.url
    expect(page.get_by_text("Apparent d: 955 to 1284")).to_be_visible()
    page.get_by_text("Many series", exact=True).click()
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert pd.read_csv(download.value.path()).set_index("series").verdict["Nile minima"] == "long_memory"
