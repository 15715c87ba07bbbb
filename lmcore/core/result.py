"""The result that every test and estimator returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
import scipy

from lmcore.core.errors import InputError, number_between
from lmcore.core.inputs import reading_notes
from lmcore.core.notes import as_notes
from lmcore.core.numeric import Number, Value, all_true, plain
from lmcore.core.summary import same, summary_html, summary_text
from lmcore.core.wording import format_number, format_pvalue

LEVEL = 0.05
"""The customary significance level, for where the user has chosen none."""

_NUMBERS = ("statistic", "pvalue", "calibrated_pvalue", "d", "stderr")


@dataclass(frozen=True, eq=False, repr=False)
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
        notes: Sentences that qualify the result, or say why there is none. Each is a `Note`.
        details: The method's other numbers, named in its docstring.
        method: The name of the function that found it.
    """

    statistic: Number = None
    pvalue: Number = None
    calibrated_pvalue: Number = None
    d: Number = None
    stderr: Number = None
    settings: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    method: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        fields = self.__dict__
        for name in _NUMBERS:
            if fields[name] is not None:
                fields[name] = plain(fields[name])
        for name in ("settings", "details"):
            fields[name] = {key: plain(value) for key, value in fields[name].items()}
        if self.notes:
            fields["notes"] = as_notes(self.notes)

    @property
    def available(self) -> bool:
        """False for a method of an analysis that could not run; `notes` says why."""
        return self.statistic is not None or self.d is not None

    @property
    def reason(self) -> str:
        """Why the method could not run, or nothing if it could."""
        return self.notes[0] if self.notes and not self.available else ""

    @property
    def hurst(self) -> Number:
        """The Hurst exponent, d + 1/2."""
        return None if self.d is None else self.d + 0.5

    def interval(self, confidence: float = 0.95) -> tuple[Number, Number] | None:
        """The normal confidence interval for d, or None without a standard error."""
        if self.d is None or self.stderr is None:
            return None
        half_width = normal_quantile(confidence) * self.stderr
        return self.d - half_width, self.d + half_width

    def __eq__(self, other: object) -> bool:
        return same(self, other)

    def __repr__(self) -> str:
        return summary_text(*self._summary(), self.notes)

    def _repr_html_(self) -> str:
        return summary_html(*self._summary(), self.notes)

    def _summary(self) -> tuple[str, dict[str, str]]:
        from lmcore.catalog import CATALOG  # It holds each method's title and null hypothesis.

        entry = CATALOG.get(self.method)
        title = entry.title if entry else self.method.replace("_", " ").capitalize() or "Result"
        rows = {"Null hypothesis": entry.null if entry else ""}
        rows["Statistic"] = _shown(self.statistic, lambda value: format_number(value, 3))
        rows["p-value"] = _shown(self.pvalue, format_pvalue)
        rows["Calibrated p-value"] = _shown(self.calibrated_pvalue, format_pvalue)
        rows["d"] = _shown(self.d, format_number)
        if np.ndim(self.statistic) or np.ndim(self.d):
            title += f", on {max(np.size(self.statistic), np.size(self.d)):,} series"
        else:
            if interval := self.interval():
                rows["d"] += f" (95% interval {format_number(interval[0])} to {format_number(interval[1])})"
            rows["Reading at 5%"] = entry.reading(self, LEVEL) if entry and self.available else ""
        rows["Settings"] = ", ".join(f"{name} = {_shown(value, str)}" for name, value in self.settings.items())
        return title, {name: text for name, text in rows.items() if text}


def _shown(value: Value, write: Callable[[Any], str]) -> str:
    """One value, or the first few of a stack."""
    values = [] if value is None else np.ravel(value).tolist()
    return ", ".join(map(write, values[:3])) + (", ..." if values[3:] else "")


Arguments = ParamSpec("Arguments")
AnyResult = TypeVar("AnyResult", bound=Result)


def named(function: Callable[Arguments, AnyResult]) -> Callable[Arguments, AnyResult]:
    """Make a method's results carry its name, and say how the series was read."""

    @wraps(function)
    def method(*args: Arguments.args, **kwargs: Arguments.kwargs) -> AnyResult:
        result = function(*args, **kwargs)
        result.__dict__["method"] = function.__name__
        if read := reading_notes(args[0] if args else kwargs.get("x")):
            result.__dict__["notes"] = tuple(dict.fromkeys((*result.notes, *read)))
        return result

    return method


def normal_quantile(confidence: float) -> float:
    """How many standard errors a normal interval reaches to each side."""
    return float(scipy.special.ndtri(0.5 + number_between("confidence", confidence, 0.5, 0.9999) / 2))


def rejects(pvalue: Value, level: float = LEVEL) -> Value:
    """Whether a test rejects. A p-value equal to the level does, which is what makes a bootstrap test exact."""
    return pvalue <= level


def defined_where(defined: Value, value: Value, reason: str) -> Value:
    """Refuse one series whose `value` is undefined. In a stack, put NaN in its place and keep the rest."""
    if all_true(defined):
        return value
    if np.ndim(defined) == 0:
        raise InputError(reason)
    return np.where(defined, value, np.nan)
