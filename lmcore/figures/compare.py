"""Several periodograms together, and a combination of series that has less memory."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import centre
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.figures import style
from lmcore.figures.models import periodogram_figure, periodogram_traces
from lmcore.methods.comparison.panel import Panel

# One for each of eight series, filled and open in turn, so that they differ without colour.
_SYMBOLS = ("circle", "x-thin-open", "diamond", "square-open", "triangle-up", "cross-thin-open", "star", "circle-open")
_HEIGHT = 280  # Pixels: what the controls and the answer leave of 720.
_LONGEST_NAME = 60  # Characters that fit a legend.


def periodograms_plot(panel: Panel, d: pd.Series) -> go.Figure:
    """Each series scaled to variance 1, in averaged bands, with the slope of its d over the frequencies used."""
    traces = []
    for name, values, colour, symbol, dash in zip(
        panel.names, panel.values, style.COLOURS, _SYMBOLS, style.DASHES, strict=False
    ):
        scaled = Sample(values / values.std())
        cycles = scaled.frequencies[: panel.m] / (2 * np.pi)
        shape = cycles ** (-2 * d[name])
        slope = shape[[0, -1]] * np.mean(scaled.periodogram[: panel.m] / shape)
        label = f"{_label(name)}: d = {format_number(d[name])}"
        traces += [
            periodogram_traces(scaled, _label(name), colour, symbol)[-1] | {"legendgroup": label},
            style.line(cycles[[0, -1]], slope, label, colour, dash, legendgroup=label),
        ]
    figure = periodogram_figure(traces, _HEIGHT + 12 * (len(panel.names) - 2))
    return figure.update_traces(showlegend=False, selector={"mode": "markers"})


def combination_plot(panel: Panel, weights: pd.Series) -> go.Figure:
    """The series with weight 1 and its match from the others, above the gap between them, on one scale."""
    lead = int((weights - 1).abs().argmin())
    centred = centre(panel.values)
    gap = weights.to_numpy() @ centred
    match = _label(panel.names[1 - lead]) if len(panel.names) == 2 else "The others"
    traces = []
    for values, name, colour, axis in (
        (centred[lead], _label(panel.names[lead]), style.DATA, "y"),
        (centred[lead] - gap, f"{match}, rescaled", style.SECOND, "y"),
        (gap, "The combination", style.SHORT, "y2"),
    ):
        shown = style.thinned(values)
        traces.append(style.line(style.times(panel.index, shown), values[shown], name, colour, width=1, yaxis=axis))
    lower = style.axis("Gap", domain=[0, 0.46], matches="y")
    x = style.time_axis(panel.index) | {"anchor": "y2"}
    return style.figure(traces, x, style.axis("Centred", domain=[0.54, 1]), _HEIGHT, yaxis2=lower)


def _label(name: str) -> str:
    return style.plain(name if len(name) <= _LONGEST_NAME else f"{name[:25]}…{name[-34:]}")
