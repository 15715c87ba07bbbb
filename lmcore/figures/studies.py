"""The curves of a Monte Carlo study, after Boutahar (2009)."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.catalog import CATALOG
from lmcore.figures import style

_LARGEST_NOMINAL = 0.3


def size_plot(curves: pd.DataFrame, height: int = 430) -> go.Figure:
    """The rows of `Study.size_curves` for one process and length, up to the nominal level of 30%."""
    shown = curves[curves["nominal"] <= _LARGEST_NOMINAL]
    titles = ("Level that the test claims", "Share of series rejected")
    return _plot(shown, "nominal", "rejected", titles, "Claim kept exactly", _LARGEST_NOMINAL, height)


def size_power_plot(curves: pd.DataFrame, height: int = 430) -> go.Figure:
    """The rows of `Study.size_power_curves` for one length."""
    titles = ("False alarms (true size)", "Detections (power)")
    return _plot(curves, "size", "power", titles, "No better than chance", 1.0, height)


def _plot(
    curves: pd.DataFrame, x: str, y: str, titles: tuple[str, str], diagonal: str, end: float, height: int
) -> go.Figure:
    traces = []
    for number, (method, curve) in enumerate(curves.groupby("method", sort=False)):
        turn, place = divmod(number, len(style.COLOURS) - 1)  # The last colour, grey, is the diagonal's.
        dash = style.DASHES[(place + turn) % len(style.DASHES)]
        traces.append(style.line(curve[x], curve[y], CATALOG[method].title, style.COLOURS[place], dash, width=2))
    ends = np.array([0, end])
    traces.append(style.line(ends, ends, diagonal, style.GREY, width=1.5))
    axes = (style.axis(title, tickformat=".0%", hoverformat=".1%", rangemode="tozero") for title in titles)
    return style.figure(traces, next(axes), next(axes), height, legend={"orientation": "v"})
