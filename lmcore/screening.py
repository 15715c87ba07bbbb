"""Many series at once, or one series period by period: a row each, with d and the verdict."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from lmcore import steps
from lmcore.core.errors import InputError, number_between, one_of, whole_number
from lmcore.core.numeric import Progress
from lmcore.core.provenance import PRICE_NOTE, is_price, notes_of
from lmcore.core.sample import Sample, SeriesLike, as_numbers, as_single
from lmcore.core.wording import format_number, format_position
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES
from lmcore.methods.estimation.variance_scale import slmemory, variance_scale
from lmcore.sources.dates import DateLike, between, date_span
from lmcore.verdict import diagnose

Period: TypeAlias = tuple[DateLike | None, DateLike | None]
Entry: TypeAlias = SeriesLike | Callable[[], SeriesLike]

SCREEN_TRANSFORMS = {"auto": "for prices, returns and volatility", **steps.TRANSFORMS}
MOMENTS = ("mean", "sd", "min", "max", "skewness", "excess_kurtosis")
VARIANCE_SCALE = ("F", "f", "slmemory", "slmemory_df", "slmemory_pvalue")
_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("series", "transform", "period", "start", "end"), str),
    "n": "Int64",
    **dict.fromkeys(("d", "lower", "upper", "stderr", "hurst"), float),
    "m": "Int64",
    **dict.fromkeys(("verdict", "title", "strength"), str),
    **dict.fromkeys((*MOMENTS, *VARIANCE_SCALE), float),
    **dict.fromkeys(("notes", "error"), str),
}


def screen(
    series: Mapping[Any, Entry] | pd.DataFrame | pd.Series,
    transform: str = "none",
    periods: Sequence[Period] | None = None,
    *,
    m: int | None = None,
    confidence: float = 0.95,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return one row for each series and period. One that fails has its reason under `error`, and stops no other.

    `series` is a DataFrame, one Series, or a mapping from names to series or to functions that load them.
    `transform` is any that `lmcore.transform` takes, or "auto", which gives prices a row for their returns and one
    for their absolute returns. `periods` are (start, end) pairs such as (2000, 2003), both ends included. They are
    cut after the transform, so a period's first return starts from the close before it.

    A row holds the exact local Whittle `d` with its interval, the `verdict` with its `title` and `strength`, and
    the columns of Tables 4 and 5 of Fu (2012): the moments, `F`, `f`, and `slmemory` with its two-sided p-value.
    """
    entries = _entries(series)
    one_of("The transform", transform, SCREEN_TRANSFORMS)
    confidence = number_between("confidence", confidence, 0.5, 0.9999)
    m = None if m is None else whole_number("m", m, MIN_FREQUENCIES)
    spans = _checked_periods(periods)
    rows = []
    for done, (name, entry) in enumerate(entries, 1):
        for row in _rows(entry, transform, spans, m, confidence):
            rows.append({"series": str(name), **row})
            if progress:
                progress((done - 1) / len(entries))  # No gain yet, but the caller gets a chance to stop.
        if progress:
            progress(done / len(entries))
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    return table.astype(_COLUMNS).fillna({name: "" for name, kind in _COLUMNS.items() if kind is str})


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


def readable(table: pd.DataFrame, confidence: float = 0.95) -> pd.DataFrame:
    """The main columns of a screen as text cells. `remarks` says why a row was not analysed."""
    rows = []
    for row in table.itertuples():
        cells = {"Series": row.series, "Analysed": steps.TRANSFORMS.get(row.transform, ""), "Period": row.period}
        if not row.error:
            cells |= {
                "Values": f"{row.n:,}",
                "d": format_number(row.d),
                f"{100 * confidence:g}% interval": f"{format_number(row.lower)} to {format_number(row.upper)}",
                "H": format_number(row.hurst),
                "Verdict": row.title,
                "Evidence": row.strength,
            }
        rows.append(cells)
    frame = pd.DataFrame(rows)
    frame["Verdict"] = table["title"].replace("", "Not analysed").to_numpy()
    frame = frame.fillna("")
    return frame.loc[:, (frame != "").any()]


