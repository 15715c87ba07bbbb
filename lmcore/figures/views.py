"""The series and the three views of its memory."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.figures import style, units
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.sources.ranges import is_log_volatility

_DENSE = 400  # Periodogram ordinates drawn one by one; later ones are thinned.
_MOST_DOTS = 1000  # About one for each pixel of the chart's width.
_PERCENTS = (0.2, 1, 5, 20, 80, 400)  # Few enough ticks for a low chart, about evenly spaced on its log axis.
# Pixels. They hold the usual legend and labels, since Plotly draws a chart twice if it must widen one. It pads
# the labels by the narrowest margin.
_MARGINS = {"l": 46, "r": 0, "t": 29, "b": 35, "pad": 2}
_BELOW_SERIES = 20  # Dates, and no title.
_FEW_DECADES = {"dtick": None, "nticks": 5, "minorloglabels": "none"}


def series_trace(sample: Sample, name: str = "Series", colour: str = style.DATA) -> style.Trace:
    shown = style.thinned(sample.values)
    return style.line(style.times(sample.index, shown), sample.values[shown], name, colour, width=1)


def series_plot(sample: Sample, height: int = 170) -> go.Figure:
    return style.figure([series_trace(sample)], style.time_axis(sample.index), style.axis(), height, showlegend=False)


def skipped_series_plot(
    series: pd.Series, name: str, skip: int, height: int = 200, over: Sequence[style.Trace] = ()
) -> go.Figure:
    """The series in its own units, with a dot on each value that skipping keeps. `name` is users' text."""
    values = units.drawn(series.to_numpy(), series)
    shown, kept = style.thinned(values), skip * style.thinned(values[::skip], _MOST_DOTS)
    y, size = style.axis(nticks=4), 2.5 if len(kept) > _MOST_DOTS / 4 else 4
    if is_log_volatility(series):
        name, y = units.VOLATILITY_TITLE, units.value_axis(series, "", "") | units.percent_ticks(_PERCENTS)
    traces = [
        style.line(style.times(series.index, shown), values[shown], style.plain(name), style.DATA, width=1),
        style.dots(style.times(series.index, kept), values[kept], f"One value in N = {skip}", style.SETTING, size),
    ]
    x = style.time_axis(series.index) | {
        "title": {"text": ""},
        "range": style.times(series.index, shown[[0, -1]]).tolist(),
        "automargin": False,  # It would keep room for a title.
    }
    figure = _compact([*traces, *over], x, y, height)
    figure.layout.margin.b = _BELOW_SERIES
    return figure


