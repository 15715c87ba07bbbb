"""What only a browser shows of the Lab and the lessons: the held slider, fit on a screen, Stop, and the download."""

import pandas as pd
from playwright.sync_api import expect

from lmcore.report.teaching.lessons import LESSONS
from tests.browser import settle, visit


def lines(page):
    """The paths of the lines on the screen: the series, its averages and its mean, in each of two charts."""
    return page.locator(".scatterlayer .js-line").evaluate_all("lines => lines.map(line => line.getAttribute('d'))")


def test_the_picture_moves_while_the_slider_is_held_and_the_link_follows_at_the_release(page, dashboard):
    visit(page, f"{dashboard}/Learn?looks_d=0.4")
    start = lines(page)
    track = page.get_by_test_id("stSlider").bounding_box()
    thumb = page.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    middle = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, middle)
    page.mouse.down()
    page.mouse.move(track["x"], middle, steps=8)
    expect(page.get_by_text("by 0.10 with long memory, and by 0.10 with short")).to_be_visible()
    held = lines(page)
    assert held[1] != start[1]
    assert held[1] == held[4]  # At d = 0 the two series are the same.
    assert "looks_d=0.0" not in page.url
    page.mouse.up()
    settle(page)
    assert "looks_d=0.0" in page.url
    assert lines(page)[1] == lines(page)[4]
    for _ in range(8):
        page.get_by_role("slider").press("ArrowRight")
    settle(page)
    expect(page.get_by_text("by 0.61 with long memory, and by 0.22 with short")).to_be_visible()
    assert lines(page)[1] == start[1]


def test_every_lesson_fits_a_projector_with_its_reply_and_next(page, dashboard):
    visit(page, f"{dashboard}/Learn")
    for lesson in LESSONS.values():
        question = lesson.question
        page.get_by_test_id("stMain").get_by_test_id("stRadio").get_by_text(question.right, exact=True).click()
        expect(page.get_by_text(question.replies[question.right])).to_be_in_viewport(ratio=1)
        expect(page.get_by_role("heading", name=lesson.title)).to_be_in_viewport(ratio=1)
        forward = page.get_by_role("button", name="Next")
        expect(forward).to_be_in_viewport(ratio=1)
        forward.press("Enter")
        settle(page)
    expect(page.get_by_role("heading", name="Guessing game")).to_be_visible()


def test_on_a_phone_text_has_the_whole_width_and_next_returns_to_the_top(page, dashboard):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, f"{dashboard}/Lab")
    assert page.get_by_text("The standard model of long memory").bounding_box()["width"] > 300
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    visit(page, f"{dashboard}/Learn")
    forward = page.get_by_role("button", name="Next")
    page.get_by_text("Billions").click()
    settle(page)
    expect(page.get_by_text("About seven billion")).to_be_attached()
    expect(page.get_by_role("heading", name="What long memory looks like")).not_to_be_in_viewport()
    forward.click()
    expect(page.get_by_role("heading", name="Three views")).to_be_in_viewport()


def test_a_stopped_study_keeps_what_is_done(page, dashboard):
    visit(page, f"{dashboard}/Lab?lab_section=study&study=fgn&study_n=10000&study_replications=10000&study_methods=qu")
    page.get_by_role("button", name="Run the study").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Stop").last.click()
    expect(page.get_by_text("Stopped early")).to_be_visible()
    page.get_by_text("Every process and length").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="The whole study as CSV").click()
    assert 0 < pd.read_csv(download.value.path())["replications"][0] < 10_000
