"""Many series at once, or one series period by period: a row each, with d and the verdict."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from lmcore import steps
from lmcore.core.errors import InputError, number_between, whole_number
from lmcore.core.inputs import as_table
from lmcore.core.notes import Note, codes
from lmcore.core.numeric import Progress
from lmcore.core.provenance import PRICE_NOTE, is_price, notes_of
from lmcore.core.sample import Sample, SeriesLike, as_series, as_single
from lmcore.core.wording import format_position
from lmcore.headline import headline
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES
from lmcore.methods.estimation.variance_scale import slmemory, variance_scale
from lmcore.report.screen import row_names
from lmcore.report.volatility import look_alike
from lmcore.sources import frames, ranges
from lmcore.sources.choice import Source
from lmcore.sources.dates import DateLike, between, date_span
from lmcore.studies.batches import checked_workers
from lmcore.verdict import diagnose

if TYPE_CHECKING:
    from lmcore.report.plots import Figure

Period: TypeAlias = tuple[DateLike | None, DateLike | None]
Data: TypeAlias = SeriesLike | pd.DataFrame | Source
DataOrLoader: TypeAlias = Data | Callable[[], Data]

RULES = {"volatility": "for prices, volatility", "auto": "for prices, returns and absolute returns"}
"""Choices of `transform` that give each series the steps that suit it."""
MOMENTS = ("mean", "sd", "min", "max", "skewness", "excess_kurtosis")
VARIANCE_SCALE = ("F", "f", "slmemory", "slmemory_df", "slmemory_pvalue")
# New columns go last, so that those of a CSV keep their places from release to release.
_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("series", "transform", "period", "start", "end"), str),
    "n": "Int64",
    **dict.fromkeys(("d", "lower", "upper", "stderr", "hurst"), float),
    "m": "Int64",
    **dict.fromkeys(("verdict", "title", "strength"), str),
    **dict.fromkeys((*MOMENTS, *VARIANCE_SCALE), float),
    **dict.fromkeys(("notes", "error"), str),
    **dict.fromkeys(("plain_d", "reach"), float),
    **dict.fromkeys(("reach_words", "note_codes"), str),
}
_ROWS_PER_WORKER = 16  # In one wave: about a second of work, which bounds the memory and the wait after a stop.


def screen(
    series: Mapping[Any, DataOrLoader] | pd.DataFrame | pd.Series,
    transform: str = "none",
    periods: Sequence[Period] | None = None,
    *,
    m: int | None = None,
    confidence: float = 0.95,
    workers: int | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return one row for each series and period. One that fails has its reason under `error`, and stops no other.

    A row holds the headline `d` with its interval, the `plain_d` of the series with its seasons and flaws left in,
    the `verdict` with its `title`, `strength` and `reach`, and the columns of Tables 4 and 5 of Fu (2012): the
    moments, `F`, `f`, and `slmemory` with its two-sided p-value.

    Args:
        series: A DataFrame, whose dates may be a column and whose index may be (ticker, date); one Series; or a
            mapping from names to series, to tables of bars, or to functions that load either.
        transform: Any steps that `lmcore.transform` takes. "auto" gives prices a row for their returns and one for
            their absolute returns. "volatility" gives them one row: range volatility where there are usable bars,
            and else absolute returns. Both leave other series as they are.
        periods: (start, end) pairs such as (2000, 2003), both ends included. They are cut after the transform, so a
            period's first return starts from the close before it. Bars are cut first.
        m: Frequencies used for d; None for the automatic number.
        confidence: Of the interval.
        workers: How many processes share the work, or -1 for every core. None follows `joblib.parallel_config`, as
            for a Dask cluster, or else is 1. The numbers do not depend on it.
        progress: Called with the fraction done.

    Example:
        >>> bars = {name: lmcore.example_bars(name) for name in ("sp500", "nasdaq")}
        >>> lmcore.screen(bars, "range_volatility")["verdict"].tolist()
        ['long_memory', 'long_memory']
    """
    from joblib import Parallel, delayed, effective_n_jobs  # Kept out of `import lmcore`, which must be quick.

    transform = checked_transform(transform)
    entries = _entries(series, transform)
    confidence = number_between("confidence", confidence, 0.5, 0.9999)
    m = None if m is None else whole_number("m", m, MIN_FREQUENCIES)
    tasks, rows = _tasks(entries, transform, _checked_periods(periods)), []
    with Parallel(n_jobs=checked_workers(workers)) as parallel:
        width = effective_n_jobs(parallel.n_jobs)
        while wave := list(islice(tasks, 1 if width == 1 else width * _ROWS_PER_WORKER)):
            rows += parallel(delayed(_row)(task, m, confidence) for _, task in wave)
            if progress:
                progress(wave[-1][0])
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    return table.astype(_COLUMNS).fillna({name: "" for name, kind in _COLUMNS.items() if kind is str})