def shown_ordinates(ordinates: Array) -> np.ndarray:
    """The positions worth drawing on log axes: the slowest waves, then the extremes of widening stretches."""
    shown = np.arange(min(len(ordinates), _DENSE))
    if len(ordinates) > _DENSE:
        edges = np.unique(np.geomspace(_DENSE, len(ordinates), 130).astype(int))
        stretches = zip(edges, np.split(ordinates, edges)[1:-1], strict=False)
        picks = [start + pick for start, part in stretches for pick in (part.argmin(), len(part) // 2, part.argmax())]
        shown = np.unique(np.concatenate((shown, picks)))
    # Ordinates that are zero up to rounding would stretch the axis over thirty decades.
    return shown[ordinates[shown] > 1e-18 * ordinates.max()]


def periodogram_axes() -> tuple[dict, dict]:
    return style.axis("Frequency (slow waves on the left)", log=True), style.axis("Strength", log=True)


def periodogram_plot(sample: Sample, estimate: Result, height: int = 320) -> go.Figure:
    """The log-log periodogram in cycles per step, with the m ordinates and the slope of an estimate of d."""
    cycles, ordinates = sample.frequencies / (2 * np.pi), sample.periodogram
    shown, m = shown_ordinates(ordinates), estimate.settings.get("m", 0)
    traces = [style.dots(cycles[shown], ordinates[shown], "Periodogram", size=3.5, showlegend=False, opacity=0.7)]
    shapes = [style.stretch(cycles[0], cycles[m - 1], f"First m = {m:,}")] if m else []
    if estimate.available:
        shape = cycles[:m] ** (-2 * estimate.d)
        # An ordinate's median is ln 2 times its mean, and unlike the mean it ignores the spike of a season.
        fit = shape * np.median(ordinates[:m] / shape) / np.log(2)
        name = f"Slope for d = {format_number(estimate.d)}"
        traces.append(style.line(cycles[[0, m - 1]], fit[[0, -1]], name, style.LONG, width=3))
    x, y = periodogram_axes()
    return _compact(traces, x, y | _FEW_DECADES, height, shapes=shapes, showlegend=True)


def autocorrelation_plot(
    sample: Sample, height: int = 320, fits: bool = True, q: int | None = None, reach: int | None = None
) -> go.Figure:
    """Autocorrelations with the band of pure noise, and the best power law against the best exponential.

    The first `q` lags and the `reach` are marked, if given.
    """
    decay = autocorrelation_decay(sample)
    last, has_fits = decay.lags[-1], fits and decay.power_law is not None
    noise = style.band(decay.lags[[0, -1]], [-decay.band] * 2, [decay.band] * 2, "Noise band", style.MUTED)
    traces = [
        noise[0],
        noise[1] | {"showlegend": not has_fits},
        style.dots(decay.lags, decay.autocorrelations, "Autocorrelation", size=4, showlegend=False, opacity=0.8),
    ]
    if has_fits:
        traces.append(style.line(decay.lags, decay.power_law, "Power law", style.LONG, width=2))
        traces.append(style.line(decay.lags, decay.exponential, "Exponential", style.SHORT, "dash", 2))
    shapes = [] if q is None else [style.stretch(0, min(q, last) + 0.5, f"First q = {q:,}")]
    if reach and reach <= last:
        mark = style.guide(x=reach, text=" reach ")
        mark["label"]["xanchor"] = "right" if reach > last / 2 else "left"
        shapes.append(mark)
    x, y = units.lag_axis(sample.index), style.axis("Correlation")
    return _compact(traces, x, y, height, shapes=shapes, showlegend=True)


def variance_scale_plot(result: Result, height: int = 320, unit: str = "value") -> go.Figure:
    """The result of `variance_scale` on log-log axes, beside the slope of 1 that short memory settles into."""
    variances, exponent = result.details["variances"], result.details["F"]
    scales = np.unique(np.geomspace(1, len(variances), 150).round().astype(int))
    ends = scales[[0, -1]]
    traces = [
        style.dots(scales, variances[scales - 1] / variances[0], "Variance", size=5, showlegend=False),
        style.line(ends, result.details["f"] * ends ** (2 * exponent), f"Slope {2 * exponent:z.2f}", width=2),
        style.line(ends, ends, "Short memory", style.SHORT, "dash", 2),
    ]
    x, y = style.axis(f"{unit.capitalize()}s summed (scale)", log=True), style.axis("Variance", log=True)
    return _compact(traces, x, y, height)


def _compact(traces: list[style.Trace], x: dict, y: dict, height: int, **layout: Any) -> go.Figure:
    """Four of these share the first screen, so their legends keep to one line and their titles close to the axes.

    All is set before the figure is made, since changing a finished one takes Plotly as long again.
    """
    x, y = (
        axis | {"title": axis["title"] | {"standoff": standoff, "font": {"size": 13}}, "tickfont": {"size": 11}}
        for axis, standoff in ((x, 5), (y, 10))
    )
    layout["legend"] = style.LEGEND | {"y": 1, "itemwidth": 30, "font": {"size": 12}, "bgcolor": "rgba(0,0,0,0)"}
    layout["minreducedheight"] = 40  # Or else Plotly takes room for the lowest of them from under its legend.
    return style.figure(traces, x, y, height, margin=_MARGINS, **layout)
