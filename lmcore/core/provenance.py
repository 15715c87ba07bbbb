"""What is known about a series besides its numbers. It travels in `Series.attrs`, into every report."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from lmcore.core.numeric import Array

PRICE_NOTE = (
    "This looks like a price level: it is positive and wanders, so d near 1 says little. "
    "Analyse its returns, or its absolute returns for volatility."
)


def described(series: pd.Series, origin: str, notes: Iterable[str] = (), is_price: bool | None = None) -> pd.Series:
    """Attach the origin, sentences on what was dropped or guessed, and whether these are prices, if known."""
    series.attrs = {"origin": origin, "notes": tuple(notes), "is_price": is_price}
    return series


def origin_of(series: object) -> str:
    return getattr(series, "attrs", {}).get("origin", "")


def notes_of(series: object) -> tuple[str, ...]:
    return tuple(getattr(series, "attrs", {}).get("notes", ()))


def is_price(series: pd.Series) -> bool:
    """Trust the source if it knows, and otherwise judge by the values."""
    known = series.attrs.get("is_price")
    return looks_like_prices(series.to_numpy()) if known is None else known


def looks_like_prices(values: Array) -> bool:
    """Positive, with steps as small beside its spread as those of a random walk.

    For a random walk of n steps, the variance of the steps over that of the levels is below 40 / n about 99%
    of the time; the cap keeps short stationary series out.
    """
    if len(values) < 3 or not values.min() > 0:
        return False
    logs = np.log(values)
    return bool(np.diff(logs).var() < min(50 / len(values), 0.4) * logs.var())
