"""The units in which a series' own values are drawn: range volatility in percent a year, all else as it is."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from lmcore.core.numeric import Array
from lmcore.core.wording import time_unit
from lmcore.figures.style import axis
from lmcore.sources.ranges import annualised, is_log_volatility

VOLATILITY_TITLE = "Volatility within the trading day, % a year"
# Round percentages, about evenly spaced on a log axis.
_TICKS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def drawn(values: Array, series: pd.Series) -> Array:
    """Values on the scale of `series` (itself, a fitted level, a forecast), as they are drawn on `value_axis`."""
    return annualised(values, series.index) if is_log_volatility(series) else values


def value_axis(series: pd.Series, title: str = "", volatility_title: str = VOLATILITY_TITLE) -> dict[str, Any]:
    """Volatility's axis is logarithmic, so the line has the shape of the series that is analysed."""
    if not is_log_volatility(series):
        return axis(title)
    return axis(volatility_title, type="log", hoverformat=".1f", ticksuffix="%") | percent_ticks(_TICKS)


def percent_ticks(percents: Sequence[float]) -> dict[str, Any]:
    return {"tickvals": percents, "ticktext": [f"{percent:,g}%" for percent in percents]}


def lag_axis(index: pd.Index | None) -> dict[str, Any]:
    unit = time_unit(index)
    return axis(f"{'Step' if unit == 'value' else unit.capitalize()}s apart (lag)")
