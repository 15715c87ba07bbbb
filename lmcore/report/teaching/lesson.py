"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go


@dataclass(frozen=True)
class Control:
    """A choice among a few values: numbers on a slider, or words on buttons. `name` is its link parameter."""

    name: str
    label: str
    help: str
    options: tuple[Any, ...]
    default: Any

    @property
    def slides(self) -> bool:
        return not isinstance(self.default, str)


@dataclass(frozen=True)
class Scene:
    """The panels by their titles, and a sentence on what they show at one setting.

    Along a slider the titles stay the same, as do each panel's traces but for x and y, and the number of bold
    phrases in the sentence. That lets the browser go from scene to scene alone.
    """

    panels: dict[str, go.Figure]
    finding: str


@dataclass(frozen=True)
class Question:
    """`replies` holds each answer on offer, with why it is right or where to look again."""

    text: str
    replies: dict[str, str]
    right: str


@dataclass(frozen=True)
class Lesson:
    title: str
    introduction: str
    control: Control
    scene: Callable[[Any], Scene]
    try_this: str
    question: Question
