"""Levels and changes of a series as text, no finer than they are known. Range volatility reads in percent."""

import math

import numpy as np
import pandas as pd

from lmcore.core.wording import format_number
from lmcore.methods.trends.slope import Trend
from lmcore.sources.ranges import annualised, is_log_volatility

_DECIMALS = range(-9, 7)  # Beyond these, a power of ten is easier to read than a row of zeros.
_DECADES_FROM = 30  # Years.
_YEARS_FROM = 0.5  # A yearly rate from a shorter series would be an extrapolation.
_DAYS_A_YEAR = 365.2425


def level_text(series: pd.Series, estimate: float, margin: float | None, finest: float) -> str:
    """For example "1,148 ± 160". The estimate is given to the first digit of `finest`, or the second of `margin`."""
    if is_log_volatility(series):
        percents = annualised(estimate + (margin or 0) * np.array([0, -1, 1]), series.index)
        middle, low, high = (f"{rounded(percent, decimal_place(percent, 3))}%" for percent in percents)
        return f"{middle} a year" if margin is None else f"{middle} a year ({low} to {high})"
    return _plus_minus(estimate, margin, finest)


def change_text(series: pd.Series, estimate: float, margin: float | None = None, finest: float | None = None) -> str:
    """For example "+1.2 ± 2.5"."""
    if is_log_volatility(series):
        percents = 100 * np.expm1(estimate + (margin or 0) * np.array([0, -1, 1]))
        middle, low, high = (f"{percent:+z,.{int(abs(percent) < 10)}f}%" for percent in percents)
        return middle if margin is None else f"{middle} ({low} to {high})"
    text = _plus_minus(estimate, margin, finest or abs(estimate) / 10)
    return text if text.startswith("-") else f"+{text}"


def slope_unit(line: Trend) -> tuple[str, float]:
    """The stretch of time for which a slope is given, and the steps in it."""
    if line.steps_per_year is None:
        return "step", 1.0
    years = line.n / line.steps_per_year
    if years < _YEARS_FROM:
        return "day", line.steps_per_year / _DAYS_A_YEAR
    return ("decade", 10 * line.steps_per_year) if years >= _DECADES_FROM else ("year", line.steps_per_year)


def _plus_minus(estimate: float, margin: float | None, finest: float) -> str:
    if margin is None:
        return rounded(estimate, decimal_place(finest, 1))
    decimals = decimal_place(finest, 1)
    return f"{rounded(estimate, decimals)} ± {rounded(margin, min(decimal_place(margin, 2), decimals))}"


def decimal_place(value: float, digits: int) -> int:
    """The decimal place of this significant digit. It is negative for tens and above."""
    return digits - 1 - math.floor(math.log10(value)) if value > 0 else 0


def rounded(value: float, decimals: int) -> str:
    near = round(value, decimals)
    if decimals in _DECIMALS or not near:
        return format_number(near, max(decimals, 0) if decimals in _DECIMALS else 0)
    return f"{near:.{decimals - decimal_place(abs(near), 1)}e}"
