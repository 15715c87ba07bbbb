"""What is said of volatility."""

import pandas as pd

from lmcore.core.notes import Note
from lmcore.sources import ranges
from lmcore.steps import transforms_of
from lmcore.verdict.result import LONG

VOLATILITY_STEPS = (ranges.STEP, "abs_returns", "squared_returns", "log_abs_returns")
LOOK_ALIKE = Note("A fast and a slow swing in volatility, added together, can pass for long memory.", "look_alike")


def is_volatility(steps: tuple[str, ...]) -> bool:
    return any(step in VOLATILITY_STEPS for step in steps)


def look_alike(series: pd.Series, label: str) -> str:
    """The sentence that stands beside a verdict of long memory in volatility. Empty for any other."""
    return LOOK_ALIKE if label == LONG and is_volatility(transforms_of(series)) else ""
