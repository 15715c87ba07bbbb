"""Fitted models over the data, where they fail, and their forecasts."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.numeric import Array
from lmcore.core.sample import Sample
from lmcore.core.wording import time_unit
from lmcore.figures import style
from lmcore.figures.units import drawn, lag_axis, value_axis
from lmcore.figures.views import periodogram_axes, shown_ordinates
from lmcore.methods.adequacy.goodness_of_fit import Misfit
from lmcore.models import Model
from lmcore.spectral.bins import Bins


def _look(model: Model) -> tuple[str, str]:
    """A model's colour and dash."""
    if model.d is None:
        return style.SHORT, "dash"
    return style.LONG if model.d >= 0 else style.ANTI, "solid"


def periodogram_traces(sample: Sample, name: str, colour: str, symbol: str = "circle") -> list[style.Trace]:
    """Faint ordinates under their averages in widening bands, which are what a spectrum should pass through."""
    cycles, ordinates = sample.frequencies / (2 * np.pi), sample.periodogram
    shown = shown_ordinates(ordinates)
    bins = Bins(np.unique(np.geomspace(1, len(cycles), 36, endpoint=False).astype(int)) - 1, len(cycles))
    centres, means = bins.mean(cycles), bins.mean(ordinates)
    visible = means >= ordinates[shown].min()
    return [
        style.dots(
            cycles[shown], ordinates[shown], name, colour, 2.5, opacity=0.25, showlegend=False, hoverinfo="skip"
        ),
        style.dots(
            centres[visible], means[visible], name, colour, 7, symbol, marker_line_width=2 * symbol.endswith("open")
        ),
    ]


def periodogram_figure(traces: list[style.Trace], height: int) -> go.Figure:
    """Scaled to the averages and the lines, since single ordinates reach decades lower and would flatten them."""
    logs = np.log10(np.concatenate([trace["y"] for trace in traces if trace.get("showlegend", True)]))
    x, y = periodogram_axes()
    return style.figure(traces, x, y | {"range": [logs.min() - 0.7, logs.max() + 0.3]}, height)


def spectrum_plot(models: Sequence[Model], height: int = 320) -> go.Figure:
    sample = models[0].series
    traces = periodogram_traces(sample, "Data, averaged", style.DATA)
    frequencies = np.union1d(np.geomspace(sample.frequencies[0], np.pi, 150), np.linspace(np.pi / 5, np.pi, 80))
    for model in models:
        traces.append(style.line(frequencies / (2 * np.pi), model.spectrum(frequencies), model.name, *_look(model)))
    return periodogram_figure(traces, height)


def correlation_plot(observed: Array, expected: Mapping[Model, Array], height: int = 320) -> go.Figure:
    """Sample autocorrelations from lag 1, with those that each model leads one to expect."""
    lags = np.arange(1, len(observed) + 1)
    traces, index = [style.dots(lags, observed, "Data", size=4)], next(iter(expected)).series.index
    traces += [style.line(lags, values, model.name, *_look(model)) for model, values in expected.items()]
    return style.figure(traces, lag_axis(index), style.axis("Correlation"), height)


def misfit_plot(misfit: Misfit, height: int = 300) -> go.Figure:
    cycles, outside = (1 / misfit.longest + 1 / misfit.shortest) / 2, misfit.outside
    ratio = np.maximum(misfit.ratio, 1e-3)  # A band of zeros has no logarithm.
    traces = [
        *style.band(cycles, misfit.lower, misfit.upper, "Range of a true model", style.MUTED),
        style.dots(cycles[~outside], ratio[~outside], "Within", size=7),
        style.dots(cycles[outside], ratio[outside], "Outside", style.REJECT, 10, "x"),
    ]
    ticks = [0.001, 0.01, 0.1, 0.3, 1, 3, 10, 100, 1000, 10_000]
    y = style.axis("Data over model", type="log", tickvals=ticks)
    return style.figure(traces, periodogram_axes()[0], y, height, shapes=[style.guide(y=1)])


def forecast_plot(series: pd.Series, forecasts: Mapping[Model, pd.DataFrame], height: int = 340) -> go.Figure:
    """The end of the series, then each forecast. The first interval is shaded, and the second has dotted edges."""
    steps = next(iter(forecasts.values())).index.to_numpy()
    values = series.to_numpy()
    past = values[-max(len(steps), 30) :]
    traces = [style.line(np.arange(1 - len(past), 1), drawn(past, series), "Series", style.DATA, width=1)]
    for place, (model, table) in enumerate(forecasts.items()):
        name, (colour, dash) = model.name, _look(model)
        forecast, lower, upper = (drawn(table[part].to_numpy(), series) for part in ("forecast", "lower", "upper"))
        if place == 0:
            edges = style.band(steps, lower, upper, name, colour)
        else:
            sides = {"lower": lower, "upper": upper}.items()
            edges = [style.line(steps, y, name, colour, "dot", 1.5, meta=f"{name}, {side} edge") for side, y in sides]
        traces += [edge | {"showlegend": False, "legendgroup": name} for edge in edges]
        traces.append(style.line(steps, forecast, name, colour, dash, legendgroup=name))
    if past.min() <= (mean := values.mean()) <= past.max():
        level = drawn(np.full(2, mean), series)
        traces.append(style.line([1 - len(past), len(steps)], level, "Mean so far", style.MUTED, "dot", 1.5))
    return style.figure(traces, _ahead_axis(series), value_axis(series), height)


def forecast_close_up(series: pd.Series, forecasts: Mapping[Model, pd.DataFrame], height: int = 340) -> go.Figure:
    """The forecasts alone, since their intervals dwarf the gap between them."""
    traces = [
        style.line(table.index.to_numpy(), drawn(table["forecast"].to_numpy(), series), model.name, *_look(model))
        for model, table in forecasts.items()
    ]
    y = value_axis(series, "The forecasts alone", "The forecasts alone, % a year") | {
        "type": "linear",
        "tickvals": None,
    }
    return style.figure(traces, _ahead_axis(series), y, height)


def _ahead_axis(series: pd.Series) -> dict[str, Any]:
    unit = time_unit(series.index)
    return style.axis(f"{'Step' if unit == 'value' else unit.capitalize()}s ahead")
