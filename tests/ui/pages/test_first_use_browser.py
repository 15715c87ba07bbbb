"""First visits, in real Chromium at 1280 x 720."""

import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import lmcore
from tests.browser import choose, download, nudge, settle, switch, type_in, upload, visit

MEMORY = np.round(50 + lmcore.simulate("arfima", n=2000, seed=0, d=0.35), 4)


def main(page):
    return page.get_by_test_id("stMain")


def headline(page):
    return page.get_by_test_id("stMetricValue").first


def row(page, title):
    return page.get_by_role("row").filter(has_text=title).first


def assert_first_screen(page):
    """The title, the verdict, d, the steps, four plots and the three lines under them are wholly in view."""
    parts = [
        main(page).get_by_role("heading").first,
        page.get_by_role("heading", name="Verdict:"),
        page.get_by_test_id("stMetric"),
        page.get_by_role("button", name="Add a step"),
        page.locator(".js-plotly-plot").first,
    ]
    columns = main(page).get_by_test_id("stColumn")
    expect(columns.locator(".js-plotly-plot")).to_have_count(3)
    for part in [*parts, *(column.get_by_test_id("stMarkdown").last for column in columns.all())]:
        box = part.bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] <= 720, part
    assert main(page).evaluate("main => main.scrollTop") == 0


def european_spreadsheet():
    """Semicolons, decimal commas, day-first dates, a title, a Western code page and three gaps."""
    cells = [f"{value:.4f}".replace(".", ",") for value in MEMORY]
    for position in (900, 500, 100):
        cells.insert(position, "")
    dates = pd.date_range("2010-01-01", periods=len(cells)).strftime("%d.%m.%Y")
    return "\r\n".join(["Pegel Köln;", "Datum;Höhe", *map(";".join, zip(dates, cells, strict=True))]).encode("cp1252")


def test_the_first_screen_holds_the_answer_and_the_plots(dashboard, page):
    visit(page, f"{dashboard}/?draws=0")
    assert_first_screen(page)
    choose(page, "Prices")
    expect(main(page)).to_contain_text("Verdict: Random walk")
    assert_first_screen(page)
    page.get_by_role("combobox", name="Example").click()
    page.get_by_role("option", name="El Niño").click()
    expect(page.get_by_role("button", name="Remove it")).to_be_in_viewport()
    settle(page)
    assert_first_screen(page)


def test_each_slider_changes_a_chart_in_view(dashboard, page):
    visit(page, f"{dashboard}/?example=nile_minima&m=40&q=7&draws=0")
    for label, place, text in (("(N)", 0, "N = 9"), ("(m)", 1, "m = 41"), ("(q)", 2, "q = 8")):
        nudge(page, label)
        expect(page.locator(".js-plotly-plot").nth(place)).to_contain_text(text)
    expect(row(page, "Exact local Whittle")).to_contain_text(re.compile(r"m\s=\s41"))
    expect(row(page, "KPSS")).to_contain_text(re.compile(r"q\s=\s8"))
    assert page.get_by_test_id("stSidebarContent").evaluate("bar => bar.scrollTop") == 0
    assert_first_screen(page)


def test_from_a_name_to_the_sentence_in_two_actions(dashboard, page):
    visit(page, f"{dashboard}/?draws=0")
    choose(page, "Ticker")
    type_in(page, "Name or ticker", "DAX")
    expect(main(page).get_by_role("heading", name="DAX volatility")).to_be_visible()
    # The loopback prices are a random walk whose volatility has long memory.
    for line in (r"volatility (probably )?has long memory", r"Returns: (almost )?no memory"):
        expect(main(page)).to_contain_text(re.compile(line))
    expect(page.get_by_role("radio", name="Range volatility")).to_be_checked()
    assert "ticker=%5EGDAXI" in page.url
    assert_first_screen(page)


def test_a_european_spreadsheet_gets_a_verdict_and_a_report(dashboard, page, tmp_path):
    visit(page, f"{dashboard}/?source=file&draws=0")
    upload(page, "pegel.csv", european_spreadsheet())
    expect(main(page)).to_contain_text("Verdict: Long memory")
    expect(headline(page)).to_contain_text(f"{lmcore.exact_local_whittle(MEMORY).d:.2f}")
    assert_first_screen(page)
    page.get_by_role("button", name="Link").click()
    expect(page.get_by_text("Uploaded data never goes into a link")).to_be_visible()
    assert "pegel" not in page.url
    page.keyboard.press("Escape")
    switch(page, "Real or spurious?")
    caption = main(page).get_by_text(re.compile("^d (stays|drops|rises)")).inner_text()
    report = download(page, page.get_by_role("button", name="Report"), tmp_path)
    assert report.name == "höhe-real-or-spurious-report.html"
    page.goto(report.as_uri())
    # The page's five, the Overview's five with the rivals, the p-values, So what?'s three and Stability's one.
    expect(page.locator(".js-plotly-plot")).to_have_count(5 + 5 + 1 + 3 + 1)
    for text in ("Höhe", "pegel.csv", "Long memory", "ropped", caption):
        expect(page.locator("body")).to_contain_text(text)


def test_a_chart_is_saved_as_an_image_and_as_numbers(dashboard, page, tmp_path):
    visit(page, f"{dashboard}/?example=nile_flow&draws=0")
    chart = page.locator(".js-plotly-plot").first
    chart.hover()
    assert download(page, chart.locator(".modebar-btn"), tmp_path).read_bytes().startswith(b"\x89PNG")
    table = pd.read_csv(download(page, page.get_by_role("button", name="CSV").first, tmp_path))
    assert table.y[:100].tolist() == lmcore.example("nile_flow").tolist()


def test_every_mistake_gets_a_sentence(dashboard, page):
    alerts = page.get_by_test_id("stAlert")
    visit(page, f"{dashboard}/?example=nile_minima&m=lots&draws=0")
    expect(alerts).to_contain_text(["is not valid, so the default is used"])
    type_in(page, "From", "1990")
    expect(alerts).to_contain_text(["No values lie in that date range. The series runs from 622 to 1284."])
    type_in(page, "From", "")

    choose(page, "Ticker")
    type_in(page, "Name or ticker", "OFFLINE")
    expect(alerts).to_contain_text(["upload"], ignore_case=True)
    expect(main(page).get_by_role("heading", name="Nile minima")).to_be_visible()

    choose(page, "File")
    upload(page, "photo.csv", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    expect(main(page)).to_contain_text("The file was not read, so the page still shows Nile minima.")
    expect(main(page).get_by_role("heading", name="Nile minima")).to_be_visible()
    upload(page, "twelve.csv", "\n".join(map(str, MEMORY[:12])).encode())
    expect(alerts).to_contain_text(["at least 32 values, and the series has 12"])
    upload(page, "columns.csv", "\n".join(["level,gauge", *(f"{value},7" for value in MEMORY)]).encode())
    page.get_by_role("combobox", name="Column").first.click()
    page.get_by_role("option", name="gauge").click()
    expect(alerts).to_contain_text(["constant"])
