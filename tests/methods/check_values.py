"""The check values for trends, change and several series, and the series that they were computed on."""

import numpy as np
import pytest

from lmcore.sources.examples import example
from tests.support import reference

_FORMULAS = {
    "level, as is": lambda x: x,
    "volume, as is": lambda x: x,
    "100*diff(ln cpi)": lambda x: 100 * np.log(x).diff().dropna(),
    "abs(diff(ln Close))": lambda x: np.log(x).diff().dropna().abs(),
    "diff(ln Close)": lambda x: np.log(x).diff().dropna(),
    "ln Close": np.log,
    "ln vix": np.log,
}


def series_of(data):
    """The series that a row describes, by the names of their examples."""
    parts = (part.split(": ") for part in data.rsplit(" (", 1)[0].split(" | "))
    return {name: _FORMULAS[formula](example(name)) for name, formula in parts}


def cases(method):
    """One test case (data, {quantity: value}) for each series. Rows that imitate a peer's quirk are left out."""
    table = reference("change_cointegration_values")
    table = table[(table.method == method) & ~table.settings.str.contains("divided by m-1")]
    assert len(table)
    return [
        pytest.param(data, dict(zip(rows.quantity, map(_number, rows.value), strict=True)), id=data)
        for data, rows in table.groupby("data", sort=False)
    ]


def one_series(data):
    (x,) = series_of(data).values()
    return x


def _number(text):
    try:
        return float(text)
    except ValueError:
        return text  # A date.
