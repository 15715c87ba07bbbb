"""What a study keeps of a method's results: sums, whose size does not grow with the replications."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from lmcore.catalog.entry import Method
from lmcore.core.numeric import Array
from lmcore.core.result import Result, rejects

NOMINAL_LEVELS = np.concatenate((np.arange(1, 10), np.arange(10, 991, 5), np.arange(991, 1000))) / 1000
"""The 215 levels of Boutahar's (2009) curves, his (48)."""


@dataclass(frozen=True)
class Tally:
    """Counts and sums over the series on which a method gave an answer. A sum that does not apply is NaN."""

    answered: int = 0
    undefined: int = 0
    rejected: float = math.nan
    antipersistent: float = math.nan
    below_nominal: Array = field(default_factory=lambda: np.full(len(NOMINAL_LEVELS), np.nan))
    errors: float = math.nan
    squared_errors: float = math.nan
    covered: float = math.nan
    note: str = ""

    def __add__(self, other: "Tally") -> "Tally":
        sums: dict[str, Any] = {}
        for name in (each.name for each in fields(self) if each.name != "note"):
            parts = [getattr(tally, name) for tally in (self, other) if tally.answered or name == "undefined"]
            sums[name] = sum(parts) if parts else getattr(self, name)
        return Tally(**sums, note=self.note or other.note)


def tally(method: Method, result: Result, true_d: float, level: float) -> Tally:
    """Sum the result of a stack."""
    answered = np.isfinite(result.pvalue if method.is_test else result.d)
    sums: dict[str, Any] = {}
    if method.is_test:
        pvalues = np.asarray(result.pvalue)[answered]
        sums["rejected"] = rejects(pvalues, level).sum()
        sums["below_nominal"] = np.searchsorted(np.sort(pvalues), NOMINAL_LEVELS, side="right")
        if method.score:
            sums["antipersistent"] = (rejects(pvalues, level) & (method.score(result)[answered] < 0)).sum()
    if result.d is not None:
        errors = np.asarray(result.d)[answered] - true_d
        sums |= {"errors": errors.sum(), "squared_errors": (errors**2).sum()}
        if interval := result.interval(1 - level):
            sums["covered"] = np.logical_and(interval[0] <= true_d, true_d <= interval[1])[answered].sum()
    return Tally(int(answered.sum()), int((~answered).sum()), **sums)
