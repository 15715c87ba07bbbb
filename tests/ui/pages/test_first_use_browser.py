"""Five first visits, in real Chromium."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import lmcore
from lmcore.ui.shared.shell import PAGES
from tests import browser
from tests.browser import nudge, settle, switch, visit

MEMORY = np.round(50 + lmcore.simulate("arfima", n=2000, seed=0, d=0.35), 3)


def main(page):
    return page.get_by_test_id("stMain")


def headline(page):
    return page.get_by_test_id("stMetricValue").first


def row(page, title):
    return page.get_by_role("row").filter(has_text=title).first


def choose(page, source):
    page.get_by_role("radio", name=source, exact=True).click()
    settle(page)


def type_in(page, label, text):
    page.get_by_role("textbox", name=label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def upload(page, name, data):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})
    expect(page.get_by_test_id("stSidebar")).to_contain_text(name[:5])
    settle(page)


def european_spreadsheet():
    """Semicolons, decimal commas, day-first dates, a title, a Western code page and three gaps."""
    cells = [f"{value:.3f}".replace(".", ",") for value in MEMORY]
    for position in (900, 500, 100):
        cells.insert(position, "")
    dates = pd.date_range("2010-01-01", periods=len(cells)).strftime("%d.%m.%Y")
    return "\r\n".join(["Pegel Köln;", "Datum;Höhe", *map(";".join, zip(dates, cells, strict=True))]).encode("cp1252")


@pytest.mark.parametrize(("width", "theme"), [(1280, "light"), (390, "dark")])
def test_the_first_screen_gives_an_answer_in_words(dashboard, chromium, width, theme):
    page = browser.new_page(chromium, width, color_scheme=theme)
    visit(page, dashboard)
    expect(page.get_by_role("heading", name="Verdict:")).to_be_in_viewport()
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    expect(main(page)).to_contain_text("by calibrated p-values")
    assert main(page).evaluate("main => main.scrollWidth <= main.clientWidth")
    assert not page.outside_requests
    page.context.close()


def test_a_ticker_gives_returns_and_volatility(dashboard, page):
    visit(page, dashboard)
    choose(page, "Ticker")
    type_in(page, "Or any ticker", "acme")
    expect(main(page).get_by_role("heading", name="ACME")).to_be_visible()
    # The loopback prices are a plain random walk.
    for line in (r"Returns: (almost )?no memory", r"Volatility \(size of returns\): (almost )?no memory"):
        expect(main(page)).to_contain_text(re.compile(line))
    assert "ticker=ACME" in page.url


def test_a_european_spreadsheet_gets_a_verdict_and_a_report(dashboard, page, tmp_path):
    visit(page, dashboard)
    choose(page, "File")
    upload(page, "pegel.csv", european_spreadsheet())
    expect(main(page)).to_contain_text("Verdict: Long memory")
    expect(headline(page)).to_have_text(f"{lmcore.exact_local_whittle(MEMORY).d:.2f}")
    page.get_by_role("button", name="Link").click()
    expect(page.get_by_text("Uploaded data never goes into a link")).to_be_visible()
    assert "pegel" not in page.url
    page.keyboard.press("Escape")
    with page.expect_download() as download:
        page.get_by_role("button", name="Report").click()
    download.value.save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot")).to_have_count(5)
    for text in ("Höhe", "pegel.csv", "Long memory", "ropped"):
        expect(page.locator("body")).to_contain_text(text)


def test_an_upload_and_its_settings_survive_a_page_switch(dashboard, page):
    visit(page, f"{dashboard}/?draws=0")
    choose(page, "File")
    upload(page, "pegel.csv", european_spreadsheet())
    expect(main(page)).to_contain_text("Höhe")
    for label, key, title in (
        ("Frequencies used (m)", "End", "Exact local Whittle"),
        ("Lags allowed for (q)", "Home", "Lo's modified R/S"),
        ("Skip period (N)", "Home", "Skip-sampling"),
    ):
        number = row(page, title).get_by_role("cell").nth(1 if "Whittle" in title else 2)
        before = number.inner_text()
        nudge(page, label, key)
        expect(number).not_to_have_text(before)
    expected = lmcore.analyze(MEMORY, q=0, m=999, skip=2).results
    for name in ("Stability", "Learn", "Overview"):
        switch(page, name)
    expect(main(page).get_by_role("heading", name="Höhe")).to_be_visible()
    expect(headline(page)).to_have_text(f"{expected['exact_local_whittle'].d:.2f}")
    for key, title in (("lo", "Lo's modified R/S"), ("skip_sampling", "Skip-sampling")):
        expect(row(page, title)).to_contain_text(f"{expected[key].statistic:.3f}")


def test_a_teachers_link(dashboard, page, chromium):
    visit(page, f"{dashboard}/Stability?example=sp500&transform=abs_returns&m=254&q=7&draws=0")
    expect(main(page)).to_contain_text("Current m = 254")
    expect(main(page)).to_contain_text("A larger m brings in faster waves")
    nudge(page, "Frequencies used (m)")
    expect(main(page)).to_contain_text("Current m = 255")
    switch(page, "Overview")
    student = browser.new_page(chromium)
    visit(student, page.url)
    expect(row(student, "Exact local Whittle")).to_contain_text("m = 255")
    expect(row(student, "KPSS")).to_contain_text("q = 7")
    student.context.close()


def test_every_mistake_gets_a_sentence(dashboard, page):
    alerts = page.get_by_test_id("stAlert")
    visit(page, f"{dashboard}/?example=nile_minima&m=lots&draws=0")
    expect(alerts).to_contain_text(["is not valid, so the default is used"])
    type_in(page, "From", "1990")
    expect(alerts).to_contain_text(["No values lie in that date range. The series runs from 622 to 1284."])
    type_in(page, "From", "")

    choose(page, "Ticker")
    type_in(page, "Or any ticker", "OFFLINE")
    expect(alerts).to_contain_text(["upload"], ignore_case=True)
    expect(main(page).get_by_role("heading", name="Nile minima")).to_be_visible()

    choose(page, "File")
    upload(page, "photo.csv", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    expect(alerts).to_have_count(1)
    expect(main(page).get_by_role("heading", name="Nile minima")).to_be_visible()
    upload(page, "twelve.csv", "\n".join(map(str, MEMORY[:12])).encode())
    expect(alerts).to_contain_text(["at least 32 values, and the series has 12"])
    upload(page, "columns.csv", "\n".join(["level,gauge", *(f"{value},7" for value in MEMORY)]).encode())
    page.get_by_role("combobox", name="Column").first.click()
    page.get_by_role("option", name="gauge").click()
    expect(alerts).to_contain_text(["constant"])


def test_every_page_opens_and_every_control_has_a_name(dashboard, page):
    visit(page, f"{dashboard}/?example=nile_minima&draws=0")
    for name in reversed(PAGES):
        switch(page, name)
        lines = page.get_by_test_id("stApp").aria_snapshot().splitlines()
        controls = [
            line.strip()
            for line in lines
            if line.split()[1].rstrip(":") in ("slider", "combobox", "textbox", "checkbox", "radio", "spinbutton")
        ]
        assert controls
        assert [line for line in controls if line.split(maxsplit=2)[-1][0] != '"'] == []
