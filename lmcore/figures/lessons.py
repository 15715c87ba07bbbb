"""The lessons' figures. Axes stay fixed while a control moves, so that the eye sees the change."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.result import LEVEL
from lmcore.core.sample import Sample
from lmcore.figures import style, views
from lmcore.methods.trends.slope import Trend
from lmcore.studies.lessons import ALLOWING, BLOCK, LONG, ORDINARY, SHIFTS, SHORT, TRUE_D, LogLogView, Twin

HEIGHT = 225  # Leaves room at 720 pixels for the question and its reply.
_LOOKS = {LONG: (style.LONG, "solid"), SHORT: (style.SHORT, "dash"), SHIFTS: (style.SHIFTS, "dot")}
_LO_CRITICAL = 1.7473  # The 5% point of the range of a Brownian bridge.
# Each view's axis titles, a fixed range of y so that only the dots move with the slider, and the slope of noise.
_VIEWS = (
    ("Steps apart (lag)", "Correlation", (0.005, 1), None),
    ("Frequency", "Strength", (0.04, 10), 0),
    ("Values summed", "Variance of the sum", (0.8, 20_000), 1),
)


def twin_plot(twin: Twin, kind: str) -> go.Figure:
    edges = np.arange(len(twin.averages) + 1) * BLOCK
    traces = [
        style.line(np.arange(1, len(twin.values) + 1), twin.values, "Series", style.DATA, width=1, opacity=0.45),
        style.line(edges.repeat(2)[1:-1], twin.averages.repeat(2), f"Average of {BLOCK}", _LOOKS[kind][0], width=4),
        style.line(edges[[0, -1]], [0, 0], "True mean", style.MUTED, "dot", width=1.5),
    ]
    return style.figure(traces, style.time_axis(None), style.axis(range=[-3.2, 3.2]), HEIGHT)


def view_plots(three: tuple[LogLogView, LogLogView, LogLogView]) -> list[go.Figure]:
    figures = []
    for view, (x_title, y_title, y_range, noise_slope) in zip(three, _VIEWS, strict=True):
        traces = [
            style.line(view.x, view.law, "Theory", style.LONG),
            style.dots(view.x, view.y, "Measured", size=8, showlegend=False),
        ]
        if noise_slope is not None:
            noise = view.x**noise_slope / (1 if noise_slope else 2 * np.pi)
            traces.append(style.line(view.x, noise, "No memory", style.SHORT, "dash"))
        x_axis = style.axis(x_title, log=True) | ({"tickvals": [2, 4, 8, 16, 32]} if noise_slope is None else {})
        y_axis = style.axis(y_title, log=True, range=np.log10(y_range))
        figures.append(style.figure(traces, x_axis, y_axis, HEIGHT))
    return figures


def estimates_plot(estimates: Array) -> go.Figure:
    x_axis = style.axis("Estimate of d", range=[-0.5, 0.9])
    return _histogram(estimates, 0.02, x_axis, style.LONG, style.guide(x=TRUE_D, text=f" True d = {TRUE_D}"))


def errors_plot(errors: pd.DataFrame, m: int) -> go.Figure:
    traces = [
        style.line(errors.index, errors["rmse"], "Total error", style.LONG, width=4),
        style.line(errors.index, errors["bias"].abs(), "Bias", style.SECOND, "dash"),
        style.line(errors.index, errors["spread"], "Spread", style.DATA, "dot"),
    ]
    x_axis = style.axis("Frequencies used (m)", type="log", tickvals=[8, 16, 32, 64, 128, 256, 499])
    return style.figure(traces, x_axis, style.axis("Error in d"), HEIGHT, shapes=[_setting(m)])


def ranges_plot(statistics: Array) -> go.Figure:
    x_axis = style.axis("Rescaled range", range=[0.5, 4])
    limit = style.guide(x=_LO_CRITICAL, text=" Beyond here: “long memory!”", colour=style.REJECT)
    return _histogram(statistics, 0.05, x_axis, style.SHORT, limit)


def alarms_plot(rates: pd.DataFrame, q: int) -> go.Figure:
    traces = [
        style.line(rates.index, rates[LONG], "Long memory found", style.LONG, width=3),
        style.line(rates.index, rates[SHORT], "False alarms", style.REJECT, "dash", width=3),
    ]
    return _rates_plot(traces, "Lags allowed for (q)", rates.index.get_loc(q))


def skipped_plot(estimates: pd.DataFrame, skip: int) -> go.Figure:
    traces = [style.line(estimates.index, estimates[name], name, *_LOOKS[name], width=3) for name in estimates]
    x_axis = style.axis("Skip period (N); 1 is the whole series", type="log", tickvals=estimates.index)
    y_axis = style.axis("Mean estimate of d", rangemode="tozero")
    return style.figure(traces, x_axis, y_axis, HEIGHT, shapes=[_setting(skip)])


def rejections_plot(rates: pd.Series) -> go.Figure:
    bars = {
        "type": "bar",
        "name": "Called spurious",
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


def trend_plot(values: Array, fit: Trend) -> go.Figure:
    n = len(values)
    traces = [
        style.line(np.arange(1, n + 1), values, "Series", style.DATA, width=1.2),
        style.line([1, n], fit.intercept + fit.estimate * np.array([0, n - 1]), "Fitted line", style.SHIFTS, width=3.5),
        style.line([1, n], [0, 0], "True slope: none", style.MUTED, "dot", width=1.5),
    ]
    return style.figure(traces, style.time_axis(None), style.axis(range=[-3.2, 3.2]), HEIGHT)


def false_trends_plot(rates: pd.DataFrame, d: float) -> go.Figure:
    traces = [
        style.line(rates.index, rates[ORDINARY], ORDINARY, style.SHORT, "dash", width=3),
        style.line(rates.index, rates[ALLOWING], ALLOWING, style.LONG, width=3),
    ]
    return _rates_plot(traces, "Memory (d)", rates.index.get_loc(d))


def _rates_plot(traces: list[style.Trace], label: str, place: int) -> go.Figure:
    """The settings are spaced evenly, as on the slider, and `place` counts along them."""
    shapes = [_setting(place), style.guide(y=LEVEL, text=f"{LEVEL:.0%}")]
    return style.figure(traces, style.axis(label, type="category"), _share_axis(), HEIGHT, shapes=shapes)


def _setting(x: float) -> dict[str, Any]:
    mark = style.guide(x=x, colour=style.SETTING)
    return mark | {"line": mark["line"] | {"dash": "solid", "width": 2.5}}


def _share_axis(top: float = 1.04) -> dict[str, Any]:
    return style.axis("Series rejected", tickformat=".0%", range=[0, top], dtick=0.25)


def _histogram(values: Array, width: float, x_axis: dict[str, Any], colour: str, guide: dict[str, Any]) -> go.Figure:
    bins, counts = np.unique(np.floor(values / width), return_counts=True)
    bars = {"type": "bar", "x": (bins + 0.5) * width, "y": counts, "width": width, "marker": {"color": colour}}
    y_axis = style.axis("Number of series", range=[0, 1.2 * counts.max()])
    return style.figure(
        [bars | {"name": "Number of series", "hoverinfo": "skip"}], x_axis, y_axis, HEIGHT, shapes=[guide]
    )
