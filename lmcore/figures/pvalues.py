"""The p-values of all tests in one chart."""

from collections.abc import Mapping

import plotly.graph_objects as go

from lmcore.catalog import CATALOG, QUESTIONS
from lmcore.core.result import Result
from lmcore.core.wording import format_pvalue
from lmcore.figures import style
from lmcore.figures.null_law import deciding_pvalue, follows_calibration

SMALLEST = 0.001  # Smaller p-values are drawn here, as the tables write them.
_ROW = 19  # Pixels: the least in which the tests' names do not touch.


def pvalue_plot(results: Mapping[str, Result], level: float) -> go.Figure:
    """One row for each test, under its question: the p-value that its reading follows, and any other."""
    rows: list[str] = []
    points: list[dict[str, float]] = [{}, {}, {}]
    rejecting, standing, textbook = points
    for question in QUESTIONS:
        tests = [
            m for m in CATALOG.values() if m.question == question and results[m.id].pvalue is not None and m.is_test
        ]
        rows += [f"<b>{question}</b>"] if tests else []
        for method in tests:
            result = results[method.id]
            rows.append(method.title)
            is_rejected = method.rejects(result, level) or method.is_antipersistent(result, level)
            (rejecting if is_rejected else standing)[method.title] = deciding_pvalue(method, result, level)
            if follows_calibration(method, result, level):
                textbook[method.title] = result.pvalue
    looks = (
        ("Rejects", style.REJECT, 11, "diamond"),
        ("Does not reject", style.DATA, 10, "circle"),
        ("Textbook p-value, before calibration", style.DATA, 8, "circle-open"),
    )
    traces = [_marks(pvalues, *look) for pvalues, look in zip(points, looks, strict=True) if pvalues]
    ticks = {"tickvals": [SMALLEST, 0.01, 0.1, 1], "ticktext": [f"≤ {SMALLEST}", "0.01", "0.1", "1"]}
    x = style.axis("p-value", type="log", range=[-3.15, 0.1]) | ticks
    y = style.axis(type="category", categoryarray=rows, range=[len(rows) - 0.5, -0.5], dtick=1)
    mark = style.guide(x=level, text=f" {100 * level:g}%", colour=style.REJECT)
    # Plotly leaves out a category that no trace names.
    headings = style.dots([None] * len(rows), rows, "", showlegend=False, hoverinfo="skip")
    return style.figure([headings, *traces], x, y, _ROW * len(rows) + 90, shapes=[mark])


def _marks(pvalues: dict[str, float], name: str, colour: str, size: int, symbol: str) -> style.Trace:
    hover = {"text": [format_pvalue(p) for p in pvalues.values()], "hovertemplate": "%{y}: %{text}<extra></extra>"}
    return style.dots([max(p, SMALLEST) for p in pvalues.values()], list(pvalues), name, colour, size, symbol, **hover)
