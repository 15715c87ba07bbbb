"""What a lesson is made of, and its layout, which fits a projector without scrolling."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lmcore.ui.shared import shell, state


@dataclass(frozen=True)
class Control:
    """A choice among a few values. `name` is its link parameter."""

    name: str
    label: str
    help: str
    options: tuple[Any, ...]
    default: Any


@dataclass(frozen=True)
class Scene:
    """The panels of the figure by their titles, and a sentence on what they show at this setting."""

    panels: dict[str, go.Figure]
    finding: str


@dataclass(frozen=True)
class Lesson:
    title: str
    introduction: str
    control: Control
    scene: Callable[[Any], Scene]
    try_this: str
    question: str
    answer: str

    def show(self) -> None:
        st.markdown(self.introduction)
        left, right = st.columns([2, 3], vertical_alignment="center", gap="medium")
        with left:
            scene = self.scene(self._choose())
        right.markdown(scene.finding)
        places = st.columns(len(scene.panels))
        for number, (title, figure) in enumerate(scene.panels.items()):
            with places[number].container(gap=None):
                st.markdown(f"**{title}**")
                shell.chart(figure, title, key=f"{self.control.name}_{number}")
        left, right = st.columns([2, 3], gap="medium")
        left.markdown(f"**Try this.** {self.try_this}")
        with right.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
            st.markdown(f"**Question.** {self.question}", width="stretch")
            st.popover("Answer", key=f"answer_{self.control.name}").markdown(self.answer)

    def _choose(self) -> Any:
        control = self.control
        bound = state.choice(control.name, control.options, control.default).widget()
        if isinstance(control.default, str):
            return st.segmented_control(control.label, control.options, required=True, help=control.help, **bound)
        return st.select_slider(control.label, control.options, help=control.help, **bound)
