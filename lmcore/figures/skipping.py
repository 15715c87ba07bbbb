"""What keeping every N-th value does to d and to the periodogram."""

import numpy as np
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.figures import style
from lmcore.figures.views import periodogram_axes, shown_ordinates
from lmcore.methods.stability.paths import Path


def skip_plot(path: Path, result: Result) -> go.Figure:
    """d after skipping, for each period N, around the d of the whole series."""
    skip, details = result.settings["skip"], result.details
    traces = [
        *style.band(path.at, path.low, path.high, "Range of a real d", style.LONG),
        style.line(path.at[[0, -1]], [details["d_full"]] * 2, "All values", style.LONG, "dash"),
        style.dots(path.at, path.d, "After skipping", size=7),
        style.dots([skip], [details["d_skip"]], f"N = {skip}", style.SETTING, 14, "diamond"),
    ]
    return style.figure(traces, style.axis("Skip period (N)"), style.axis("This test's own d"))


def skip_periodogram_plot(sample: Sample, frequencies: Array, ordinates: Array, skip: int) -> go.Figure:
    traces = []
    for name, x, y, look in (
        ("All values", sample.frequencies, sample.periodogram, (style.MUTED, 3, "circle")),
        (f"One value in {skip}", frequencies, ordinates, (style.SETTING, 5, "diamond")),
    ):
        shown = shown_ordinates(y)
        traces.append(style.dots(x[shown] / (2 * np.pi), y[shown], name, *look))
    return style.figure(traces, *periodogram_axes())
