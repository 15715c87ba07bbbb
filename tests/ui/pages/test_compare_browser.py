from playwright.sync_api import expect

from tests.browser import nudge, visit


def test_the_second_period_follows_its_slider(dashboard, page):
    visit(page, f"{dashboard}/Compare?example=nile_minima")
    nudge(page, "The second period starts at")
    assert "split=333" in page.url
    expect(page.get_by_role("cell", name="955 to 1284")).to_be_visible()
