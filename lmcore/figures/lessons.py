"""The lessons' figures. Axes stay fixed while a control moves, so that the eye sees the change."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.sample import Sample
from lmcore.figures import style, views
from lmcore.studies.lessons import BLOCK, LONG, SHIFTS, SHORT, TRUE_D, Twin, View

HEIGHT = 250  # Leaves room at 720 pixels for an answer to open below the figure.
_LOOKS = {LONG: (style.BLUE, "solid"), SHORT: (style.ORANGE, "dash"), SHIFTS: (style.GREEN, "dot")}
_LO_CRITICAL = 1.7473  # The 5% point of the range of a Brownian bridge.
_VIEWS = (
    ("Steps apart (lag)", "Correlation", (0.005, 1), None),
    ("Frequency", "Strength", (0.04, 10), 0),
    ("Values summed", "Variance of the sum", (0.8, 20_000), 1),
)


def twin_plot(twin: Twin) -> go.Figure:
    edges = np.arange(len(twin.averages) + 1) * BLOCK
    traces = [
        views.series_trace(Sample(twin.values)) | {"opacity": 0.45},
        style.line(edges.repeat(2)[1:-1], twin.averages.repeat(2), f"Average of {BLOCK}", style.ORANGE, width=3.5),
        style.line(edges[[0, -1]], [0, 0], "True mean", style.GREY, "dot", width=1.5),
    ]
    return style.figure(traces, style.time_axis(None), style.axis(range=[-3.2, 3.2]), HEIGHT)


def view_plots(three: tuple[View, View, View]) -> list[go.Figure]:
    figures = []
    for view, (x_title, y_title, y_range, noise_slope) in zip(three, _VIEWS, strict=True):
        traces = [
            style.line(view.x, view.law, "Theory", style.ORANGE),
            style.dots(view.x, view.y, "Measured", size=8, showlegend=False),
        ]
        if noise_slope is not None:
            noise = view.x**noise_slope / (1 if noise_slope else 2 * np.pi)
            traces.append(style.line(view.x, noise, "No memory", style.GREEN, "dash"))
        x_axis = style.axis(x_title, log=True) | ({"tickvals": [2, 4, 8, 16, 32]} if noise_slope is None else {})
        y_axis = style.axis(y_title, log=True, range=np.log10(y_range))
        figures.append(style.figure(traces, x_axis, y_axis, HEIGHT))
    return figures


def estimates_plot(estimates: Array) -> go.Figure:
    x_axis = style.axis("Estimate of d", range=[-0.5, 0.9])
    return _histogram(estimates, 0.02, x_axis, style.BLUE, style.guide(x=TRUE_D, text=f" True d = {TRUE_D}"))


def errors_plot(errors: pd.DataFrame, m: int) -> go.Figure:
    traces = [
        style.line(errors.index, errors["rmse"], "Total error", style.BLUE, width=4),
        style.line(errors.index, errors["bias"].abs(), "Bias", style.ORANGE, "dash"),
        style.line(errors.index, errors["spread"], "Spread", style.GREEN, "dot"),
    ]
    x_axis = style.axis("Frequencies used (m)", type="log", tickvals=[8, 16, 32, 64, 128, 256, 499])
    return style.figure(traces, x_axis, style.axis("Error in d"), HEIGHT, shapes=[style.guide(x=m)])


def ranges_plot(statistics: Array) -> go.Figure:
    x_axis = style.axis("Rescaled range", range=[0.5, 4])
    limit = style.guide(x=_LO_CRITICAL, text=" Beyond here: “long memory!”")
    return _histogram(statistics, 0.05, x_axis, style.ORANGE, limit)


def alarms_plot(rates: pd.DataFrame, q: int) -> go.Figure:
    """The lags are spaced evenly, as on the slider."""
    names = {LONG: "Long memory (true alarms)", SHORT: "Short memory (false alarms)"}
    places = np.arange(len(rates))
    traces = [style.line(places, rates[key], name, *_LOOKS[key], width=3) for key, name in names.items()]
    x_axis = style.axis("Lags allowed for (q)", tickvals=places, ticktext=list(map(str, rates.index)), zeroline=False)
    shapes = [style.guide(x=rates.index.get_loc(q)), style.guide(y=0.05, text="5%")]
    return style.figure(traces, x_axis, _share_axis(), HEIGHT, shapes=shapes)


def skipped_plot(estimates: pd.DataFrame, skip: int) -> go.Figure:
    traces = [style.line(estimates.index, estimates[name], name, *_LOOKS[name], width=3) for name in estimates]
    x_axis = style.axis("Skip period (N); 1 is the whole series", type="log", tickvals=estimates.index)
    y_axis = style.axis("Mean estimate of d", rangemode="tozero")
    return style.figure(traces, x_axis, y_axis, HEIGHT, shapes=[style.guide(x=skip)])


def rejections_plot(rates: pd.Series) -> go.Figure:
    bars = {
        "type": "bar",
        "x": rates.index,
        "y": rates,
        "marker": {"color": [_LOOKS[name][0] for name in rates.index]},
        "texttemplate": "%{y:.0%}",
        "textposition": "outside",
        "textfont": {"size": 16},
        "hoverinfo": "skip",
    }
    return style.figure([bars], style.axis(), _share_axis(1.15), HEIGHT)


def long_autocorrelation_plot(sample: Sample) -> go.Figure:
    return views.autocorrelation_plot(sample, HEIGHT, fits=False).update_yaxes(range=[-0.1, 0.4])


def _share_axis(top: float = 1.04) -> dict[str, Any]:
    return style.axis("Series rejected", tickformat=".0%", range=[0, top], dtick=0.25)


def _histogram(values: Array, width: float, x_axis: dict[str, Any], colour: str, guide: dict[str, Any]) -> go.Figure:
    bins, counts = np.unique(np.floor(values / width), return_counts=True)
    bars = {"type": "bar", "x": (bins + 0.5) * width, "y": counts, "width": width, "marker": {"color": colour}}
    y_axis = style.axis("Number of series", range=[0, 1.2 * counts.max()])
    return style.figure([bars | {"hoverinfo": "skip"}], x_axis, y_axis, HEIGHT, shapes=[guide])
