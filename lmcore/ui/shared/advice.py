"""A piece of advice, beside the button that follows it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from lmcore.core.notes import Note
from lmcore.report import urgency
from lmcore.ui.shared import selection, show
from lmcore.ui.shared.text import inert


class Advice(NamedTuple):
    text: str
    label: str
    follow: Callable[[], None]

    @classmethod
    def of(cls, note: Note) -> "Advice":
        assert note.step
        return cls(note, urgency.action(note.step), partial(selection.add_step, note.step))

    def draw(self, key: str) -> None:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            show.say(f":small[:material/lightbulb: {inert(self.text)}]", width="stretch")
            st.button(f":small[{self.label}]", key, on_click=self.follow)
