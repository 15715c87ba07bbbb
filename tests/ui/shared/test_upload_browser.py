"""Files and tickers in a real browser. The dashboard's yfinance talks to a server on 127.0.0.1."""

import sys

import pytest
from playwright.sync_api import expect

from tests.browser import serve, settle, switch, visit
from tests.sources.files.tables import rows
from tests.yahoo_server import prices


@pytest.fixture(scope="module")
def address():
    with serve((sys.executable, "-m", "tests.yahoo_server", "lmcore")) as (url, _):
        yield url


def markup(address):
    """Text that would fetch from the test's own server, make a link and make bold type, if it were live."""
    return f"![a]({address}/planted.png) <img src={address}/planted.png> [b](planted) **planted** ` <b>planted</b>"


def assert_inert(page, requests):
    # The page's link to itself may name the ticker.
    links = "a[href*=planted i]:not([href*='ticker=']), img[src*=planted i]"
    expect(page.locator(f"{links}, :is(b, strong):text-matches('^planted', 'i')")).to_have_count(0, timeout=1000)
    assert not [url for url in requests if url.lower().endswith("/planted.png")]


def send(page, name, text):
    files = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(files)


def test_markup_in_a_file_stays_text_and_the_series_outlives_a_bad_file(page, address):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    visit(page, f"{address}/?source=file&draws=0")
    name, file_name = markup(address), "![a](planted.png) **planted** <b>planted.csv"
    send(page, file_name, f"Date,{name}\n" + rows("{d:%F},{v}") + "2020-03-02,[1](planted)\n**planted**")
    heading = page.get_by_test_id("stMain").get_by_role("heading").first
    expect(heading).to_contain_text("![a](http")
    settle(page)
    page.get_by_text("What was understood").click()
    expect(page.get_by_text("What was understood")).to_contain_text(file_name)
    expect(page.get_by_test_id("stMain")).to_contain_text("[1](planted)")
    assert_inert(page, requests)

    send(page, "dates.csv", rows("{d:%F},**planted**"))
    expect(page.get_by_test_id("stSidebar")).to_contain_text("No series was found")
    for title in ("Tests", "Compare"):
        switch(page, title)
        expect(heading).to_contain_text("![a](http")
        assert_inert(page, requests)


def test_a_ticker_is_fetched_and_failures_point_to_upload(page, address):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    visit(page, f"{address}/?source=ticker&draws=0")
    main, box = page.get_by_test_id("stMain"), page.get_by_role("textbox", name="ticker")
    replies = {
        "abc": f"{len(prices('ABC')) - 1:,} days",
        "LIMITED": "limiting requests",
        "![a](planted.png) **planted** <b>": "is not a ticker",
    }
    for ticker, reply in replies.items():
        box.fill(ticker)
        box.press("Enter")
        expect(main).to_contain_text(reply)
        settle(page)
        expect(main.get_by_role("heading").first).to_have_text("ABC volatility")
    expect(main).to_contain_text("![a](planted.png) **planted** <b>", ignore_case=True)
    expect(main).to_contain_text("upload a file")
    assert_inert(page, requests)
