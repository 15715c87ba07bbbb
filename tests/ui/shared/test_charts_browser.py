"""The dashboard's own charts, which stand in for Streamlit's."""

from playwright.sync_api import expect

from tests import browser


def test_a_chart_changes_in_place_follows_the_window_and_saves_its_image(dashboard, page, tmp_path):
    browser.visit(page, f"{dashboard}/?example=nile_minima&m=40&draws=0")
    chart = page.get_by_role("figure", name="Periodogram")
    drawing = chart.locator("svg.main-svg").first.element_handle()
    browser.nudge(page, "Frequencies used (m)", times=3)
    expect(chart).to_contain_text("First m = 43")
    assert drawing.evaluate("svg => svg.isConnected")
    narrow = drawing.bounding_box()["width"]
    page.set_viewport_size({"width": 1600, "height": 720})
    page.wait_for_function("([svg, narrow]) => svg.clientWidth > narrow + 50", arg=[drawing, narrow])
    browser.settle(page)
    chart.hover()
    image = browser.download(page, chart.locator(".modebar-btn"), tmp_path)
    assert (image.name.lower(), image.read_bytes()[:4]) == ("periodogram.png", b"\x89PNG")


def test_a_chart_takes_the_colours_of_a_new_theme(dashboard, page):
    browser.visit(page, f"{dashboard}/?example=nile_minima&draws=0")
    drawing = page.get_by_role("figure", name="Periodogram").locator("svg.main-svg").first
    expect(drawing).to_have_css("background-color", "rgb(255, 255, 255)")
    page.emulate_media(color_scheme="dark")
    app = page.get_by_test_id("stApp")
    expect(app).not_to_have_css("background-color", "rgb(255, 255, 255)")
    expect(drawing).to_have_css("background-color", app.evaluate("app => getComputedStyle(app).backgroundColor"))
