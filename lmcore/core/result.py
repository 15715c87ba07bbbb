"""The result that every test and estimator returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import scipy

from lmcore.core.errors import InputError, number_between
from lmcore.core.numeric import Value

LEVEL = 0.05
"""The customary significance level, for where the user has chosen none."""


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic | np.ndarray) and value.ndim == 0 else value


@dataclass(frozen=True)
class Result:
    """What one method found. A field that does not apply is None.

    For one series the fields are Python numbers. For a stack they are arrays with one entry per series, NaN
    where that series alone would have been refused.

    Attributes:
        statistic: The test statistic.
        pvalue: Its p-value from the limit law.
        calibrated_pvalue: Its p-value from a bootstrap, when draws were asked for.
        d: The memory parameter, H - 1/2.
        stderr: The standard error of d.
        settings: Every setting as used, automatic ones included.
        notes: Sentences that qualify the result, or say why there is none.
        details: The method's other numbers, named in its docstring.
    """

    statistic: Value = None
    pvalue: Value = None
    calibrated_pvalue: Value = None
    d: Value = None
    stderr: Value = None
    settings: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    details: dict[str, Any] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        fields = self.__dict__
        for name in ("statistic", "pvalue", "calibrated_pvalue", "d", "stderr"):
            fields[name] = _plain(fields[name])
        for name in ("settings", "details"):
            fields[name] = {key: _plain(value) for key, value in fields[name].items()}

    @property
    def available(self) -> bool:
        """False for a method of an analysis that could not run; `notes` says why."""
        return self.statistic is not None or self.d is not None

    @property
    def hurst(self) -> Value:
        """The Hurst exponent, d + 1/2."""
        return None if self.d is None else self.d + 0.5

    def interval(self, confidence: float = 0.95) -> tuple[Value, Value] | None:
        """The normal confidence interval for d, or None without a standard error."""
        if self.d is None or self.stderr is None:
            return None
        half_width = (
            float(scipy.special.ndtri(0.5 + number_between("confidence", confidence, 0.5, 0.9999) / 2)) * self.stderr
        )
        return self.d - half_width, self.d + half_width


def rejects(pvalue: Value, level: float = LEVEL) -> Value:
    """Whether a test rejects. A p-value equal to the level does, which is what makes a bootstrap test exact."""
    return pvalue <= level


def defined_where(defined: Value, value: Value, reason: str) -> Value:
    """Refuse one series whose `value` is undefined. In a stack, put NaN in its place and keep the rest."""
    if np.all(defined):
        return value
    if np.ndim(defined) == 0:
        raise InputError(reason)
    return np.where(defined, value, np.nan)
