"""The checked series that every method starts from, with the transforms that they share."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
import scipy

from lmcore.core.dropped import dropped_before
from lmcore.core.errors import InputError, require_length
from lmcore.core.inputs import as_pandas, unpack
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, Value, all_true, any_true, centre, plain, where
from lmcore.core.recent import cached_property
from lmcore.core.wording import format_position

MIN_LENGTH = 32  # Its square root, the default m, is then 5: about the fewest frequencies that give a slope.
EXACT_UP_TO = 50_000  # In a longer series a method may approximate, with a documented and tested error.
_ROUNDING = 1e-14  # Relative to the largest value: some fifty units in the last place.
_DIRECT_LAGS = 128  # Up to here, one dot product per lag is quicker than two FFTs.

T = TypeVar("T")


class Sample:
    """One series, or a stack of them with time on the last axis.

    Each transform is computed when first used and then shared, so callers must not write into one. The
    constructor checks nothing, which suits simulated draws; users' data comes through `as_sample`, which puts dates
    in order and says so in `notes`. `dropped` counts, before each value, the rows that a file had without one.
    """

    def __init__(
        self,
        values: Array,
        index: pd.Index | None = None,
        notes: tuple[Note, ...] = (),
        dropped: np.ndarray | None = None,
    ) -> None:
        self.values = values
        self.index = index
        self.notes = notes
        self.dropped = dropped
        self.n: int = values.shape[-1]
        self.is_stack = values.ndim > 1
        self.max_frequencies = (self.n - 1) // 2
        self._autocovariances: Array = np.empty(0)
        self._shared: dict[Hashable, Any] = {}

    def __reduce__(self) -> tuple[type, tuple]:
        return Sample, (self.values, self.index, self.notes, self.dropped)  # What was shared is computed again.

    @cached_property
    def centred(self) -> Array:
        return centre(self.values)

    @cached_property
    def variance(self) -> Value:
        """The variance with divisor n."""
        return np.vecdot(self.centred, self.centred) / self.n

    @cached_property
    def partial_sums(self) -> Array:
        """Sums of the first 1..n centred values."""
        return self.centred.cumsum(axis=-1)

    @cached_property
    def frequencies(self) -> Array:
        """The Fourier frequencies 2 pi j / n for j = 1..n // 2."""
        return np.arange(1, self.n // 2 + 1) * (2 * np.pi / self.n)

    @cached_property
    def periodogram(self) -> Array:
        """|DFT|^2 / (2 pi n) at `frequencies`."""
        transform = scipy.fft.rfft(self.centred)[..., 1:]
        return (transform.real**2 + transform.imag**2) / (2 * np.pi * self.n)

    def autocovariances(self, lags: int) -> Array:
        """Autocovariances at lags 0..`lags`, with divisor n."""
        known = self._autocovariances  # A local name, because visitors' threads may share one sample.
        if known.shape[-1] <= lags:
            known = self._autocovariances = autocovariances(self.centred, lags if lags <= _DIRECT_LAGS else self.n - 1)
        return known[..., : lags + 1]

    def shared(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Compute something once for this sample. Keys must be few: nothing is ever evicted."""
        if key not in self._shared:
            self._shared[key] = compute()
        return self._shared[key]


SeriesLike: TypeAlias = Sample | pd.Series | np.ndarray | Sequence[float]


def autocovariances(centred: Array, lags: int) -> Array:
    """Autocovariances at lags 0..`lags` of values whose mean is already removed, with divisor n."""
    n = centred.shape[-1]
    if lags <= _DIRECT_LAGS:
        products = [np.vecdot(centred[..., lag:], centred[..., : n - lag]) for lag in range(lags + 1)]
        return np.moveaxis(np.array(products), 0, -1) / n
    length = scipy.fft.next_fast_len(n + lags, real=True)
    transform = scipy.fft.rfft(centred, length)
    return scipy.fft.irfft(transform.real**2 + transform.imag**2, length)[..., : lags + 1] / n


def as_sample(x: SeriesLike) -> Sample:
    """Check a series or a stack. This is the one input policy of every method."""
    if isinstance(x, Sample):
        return x
    values, index, notes = unpack(x)
    if values.ndim == 2 and values.shape[1] < MIN_LENGTH <= len(values):
        raise InputError(
            f"Time runs along the last axis, so an array of shape {values.shape} is {len(values):,} series of "
            f"{values.shape[1]} values, and each needs at least {MIN_LENGTH}. If each column is a series, transpose it."
        )
    require_length(values.shape[-1], MIN_LENGTH, "An analysis")
    low, high = plain(np.minimum.reduce(values, axis=-1)), plain(np.maximum.reduce(values, axis=-1))
    size = where(-low > high, -low, high)
    if not all_true(size < 1e60):
        refuse_gaps(values, index)
        raise InputError("The values exceed 1e60, too large to square safely. Divide them by a constant.")
    if any_true(high - low <= _ROUNDING * size):
        raise InputError("The series is constant, so it has no memory to measure. Choose one that varies.")
    if any_true(size < 1e-60):
        raise InputError("The values are below 1e-60, too small to square safely. Multiply them by a constant.")
    if _is_straight(values, _ROUNDING * size):
        raise InputError(
            "The series is a straight line, which is deterministic. Choose one that varies at random; "
            "this may be a column of row numbers."
        )
    return Sample(values, index, notes, None if notes else dropped_before(x))


def as_single(x: SeriesLike) -> Sample:
    """Check a series for work that takes no stack."""
    sample = as_sample(x)
    if sample.is_stack:
        raise InputError(f"Give one series at a time, not an array of shape {sample.values.shape}.")
    return sample


def as_numbers(x: SeriesLike) -> tuple[Array, pd.Index | None]:
    """Return a float copy of the values, oldest first, and the index if there is one."""
    return (x.values, x.index) if isinstance(x, Sample) else unpack(x)[:2]


def as_series(x: SeriesLike) -> pd.Series:
    """One series as floats, oldest first, with its name and `attrs`. Its length and its values are not checked."""
    x = as_pandas(x)
    values, index, notes = (x.values, x.index, x.notes) if isinstance(x, Sample) else unpack(x)
    if values.ndim != 1:
        raise InputError(f"Give one series at a time, not an array of shape {values.shape}.")
    series = pd.Series(values, index, name=getattr(x, "name", None))
    series.attrs = dict(x.attrs) if isinstance(x, pd.Series) else {}
    if notes:
        series.attrs["notes"] = tuple(dict.fromkeys((*series.attrs.get("notes", ()), *notes)))
    return series


def refuse_gaps(values: Array, index: pd.Index | None) -> None:
    """Refuse NaN and infinity, naming the first."""
    gaps = np.argwhere(~np.isfinite(values))
    if len(gaps):
        *row, position = gaps[0].tolist()
        kind = "a missing value (NaN)" if np.isnan(values[*gaps[0]]) else "an infinite value"
        date = f", {format_position(index, position)}" if isinstance(index, pd.DatetimeIndex) else ""
        raise InputError(
            f"{f'Series {row[0]}' if row else 'The series'} has {kind} at position {position} (counting from 0"
            f"{date}). Drop such values, as x.dropna() does; there are {len(gaps):,} in all."
        )


def _is_straight(values: Array, tolerance: Value) -> bool:
    first, second, third = values[:3].tolist() if values.ndim == 1 else np.moveaxis(values[..., :3], -1, 0)
    if all_true(abs(third - 2 * second + first) > tolerance):  # Nearly always, which saves the passes over the whole.
        return False
    second_differences = values[..., 2:] - 2 * values[..., 1:-1] + values[..., :-2]
    return any_true(np.abs(second_differences).max(axis=-1) <= tolerance)
