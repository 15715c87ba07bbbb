"""The Learn page, through Streamlit's AppTest."""

import numpy as np
import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.report.teaching.glossary import GLOSSARY
from lmcore.report.teaching.lessons import LESSONS, lesson_figures
from lmcore.studies.game import ANSWERS, deal
from lmcore.ui.pages.learn.held_slider import frames
from tests.ui.pages.test_lab import charts, press, run_code
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.ui.shown import page_code

PAGE = "pages/Learn.py"


@pytest.mark.parametrize("name", LESSONS)
def test_each_lesson_opens_from_its_link_and_every_setting_says_something_new(name):
    lesson = LESSONS[name]
    first = lesson.control.options[0]
    app = opened(PAGE, lesson=name, **{lesson.control.name: str(first)})
    assert lesson.title in app.header[0].value
    assert lesson.scene(first).finding in words(app)
    for chart, figure in zip(charts(app), run_code(app)["figures"].values(), strict=True):
        np.testing.assert_array_equal(chart[figure.data[-1].name]["y"], figure.data[-1].y)
    assert len({lesson.scene(option).finding for option in lesson.control.options}) >= len(lesson.control.options) - 1


@pytest.mark.parametrize("name", [name for name, lesson in LESSONS.items() if lesson.control.slides])
def test_the_frames_for_a_held_slider_turn_one_scene_into_any_other(name):
    options = LESSONS[name].control.options
    start = LESSONS[name].scene(options[0])
    for setting in options[1::3]:
        frame, scene = frames(name)[f"{setting:g}"], LESSONS[name].scene(setting)
        assert ("**".join(frame["phrases"]), list(scene.panels)) == (scene.finding, list(start.panels))
        assert len(frame["phrases"]) == len(start.finding.split("**"))
        for update, old, new in zip(
            frame["charts"].values(), start.panels.values(), scene.panels.values(), strict=True
        ):
            for place, (before, after) in enumerate(zip(old.data, new.data, strict=True)):
                np.testing.assert_allclose(update["values"]["y"][place], after.y, rtol=1e-3)
                if "x" in update["values"]:
                    np.testing.assert_allclose(update["values"]["x"][place], after.x, rtol=1e-3)
                else:
                    np.testing.assert_array_equal(before.x, after.x)


def test_next_leads_through_every_lesson_and_each_question_judges_its_answers():
    app = opened(PAGE)
    for lesson in LESSONS.values():
        question = lesson.question
        assert app.header[0].value.endswith(lesson.title)
        assert not any(reply in words(app) for reply in question.replies.values())
        wrong = next(answer for answer in question.replies if answer != question.right)
        for answer, judgement in ((wrong, "Look again"), (question.right, "Right")):
            assert f"**{judgement}.** {question.replies[answer]}" in words(ran(app.main.radio[0].set_value(answer)))
        assert not [name for name in link(app) if "answer" in name]
        press(app, "Next")
    assert link(app)["lesson"] == "game"


def test_a_lessons_figures_are_refused_for_a_setting_that_it_lacks():
    with pytest.raises(lmcore.InputError, match="Memory"):
        lesson_figures("looks", 0.7)


def test_a_lessons_setting_outlives_a_visit_to_another():
    app = ran(opened(PAGE).select_slider[0].set_value(0.25))
    app = ran(app.main.radio[0].set_value("About 500"))
    app = ran(ran(app.sidebar.radio[0].set_value("lags")).sidebar.radio[0].set_value("looks"))
    assert (app.select_slider[0].value, app.main.radio[0].value) == (0.25, "About 500")
    assert link(app)["looks_d"] == "0.25"


def test_the_game_hides_the_truth_until_a_guess_and_keeps_the_score():
    app = opened(PAGE, lesson="game", deal="7")
    assert "Truth" not in words(app)
    assert "simulate" not in (page_code(app) or "")
    app = press(app, ANSWERS[deal(7).label])
    assert deal(7).story in words(app)
    assert f"You: {ANSWERS[deal(7).label]} (right)" in words(app)
    assert lmcore.diagnose(deal(7).recipe.series()).sentence in words(app)
    app = press(app, "Deal another")
    assert (link(app)["deal"], "Truth" in words(app)) == ("8", False)
    app = press(app, next(answer for label, answer in ANSWERS.items() if label != deal(8).label))
    assert "of 2: you 1," in words(app)
    assert "(wrong)**" in words(app)


def test_the_references_are_complete():
    assert [formula.value.strip("$\n") for formula in opened(PAGE, lesson="methods").latex] == [
        method.formula for method in CATALOG.values()
    ]
    glossary = words(opened(PAGE, lesson="glossary"))
    assert all(meaning in glossary for meaning in GLOSSARY.values())


@pytest.mark.parametrize("word", ["Apparent d", "Verdict", "Evidence", "Rival", "Reach"])
def test_the_glossary_finds_the_words_of_the_first_screen(word):
    app = opened(PAGE, lesson="glossary", term=word.upper())
    assert app.main.columns[0].markdown[0].value.startswith(f"**{word}.**")
    assert GLOSSARY["Taper"] not in words(app)
