"""The address, the links and the browser's history, in real Chromium."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.browser import choose, nudge, settle, switch, visit


def parameters(url):
    return dict(parse_qsl(urlsplit(url).query))


def test_the_address_keeps_what_a_link_gave_and_a_reload_gives_the_same_view(dashboard, page):
    link = f"{dashboard}/?source=example&example=us_cpi&transform=returns+detrend&skip=8&level=0.05&seed=0&draws=0"
    visit(page, link)
    nudge(page, "(q)", "Home")
    assert parameters(page.url) == parameters(link) | {"transform": "returns+detrend", "q": "0"}
    assert "returns%2Bdetrend" in page.url
    said = page.get_by_test_id("stMain").inner_text()
    page.reload()
    settle(page)
    assert page.get_by_test_id("stMain").inner_text() == said


def test_a_new_link_holds_its_own_pages_settings_and_warns_of_a_local_address(dashboard, page):
    visit(page, f"{dashboard}/Tests?example=nile_flow&test=kpss&q=3&m=12&draws=0")
    switch(page, "Overview")
    page.get_by_role("button", name="Link").click()
    menu = page.get_by_test_id("stPopoverBody")
    expect(menu).to_contain_text("works on this computer only")
    expected = {"example": "nile_flow", "transform": "none", "q": "3", "m": "12", "draws": "0"}
    assert parameters(menu.locator("code").inner_text()) == parameters(page.url) == expected
    page.keyboard.press("Escape")
    switch(page, "Tests")
    assert parameters(page.url)["test"] == "kpss"


def test_nine_slider_moves_add_few_steps_and_each_back_changes_the_view(dashboard, page):
    visit(page, f"{dashboard}/?example=nile_minima&m=40&draws=0")
    main, steps = page.get_by_test_id("stMain"), page.evaluate("history.length")
    for m in range(41, 50):
        page.get_by_role("slider", name="(m)").press("ArrowRight")
        expect(main).to_contain_text(f"First m = {m}")
    settle(page)
    assert parameters(page.url)["m"] == "49"
    assert page.evaluate("history.length") - steps <= 3
    choose(page, "500y")
    switch(page, "Tests")
    for shown in (("500 years", "First m = 49"), ("663 years", "First m = 49"), ("663 years", "First m = 40")):
        page.go_back()
        for text in shown:
            expect(main).to_contain_text(text)
        settle(page)
    page.go_forward()
    expect(page.get_by_role("slider", name="(m)")).to_have_value("49")
