"""Learn: six lessons, a guessing game, a glossary and the method reference."""

import streamlit as st

from lmcore.ui.pages.learn import game, reference
from lmcore.ui.pages.learn.lessons import LESSONS
from lmcore.ui.shared import export, shell, state

shell.plain_page("Learn")

parts = {key: (f"{number} · {each.title}", each.show) for number, (key, each) in enumerate(LESSONS.items(), 1)} | {
    "game": ("Guessing game", game.show),
    "glossary": ("Glossary", reference.show_glossary),
    "methods": ("Method reference", reference.show_methods),
}
chosen = st.sidebar.radio(
    "Lesson",
    list(parts),
    format_func=lambda key: parts[key][0].partition(":")[0],
    help="Six short lessons in teaching order, then a game and two references.",
    **state.choice("lesson", parts, "looks").widget(),
)
title, show = parts[chosen]
with st.container(horizontal=True, vertical_alignment="center"):
    st.header(title, anchor=False)
    export.link_button()
show()
