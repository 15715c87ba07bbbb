"""The average, the trend and a level shift on the series, each with the ordinary answer beside ours."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.dropped import dropped_before
from lmcore.core.numeric import Array
from lmcore.core.sample import Sample
from lmcore.figures import style
from lmcore.figures.units import drawn, value_axis
from lmcore.methods.trends.mean import MeanInterval
from lmcore.methods.trends.shift import LevelShift
from lmcore.methods.trends.slope import Trend
from lmcore.prepare.timeline import read_timeline

_HEIGHT = 230  # Pixels: about as tall as the sentences beside it.
_OURS, _ORDINARY = "Allowing for memory", "Ordinary"
_NEARBY = 0.05  # The share of a wandering series on each side of a step through which its two levels are drawn.


def mean_plot(series: pd.Series, sample: Sample, mean: MeanInterval, interval: tuple[float, float] | None) -> go.Figure:
    ends = np.array([0, sample.n - 1])
    x = style.times(sample.index, ends)

    def band(low: float, high: float, name: str, colour: str) -> list[style.Trace]:
        return _band(x, drawn(np.full(2, low), series), drawn(np.full(2, high), series), name, colour)

    traces = band(*interval, _OURS, style.LONG) if interval else []
    return _on_series(series, sample, traces + band(mean.ordinary_lower, mean.ordinary_upper, _ORDINARY, style.SHORT))


def trend_plot(series: pd.Series, sample: Sample, line: Trend) -> go.Figure:
    """The lines whose slopes lie within each interval. All pass through the middle of the series."""
    positions = _along(0, sample.n - 1)
    ticks = read_timeline(sample.index, sample.n, dropped_before(series)).ticks
    x, time = style.times(sample.index, positions), ticks[positions] - ticks.mean()

    def heights(slope: float) -> Array:
        return drawn(sample.values.mean() + slope * time, series)

    traces = [
        *_band(x, heights(line.lower), heights(line.upper), _OURS, style.LONG),
        *_band(x, heights(line.ordinary_lower), heights(line.ordinary_upper), _ORDINARY, style.SHORT),
        style.line(x, heights(line.estimate), "Trend", style.DATA, width=1.5, showlegend=False),
    ]
    return _on_series(series, sample, traces)


def shift_plot(series: pd.Series, sample: Sample, shift: LevelShift, is_found: bool, ordinary_finds: bool) -> go.Figure:
    """Each test's level: a step if it finds one, and otherwise the average."""
    values, n = sample.values, sample.n

    def level(first: int, after: int, last: int, size: float, name: str, *look: Any) -> style.Trace:
        before = values[first:last].mean() - size * (last - after) / (last - first)
        x = style.times(sample.index, np.array([first, after - 1, after, last - 1]))
        return style.line(x, drawn(before + size * np.array([0, 0, 1, 1]), series), name, *look)

    k = shift.ordinary_position
    ordinary_size = float(values[k:].mean() - values[:k].mean()) if ordinary_finds else 0.0
    ordinary = level(0, k, n, ordinary_size, _ORDINARY, style.SHORT, "dash")
    if not is_found:
        return _on_series(series, sample, [level(0, k, n, 0.0, f"{_OURS}: no step", style.LONG), ordinary])
    k, reach = shift.position, round(_NEARBY * n) if shift.d_with_shift > 0.5 else n
    ours = level(max(k - reach, 0), k, min(k + reach, n), shift.size, _OURS, style.SHIFTS)
    dates = date_range(sample, shift.first_position, shift.last_position)
    return _on_series(series, sample, [ours, ordinary], shapes=[dates])


def date_range(sample: Sample, first: int, last: int) -> dict[str, Any]:
    """The shaded range of the date of a change, between positions that count from 1."""
    x0, x1 = style.times(sample.index, np.array([first - 1, last - 1])).tolist()
    look = {"fillcolor": style.translucent(style.SHIFTS), "line": {"width": 0}, "layer": "below"}
    place = {"x0": x0, "x1": x1, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "rect", "name": "Range of the date", "showlegend": True, **place, **look}


def _along(first: int, last: int) -> np.ndarray:
    """Enough positions that a line in steps follows a calendar with holes in it."""
    return np.unique(np.linspace(first, last, 41).round().astype(int))


def _band(x: np.ndarray, low: Array, high: Array, name: str, colour: str) -> list[style.Trace]:
    """With drawn edges, since the ordinary interval is often too thin to see otherwise."""
    edge = {"color": colour, "width": 1.5, "dash": "solid" if colour == style.LONG else "dash"}
    return [trace | {"line": edge} for trace in style.band(x, low, high, name, colour)]


def _on_series(series: pd.Series, sample: Sample, traces: list[style.Trace], **layout: Any) -> go.Figure:
    shown = style.thinned(sample.values)
    x, y = style.times(sample.index, shown), drawn(sample.values[shown], series)
    data = style.line(x, y, "Series", style.DATA, width=0.8, opacity=0.6, showlegend=False)
    axes = style.time_axis(sample.index), value_axis(series, volatility_title="% a year")
    return style.figure([data, *traces], *axes, _HEIGHT, showlegend=True, **layout)
