"""The layout of a lesson, which fits a projector without scrolling."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from lmcore.report.teaching.lesson import Control, Question
from lmcore.report.teaching.lessons import LESSONS, python
from lmcore.ui.pages.learn import held_slider
from lmcore.ui.shared import show, state


def show_lesson(name: str, next_button: Callable[[], None]) -> None:
    lesson = LESSONS[name]
    show.say(lesson.introduction)
    left, right = st.columns([2, 3], vertical_alignment="center", gap="medium")
    with left.container(key=held_slider.SLIDER):
        setting = _choose(lesson.control)
    with right.container(key=held_slider.FINDING):
        with st.spinner("Simulating the lesson's series"):
            scene = lesson.scene(setting)
        show.say(scene.finding)
    columns = st.columns(len(scene.panels), gap="medium")
    for place, (title, figure) in enumerate(scene.panels.items()):
        key = held_slider.panel_key(name, place)
        with columns[place].container(key=key):
            show.picture(title, figure, "", key=f"chart_{key}")
    with st.container(gap="xsmall"):
        show.say(f"**Try this.** {lesson.try_this}")
        left, right = st.columns([7, 1], vertical_alignment="bottom")
        with left:
            _ask(name, lesson.question)
        with right:
            next_button()
    show.code(python(name, setting))
    if lesson.control.slides:
        held_slider.follow(name)


def _choose(control: Control) -> Any:
    bound = state.choice(control.name, control.options, control.default).widget(insist=not control.slides)
    if control.slides:
        return st.select_slider(control.label, control.options, format_func="{:g}".format, help=control.help, **bound)
    return st.segmented_control(control.label, control.options, required=True, help=control.help, **bound)


def _ask(name: str, question: Question) -> None:
    """The answer is kept for the visit and left out of the link, which a teacher may hand to the class."""
    given = state.choice(f"answer_{name}", question.replies, None, linked=False)
    with st.container(gap="xsmall"):
        show.say(f"**Question.** {question.text}")
        answer = st.radio(
            question.text, list(question.replies), None, horizontal=True, label_visibility="collapsed", **given.widget()
        )
        if answer:
            judgement = "Right" if answer == question.right else "Look again"
            show.say(f"**{judgement}.** {question.replies[answer]}")
