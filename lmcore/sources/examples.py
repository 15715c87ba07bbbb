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
    """What a link gets that names the example and no transform."""
    has_bars: bool = False


_ARCH = "Daily prices from the Python package arch (NCSA licence)"

EXAMPLES = {
    "nile_minima": Example(
        "Nile minima",
        "The classic case of long memory: centuries of wet and dry spells.",
        "Roda gauge, 622-1284, Toussoun (1925), from the R package waveslim (BSD-3 licence)",
    ),
    "sp500": Example(
        "S&P 500", "Returns forget at once, but their size is persistent.", _ARCH, True, "abs_returns", has_bars=True
    ),
    "nasdaq": Example(
        "NASDAQ", "A second index to compare, with the dot-com crash in it.", _ARCH, True, "abs_returns", has_bars=True
    ),
    "vix": Example("VIX", "Expected volatility: persistent, but slow decay is hard to name in five years.", _ARCH),
    "nile_flow": Example(
        "Nile flow",
        "One drop in level, after 1898, imitates long memory.",
        "Aswan, 1871-1970, Cobb (1978), from statsmodels (public domain)",
    ),
    "el_nino": Example(
        "El Niño sea temperature",
        "A yearly cycle distorts the plots and the tests until it is removed.",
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
    """Return a bundled series, oldest first and untransformed. `attrs["origin"]` credits its source.

    Args:
        name: One of nile_minima, sp500, nasdaq, vix, nile_flow, el_nino and us_cpi.

    Example:
        >>> len(lmcore.example("nile_minima"))
        663
    """
    one_of("The example", name, EXAMPLES)
    entry = EXAMPLES[name]
    return described(_table(name).iloc[:, -1].rename(entry.title), entry.credit, is_price=entry.is_price)


def example_bars(name: str) -> pd.DataFrame:
    """Return the daily open, high, low and close of a bundled index, 1999-2018, from the Python package arch.

    Args:
        name: sp500 or nasdaq.

    Example:
        >>> list(lmcore.example_bars("sp500"))
        ['open', 'high', 'low', 'close']
    """
    one_of("An example with bars", name, [key for key, entry in EXAMPLES.items() if entry.has_bars])
    bars = _table(name).rename(columns=str.lower)
    bars.attrs = {"origin": EXAMPLES[name].credit, "notes": (), "name": EXAMPLES[name].title}
    return bars


def _table(name: str) -> pd.DataFrame:
    with (files("lmcore.sources") / "data" / f"{name}.csv").open("rb") as file:
        table = pd.read_csv(file, dtype={0: str}).dropna()
    dates = np.array(table.iloc[:, 0].str.zfill(4), dtype="datetime64[s]")
    return table.iloc[:, 1:].astype(float).set_axis(pd.DatetimeIndex(dates, name="date"))
