"""The one palette and layout of every figure.

A colour keeps its meaning on every page. The hues follow Okabe and Ito's colour-blind-safe set, and each has a
contrast of at least 3:1 on white and on the dark theme. Backgrounds and fonts are left to the page's theme. Lines that
must be told apart also differ by dash, so colour never stands alone.
"""

from html import escape
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import Array

DATA = "#66778C"  # The series, and what is measured on it.
SECOND = "#A0713C"  # A second series beside it.
MUTED = "#8A8F98"  # Context: what is not used, bands of noise, guides, the truth of a simulation.
LONG = "#2B83C6"  # Long memory: an estimate of d, its fit, an answer that allows for it, the power to find it.
SHORT = "#009E73"  # Short memory or none, and the ordinary answer that assumes it.
SHIFTS = "#D55E00"  # Level shifts, trends and breaks.
WALK = "#CC79A7"  # A random walk.
ANTI = "#B8860B"  # Anti-persistence.
REJECT = "#D92B4B"  # A rejection, a rejection region, a false alarm.
SETTING = "#8B5CD6"  # Where a control stands: m, q, N.

COLOURS = (DATA, SECOND, SETTING, LONG, SHORT, SHIFTS, WALK, ANTI)
"""For several series or methods that only a legend names. Those with no meaning of their own come first."""
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot", "2px,6px", "12px,3px")
LEGEND = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"}
MAX_POINTS = 2000  # A high and a low for each pixel of a wide chart. More would only slow the browser.

Trace = dict[str, Any]


def plain(text: object) -> str:
    """Users' text for a title or a legend, where Plotly would otherwise render tags, links and formulas."""
    return escape(str(text), quote=False).replace("$", "&#36;")


def translucent(colour: str, opacity: float = 0.2) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def line(x: Any, y: Any, name: str, colour: str = LONG, dash: str = "solid", width: float = 2.5, **more: Any) -> Trace:
    style = {"color": colour, "dash": dash, "width": width}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": style, **more}


def dots(x: Any, y: Any, name: str, colour: str = DATA, size: float = 5, symbol: str = "circle", **more: Any) -> Trace:
    style = {"color": colour, "size": size, "symbol": symbol}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": name, "marker": style, **more}


def band(x: Any, low: Any, high: Any, name: str, colour: str = LONG) -> list[Trace]:
    """The two traces of a shaded interval."""
    edge = {"hoverinfo": "skip", "legendgroup": name}
    return [
        line(x, low, name, colour, width=0, showlegend=False, meta=f"{name}, lower edge", **edge),
        line(
            x,
            high,
            name,
            colour,
            width=0,
            fill="tonexty",
            fillcolor=translucent(colour),
            meta=f"{name}, upper edge",
            **edge,
        ),
    ]


def guide(*, x: Any = None, y: float | None = None, text: str = "", colour: str = MUTED) -> dict[str, Any]:
    """A labelled dotted line across the plot, for `figure(shapes=...)`. Much quicker than `add_hline`."""
    if y is None:
        place = {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
        label = {"text": text, "textposition": "end", "textangle": 0, "xanchor": "left", "yanchor": "top"}
    else:
        place = {"y0": y, "y1": y, "x0": 0, "x1": 1, "xref": "paper"}
        label = {"text": text, "textposition": "end", "xanchor": "right", "yanchor": "bottom"}
    style = {"color": colour, "dash": "dot", "width": 1.5}
    return {"type": "line", "line": style, "label": {**label, "font": {"size": 13}}, **place}


def stretch(start: float, end: float, text: str) -> dict[str, Any]:
    """The part of the x axis that a control selects, shaded and labelled, for `figure(shapes=...)`."""
    label = {"text": f" {text}", "textposition": "bottom left", "font": {"size": 13}, "padding": 1}
    place = {"x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    return {"type": "rect", "fillcolor": translucent(SETTING, 0.18), "line": {"width": 0}, "label": label, **place}


def axis(title: str = "", log: bool = False, **more: Any) -> dict[str, Any]:
    scale = {"type": "log", "dtick": 1, "exponentformat": "power"} if log else {}
    return {"title": {"text": title, "standoff": 12}, "automargin": True, **scale, **more}


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], height: int = 320, **layout: Any) -> go.Figure:
    """A figure with its legend on top and no title: the page or report gives the heading."""
    margin = {"l": 8, "r": 8, "t": 8, "b": 8}
    # A full template would be copied into every figure, which is slow. The page's theme fills this one in.
    layout = {"template": {"layout": {"colorway": COLOURS}}, **layout}
    return go.Figure(traces, {"xaxis": x, "yaxis": y, "height": height, "legend": LEGEND, "margin": margin, **layout})


def thinned(values: Array, most: int = MAX_POINTS) -> np.ndarray:
    """The positions worth drawing: all of a short series, or else both ends and each stretch's extremes."""
    n = len(values)
    if n <= most:
        return np.arange(n)
    width = -(-2 * n // most)
    stretches = np.pad(values, (0, -n % width), mode="edge").reshape(-1, width)
    starts = np.arange(0, n, width)
    return np.unique(np.concatenate(([0, n - 1], starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1))))


def times(index: pd.Index | None, positions: np.ndarray) -> np.ndarray:
    """The x values of these positions: dates as text, which reaches before 1677, or else counts from 1."""
    if not isinstance(index, pd.DatetimeIndex):
        return positions + 1
    return np.datetime_as_string(index.to_numpy()[positions].astype("datetime64[s]"), unit="auto")


def time_axis(index: pd.Index | None) -> dict[str, Any]:
    if not isinstance(index, pd.DatetimeIndex):
        return axis("Observation")
    return axis(type="date", tickformat="%-Y" if index[0].year < 1000 else "")
