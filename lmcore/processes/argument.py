"""An argument of a process: what a slider shows and what a call or a link may hold."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from lmcore.core.errors import InputError, number_between, whole_number

MAX_ORDER = 20  # Room for a seasonal lag of 12, while a link stays short.

Setting: TypeAlias = float | tuple[float, ...]


@dataclass(frozen=True)
class Argument:
    """`low` and `high` bound the valid values; `usual` is the part of that range that a slider needs, if less."""

    label: str
    help: str
    default: float
    low: float
    high: float
    step: float = 0.01
    usual: tuple[float, float] | None = None
    kind: Literal["number", "whole", "switch", "coefficients"] = "number"

    def checked(self, name: str, value: Any) -> Setting:
        """Return a number, or a tuple for two or more coefficients."""
        if self.kind == "switch" and isinstance(value, bool | np.bool_):
            return int(value)
        if self.kind in ("whole", "switch"):
            return whole_number(name, value, int(self.low), int(self.high))
        if self.kind == "coefficients" and isinstance(value, list | tuple | np.ndarray):
            given = np.atleast_1d(value).tolist() if isinstance(value, np.ndarray) else value
            if len(given) > MAX_ORDER:
                raise InputError(f"{name} takes at most {MAX_ORDER} coefficients, not {len(given):,}.")
            if len(given) > 1:
                return tuple(number_between(f"Each coefficient of {name}", each, -10, 10) for each in given)
            value = given[0] if given else 0.0
        return number_between(name, value, self.low, self.high)


def coefficients(setting: Setting) -> tuple[float, ...]:
    """The AR or MA coefficients that a setting stands for. Zero stands for none."""
    if isinstance(setting, tuple):
        return setting
    return (setting,) if setting else ()