def plot_screen(table: pd.DataFrame) -> "Figure":
    """Draw each row's d with its interval, highest first, beside its verdict and reach.

    Args:
        table: What `screen` returned, or some of its rows. Those with an `error` are left out.

    Example:
        >>> rivers = {name: lmcore.example(name) for name in ("nile_minima", "nile_flow")}
        >>> sorted(lmcore.plot_screen(lmcore.screen(rivers)).layout.yaxis.ticktext)
        ['nile_flow', 'nile_minima']
    """
    from lmcore.figures.screen import screen_plot  # Plotly is slow to import.

    if not isinstance(table, pd.DataFrame) or not set(_COLUMNS) <= set(table.columns):
        raise InputError("Give the table that lmcore.screen returned, with all its columns.")
    done = table[table["error"] == ""]
    if done.empty:
        raise InputError("No row of this screen was analysed. Its column error says why.")
    return screen_plot(done, row_names(done, brief=True)).update_layout(template="simple_white")


def dates_of(row: pd.Series, levels: Callable[[], pd.Series]) -> tuple[str, str]:
    """The dates at which to cut a row's series so that its steps give the row's values. Empty for the whole series."""
    if not row["period"] and "late_bars" not in row["note_codes"].split():
        return "", ""
    series, chosen = levels(), row["transform"]
    used_up = 1 if ranges.needs_bars(chosen) else len(series) - len(steps.transform(series, chosen))
    first = len(series) - len(between(series, row["start"])) - used_up
    return format_position(series.index, max(first, 0)), row["end"] if row["period"] else ""


def checked_transform(text: str) -> str:
    """One of `RULES`, or steps joined by +."""
    return text if isinstance(text, str) and text in RULES else steps.join_steps(text)


def wants_bars(transform: str) -> bool:
    return transform == "volatility" or ranges.needs_bars(transform)


def parse_periods(text: str) -> list[Period]:
    """Read "2000:2003, 2004:2007-06, 2008:". An end may be left open, and a date alone is a whole period."""
    periods: list[Period] = []
    for part in filter(None, map(str.strip, text.split(","))):
        start, colon, end = (word.strip() for word in part.partition(":"))
        periods.append((start or None, (end if colon else start) or None))
    try:
        return _checked_periods(periods) if periods else []
    except InputError as error:
        raise InputError(f"{error} Write periods as 2000:2003, 2004:2007.") from None


def period_name(start: DateLike | None, end: DateLike | None) -> str:
    if start and end:
        return str(start) if start == end else f"{start} to {end}"
    return f"from {start}" if start else f"to {end}" if end else ""


def _checked_periods(periods: Sequence[Period] | None) -> list[Period]:
    if periods is None:
        return [(None, None)]
    if not isinstance(periods, list | tuple) or not periods:
        raise InputError("periods must be a list of (start, end) pairs, such as [(2000, 2003), (2004, 2007)].")
    for period in periods:
        if not isinstance(period, list | tuple) or len(period) != 2:
            raise InputError(f"Each period must be a (start, end) pair, such as (2000, 2003), not {period!r}.")
        first, last = (date_span(date) if date else None for date in period)
        if first and last and first[0] >= last[1]:
            raise InputError(f"The period {period[0]} to {period[1]} ends before it starts. Swap the two dates.")
    return list(periods)


@dataclass(frozen=True)
class _Task:
    """One row's work, which any process can do. Loading stays in the caller's, whose functions need not pickle."""

    name: str
    data: pd.Series | pd.DataFrame | None = None
    transform: str = ""
    period: Period = (None, None)
    first_bar: str = ""
    """Where bars become usable, if a history begins with closes alone."""
    notes: tuple[Note, ...] = ()
    error: str = ""


def _entries(series: object, transform: str) -> Sequence[tuple[Any, Any]]:
    if isinstance(series, np.ndarray) and series.ndim == 2:
        raise InputError(
            f"An array of shape {series.shape} does not say which axis is time. Give pd.DataFrame(array) if each "
            "column is a series, or pd.DataFrame(array.T) if each row is."
        )
    entries: Sequence[tuple[Any, Any]] = []
    if isinstance(series := as_table(series), pd.Series | pd.DataFrame):
        entries = frames.split(series, as_bars=wants_bars(transform))
    elif isinstance(series, Mapping):
        entries = list(series.items())
    if not entries:
        raise InputError("Give at least one series, as a DataFrame or as a dict from names to series.")
    return entries


