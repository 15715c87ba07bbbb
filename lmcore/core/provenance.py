"""What is known about a series besides its numbers. It travels in `Series.attrs`, into every report."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from lmcore.core.notes import Note, as_notes
from lmcore.core.numeric import Array

PRICE_NOTE = Note(
    "This looks like a price level: it is positive and wanders, so d near 1 says little. "
    "Analyse its returns, or its absolute returns for volatility.",
    "price_level",
    "returns",
)


def described(series: pd.Series, origin: str, notes: Iterable[str] = (), is_price: bool | None = None) -> pd.Series:
    """Attach the origin, sentences on what was dropped or guessed, and whether these are prices, if known."""
    series.attrs = {"origin": origin, "notes": tuple(notes), "is_price": is_price}
    return series


def origin_of(series: object) -> str:
    return getattr(series, "attrs", {}).get("origin", "")


def notes_of(series: object) -> tuple[Note, ...]:
    return as_notes(getattr(series, "attrs", {}).get("notes", ()))


def with_notes(table: pd.DataFrame, notes: Iterable[Note]) -> pd.DataFrame:
    """Add to a result table's `attrs["notes"]`."""
    table.attrs["notes"] = (*notes_of(table), *notes)
    return table


def is_declared_price(series: pd.Series) -> bool:
    """Whether the source says that these are prices, and the values bear it out. `attrs` survives arithmetic."""
    return bool(series.attrs.get("is_price")) and _could_be_prices(series.to_numpy(float))


def is_price(series: pd.Series) -> bool:
    """Trust the source if it knows and the values bear it out, and otherwise judge by their shape."""
    if series.attrs.get("is_price") is None:
        return looks_like_prices(series.to_numpy())
    return is_declared_price(series)


def _could_be_prices(values: Array) -> bool:
    """Positive, and far smoother than returns or their sizes. Medians let a mistyped price or a bad day pass."""
    values = values[np.isfinite(values)]
    if len(values) < 3:
        return bool((values > 0).all())
    return bool(np.mean(values > 0) > 0.98 and np.median(np.abs(np.diff(values))) < 0.25 * np.median(values))


def looks_like_prices(values: Array) -> bool:
    """Positive, with steps as small beside its spread as those of a random walk.

    For a random walk of n steps, the variance of the steps over that of the levels is below 40 / n about 99%
    of the time; the cap keeps short stationary series out.
    """
    if len(values) < 3 or not values.min() > 0:
        return False
    logs = np.log(values)
    return bool(np.diff(logs).var() < min(50 / len(values), 0.4) * logs.var())
