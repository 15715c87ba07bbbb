"""The numbers that a figure draws, as a table."""

from html import unescape

import numpy as np
import pandas as pd
import plotly.graph_objects as go

_COLUMNS = ["line", "x", "y"]


def figure_data(figure: go.Figure) -> pd.DataFrame:
    """One row for each point: its line, x and y, and the ends of its error bar if it has one."""
    parts = [_points(trace, number) for number, trace in enumerate(figure.data, 1)]
    parts = [part for part in parts if len(part)]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=_COLUMNS)


def _points(trace: go.Scatter, number: int) -> pd.DataFrame:
    values = {axis: np.asarray(trace[axis]) for axis in "xy" if axis in trace and trace[axis] is not None}
    if "z" in trace and trace.z is not None:  # A heat map.
        z = np.asarray(trace.z)
        x, y = np.meshgrid(values.get("x", np.arange(z.shape[1])), values.get("y", np.arange(z.shape[0])))
        values = {"x": x.ravel(), "y": y.ravel(), "z": z.ravel()}
    for axis in "xy":
        bar = getattr(trace, f"error_{axis}", None)
        if bar is not None and bar.array is not None:
            below = bar.array if bar.arrayminus is None else bar.arrayminus
            values[f"{axis}_lower"] = values[axis].astype(float) - np.asarray(below, float)
            values[f"{axis}_upper"] = values[axis].astype(float) + np.asarray(bar.array, float)
    frame = pd.DataFrame({name: pd.Series(column) for name, column in values.items()})
    frame = frame.map(lambda cell: unescape(cell) if isinstance(cell, str) else cell).dropna(how="all")
    frame.insert(0, "line", unescape(trace.meta if isinstance(trace.meta, str) else trace.name or f"Line {number}"))
    return frame
