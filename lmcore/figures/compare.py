"""Two periodograms together, and the intervals of a screen."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.figures import style
from lmcore.figures.models import periodogram_figure, periodogram_traces

_LOOKS = ((style.BLUE, "circle", "solid"), (style.ORANGE, "x-thin-open", "dash"))
_LONGEST_NAME = 60


def pair_plot(
    names: Sequence[str], samples: Sequence[Sample], estimates: Sequence[Result], height: int = 340
) -> go.Figure:
    """Both periodograms, each of a series scaled to variance 1, with the slope of its d over the frequencies used."""
    traces = []
    for name, sample, estimate, (colour, symbol, dash) in zip(names, samples, estimates, _LOOKS, strict=True):
        scaled, m = Sample(sample.centred / np.sqrt(sample.variance)), estimate.settings["m"]
        cycles = scaled.frequencies[:m] / (2 * np.pi)
        shape = cycles ** (-2 * estimate.d)
        slope = shape[[0, -1]] * np.mean(scaled.periodogram[:m] / shape)
        traces += periodogram_traces(scaled, _label(name), colour, symbol)
        traces.append(style.line(cycles[[0, -1]], slope, f"d = {format_number(estimate.d)}", colour, dash))
    return periodogram_figure(traces, height)


def interval_plot(table: pd.DataFrame, names: Sequence[str]) -> go.Figure:
    """One line for each row of a screen. A filled mark has the verdict of long memory; an open one is only apparent."""
    positions, real = np.arange(len(table)), (table["verdict"] == "long_memory").to_numpy()
    traces = []
    for rows, name, colour, symbol in (
        (real, "Verdict: long memory", style.ORANGE, "diamond"),
        (~real, "Another verdict: d is only apparent", style.BLUE, "circle-open"),
    ):
        d = table["d"].to_numpy()[rows]
        bars = {"array": table["upper"].to_numpy()[rows] - d, "color": colour, "thickness": 2, "width": 4}
        traces.append(style.dots(d, positions[rows], name, colour, 10, symbol, error_x=bars, hoverinfo="x"))
    y = style.axis(
        tickvals=positions, ticktext=list(map(_label, names)), range=[len(table) - 0.5, -1.3], zeroline=False
    )
    guides = [style.guide(x=0, text="no long memory"), style.guide(x=0.5, text="non-stationary beyond")]
    x = style.axis("Memory (d)", zeroline=False)
    return style.figure(traces, x, y, 110 + 24 * len(table), shapes=guides, showlegend=True)


def _label(name: str) -> str:
    return style.plain(name if len(name) <= _LONGEST_NAME else f"{name[:25]}…{name[-34:]}")
