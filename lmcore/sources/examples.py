"""The series that ship with lmcore."""

from dataclasses import dataclass
from importlib.resources import files

import numpy as np
import pandas as pd

from lmcore.core.errors import one_of
from lmcore.core.provenance import described


@dataclass(frozen=True)
class Example:
    title: str
    teaches: str
    credit: str
    is_price: bool = False
    transform: str = "none"
    """What the dashboard preselects."""


_ARCH = "Daily closes from the Python package arch (NCSA licence)"

EXAMPLES = {
    "nile_minima": Example(
        "Nile minima",
        "The classic case of long memory: centuries of wet and dry spells.",
        "Roda gauge, 622-1284, Toussoun (1925), from the R package waveslim (BSD-3 licence)",
    ),
    "sp500": Example("S&P 500", "Returns forget at once, but their size is persistent.", _ARCH, True, "abs_returns"),
    "nasdaq": Example("NASDAQ", "A second index to compare, with the dot-com crash in it.", _ARCH, True, "abs_returns"),
    "vix": Example("VIX", "Expected volatility: persistent, but slow decay is hard to name in five years.", _ARCH),
    "nile_flow": Example(
        "Nile flow",
        "One drop in level, after 1898, imitates long memory.",
        "Aswan, 1871-1970, Cobb (1978), from statsmodels (public domain)",
    ),
    "el_nino": Example(
        "El Niño sea temperature",
        "A yearly cycle distorts every estimate until it is removed.",
        "NOAA Niño 1+2 sea temperature, 1950-2010, from statsmodels (public domain)",
    ),
    "us_cpi": Example(
        "US consumer prices",
        "Prices wander; their returns, which are inflation, are persistent.",
        "US consumer price index, 1948-1999, from the R package waveslim (BSD-3 licence)",
        True,
        "returns",
    ),
}


def example(name: str) -> pd.Series:
    """Return a bundled series, oldest first and untransformed.

    The names are nile_minima, sp500, nasdaq, vix, nile_flow, el_nino and us_cpi.
    """
    one_of("The example", name, EXAMPLES)
    entry = EXAMPLES[name]
    with (files("lmcore.sources") / "data" / f"{name}.csv").open("rb") as file:
        table = pd.read_csv(file, dtype={0: str}).dropna()
    dates = np.array(table.iloc[:, 0].str.zfill(4), dtype="datetime64[s]")
    series = pd.Series(table.iloc[:, 1].to_numpy(float), pd.DatetimeIndex(dates, name="date"), name=entry.title)
    return described(series, entry.credit, is_price=entry.is_price)
