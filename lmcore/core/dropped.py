"""Where a source dropped rows for want of a value. Without dates, nothing else shows such gaps."""

from typing import Self

import numpy as np
import pandas as pd


class _Places(tuple):
    """The labels of the values that follow a gap, and the rows that each gap lost. Plain integers suit JSON."""

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        return self  # pandas copies `attrs` deeply at every operation.


def record_dropped(series: pd.Series | pd.DataFrame, counts: np.ndarray) -> None:
    """Keep in `attrs["dropped"]` how many rows were dropped just before each value.

    It goes by label, so it still holds after a cut, and after a step that keeps the index and copies the key.
    """
    places = np.flatnonzero(counts[1:]) + 1
    if len(places):
        labels = _labels(series.index)[places]
        series.attrs["dropped"] = _Places((tuple(labels.tolist()), tuple(counts[places].tolist())))


def dropped_before(series: object) -> np.ndarray | None:
    """For each value, the number of rows dropped between it and the one before. None if there are none."""
    if not isinstance(series, pd.Series | pd.DataFrame) or not series.attrs.get("dropped") or series.empty:
        return None
    if not isinstance(series.index, pd.DatetimeIndex) and not pd.api.types.is_integer_dtype(series.index):
        return None
    labels, counts = map(np.array, series.attrs["dropped"])
    own = _labels(series.index)
    nearest = np.minimum(np.searchsorted(labels, own), len(labels) - 1)
    before = np.where(labels[nearest] == own, counts[nearest], 0)
    before[own.argmin()] = 0
    return before if before.any() else None


def _labels(index: pd.Index) -> np.ndarray:
    if isinstance(index, pd.DatetimeIndex):
        return index.tz_localize(None).to_numpy().astype("datetime64[us]").view(np.int64)
    return index.to_numpy(np.int64)
