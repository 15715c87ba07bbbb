"""The series and the three views of its memory."""

import numpy as np
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.figures import style
from lmcore.methods.estimation.decay import autocorrelation_decay

_DENSE = 400  # Periodogram ordinates drawn one by one; later ones are thinned.


def series_trace(sample: Sample, name: str = "Series", colour: str = style.BLUE) -> style.Trace:
    shown = style.thinned(sample.values)
    return style.line(style.times(sample.index, shown), sample.values[shown], name, colour, width=1)


def series_plot(sample: Sample, height: int = 170) -> go.Figure:
    return style.figure([series_trace(sample)], style.time_axis(sample.index), style.axis(), height, showlegend=False)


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
    used, rest = shown[shown < m], shown[shown >= m]
    traces = [
        style.dots(cycles[rest], ordinates[rest], "Not used", style.GREY, 2.5, showlegend=False, opacity=0.6),
        style.dots(cycles[used], ordinates[used], f"First m = {m:,}", style.BLUE, 4.5),
    ]
    if m:
        shape = cycles[:m] ** (-2 * estimate.d)
        fit = shape * np.mean(ordinates[:m] / shape)
        name = f"Slope for d = {format_number(estimate.d)}"
        traces.append(style.line(cycles[[0, m - 1]], fit[[0, -1]], name, style.ORANGE, width=3))
    return style.figure(traces, *periodogram_axes(), height)


def autocorrelation_plot(sample: Sample, height: int = 320, fits: bool = True) -> go.Figure:
    """Autocorrelations with the band of pure noise, and the best power law against the best exponential."""
    decay = autocorrelation_decay(sample)
    traces = [
        *style.band(decay.lags[[0, -1]], [-decay.band] * 2, [decay.band] * 2, "Noise band", style.GREY),
        style.dots(decay.lags, decay.autocorrelations, "Autocorrelation", size=4, showlegend=False, opacity=0.8),
    ]
    if fits and decay.power_law is not None:
        traces.append(style.line(decay.lags, decay.power_law, "Power law", style.ORANGE))
        traces.append(style.line(decay.lags, decay.exponential, "Exponential", style.GREEN, "dash"))
    return style.figure(traces, style.axis("Steps apart (lag)"), style.axis("Correlation"), height)


def variance_scale_plot(result: Result, height: int = 320) -> go.Figure:
    """The result of `variance_scale` on log-log axes, beside the slope of 1 that short memory settles into."""
    variances, exponent = result.details["variances"], result.details["F"]
    scales = np.unique(np.geomspace(1, len(variances), 150).round().astype(int))
    ends = scales[[0, -1]]
    traces = [
        style.dots(scales, variances[scales - 1] / variances[0], "Variance", size=5, showlegend=False),
        style.line(ends, result.details["f"] * ends ** (2 * exponent), f"Fit, slope {2 * exponent:z.2f}", style.ORANGE),
        style.line(ends, ends, "Short memory, slope 1", style.GREEN, "dash"),
    ]
    x, y = style.axis("Values summed (scale)", log=True), style.axis("Relative variance", log=True)
    return style.figure(traces, x, y, height)
