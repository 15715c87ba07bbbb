"""A screen of many series in one chart."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from lmcore.figures import style

_LONGEST_NAME = 44  # Characters. Longer labels would take the room of the intervals.
_LOOKS = {
    "long_memory": (style.LONG, "diamond"),
    "short_memory": (style.SHORT, "circle-open"),
    "shifts_or_trend": (style.SHIFTS, "square-open"),
    "unit_root": (style.WALK, "triangle-up-open"),
    "antipersistent": (style.ANTI, "triangle-down-open"),
    "undecided": (style.MUTED, "x-open"),
}


def screen_plot(table: pd.DataFrame, names: Sequence[str]) -> go.Figure:
    """Each row's d with its interval, highest first, beside its verdict and reach.

    A filled mark has the verdict of long memory, and an open one is only apparent. A point's `customdata` is the
    position of its row in `table`.
    """
    rows = table.assign(name=list(map(style.plain, names)), short=list(map(_shortened, names)), row=range(len(table)))
    rows = rows.sort_values("d", ascending=False, kind="stable")
    traces = []
    for label, group in rows.dropna(subset="d").groupby("verdict", sort=False):
        colour, symbol = _LOOKS[label]
        bars = {"array": (group["upper"] - group["d"]).to_numpy(), "color": colour, "thickness": 2, "width": 3}
        hover = {"customdata": group["row"].tolist(), "hovertemplate": "d = %{x:.2f}<extra></extra>"}
        points = group["d"].to_numpy(), group["name"].tolist()
        traces.append(style.dots(*points, label.replace("_", " "), colour, 11, symbol, error_x=bars, **hover))
    places: dict[str, Any] = {"tickvals": list(range(len(rows))), "range": [len(rows) - 0.5, -0.5], "fixedrange": True}
    order: dict[str, Any] = {"type": "category", "categoryarray": rows["name"].tolist()}
    y = style.axis(ticktext=rows["short"].tolist(), showgrid=True, **order, **places)
    doubts = rows["strength"].map({"weak": " (weak evidence)"}).fillna("")
    pitch, gap = (36, "<br>") if len(rows) <= 10 else (19, " · ")  # Many rows get one line each, to fit the screen.
    readings = [gap.join(filter(None, two)) for two in zip(rows["title"] + doubts, rows["reach_words"], strict=True)]
    right = style.axis(ticktext=readings, side="right", overlaying="y", showgrid=False, zeroline=False, **places)
    traces.append({"type": "scatter", "x": [], "y": [], "yaxis": "y2"})  # Plotly draws no axis without a trace.
    x = style.axis("Memory (d), with its interval", zeroline=False, fixedrange=True)
    height = 70 + len(rows) * pitch
    clicks = {"hovermode": "y", "hoverdistance": 8}  # So that a click anywhere in a row finds its point.
    return style.figure(traces, x, y, height, yaxis2=right, shapes=[style.guide(x=0)], showlegend=False, **clicks)


def _shortened(name: str) -> str:
    """From the middle, since the end holds the period."""
    return style.plain(name if len(name) <= _LONGEST_NAME else f"{name[:24]}…{name[25 - _LONGEST_NAME :]}")
