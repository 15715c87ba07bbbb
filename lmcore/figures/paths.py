"""How d moves with the bandwidth, the method, time and the skip period."""

import numpy as np
import plotly.graph_objects as go

from lmcore.catalog import CATALOG, HEADLINE
from lmcore.core.numeric import Array
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.figures import style
from lmcore.figures.views import periodogram_axes, shown_ordinates
from lmcore.methods.stability.paths import Path

_D_AXIS = style.axis("Memory (d)")


def bandwidth_plot(path: Path, headline: Result, true_d: float | None = None) -> go.Figure:
    m = headline.settings["m"]
    current = style.dots([m], [headline.d], f"Current m = {m:,}", style.ORANGE, 14, "diamond")
    x = style.axis("Frequencies used (m)", type="log", tickvals=np.outer(10 ** np.arange(7), (1, 2, 5)).ravel())
    return style.figure([*_with_band(path.at, path), current], x, _D_AXIS, shapes=_guides(true_d))


def rolling_plot(path: Path, sample: Sample, true_d: float | None = None) -> go.Figure:
    traces = _with_band(style.times(sample.index, path.at), path)
    x = style.time_axis(sample.index) | style.axis("End of the window")
    return style.figure(traces, x, _D_AXIS, shapes=_guides(true_d))


def estimators_plot(estimates: dict[str, Result], true_d: float | None = None) -> go.Figure:
    """One row per estimator, with its 95% interval if it has one."""
    traces = []
    for key, result in estimates.items():
        colour, symbol = (style.ORANGE, "diamond") if key == HEADLINE else (style.BLUE, "circle")
        interval = result.interval()
        bars = {"array": [interval[1] - result.d], "color": colour, "thickness": 2} if interval else None
        symbol += "" if interval else "-open"
        traces.append(style.dots([result.d], [CATALOG[key].title], "", colour, 11, symbol, error_x=bars))
    guides = [style.guide(x=0)] + ([] if true_d is None else [style.guide(x=true_d, text="true d", colour=style.GREEN)])
    return style.figure(traces, _D_AXIS, style.axis(autorange="reversed"), shapes=guides, showlegend=False)


def skip_plot(path: Path, result: Result) -> go.Figure:
    """d after skipping, for each period N, around the d of the whole series."""
    skip, details = result.settings["skip"], result.details
    traces = [
        *style.band(path.at, path.low, path.high, "Range expected if d is real", style.GREY),
        style.line(path.at[[0, -1]], [details["d_full"]] * 2, "d of all values", style.GREEN, "dash"),
        style.dots(path.at, path.d, "d after skipping", size=7),
        style.dots([skip], [details["d_skip"]], f"N = {skip}", style.ORANGE, 14, "diamond"),
    ]
    return style.figure(traces, style.axis("Skip period (N)"), _D_AXIS)


def skip_periodogram_plot(sample: Sample, frequencies: Array, ordinates: Array, skip: int) -> go.Figure:
    traces = []
    for name, x, y, look in (
        ("All values", sample.frequencies, sample.periodogram, (style.GREY, 3, "circle")),
        (f"One value in {skip}", frequencies, ordinates, (style.ORANGE, 5, "diamond")),
    ):
        shown = shown_ordinates(y)
        traces.append(style.dots(x[shown] / (2 * np.pi), y[shown], name, *look))
    return style.figure(traces, *periodogram_axes())


def _with_band(x: np.ndarray, path: Path) -> list[style.Trace]:
    return [*style.band(x, path.low, path.high, "95% interval"), style.line(x, path.d, "Estimate")]


def _guides(true_d: float | None) -> list[dict]:
    truth = [] if true_d is None else [style.guide(y=true_d, text="true d", colour=style.GREEN)]
    return [style.guide(y=0, text="" if true_d == 0 else "no long memory"), *truth]
