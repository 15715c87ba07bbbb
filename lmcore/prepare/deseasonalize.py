"""Remove a seasonal cycle."""

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError, number_between, require_length
from lmcore.core.numeric import Array, centre
from lmcore.core.sample import as_single
from lmcore.core.wording import time_unit
from lmcore.prepare.cycles import cycle_periods

_HARMONICS = 6


def remove_seasons(values: Array, index: pd.Index, period: float | None) -> tuple[Array, tuple[str, ...]]:
    """Subtract the cycle of `period`, or else that of the calendar, or else those that the periodogram shows."""
    unit = time_unit(index)
    if period is None and unit in ("month", "quarter"):
        seasons = getattr(index, unit).to_numpy()
        require_length(len(values), 2 * len(np.unique(seasons)), "Removing a yearly cycle")
        return _remove_means(values, seasons), (f"The usual effect of each calendar {unit} was removed.",)
    if period is None:
        periods = cycle_periods(as_single(values))
        if not periods:
            raise InputError("The series shows no cycle to remove. Analyse the values as they are.")
    else:
        periods = (number_between("period", period, 2, len(values) / 2),)
    for length in periods:
        if length == round(length):
            values = _remove_means(values, np.arange(len(values)) % round(length))
        else:
            values = _remove_waves(values, length)
    return values, tuple(f"A cycle of {length:.4g} {unit}s was removed." for length in periods)


def _remove_means(values: Array, seasons: np.ndarray) -> Array:
    """Fit the seasons' means together with a line, which stays: a trend would otherwise leave a sawtooth."""
    _, season, counts = np.unique(seasons, return_inverse=True, return_counts=True)

    def means(series: Array) -> Array:
        return (np.bincount(season, series) / counts)[season]

    time = np.arange(len(values), dtype=float)
    within = time - means(time)
    slope = within @ values / (within @ within) if within.any() else 0.0
    return values - centre(means(values - slope * time))


def _remove_waves(values: Array, period: float) -> Array:
    time = np.arange(len(values))
    angles = np.outer(time, np.arange(1, min(_HARMONICS, int(period / 2)) + 1)) * (2 * np.pi / period)
    design = np.column_stack((np.ones(len(time)), time / len(time), np.cos(angles), np.sin(angles)))
    return values - design[:, 2:] @ np.linalg.lstsq(design, values)[0][2:]
