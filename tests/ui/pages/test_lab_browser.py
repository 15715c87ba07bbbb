"""What only a browser shows of the Lab and the lessons: fit on a projector, Stop, and the download."""

import pandas as pd
from playwright.sync_api import expect

from lmcore.ui.pages.learn.lessons import LESSONS
from tests.browser import settle, visit


def test_every_lesson_and_its_answer_fit_a_projector(page, dashboard):
    visit(page, f"{dashboard}/Learn")
    for number, lesson in enumerate(LESSONS.values(), 1):
        page.get_by_test_id("stSidebar").get_by_text(f"{number} · ").click()
        expect(page.get_by_text(lesson.question)).to_be_in_viewport(ratio=1)
        settle(page)
        answer = page.get_by_text(lesson.answer)
        expect(answer).to_be_hidden()
        page.get_by_role("button", name="Answer").click()
        expect(answer).to_be_in_viewport(ratio=1)
        page.keyboard.press("Escape")


def test_a_stopped_study_keeps_what_is_done(page, dashboard):
    visit(page, f"{dashboard}/Lab?lab_section=study&study=fgn&study_n=10000&study_replications=10000&study_methods=qu")
    page.get_by_role("button", name="Run the study").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Stop").last.click()
    expect(page.get_by_text("Stopped after")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    assert 0 < pd.read_csv(download.value.path())["replications"][0] < 10_000
