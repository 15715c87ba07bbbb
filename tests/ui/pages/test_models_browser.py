from playwright.sync_api import expect

from tests.browser import nudge, visit


def test_a_model_is_ranked_tested_and_forecast_and_the_link_reopens_it(dashboard, page):
    visit(page, f"{dashboard}/Models?example=nile_minima&model=arfima&ar_order=0")
    expect(page.get_by_role("heading", name="Estimates: ARFIMA(0,d,0)")).to_be_visible()
    expect(page.get_by_role("figure")).to_have_count(5)
    nudge(page, "Steps ahead")
    visit(page, page.url)
    expect(page.get_by_text("251 years ahead")).to_be_visible()
