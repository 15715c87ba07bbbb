import pandas as pd
from playwright.sync_api import expect

from tests.browser import settle, visit


def test_a_screen_downloads_and_a_click_on_a_row_opens_it(dashboard, page):
    visit(page, f"{dashboard}/Compare?view=screen&examples=nile_flow,nile_minima")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert pd.read_csv(download.value.path()).set_index("series").verdict["Nile minima"] == "long_memory"
    name = page.locator(".ytick", has_text="Nile minima").bounding_box()
    page.mouse.move(x := name["x"] + name["width"] + 60, y := name["y"] + name["height"] / 2, steps=3)
    expect(page.locator(".hoverlayer")).to_contain_text("d = 0.41")
    page.mouse.click(x, y)
    expect(page).to_have_title("Overview · lmcore")
    expect(page.get_by_role("heading", name="Nile minima", exact=True)).to_be_visible()


def test_two_actions_lead_from_dax_to_its_sentence(dashboard, page):
    visit(page, f"{dashboard}/?draws=0")
    page.get_by_text("Ticker", exact=True).click()
    settle(page)
    box = page.get_by_role("textbox", name="Name or ticker")
    box.fill("DAX")
    box.press("Enter")
    expect(page.get_by_role("heading", name="DAX volatility", exact=True)).to_be_visible()
    expect(page.get_by_text("Its look-alike is a fast and a slow").first).to_be_in_viewport()
    expect(page.get_by_role("radio", name="Range volatility")).to_be_checked()
