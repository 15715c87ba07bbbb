"""The forecast contest."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lmcore.core.result import rejects
from lmcore.core.wording import counted, format_pvalue
from lmcore.figures import style
from lmcore.methods.forecasting.forecasters import HAR, HORIZONS, LONG_MEMORY

_LOOKS = (("dot", "triangle-up"), ("solid", "circle"), ("dash", "square"), ("solid", "diamond"))
# Ratios of errors that read as round percentages, for a close contest and for a wide one.
_NEAR_TICKS = np.array([0.9, 0.95, 0.98, 1, 1.02, 1.05, 1.1, 1.15, 1.2])
_FAR_TICKS = np.array([0.01, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 5, 10, 30, 100, 1000])


def contest_plot(table: pd.DataFrame, unit: str, level: float = 0.05, height: int = 330) -> go.Figure:
    """Each model's squared error over ARFIMA's, by horizon. A mark is filled where the difference is clear."""
    horizons = [counted(horizon, unit) for horizon in HORIZONS]
    traces = [style.line(horizons, np.ones(len(horizons)), LONG_MEMORY, style.LONG, width=3.5)]
    for (name, rows), (dash, symbol) in zip(table.groupby("model", sort=False), _LOOKS, strict=True):
        colour = style.DATA if name == HAR else style.SHORT
        symbols = np.where(rejects(rows["pvalue"], level), symbol, f"{symbol}-open")
        marks = {"symbol": symbols.tolist(), "size": 10, "line": {"width": 2, "color": colour}}
        hover = {
            "customdata": rows["pvalue"].map(format_pvalue),
            "hovertemplate": "%{y:.2f} times ARFIMA's error, p-value %{customdata}",
        }
        errors = rows["relative_error"].to_numpy()
        traces.append(style.line(horizons, errors, name, colour, dash, 2, mode="lines+markers", marker=marks, **hover))
    ticks = _NEAR_TICKS if table["relative_error"].between(0.8, 1.25).all() else _FAR_TICKS
    labels = [f"{tick - 1:+,.0%}" if tick != 1 else "same" for tick in ticks]
    y = style.axis("Error beside ARFIMA's", type="log", tickvals=ticks, ticktext=labels)
    return style.figure(traces, style.axis("Forecast of the mean over the next", type="category"), y, height)
