"""A statistic drawn on its null distribution."""

import numpy as np
import plotly.graph_objects as go

from lmcore.catalog import Method
from lmcore.core.numeric import Array, floor
from lmcore.core.result import Result, rejects
from lmcore.core.wording import format_number
from lmcore.figures import style

_FURTHEST = 0.6  # How far outside the distributions a statistic is drawn, as a share of their width.
_WILD = 2  # Draws lie this far past the critical value, in widths of the part before it, only under very heavy tails.
_BARS = 24  # About a dozen draws to a bar.
_MARGIN = 0.03  # Of the width, so that a statistic at the very end is not cut in half.


def follows_calibration(method: Method, result: Result, level: float) -> bool:
    """Whether the reading rests on the calibrated p-value, which is one-sided and so blind to anti-persistence."""
    return result.calibrated_pvalue is not None and not method.is_antipersistent(result, level)


def deciding_pvalue(method: Method, result: Result, level: float) -> float:
    return result.calibrated_pvalue if follows_calibration(method, result, level) else result.pvalue


def critical_value(draws: Array, level: float) -> float:
    """The draw that a statistic must exceed for its rank, (1 + those above it) / (1 + all), to reach the level."""
    ranked = np.sort(draws[np.isfinite(draws)])[::-1]
    return float(ranked[max(floor(level * (len(ranked) + 1)) - 1, 0)])


def null_law_plot(method: Method, result: Result, level: float, height: int = 340) -> go.Figure:
    """The textbook law, the bootstrap draws if there are any, and the observed value.

    The rejection region is that of the p-value which the reading follows. Where that is a calibrated one whose draws
    are not on this scale, none is shaded.
    """
    assert method.law is not None
    law, draws = method.law(result), method.simulated_statistics(result)
    edges = np.linspace(law.low, law.high, 241)
    tails, middles = law.tail(edges), (edges[1:] + edges[:-1]) / 2
    density, tail = -np.diff(tails) / np.diff(edges), (tails[1:] + tails[:-1]) / 2
    traces = [style.line(middles, density, "Textbook distribution", style.DATA)]
    low, high, top = law.low, law.high, density.max()
    label, red = f"Rejects at {level:.0%}", style.translucent(style.REJECT, 0.45)
    shade: style.Trace = {"colour": style.REJECT, "width": 0, "fill": "tozeroy", "fillcolor": red, "hoverinfo": "skip"}
    if not follows_calibration(method, result, level):
        pvalues = {"high": tail, "low": 1 - tail, "both": 2 * np.minimum(tail, 1 - tail)}[law.side]
        traces.insert(0, style.line(middles, np.where(rejects(pvalues, level), density, 0), label, **shade))
    elif draws is not None:
        edge, finite = critical_value(draws, level), draws[np.isfinite(draws)]
        # A few wild draws would squeeze all the others into one bar, so they are left off the scale.
        last = min(finite.max(), edge + _WILD * (edge - finite.min()))
        counts, bins = np.histogram(finite, _BARS, (finite.min(), last))
        heights = counts / (len(finite) * np.diff(bins))
        bars = {"type": "bar", "x": (bins[1:] + bins[:-1]) / 2, "y": heights, "width": np.diff(bins)}
        traces.insert(0, {**bars, "name": "Simulated series", "marker": {"color": style.translucent(style.SHORT, 0.5)}})
        low, high, top = min(low, bins[0]), max(high, bins[-1]), max(top, heights.max())
        far = max(high, min(result.statistic, high + _FURTHEST * (high - low)))
        far += _MARGIN * (far - low)
        traces.insert(0, style.line([edge, far], [top, top], label, **shade))
    # A statistic far out would squeeze the distribution into a spike, so it is shown at the edge instead.
    room = _FURTHEST * (high - low)
    place = float(np.clip(result.statistic, low - room, high + room))
    name = f"This series: {format_number(result.statistic)}{'' if place == result.statistic else ', off the scale'}"
    traces.append(style.line([place, place], [0, top], name, style.LONG, "dash", 3))
    start, end = min(low, place), max(high, place)
    x = style.axis("Value of the statistic", range=[start - _MARGIN * (end - start), end + _MARGIN * (end - start)])
    return style.figure(traces, x, style.axis("How likely"), height)
