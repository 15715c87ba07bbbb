"""The pictures behind the verdict."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.figures import style, units
from lmcore.verdict import Verdict
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNIT_ROOT

_LOOKS = {
    LONG: (style.LONG, "solid"),
    SHORT: (style.SHORT, "dash"),
    SHIFTS: (style.SHIFTS, "dot"),
    UNIT_ROOT: (style.WALK, "dashdot"),
    ANTIPERSISTENT: (style.ANTI, "longdash"),
}
_MOVING_LEVEL = "Shifts or trend"  # Its name with a date would make the legend one tall column.
_STEPS_KEPT = 20  # More than the shifts that a verdict finds.
_LEVEL_POINTS = 400  # Enough for a curve to look smooth.
_RIVALS_SHOWN = 3  # More lines than these cannot be told apart.


def rival_odds(verdict: Verdict) -> go.Figure:
    """Each explanation's share of the evidence, likeliest on top."""
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [rival.name for rival in verdict.rivals],
        "x": [rival.probability for rival in verdict.rivals],
        "text": [_percent(rival.probability) for rival in verdict.rivals],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [_LOOKS[rival.label][0] for rival in verdict.rivals]},
        "hovertemplate": "%{y}: %{text}<extra></extra>",
    }
    shares = style.axis("Share of the evidence", range=[0, 1.25], tickvals=[0, 0.5, 1], tickformat=".0%")
    return style.figure([bars], shares, style.axis(autorange="reversed", ticklabelstandoff=8), showlegend=False)


def rival_fits(verdict: Verdict) -> go.Figure:
    """Each explanation's best fit over the smoothed periodogram. The legend switches on those that trail."""
    curves = verdict.curves
    frequencies = 1 / curves.periods
    hover: dict[str, Any] = {
        "customdata": curves.periods,
        "hovertemplate": f"Waves of %{{customdata:,.1f}} {curves.unit}s: %{{y:.3g}}",
    }
    traces = [style.dots(frequencies, curves.power, "This series", style.DATA, size=7, **hover)]
    for place, rival in enumerate(verdict.rivals):
        shown = True if place < _RIVALS_SHOWN else "legendonly"
        fit = curves.fits[rival.label]
        name = _MOVING_LEVEL if rival.label == SHIFTS else rival.name
        # The leader lies on top, since another line can follow it all the way.
        order = len(verdict.rivals) - place
        traces.append(style.line(frequencies, fit, name, *_LOOKS[rival.label], visible=shown, zorder=order, **hover))
    lengths = 10 ** np.arange(1, int(np.log10(curves.periods[0])) + 1)
    ticks: dict[str, Any] = {
        "tickvals": [0.5, *(1 / lengths)],
        "ticktext": ["2", *(f"{length:,}" for length in lengths)],
    }
    # A single coefficient can be all but zero, and would squash the rest of the picture.
    span = np.log10(
        [max(curves.power.min(), curves.fits[verdict.rivals[0].label].min() / 30) / 2, 4 * curves.power.max()]
    )
    waves = style.axis(f"Length of wave, in {curves.unit}s (slow to fast)", type="log", **ticks)
    return style.figure(traces, waves, style.axis("Strength", log=True, range=span.tolist()))


def level_on_series(series: pd.Series, verdict: Verdict) -> go.Figure:
    """The series in its own units, with the shifts or the trend that would explain it best."""
    values = units.drawn(series.to_numpy(), series)
    shown = style.thinned(values)
    line = style.line(style.times(series.index, shown), values[shown], "This series", style.DATA, width=1)
    return style.figure(
        [line, level_trace(series, verdict)], style.time_axis(series.index), units.value_axis(series, "", "% a year")
    )


def level_trace(series: pd.Series, verdict: Verdict) -> style.Trace:
    level = verdict.curves.level
    # Both ends of the largest steps are kept, so that a shift stays upright however long the series.
    steps = np.argsort(np.abs(np.diff(level)))[-_STEPS_KEPT:]
    corners = np.union1d(np.linspace(0, len(series) - 1, _LEVEL_POINTS).astype(int), [steps, steps + 1])
    x, y = style.times(series.index, corners), units.drawn(level[corners], series)
    return style.line(x, y, verdict.curves.level_name, style.SHIFTS, width=3)


def _percent(probability: float) -> str:
    return "over 99%" if probability > 0.99 else "under 1%" if probability < 0.01 else f"{probability:.0%}"