def _tasks(
    entries: Sequence[tuple[Any, DataOrLoader]], transform: str, periods: list[Period]
) -> Iterator[tuple[float, _Task]]:
    """Load each series when its turn comes. Each task comes with the fraction of the screen that it completes."""
    for done, (name, entry) in enumerate(entries):
        try:
            tasks = list(_tasks_of(str(name), entry() if callable(entry) else entry, transform, periods))
        except Exception as error:  # A user's loader can raise anything, and must cost only its own row.
            tasks = [_Task(str(name), error=_reason(error))]
        for number, task in enumerate(tasks, 1):
            yield (done + number / len(tasks)) / len(entries), task


def _tasks_of(name: str, data: Data, transform: str, periods: list[Period]) -> Iterator[_Task]:
    if wants_bars(transform):
        bars = data.bars if isinstance(data, Source) else data if ranges.has_bars(data) else None
        first_bar = None if bars is None else ranges.usable_from(bars) if transform == "volatility" else ""
        if first_bar is not None:
            text = f"Ranges were recorded from {first_bar} on, so earlier bars were left out."
            late = (Note(text, "late_bars"),) if first_bar else ()
            chosen = ranges.STEP if transform == "volatility" else transform
            yield from (_Task(name, bars, chosen, period, first_bar, late) for period in periods)
            return
    levels, notes = _trimmed(_series_of(data))
    prices = is_price(levels)
    for_prices = {"auto": ("returns", "abs_returns"), "volatility": ("abs_returns",)}
    for chosen in (transform,) if transform not in RULES else for_prices[transform] if prices else ("none",):
        caution = (PRICE_NOTE,) if prices and chosen == "none" else ()
        yield from (_Task(name, levels, chosen, period, notes=notes + caution) for period in periods)


def _series_of(data: Data) -> pd.Series:
    if isinstance(data, Source):
        return data.series
    return as_series(ranges.closes(data) if ranges.has_bars(data) else data)


def _trimmed(series: pd.Series) -> tuple[pd.Series, tuple[Note, ...]]:
    """Columns of one table start and end at different dates, so gaps at either end are dropped, and reported."""
    present = np.flatnonzero(series.notna())
    if not len(present):
        raise InputError("The series has no values.")
    kept = series.iloc[present[0] : present[-1] + 1]
    dropped = len(series) - len(kept)
    return kept, (Note(f"Missing values dropped from the two ends: {dropped:,}.", "trimmed"),) if dropped else ()


def _row(task: _Task, m: int | None, confidence: float) -> dict[str, Any]:
    row = {"series": task.name, "transform": task.transform, "period": period_name(*task.period), "error": task.error}
    if task.data is None:
        return row
    try:
        if isinstance(task.data, pd.DataFrame):
            bars = between(between(frames.with_dates(task.data), task.first_bar), *task.period)
            values = steps.transform(bars, task.transform)
        else:
            values = between(steps.transform(task.data, task.transform), *task.period)
        found = _measure(as_single(values), m, confidence)
    except Exception as error:  # Hours of other rows must not be lost to one that nobody foresaw.
        return row | {"error": _reason(error)}
    twin = look_alike(values, found["verdict"])
    notes = dict.fromkeys([*task.notes, *notes_of(values), *found["notes"], *([twin] if twin else [])])
    return row | found | {"notes": " ".join(notes), "note_codes": " ".join(dict.fromkeys(codes(notes)))}


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def _measure(sample: Sample, m: int | None, confidence: float) -> dict[str, Any]:
    plain, estimate, verdict = exact_local_whittle(sample, m), headline(sample, m), diagnose(sample)
    dated = isinstance(sample.index, pd.DatetimeIndex)
    sd = sample.values.std(ddof=1)
    standard = sample.centred / sd  # As in Fu's Table 4, which divides by n - 1 here and by n below.
    moments = sample.values.mean(), sd, sample.values.min(), sample.values.max()
    row = {
        "start": format_position(sample.index, 0) if dated else "",
        "end": format_position(sample.index, -1) if dated else "",
        "n": sample.n,
        "d": estimate.d,
        **dict(zip(("lower", "upper"), estimate.interval(confidence) or (None, None), strict=True)),
        "plain_d": plain.d,
        "stderr": estimate.stderr,
        "hurst": estimate.hurst,
        "m": estimate.settings.get("m"),
        "verdict": verdict.label,
        "title": verdict.title,
        "strength": verdict.strength,
        "reach": verdict.reach,
        "reach_words": verdict.reach_words,
        **dict(zip(MOMENTS, (*moments, np.mean(standard**3), np.mean(standard**4) - 3), strict=True)),
        "notes": [*verdict.notes, *estimate.notes],
    }
    try:
        power_law, test = variance_scale(sample).details, slmemory(sample)
    except InputError as error:
        return row | {"notes": [*row["notes"], str(error)]}
    numbers = power_law["F"], power_law["f"], test.statistic, test.details.get("df"), test.pvalue
    undefined = () if test.available else test.notes[:1]
    return row | dict(zip(VARIANCE_SCALE, numbers, strict=True)) | {"notes": [*row["notes"], *undefined]}
