"""Put several series side by side on their common dates, and refuse a set that cannot be analysed together."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import scipy

from lmcore.core.errors import InputError
from lmcore.core.inputs import as_table, reading_notes
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, centre
from lmcore.core.recent import cached_property
from lmcore.core.sample import Sample, SeriesLike, as_numbers, as_single
from lmcore.core.wording import format_position, time_unit
from lmcore.methods.cleaning import MIN_LENGTH, set_flaws_aside
from lmcore.methods.comparison.two_sample_pairing import on_one_calendar
from lmcore.methods.estimation.exact_whittle import BANDWIDTH_EXPONENT, exact_local_whittle
from lmcore.methods.estimation.local_whittle import bandwidth
from lmcore.sources.frames import with_dates

MOST_SERIES = 8  # Error rates are unknown for more.
_FREQUENCIES_PER_SERIES = 2  # With fewer, the matrix of their long-run correlations is nearly singular.
_COLLINEAR = 1e-10  # An eigenvalue of a correlation matrix this small is rounding error, even in single precision.
_INVOLVED = 1e-4  # A series with a smaller weight in an exact combination is there by rounding.


@dataclass(frozen=True)
class Panel:
    """Series on their common dates, one a row of `values`, and the bandwidth `m` of their estimates of d.

    `given` holds each of them with its seasons still in.
    """

    names: tuple[str, ...]
    values: Array
    index: pd.Index
    m: int
    given: tuple[Sample, ...]
    notes: tuple[Note, ...] = ()

    @property
    def n(self) -> int:
        return self.values.shape[1]

    @cached_property
    def own_d(self) -> Array:
        """Exact local Whittle on each series alone."""
        return np.array([exact_local_whittle(Sample(row), self.m).d for row in self.values])


PanelLike: TypeAlias = Panel | pd.DataFrame | Mapping[Any, SeriesLike] | Sequence[SeriesLike] | np.ndarray


def as_panel(frame: PanelLike, deseasonalize: bool = True, m: int | None = None, by_position: bool = False) -> Panel:
    """Check and align the series, and set each one's flaws and seasons aside. `by_position` suits two periods."""
    if isinstance(frame, Panel):
        return frame
    columns, sorting = _columns(as_table(frame))
    table, notes = _on_common_dates(
        {n: x.reset_index(drop=True) for n, x in columns.items()} if by_position else columns
    )
    given, rows, cleaned = [], [], defaultdict(list)
    for name in table:
        try:
            given.append(as_single(columns[name] if by_position else table[name]))
            sample, cleaning = set_flaws_aside(given[-1], deseasonalize)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        rows.append(sample.values)
        for note in cleaning:
            cleaned[note].append(name)
    notes += [Note(f"{', '.join(names)}: {note}", note.code) for note, names in cleaned.items()]
    m = bandwidth(sample, m, BANDWIDTH_EXPONENT)
    if m < _FREQUENCIES_PER_SERIES * len(rows):
        raise InputError(f"m must be at least {_FREQUENCIES_PER_SERIES * len(rows)} for {len(rows)} series, not {m}.")
    panel = Panel(tuple(table), np.array(rows), table.index, m, tuple(given), (*sorting, *notes))
    _refuse_combinations(panel)
    return panel


def low_transforms(values: Array, count: int) -> Array:
    """sum_t x_t exp(+i lambda_j t) / sqrt(2 pi n) for j = 1..count, up to a phase that all series share."""
    return scipy.fft.rfft(centre(values))[..., 1 : count + 1].conj() / np.sqrt(2 * np.pi * values.shape[-1])


def cross_power(left: Array, right: Array) -> Array:
    """The mean over frequencies of Re(left right*), as a matrix over the series."""
    return (left @ right.conj().T).real / left.shape[-1]


def as_correlations(matrix: Array) -> Array:
    scales = np.sqrt(matrix.diagonal())
    return matrix / np.outer(scales, scales)


def distinct(names: Sequence[str]) -> list[str]:
    """Number the names that repeat."""
    repeats = Counter(names)
    return [f"{name} ({place})" if repeats[name] > 1 else name for place, name in enumerate(names, 1)]


