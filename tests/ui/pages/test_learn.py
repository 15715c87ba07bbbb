"""The Learn page, through Streamlit's AppTest."""

import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.studies.game import ANSWERS, deal
from lmcore.ui.pages.learn.lessons import LESSONS
from lmcore.ui.pages.learn.reference import GLOSSARY
from tests.ui.pages.test_pages import link, opened, ran, words

PAGE = "pages/Learn.py"


def press(app, label):
    return ran(next(button for button in app.button if button.label == label).click())


@pytest.mark.parametrize("name", LESSONS)
def test_each_lesson_opens_from_its_link_and_every_setting_says_something_new(name):
    lesson = LESSONS[name]
    first = lesson.control.options[0]
    app = opened(PAGE, lesson=name, **{lesson.control.name: str(first)})
    assert lesson.title in app.header[0].value
    assert lesson.scene(first).finding in words(app)
    assert app.get("plotly_chart")
    assert len({lesson.scene(option).finding for option in lesson.control.options}) >= len(lesson.control.options) - 1


def test_a_lessons_setting_outlives_a_visit_to_another():
    app = ran(opened(PAGE).select_slider[0].set_value(0.25))
    app = ran(ran(app.radio[0].set_value("lags")).radio[0].set_value("looks"))
    assert app.select_slider[0].value == 0.25
    assert link(app)["looks_d"] == "0.25"


def test_the_game_hides_the_truth_until_a_guess_and_keeps_the_score():
    app = opened(PAGE, lesson="game", deal="7")
    assert "Truth" not in words(app)
    app = press(app, ANSWERS[deal(7).label])
    assert deal(7).story in words(app)
    assert lmcore.diagnose(deal(7).recipe.series()).sentence in words(app)
    app = press(app, "Deal another")
    assert (link(app)["deal"], "Truth" in words(app)) == ("8", False)
    app = press(app, next(answer for label, answer in ANSWERS.items() if label != deal(8).label))
    assert "of 2: you **1**" in words(app)


def test_the_references_are_complete():
    assert [formula.value.strip("$\n") for formula in opened(PAGE, lesson="methods").latex] == [
        method.formula for method in CATALOG.values()
    ]
    glossary = words(opened(PAGE, lesson="glossary"))
    assert all(meaning in glossary for meaning in GLOSSARY.values())
