"""Public series with an accepted answer. They may not be redistributed, so they are read from a folder outside."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import lmcore
from lmcore.verdict.result import LONG, SHIFTS, SHORT, UNIT_ROOT

WINDOW_YEARS = (5, 10, 20)
_TRADING_DAYS = 252


@dataclass(frozen=True)
class RealCase:
    name: str
    series: pd.Series
    accepted: tuple[str, ...] = ()


def accepted_cases(folder):
    """The series of real/expected.csv, transformed as it says."""
    for row in pd.read_csv(folder / "real" / "expected.csv").itertuples():
        series = lmcore.transform(lmcore.load(folder / "real" / f"{row.name}.csv", "value"), row.transform)
        yield RealCase(f"{row.name}, {row.transform}", series, tuple(row.accepted.split("|")))


def panel(folder, name):
    """Each column of a file of panels/, without the dates on which it has no value."""
    table = pd.read_csv(folder / "panels" / f"{name}.csv", index_col=0, parse_dates=True)
    return [RealCase(column, table[column].dropna()) for column in table]


def _returns(prices):
    return np.log(prices).diff().iloc[1:]


def volatilities(folder, name):
    return [RealCase(case.name, _returns(case.series).abs()) for case in panel(folder, name)]


def unseen_cases(folder):
    """Series that played no part in the design, with the labels that expected.csv accepts for their like."""
    us_stocks = panel(folder, "us_stocks")[1::2]
    for case in [*panel(folder, "european_stocks"), *panel(folder, "currencies_commodities"), *us_stocks]:
        returns = _returns(case.series)
        yield RealCase(f"{case.name}, log", np.log(case.series), (UNIT_ROOT,))
        yield RealCase(f"{case.name}, returns", returns, (SHORT,))
        yield RealCase(f"{case.name}, abs_returns", returns.abs(), (LONG, SHIFTS))
    for case in panel(folder, "irish_wind")[1::2]:
        yield RealCase(case.name, case.series, (LONG,))
    for case in panel(folder, "monthly_rivers")[1::2]:
        yield RealCase(case.name, np.log(case.series), (LONG, SHORT))


def windows(cases):
    """Stretches of 5, 10 and 20 years, counted back from the end, that overlap by half."""
    for case in cases:
        for years in WINDOW_YEARS:
            length = years * _TRADING_DAYS
            for stop in range(len(case.series), length - 1, -length // 2):
                part = case.series.iloc[stop - length : stop]
                yield RealCase(f"{case.name}, {years} years to {part.index[-1].year}", part)
