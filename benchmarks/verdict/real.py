"""Public series with an accepted answer. They may not be redistributed, so they are read from a folder outside."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import lmcore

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


def volatilities(folder, name):
    return [RealCase(case.name, np.log(case.series).diff().iloc[1:].abs()) for case in panel(folder, name)]


def windows(cases):
    """Stretches of 5, 10 and 20 years, counted back from the end, that overlap by half."""
    for case in cases:
        for years in WINDOW_YEARS:
            length = years * _TRADING_DAYS
            for stop in range(len(case.series), length - 1, -length // 2):
                part = case.series.iloc[stop - length : stop]
                yield RealCase(f"{case.name}, {years} years to {part.index[-1].year}", part)
