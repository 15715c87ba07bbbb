"""How d moves with the bandwidth, the method and time."""

from collections.abc import Collection

import numpy as np
import plotly.graph_objects as go

from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.figures import style
from lmcore.figures.trends import date_range
from lmcore.methods.stability.change import MemoryChange
from lmcore.methods.stability.paths import Path

_D_AXIS = style.axis("Memory (d)")
_HEIGHT = 250  # Pixels: the answer, two of these and their captions fit 720.
_PADDING = 0.05  # In d, so that no mark is cut by the edge.


def bandwidth_plot(path: Path, headline: Result, true_d: float | None = None) -> go.Figure:
    traces = [*style.band(path.at, path.low, path.high, "95% interval"), style.line(path.at, path.d, "Estimate")]
    if headline.available:
        m = headline.settings["m"]
        traces.append(style.dots([m], [headline.d], f"m = {m:,}", style.SETTING, 14, "diamond"))
    x = style.axis("Frequencies used (m)", type="log", tickvals=np.outer(10 ** np.arange(7), (1, 2, 5)).ravel())
    return style.figure(traces, x, _D_AXIS, _HEIGHT, shapes=_guides(true_d))


def rolling_plot(
    path: Path, sample: Sample, window: int, whole_d: float, change: MemoryChange | None, true_d: float | None = None
) -> go.Figure:
    """The d that the test supports stands out, over the windows' estimates. Each is at its window's middle."""
    x = style.times(sample.index, path.at - window // 2)
    traces = [
        *style.band(x, path.low, path.high, "95% interval", style.MUTED),
        style.line(x, path.d, "Each window", style.DATA, width=1.2),
    ]
    traces[1]["showlegend"] = False
    shapes, parts = _guides(true_d), [("All values", 0, sample.n - 1, whole_d, "solid")]
    if change and change.position and change.first_position and change.last_position:
        shapes.append(date_range(sample, change.first_position, change.last_position))
        sides = (
            ("Before", 0, change.position - 1, change.d_before, "dash"),
            ("After", change.position, sample.n - 1, change.d_after, "solid"),
        )
        parts = [(name, first, last, d, dash) for name, first, last, d, dash in sides if d is not None]
    for name, first, last, d, dash in parts:
        ends = style.times(sample.index, np.array([first, last]))
        traces.append(style.line(ends, [d, d], f"{name}: {format_number(d)}", style.LONG, dash, 3))
    return style.figure(traces, style.time_axis(sample.index), _D_AXIS, _HEIGHT, shapes=shapes)


def estimators_plot(estimates: dict[str, Result], vague: Collection[str], true_d: float | None = None) -> go.Figure:
    """One row per estimate, with its 95% interval if it has one. Those of the `vague` rows may run off the scale."""
    traces, ends = [], [0.0, true_d or 0.0]
    for place, (name, result) in enumerate(estimates.items()):
        colour = style.MUTED if name in vague else style.DATA if place else style.LONG
        interval = result.interval()
        bars = {"array": [interval[1] - result.d], "color": colour, "thickness": 2} if interval else None
        symbol = ("circle" if place else "diamond") + ("" if interval else "-open")
        traces.append(style.dots([result.d], [name], name, colour, 11, symbol, error_x=bars))
        ends += interval if interval and name not in vague else [result.d]
    guides = [style.guide(x=0)] + ([] if true_d is None else [style.guide(x=true_d, text="true d")])
    x = _D_AXIS | {"range": [min(ends) - _PADDING, max(ends) + _PADDING]}
    height = 70 + 24 * len(estimates)
    return style.figure(traces, x, style.axis(autorange="reversed"), height, shapes=guides, showlegend=False)


def _guides(true_d: float | None) -> list[dict]:
    truth = [] if true_d is None else [style.guide(y=true_d, text="true d")]
    return [style.guide(y=0, text="" if true_d == 0 else "no long memory"), *truth]
