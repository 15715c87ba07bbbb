"""The bars and curves of a Monte Carlo study. False alarms and power never share a chart or a colour."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.catalog import CATALOG
from lmcore.figures import style

OURS, ORDINARY = "Allowing for memory", "Ordinary method"
_LARGEST_NOMINAL = 0.3  # Nobody tests at a higher level, and the usual ones would be squeezed.
_CURVE_HEIGHT = 320  # Pixels: what the controls above leave of 720.
_BAR, _AROUND_BARS = 25, 65  # In pixels: a bar with its label, and the axis with the legend.
_LABEL_ROOM = 1.25  # The longest bar's figure stands beyond it.
_LEAST_ERROR = 0.15  # An axis of errors in d reaches this far, so that a negligible one looks it.


def false_alarms_plot(rates: Mapping[str, pd.Series], level: float, title: str = "False alarms") -> go.Figure:
    """`rates` holds shares by the names of their bars: one set, or ours and then the ordinary method's."""
    axis = _share_axis(f"{title} (dotted: {level:.0%})")
    figure = _bars(rates, style.REJECT, axis, ".0%", shapes=[style.guide(x=level)])
    return figure.update_traces(texttemplate="\u00a0\u00a0\u00a0%{x:.0%}")  # Clear of the dotted line.


def power_plot(rates: pd.Series) -> go.Figure:
    return _bars({"Found": rates}, style.LONG, _share_axis("Found (power)"), ".0%")


def margins_plot(margins: Mapping[str, pd.Series]) -> go.Figure:
    longest = max(each.max() for each in margins.values())
    axis = style.axis("The ± of a typical interval", range=[0, _LABEL_ROOM * longest])
    return _bars(margins, style.LONG, axis, ".2f")


def error_plot(errors: pd.Series, title: str) -> go.Figure:
    """Errors in d, of either sign."""
    reach = max(1.5 * errors.abs().max(), _LEAST_ERROR)
    axis = style.axis(title, range=[-reach if errors.min() < 0 else 0, reach])
    return _bars({title: errors}, style.DATA, axis, ".3f")


def size_plot(curves: pd.DataFrame, are_false_alarms: bool) -> go.Figure:
    """Rows of `Study.size_curves` for one process, one length and one or two tests, up to a level of 30%."""
    shown = curves[curves["nominal"] <= _LARGEST_NOMINAL]
    titles = ("Level that the test claims", "Share of series rejected")
    colour = style.REJECT if are_false_alarms else style.LONG
    return _curves(shown, "nominal", "rejected", titles, colour, "Claim kept exactly", _LARGEST_NOMINAL)


def size_power_plot(curves: pd.DataFrame) -> go.Figure:
    """Rows of `Study.size_power_curves` for one length and one or two tests (Davidson and MacKinnon 1998)."""
    titles = ("False alarms (true size)", "Found (power)")
    return _curves(curves, "size", "power", titles, style.LONG, "No better than chance", 1.0)


def _share_axis(title: str) -> dict[str, Any]:
    return style.axis(title, range=[0, _LABEL_ROOM], tickvals=[0, 0.5, 1], tickformat=".0%")


def _bars(sets: Mapping[str, pd.Series], colour: str, x_axis: dict[str, Any], digits: str, **layout: Any) -> go.Figure:
    """A second set is hatched, so that it keeps the colour's meaning and can still be told apart."""
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": values.to_numpy(),
            "y": list(map(style.plain, values.index)),
            "marker": {"color": colour, "line": {"color": colour, "width": 1}, "pattern": {"shape": hatch}},
            "texttemplate": f"%{{x:{digits}}}",
            "textposition": "outside",
            "textfont": {"size": 13},
            "constraintext": "none",
            "hoverinfo": "skip",
        }
        for (name, values), hatch in zip(sets.items(), ("", "/"), strict=False)
    ]
    height = _AROUND_BARS + _BAR * max(sum(map(len, sets.values())), 4)
    y_axis = style.axis(type="category", autorange="reversed", dtick=1)
    return style.figure(traces, x_axis, y_axis, height, showlegend=len(sets) > 1, **layout)


def _curves(
    curves: pd.DataFrame, x: str, y: str, titles: tuple[str, str], colour: str, diagonal: str, end: float
) -> go.Figure:
    looks = ((colour, "solid"), (style.SECOND, "dash"))
    traces = [
        style.line(curve[x], curve[y], CATALOG[method].title, *look, width=3)
        for (method, curve), look in zip(curves.groupby("method", sort=False), looks, strict=False)
    ]
    ends = np.array([0, end])
    traces.append(style.line(ends, ends, diagonal, style.MUTED, "dot", width=1.5))
    axes = (style.axis(title, tickformat=".0%", hoverformat=".1%", rangemode="tozero") for title in titles)
    return style.figure(traces, next(axes), next(axes), _CURVE_HEIGHT)