def row_names(table: pd.DataFrame) -> list[str]:
    """Each row's series, with its transform and period where it has them."""
    analysed = [steps.TRANSFORMS[name] if name not in ("", "none") else "" for name in table["transform"]]
    return [", ".join(filter(None, parts)) for parts in zip(table["series"], analysed, table["period"], strict=True)]


def remarks(table: pd.DataFrame, column: str) -> list[str]:
    """Each distinct text of the column "notes" or "error", after the names of the first few rows that have it."""
    names: dict[str, list[str]] = {}
    for name, text in zip(row_names(table), table[column], strict=True):
        names.setdefault(text, []).append(name)
    more = {text: f" and {len(rows) - 3:,} more" * (len(rows) > 3) for text, rows in names.items()}
    return [f"{'; '.join(rows[:3])}{more[text]}: {text}" for text, rows in names.items() if text]


def _entries(series: object) -> list[tuple[Hashable, Any]]:
    if isinstance(series, pd.Series):
        return [("Series" if series.name is None else series.name, series)]
    if not isinstance(series, Mapping | pd.DataFrame) or not (entries := list(series.items())):
        raise InputError("Give at least one series, as a DataFrame or as a dict from names to series.")
    return entries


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


def _rows(entry: Entry, transform: str, periods: list[Period], m: int | None, confidence: float) -> Iterator[dict]:
    try:
        levels, notes = _trimmed(entry() if callable(entry) else entry)
    except InputError as error:
        yield {"error": str(error)}
        return
    prices = is_price(levels)
    for name in (transform,) if transform != "auto" else ("returns", "abs_returns") if prices else ("none",):
        for start, end in periods:
            row = {"transform": name, "period": period_name(start, end)}
            try:
                values = between(steps.transform(levels, name), start, end)
                found = _measure(as_single(values), m, confidence)
            except InputError as error:
                yield row | {"error": str(error)}
                continue
            caution = [PRICE_NOTE] if prices and name == "none" else []
            every_note = dict.fromkeys([*notes, *notes_of(values), *caution, *found["notes"]])
            yield row | found | {"notes": " ".join(every_note)}


def _trimmed(x: SeriesLike) -> tuple[pd.Series, tuple[str, ...]]:
    """Columns of one table start and end at different dates, so gaps at either end are dropped, and reported."""
    values, index = as_numbers(x)
    if values.ndim != 1:
        raise InputError(f"Give one series under each name, not an array of shape {values.shape}.")
    series = pd.Series(values, index)
    series.attrs = getattr(x, "attrs", {})
    present = np.flatnonzero(~np.isnan(values))
    if not len(present):
        raise InputError("The series has no values.")
    series = series.iloc[present[0] : present[-1] + 1]
    dropped = len(values) - len(series)
    return series, (f"Missing values dropped from the two ends: {dropped:,}.",) if dropped else ()


def period_name(start: DateLike | None, end: DateLike | None) -> str:
    if start and end:
        return str(start) if start == end else f"{start} to {end}"
    return f"from {start}" if start else f"to {end}" if end else ""


def _measure(sample: Sample, m: int | None, confidence: float) -> dict[str, Any]:
    estimate, verdict = exact_local_whittle(sample, m), diagnose(sample)
    dated = isinstance(sample.index, pd.DatetimeIndex)
    sd = sample.values.std(ddof=1)
    standard = sample.centred / sd  # As in Fu's Table 4, which divides by n - 1 here and by n below.
    moments = sample.values.mean(), sd, sample.values.min(), sample.values.max()
    row = {
        "start": format_position(sample.index, 0) if dated else "",
        "end": format_position(sample.index, -1) if dated else "",
        "n": sample.n,
        "d": estimate.d,
        **dict(zip(("lower", "upper"), estimate.interval(confidence) or (), strict=True)),
        "stderr": estimate.stderr,
        "hurst": estimate.hurst,
        "m": estimate.settings["m"],
        "verdict": verdict.label,
        "title": verdict.title,
        "strength": verdict.strength,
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
