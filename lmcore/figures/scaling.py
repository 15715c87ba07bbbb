"""The figures of the Scaling page."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.result import Result
from lmcore.core.wording import format_number
from lmcore.figures import style
from lmcore.figures.style import DATA, LONG, MUTED, SECOND, SETTING, SHORT, axis, band, dots, figure, guide, line
from lmcore.methods.scaling.hurst import HurstComparison, PowerLaw
from lmcore.methods.scaling.multifractal import Multifractal, singularity_spectrum
from lmcore.methods.scaling.tradeoff import CONFIDENCE, Tradeoff

_MOST_CURVES = 199  # More surrogates would only darken their band.


def estimates_plot(comparison: HurstComparison, names: Mapping[str, str]) -> go.Figure:
    """Each estimate over the range that its method gives the shuffled series."""
    rows = {key: estimate for key, estimate in comparison.estimates.items() if estimate.available}
    ends = [end for estimate in rows.values() for end in (*estimate.shuffled, None)]
    labels = [label for key in rows for label in (names[key], names[key], None)]
    traces = [line(ends, labels, "The series shuffled (95%)", style.translucent(MUTED, 0.55), width=14)]
    for name, keys, colour, symbol in (
        ("Other tools' H", [key for key in rows if key != "headline"], DATA, "circle"),
        ("Ours", [key for key in rows if key == "headline"], LONG, "diamond"),
    ):
        hursts = [rows[key].hurst for key in keys]
        text = {"mode": "markers+text", "text": list(map(format_number, hursts)), "textposition": "top center"}
        traces.append(dots(hursts, [names[key] for key in keys], name, colour, 11, symbol, cliponaxis=False, **text))
    methods = axis(type="category", range=[len(rows) - 0.5, -1.6])
    no_memory = guide(x=0.5, text=" 0.5: no memory")
    return figure(traces, axis("Hurst exponent (H)"), methods, 350, shapes=[no_memory])


def power_law_plot(law: PowerLaw, scale: str, statistic: str) -> go.Figure:
    """A method's points and fitted line, and the slope that would mean H = 1/2."""
    ends = np.array([law.scales[0], law.scales[-1]])
    relative, middle = ends / np.exp(np.log(law.scales).mean()), np.exp(np.log(law.values).mean())
    fitted, no_memory = (middle * relative**slope for slope in (law.slope, (0.5 - law.offset) / law.factor))
    traces = [
        line(ends, fitted, "Fit", LONG),
        line(ends, no_memory, "H = 0.5", SHORT, "dash", 2),
        dots(list(law.scales), law.values, "Measured", size=6, showlegend=False),
    ]
    return figure(traces, _log_axis(scale, ends), _log_axis(statistic, np.append(law.values, no_memory)), 230)


def log_scale_diagram(wavelet: Result) -> go.Figure:
    """Each octave's log variance with its 95% interval, and the line through the fitted ones."""
    octaves, heights, errors, fit = (wavelet.details[name] for name in ("octaves", "heights", "errors", "line"))
    fitted = octaves >= wavelet.settings["octaves"][0]
    traces = [
        dots(octaves[these], heights[these], name, colour, 8, symbol, error_y={"array": 1.96 * errors[these]})
        for these, name, colour, symbol in (
            (~fitted, "Too fine to fit", MUTED, "circle-open"),
            (fitted, "Fitted octaves (95%)", DATA, "circle"),
        )
    ]
    traces.append(line(octaves[fitted], fit[fitted], "Fit", LONG))
    return figure(traces, axis("Octave", dtick=1), axis("log₂ variance of the detail"), 280)


def generalised_hurst_plot(result: Multifractal) -> go.Figure:
    spectrum = result.spectrum
    traces = [
        *band(spectrum.index, spectrum.h_low, spectrum.h_high, "Surrogates (95%)", MUTED),
        line(spectrum.index, spectrum.h, "This series", DATA, mode="lines+markers"),
    ]
    return figure(traces, axis("Moment", dtick=1), axis("Hurst exponent (h)"), 280)


def singularity_plot(result: Multifractal) -> go.Figure:
    """The spectrum over the band that the surrogates' spectra form."""
    others = singularity_spectrum(result.surrogate_h[:_MOST_CURVES])
    traces = [
        line(_apart(others["alpha"]), _apart(others["f"]), "Surrogates", style.translucent(MUTED, 0.12), width=4),
        line(result.spectrum.alpha, result.spectrum.f, "This series", DATA, mode="lines+markers"),
    ]
    return figure(traces, axis("Local Hurst exponent (α)"), axis("Dimension (f)"), 280)


def tradeoff_plot(trade: Tradeoff, order: float) -> go.Figure:
    """d and the correlation against the order, with the order in use and the ADF rule's marked."""
    path = trade.path
    traces = [
        *band(path.index, path.lower, path.upper, f"{CONFIDENCE:.0%} interval"),
        line(path.index, path.d, "d of the result"),
        line(path.index, path.correlation, "Correlation with the original", SECOND, "dash"),
    ]
    marks = [guide(y=0.5, text="Stationary below d = 0.5"), guide(x=order, text=f" Order {order:g}", colour=SETTING)]
    if trade.adf_order is not None:
        marks.append(guide(x=trade.adf_order, text=f" ADF rule: {trade.adf_order:g}"))
        marks[-1]["label"] |= {"textposition": "start", "yanchor": "bottom"}
    low, high = min(0, path.min(axis=None)), max(1, path.max(axis=None))
    room = 0.16 * (high - low)  # For the marks' labels.
    heights = axis("d, and correlation", range=[low - room, high + room])
    return figure(traces, axis("Order of differencing"), heights, 280, shapes=marks)


def differenced_plot(result: pd.Series) -> go.Figure:
    values = result.to_numpy()
    drawn = style.thinned(values)
    trace = line(style.times(result.index, drawn), values[drawn], "Differenced", DATA, width=1)
    return figure([trace], style.time_axis(result.index), axis(), 200)


def _log_axis(title: str, values: Array) -> dict[str, Any]:
    """A log axis with a few round ticks. Plotly's own label the minor ones by a bare digit."""
    low, high = values.min(), values.max()
    decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high) + 1)
    for multiples in ((1,), (1, 3), (1, 2, 5)):
        ticks = np.outer(decades, multiples).ravel()
        ticks = ticks[(low <= ticks) & (ticks <= high)]
        if len(ticks) >= 3:
            break
    else:
        ticks = np.unique([float(f"{tick:.2g}") for tick in np.geomspace(low, high, 3)])
    return axis(title, type="log", tickvals=ticks, ticktext=[f"{tick:,g}" for tick in ticks])


def _apart(curves: Array) -> Array:
    """Rows joined into one line, with a break after each."""
    return np.pad(curves, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
