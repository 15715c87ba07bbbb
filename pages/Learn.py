"""Learn: the lessons, a guessing game, a glossary and the method reference."""

from typing import Any

import streamlit as st

from lmcore.report.teaching.lessons import LESSONS
from lmcore.ui.pages.learn import game, reference
from lmcore.ui.pages.learn.lesson import show_lesson
from lmcore.ui.shared import export, shell, state

shell.plain_page("Learn")

titles = {name: f"{number} · {lesson.title}" for number, (name, lesson) in enumerate(LESSONS.items(), 1)}
titles |= {"game": "Guessing game", "glossary": "Glossary", "methods": "Method reference"}
short_titles = {name: title.partition(":")[0] for name, title in titles.items()}
part = state.choice("lesson", titles, "looks")
chosen = st.sidebar.radio(
    "Lesson",
    list(titles),
    format_func=short_titles.__getitem__,
    help="Short lessons in teaching order, then a game and two references.",
    **part.widget(),
)


def next_button() -> None:
    following = list(titles)[list(titles).index(chosen) + 1]
    look: dict[str, Any] = {"icon": ":material/arrow_forward:", "icon_position": "right", "width": "stretch"}
    st.button("Next", help=f"On to {titles[following]}", on_click=part.set, args=(following,), **look)


with st.container(horizontal=True, vertical_alignment="center"):
    st.header(titles[chosen], anchor=False)
    export.page_buttons(titles[chosen])
if chosen in LESSONS:
    show_lesson(chosen, next_button)
else:
    {"game": game.show_game, "glossary": reference.show_glossary, "methods": reference.show_methods}[chosen]()
# Next stands at the foot of a lesson, and Streamlit would stay there. The script runs again only when its text changes.
to_top = f"<script>document.querySelector('[data-testid=stMain]')?.scrollTo(0, 0) // {chosen}</script>"
st.html(to_top, unsafe_allow_javascript=True)
