"""What the explanations are called for one series."""

import numpy as np
import pandas as pd

from lmcore.core.wording import format_position
from lmcore.prepare.judged import Judged
from lmcore.verdict.levels import BROKEN_LINE, Level

_NUMBERS = {3: "Three", 4: "Four", 5: "Five"}


def shift_positions(level: Level, series: Judged) -> tuple[int, ...]:
    """The position in the whole series of the first value after each shift."""
    return tuple(series.positions[list(level.shifts)].tolist())


def level_name(level: Level, series: Judged, index: pd.Index | None) -> str:
    """A name that can start a sentence."""
    dates = _dates_before(level, series, index)
    if not dates:
        return "A broken trend" if level.kind == BROKEN_LINE else "A smooth trend"
    if len(dates) == 1:
        return f"A {'rise' if _jumps(level)[0] > 0 else 'drop'} in level after {dates[0]}"
    if len(dates) == 2:
        return f"Level shifts after {dates[0]} and {dates[1].removeprefix('value ')}"
    return f"{_NUMBERS.get(len(dates), 'Many')} level shifts"


def largest_shift(level: Level, series: Judged, index: pd.Index | None) -> str:
    return _dates_before(level, series, index)[np.abs(_jumps(level)).argmax()]


def _dates_before(level: Level, series: Judged, index: pd.Index | None) -> list[str]:
    return [format_position(index, position - 1) for position in shift_positions(level, series)]


def _jumps(level: Level) -> np.ndarray:
    return np.diff(level.path)[np.array(level.shifts) - 1]


def in_sentence(name: str) -> str:
    return name[0].lower() + name[1:]
