"""Every page under axe-core, from the copy that axe-playwright-python ships, on a projector and on a phone."""

from importlib.resources import files

import pytest
from playwright.sync_api import expect

from lmcore.ui.shared.shell import PAGES
from tests import browser
from tests.browser import settle, switch, visit

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
WCAG_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]


def faults(page):
    page.evaluate(AXE)
    found = page.evaluate("tags => axe.run({runOnly: tags, resultTypes: ['violations']})", WCAG_AA)["violations"]
    return [(rule["id"], node["html"][:200], node["failureSummary"]) for rule in found for node in rule["nodes"]]


def test_every_page_meets_wcag_aa(dashboard, page):
    visit(page, f"{dashboard}/Learn?example=nile_flow&draws=0")
    found = {}
    for name in PAGES:
        switch(page, name)
        found[name] = faults(page)
    assert found == {name: [] for name in PAGES}


def test_the_dark_theme(dashboard, chromium):
    page = browser.new_page(chromium, color_scheme="dark")
    visit(page, f"{dashboard}/?example=el_nino&m=300&q=-1&draws=0")  # With advice, a caution and a warning.
    assert faults(page) == []
    page.context.close()


def test_a_phone_shows_the_verdict_first_and_nothing_is_cut_off(dashboard, chromium):
    page = browser.new_page(chromium, 390, 844)
    visit(page, f"{dashboard}/?draws=0")
    expect(page.get_by_role("heading", name="Verdict:")).to_be_in_viewport(ratio=1)
    for column in page.get_by_role("columnheader", name="Reading").all():
        box = column.bounding_box()
        assert box["x"] + box["width"] <= 390
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    page.context.close()


def test_by_keyboard_alone(dashboard, page):
    def tab_to(control):
        for _ in range(80):
            page.keyboard.press("Tab")
            if control.evaluate("control => control === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {control}")

    visit(page, f"{dashboard}/?example=el_nino&draws=0")
    tab_to(page.get_by_role("slider", name="(N)"))
    page.keyboard.press("ArrowRight")
    expect(page.get_by_test_id("stMain")).to_contain_text("One value in N = 9")
    settle(page)
    tab_to(page.get_by_role("button", name="Remove it"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Seasonal cycle removed")).to_be_visible()