def _columns(frame: Any) -> tuple[dict[str, pd.Series], tuple[Note, ...]]:
    """The series by name, and a note if their dates had to be sorted."""
    if isinstance(frame, pd.DataFrame | Mapping):
        items = list((with_dates(frame) if isinstance(frame, pd.DataFrame) else frame).items())
    elif isinstance(frame, list | tuple) and all(np.ndim(item) == 1 for item in frame) and len(frame) < MIN_LENGTH:
        items = [(getattr(item, "name", None), item) for item in frame]
    elif np.ndim(frame) == 2:
        table = np.asarray(frame)  # There are far more values than series, so the shape tells which is which.
        items = [(None, row) for row in (table.T if len(table) > table.shape[1] else table)]
    else:
        raise InputError("Give two or more series, as a DataFrame with one series a column or as a dict.")
    if not 2 <= len(items) <= MOST_SERIES:
        raise InputError(f"Give from 2 to {MOST_SERIES} series, one a column, not {len(items):,}.")
    names = distinct([f"series {place}" if name is None else str(name) for place, (name, _) in enumerate(items, 1)])
    columns = {name: _series(name, item) for name, (_, item) in zip(names, items, strict=True)}
    _check_alike(columns)
    return columns, tuple(dict.fromkeys(note for _, item in items for note in reading_notes(item)))


def _series(name: str, item: SeriesLike) -> pd.Series:
    try:
        values, index = as_numbers(item)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if values.ndim > 1:
        raise InputError(f"{name} is an array of shape {values.shape}, not one series.")
    return pd.Series(values, index)


def _check_alike(columns: dict[str, pd.Series]) -> None:
    """Series are matched by date if all have dates, and by position if none has."""
    dated = {name: series for name, series in columns.items() if isinstance(series.index, pd.DatetimeIndex)}
    if len(dated) < len(columns):
        if len({len(series) for series in columns.values()}) > 1:
            sizes = ", ".join(f"{name} {len(series):,}" for name, series in columns.items())
            raise InputError(f"The lengths differ ({sizes}). Cut the series to one length, or give them all dates.")
        return
    if len({series.index.tz is None for series in dated.values()}) > 1:
        raise InputError("Only some series have a time zone. Remove it with series.tz_localize(None).")
    units = {name: unit for name, series in dated.items() if (unit := time_unit(series.dropna().index)) != "value"}
    if len(set(units.values())) > 1:
        steps = ", ".join(f"{name} every {unit}" for name, unit in units.items())
        raise InputError(f"The series have different time steps ({steps}). Bring them to one step first.")


def _on_common_dates(columns: dict[str, pd.Series]) -> tuple[pd.DataFrame, list[Note]]:
    first, *others = (series.index for series in columns.values())
    is_dated = all(isinstance(index, pd.DatetimeIndex) for index in (first, *others))
    if not is_dated or all(first.equals(index) for index in others):
        table = pd.DataFrame({name: series.to_numpy() for name, series in columns.items()}, first).dropna()
    elif all(index.is_unique for index in (first, *others)):
        table = pd.concat(on_one_calendar(list(columns.values())), axis=1, join="inner", keys=list(columns)).dropna()
    else:
        raise InputError("To be aligned, each series needs dates with no repeats. Drop or average the repeats.")
    table = table.sort_index(kind="stable") if is_dated else table
    shared = "dates" if is_dated else "rows"
    if len(table) < MIN_LENGTH:
        spans = "; ".join(f"{name} has {_span(series.dropna())}" for name, series in columns.items())
        raise InputError(f"The series have {len(table):,} {shared} in common, and {MIN_LENGTH} are needed: {spans}.")
    losses = [f"{lost:,} of {name}" for name, series in columns.items() if (lost := series.count() - len(table))]
    if not losses and len(table) == len(first):
        return table, []
    dropped = f"That dropped values: {', '.join(losses)}." if losses else "The others were empty."
    return table, [Note(f"Aligned on the common {shared}: {_span(table)}. {dropped}", "aligned")]


def _span(rows: pd.Series | pd.DataFrame) -> str:
    if not len(rows) or not isinstance(rows.index, pd.DatetimeIndex):
        return f"{len(rows):,} values"
    return f"{len(rows):,} values from {format_position(rows.index, 0)} to {format_position(rows.index, -1)}"


def _refuse_combinations(panel: Panel) -> None:
    """Judged by the changes, so that a constant or a straight line between the series does not hide it."""
    eigenvalues, vectors = np.linalg.eigh(np.corrcoef(np.diff(panel.values)))
    if eigenvalues[0] < _COLLINEAR:
        weights = np.abs(vectors[:, eigenvalues < _COLLINEAR]).max(axis=1)
        *others, last = np.compress(weights > _INVOLVED, panel.names)
        raise InputError(
            f"{', '.join(others)} and {last} are exact combinations of each other, as with a copy, a change of units "
            "or a total. Leave one of them out."
        )
