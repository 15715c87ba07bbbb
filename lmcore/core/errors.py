"""The one exception that bad input raises, and the argument checks that raise it."""

import math
from collections.abc import Collection
from numbers import Real


class InputError(ValueError):
    """The series or a setting cannot be used. The message names the cause and the remedy."""


def _is_finite_number(value: object) -> bool:
    if type(value) is int:  # The commonest case, and asking `Real` is slow.
        return True
    return isinstance(value, Real) and not isinstance(value, bool) and -math.inf < float(value) < math.inf


def whole_number(name: str, value: float, low: int, high: int | None = None) -> int:
    """Return `value` as an int, or refuse it with the valid range."""
    if _is_finite_number(value) and value == int(value) and low <= value <= (value if high is None else high):
        return int(value)
    valid = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{name} must be a whole number {valid}, not {value!r}.")


def number_between(name: str, value: float, low: float, high: float) -> float:
    """Return `value` as a float, or refuse it with the valid range, whose ends are included."""
    if _is_finite_number(value) and low <= value <= high:
        return float(value)
    raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse `value` unless it is among `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")


def require_length(n: int, needed: int, what: str = "This method") -> None:
    """Refuse a series of fewer than `needed` values."""
    if n < needed:
        raise InputError(f"{what} needs at least {needed:,} values, and the series has {n:,}. Use a longer one.")
