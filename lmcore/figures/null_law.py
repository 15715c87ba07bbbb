"""A statistic drawn on its null distribution."""

import numpy as np
import plotly.graph_objects as go

from lmcore.catalog import Method
from lmcore.core.result import Result
from lmcore.core.wording import format_number
from lmcore.figures import style


def null_law_plot(method: Method, result: Result, level: float, height: int = 340) -> go.Figure:
    """The textbook law with its rejection region, the bootstrap draws if there are any, and the observed value."""
    assert method.law is not None
    law, draws = method.law(result), method.simulated_statistics(result)
    edges = np.linspace(law.low, law.high, 241)
    tails, middles = law.tail(edges), (edges[1:] + edges[:-1]) / 2
    density, tail = -np.diff(tails) / np.diff(edges), (tails[1:] + tails[:-1]) / 2
    pvalues = {"high": tail, "low": 1 - tail, "both": 2 * np.minimum(tail, 1 - tail)}[law.side]
    shade = {"fill": "tozeroy", "fillcolor": style.translucent(style.ORANGE, 0.45), "hoverinfo": "skip"}
    traces = [
        style.line(middles, np.where(pvalues <= level, density, 0), f"Rejects at {level:.0%}", width=0, **shade),
        style.line(middles, density, "Textbook distribution"),
    ]
    low, high, top = law.low, law.high, density.max()
    if draws is not None:
        heights, bins = np.histogram(draws[np.isfinite(draws)], 24, density=True)
        bars = {"type": "bar", "x": (bins[1:] + bins[:-1]) / 2, "y": heights, "width": np.diff(bins)}
        traces.insert(0, {**bars, "name": "Bootstrap draws", "marker": {"color": style.translucent(style.GREY, 0.5)}})
        low, high, top = min(low, bins[0]), max(high, bins[-1]), max(top, heights.max())
    # A statistic far out would squeeze the distribution into a spike, so it is shown at the edge instead.
    reach = 0.6 * (high - low)
    place = float(np.clip(result.statistic, low - reach, high + reach))
    name = f"This series: {format_number(result.statistic)}{'' if place == result.statistic else ', off the scale'}"
    traces.append(style.line([place, place], [0, top], name, style.GREEN, "dash", 3))
    return style.figure(traces, style.axis("Value of the statistic"), style.axis("How likely"), height)
