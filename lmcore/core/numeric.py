"""Array types and the small numerical steps that many methods take."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lmcore.core.errors import whole_number

Array: TypeAlias = NDArray[np.floating[Any]]
Value: TypeAlias = Any
"""A number for one series, or an array with one number per series for a stack."""
Number: TypeAlias = float | Any
"""A result's number. Type checkers hold its uses to those of a float, and let a stack's array or None stand in."""
Progress: TypeAlias = Callable[[float], object]
"""Long work calls this with the fraction done."""

_NUMPY = (np.generic, np.ndarray)

ROUNDING = 1e-13
"""A variance this small, beside the series' own of 1, is rounding error. Adding it keeps logarithms finite."""


def floor(value: Value) -> Value:
    """Round down, except that 1000 ** (1 / 3), which is a hair under 10, gives 10."""
    whole = np.floor(value + 1e-9).astype(np.int64)
    return whole if whole.ndim else int(whole)


def ceil(value: Value) -> Value:
    """Round up, with the same guard as `floor`."""
    return -floor(-value)


def clip(value: Value, low: Value, high: Value) -> Value:
    """`np.clip` without its overhead, which outweighs the work in a loop over a few numbers."""
    if isinstance(value, float):
        return min(max(value, low), high)
    return np.minimum(np.maximum(value, low), high)


def where(condition: Value, chosen: Value, otherwise: Value) -> Value:
    """`np.where`, likewise without its overhead for one number."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, chosen, otherwise)
    return chosen if condition else otherwise


def all_true(condition: Value) -> bool:
    """`np.all`, likewise."""
    return bool(condition.all() if isinstance(condition, np.ndarray) else condition)


def any_true(condition: Value) -> bool:
    """`np.any`, likewise."""
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def plain(value: Any) -> Any:
    """One NumPy number as a Python number, which is several times quicker to compute with. An array stays."""
    if type(value) is np.float64:
        return float(value)
    return value.item() if isinstance(value, _NUMPY) and value.ndim == 0 else value


def column(value: Value) -> Array:
    """Give one number per series a time axis, so that it broadcasts against the series."""
    return np.asarray(value)[..., None]


def centre(values: Array) -> Array:
    """Subtract each series' mean."""
    mean = np.add.reduce(values, axis=-1) / values.shape[-1]
    return values - (column(mean) if values.ndim > 1 else mean)


def random_generator(seed: int | np.random.SeedSequence | np.random.Generator) -> np.random.Generator:
    """Return the generator for a seed, and refuse a seed that would not repeat."""
    if isinstance(seed, np.random.SeedSequence | np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number("seed", seed, 0))
