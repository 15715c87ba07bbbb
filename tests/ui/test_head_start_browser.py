"""The head start of a slider's changes, with Streamlit's real messages and its real page."""

import sys

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests import browser

LINK = "/?example=nile_minima&draws=99&q=5&skip=2&m="
# The real command, but a rerun is held for as long as a test may take.
HOLDING = """
from lmcore.cli import main
from lmcore.ui import head_start
head_start.LEAD = 3600
main()
"""


def words(page):
    return [page.get_by_test_id(part).inner_text() for part in ("stMain", "stSidebar")]


def assert_is_that_of_its_link(page):
    moved = words(page)
    assert f"First m = {page.get_by_role('slider', name='(m)').input_value()}" in moved[0]
    browser.visit(page, page.url)
    assert words(page) == moved


def test_the_changes_alone_bring_every_word_up_to_date(dashboard, page, chromium):
    link, received = "/?example=nile_minima&draws=0&m=", []
    fresh = browser.new_page(chromium)
    browser.visit(fresh, f"{dashboard}{link}41")
    page.on("websocket", lambda socket: socket.on("framereceived", lambda data: received.append(data)))
    with browser.serve((sys.executable, "-c", HOLDING)) as (url, _):
        browser.visit(page, f"{url}{link}40")
        whole = len(received)
        browser.nudge(page, "(m)")
        expect(page.get_by_test_id("stMain")).to_have_text(words(fresh)[0], use_inner_text=True)
        kinds = [ForwardMsg.FromString(data).WhichOneof("type") for data in received[whole:]]
    fresh.context.close()
    assert "new_session" not in kinds
    assert len(kinds) < whole / 8
    assert "m=41" in page.url.split("&")


def test_a_connection_that_is_lost_meanwhile_leaves_no_page_half_done(page):
    """Streamlit may lose the move itself. Then the slider goes back, and agrees with the page again."""
    page.add_init_script("WebSocket = class extends WebSocket { constructor(...all) { window.line = super(...all) } }")
    with browser.serve((sys.executable, "-c", HOLDING)) as (url, _):
        browser.visit(page, f"{url}{LINK}40")
        page.evaluate("line.addEventListener('message', () => line.close())")
        page.get_by_role("slider", name="(m)").press("ArrowRight")
        expect(page).not_to_have_url(f"{url}{LINK}40")
        browser.settle(page)
        assert_is_that_of_its_link(page)


def test_after_moves_to_and_fro_the_page_is_that_of_its_link(dashboard, page):
    browser.visit(page, f"{dashboard}{LINK}40")
    keys = ["ArrowRight"] * 3 + ["ArrowLeft"] * 3 + ["End", "Home"] + ["ArrowRight"] * 4
    for place, key in enumerate(keys):
        page.get_by_role("slider", name="(m)").press(key)
        page.wait_for_timeout((450, 150, 30)[place % 3])
    browser.settle_after_sliding(page)
    expect(page.get_by_role("dialog")).to_have_count(0)
    assert_is_that_of_its_link(page)
