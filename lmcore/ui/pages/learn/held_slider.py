"""Let a lesson's charts and sentence follow its slider while it is held.

The browser gets every scene in advance. The slider stays Streamlit's own, so the keyboard, the link and the report
need nothing more, and without the script the lesson still follows at the release.
"""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from lmcore.report.teaching.lessons import LESSONS

SLIDER, FINDING = "lesson_slider", "lesson_finding"
"""The keys of the containers in which the script looks, with those of `panel_key`."""

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def panel_key(name: str, place: int) -> str:
    return f"panel_{name}_{place}"


def follow(name: str) -> None:
    data = {"slider": SLIDER, "finding": FINDING, "frames": frames(name)}
    st.components.v2.component("lmcore.held_slider", js=_SCRIPT)(key=f"follow_{name}", data=data, height=0)


@cache
def frames(name: str) -> dict[str, dict[str, Any]]:
    """For each label of the slider, the sentence cut at its bold phrases, and Plotly's update for each chart."""
    lesson = LESSONS[name]
    scenes = {f"{setting:g}": lesson.scene(setting) for setting in lesson.control.options}
    along_slider = zip(*(scene.panels.values() for scene in scenes.values()), strict=True)
    updates = {panel_key(name, place): _updates(figures) for place, figures in enumerate(along_slider)}
    return {
        label: {"phrases": scene.finding.split("**"), "charts": {key: each[step] for key, each in updates.items()}}
        for step, (label, scene) in enumerate(scenes.items())
    }


def _updates(figures: tuple[go.Figure, ...]) -> list[dict[str, Any]]:
    """x goes along only if it moves, since a long series' positions would double what is sent."""
    first = figures[0].data
    x_moves = any(not np.array_equal(a.x, b.x) for each in figures for a, b in zip(first, each.data, strict=True))
    return [
        {
            "traces": list(range(len(first))),
            "values": {axis: [_rounded(trace[axis]) for trace in figure.data] for axis in ("xy" if x_moves else "y")},
            "layout": {"shapes": [shape.to_plotly_json() for shape in figure.layout.shapes]}
            | ({"yaxis.range": _rounded(figure.layout.yaxis.range)} if figure.layout.yaxis.range else {}),
        }
        for figure in figures
    ]


def _rounded(values: Any) -> list[float]:
    """They travel as text, so they keep only the digits that a screen can show."""
    return [float(f"{value:.4g}") for value in values]
