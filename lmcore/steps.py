"""Turn a series into what is analysed: returns, volatility, a series without its seasons, and so on."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from lmcore.core.dropped import dropped_before
from lmcore.core.errors import InputError, one_of, require_length
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, centre
from lmcore.core.provenance import described, notes_of, origin_of
from lmcore.core.sample import MIN_LENGTH, Sample, SeriesLike, as_series, as_single, refuse_gaps
from lmcore.core.wording import counted, format_position, listed
from lmcore.methods.scaling.differencing import fractional_difference
from lmcore.prepare.deseasonalize import deseasonalize, standardize_seasons
from lmcore.prepare.outliers import repair
from lmcore.prepare.tails import normal_scores, standardise
from lmcore.prepare.timeline import read_timeline
from lmcore.sources import ranges
from lmcore.verdict import diagnose
from lmcore.verdict.result import SHIFTS

TRANSFORMS = {
    "none": "values as they are",
    "log": "logarithms",
    "difference": "differences",
    "returns": "returns",
    "abs_returns": "absolute returns",
    ranges.STEP: "volatility from daily ranges",
    "squared_returns": "squared returns",
    "log_abs_returns": "log absolute returns",
    "fractional_difference": "fractionally differenced",
    "deseasonalize": "seasonal cycle removed",
    "standardize_seasons": "seasons standardised",
    "detrend": "trend removed",
    "remove_shifts": "level shifts removed",
    "ranks": "ranks",
    "repair": "repaired",
}

Outcome = tuple[Array, str]
"""What a step makes: the values, and a sentence on what it did, which may be empty."""


def transform(x: SeriesLike | pd.DataFrame, name: str, *, period: float | None = None) -> pd.Series:
    """Apply one or more steps to a series, and return it with its dates, its origin and notes on what was done.

    Args:
        x: One series, or for range_volatility a table of bars.
        name: Steps joined by +, applied from left to right: none, log, difference, returns (log returns),
            abs_returns, range_volatility, squared_returns, log_abs_returns, fractional_difference, deseasonalize,
            standardize_seasons, detrend, remove_shifts, ranks (van der Waerden's normal scores, 1952) and repair.
            docs/preparing.md says what each does.
        period: For the two seasonal steps, the length of the cycle, where neither the dates nor the values tell.

    Example:
        >>> inflation = transform(example("us_cpi"), "returns+deseasonalize")
        >>> inflation.attrs["transforms"]
        ('returns', 'deseasonalize')
    """
    names = parse_steps(name)
    if ranges.STEP in names[1:]:
        raise InputError(f"{ranges.STEP} must be the first step, as it starts from the open, high, low and close.")
    if names[:1] == (ranges.STEP,):
        x, names = ranges.range_volatility(x), names[1:]
    series = as_series(x)
    refuse_gaps(series.to_numpy(), series.index)
    for k, step in enumerate(names):
        try:
            series = _apply(series, step, period)
        except InputError as error:
            if not k:
                raise
            raise InputError(f"The step {step} cannot follow {'+'.join(names[:k])}. {error}") from None
    return series


def parse_steps(text: str) -> tuple[str, ...]:
    """The names in "returns+deseasonalize", without "none". A space counts as +, since a link turns + into one."""
    names = text.replace("+", " ").split() if isinstance(text, str) else []
    for name in names or [text]:
        one_of("The transform", name, TRANSFORMS)
    return tuple(name for name in names if name != "none")


def join_steps(*names: str) -> str:
    """Steps, or runs of steps, as `transform` takes them."""
    return "+".join(step for name in names for step in parse_steps(name)) or "none"


def describe_steps(text: str) -> str:
    """For example "returns, seasonal cycle removed"."""
    return ", ".join(TRANSFORMS[name] for name in parse_steps(text) or ("none",))


def transforms_of(series: object) -> tuple[str, ...]:
    """The names of the transforms that made this series."""
    return getattr(series, "attrs", {}).get("transforms", ())


def _apply(series: pd.Series, name: str, period: float | None) -> pd.Series:
    require_length(len(series), 2, "A transform")
    sample = Sample(series.to_numpy(), series.index, dropped=dropped_before(series))
    if name == "fractional_difference":
        return _with_gaps_of(series, fractional_difference(series))
    if name in _SEASONAL:
        values, done = _SEASONAL[name](sample, period)
    else:
        values, done = _PLAIN[name](sample)
    result = pd.Series(values, series.index[len(series) - len(values) :], name=series.name)
    is_price = series.attrs.get("is_price") if name == "repair" else None if name in ("log", "deseasonalize") else False
    described(result, origin_of(series), (*notes_of(series), *([Note(done, "step")] if done else [])), is_price)
    result.attrs["transforms"] = (*transforms_of(series), name)
    return _with_gaps_of(series, result)


def _with_gaps_of(source: pd.Series, result: pd.Series) -> pd.Series:
    if "dropped" in source.attrs:
        result.attrs["dropped"] = source.attrs["dropped"]
    return result


def _logarithms(sample: Sample) -> Array:
    bad = np.flatnonzero(sample.values <= 0)
    if len(bad):
        raise InputError(
            f"Logarithms and returns need positive values, but the series is {sample.values[bad[0]]:g} at "
            f"{format_position(sample.index, bad[0])}. Use differences instead."
        )
    return np.log(sample.values)


def _returns(sample: Sample) -> Array:
    return np.diff(_logarithms(sample))


def _log_sizes(sample: Sample) -> Outcome:
    sizes = np.abs(_returns(sample))
    zeros = np.count_nonzero(sizes == 0)
    if not zeros:
        return np.log(sizes), ""
    if zeros == len(sizes):
        raise InputError("The series is constant, so every return is zero. Choose one that varies.")
    offset = 0.01 * sizes.mean()
    return np.log(sizes + offset), (
        f"Zero has no logarithm, and {zeros:,} of the returns are zero, so an offset of {offset:.3g} "
        "(1% of the mean absolute return) was added to all."
    )


def _detrend(sample: Sample) -> Outcome:
    """Subtract the least-squares line, and then the verdict's curve if a trend is still what explains the series."""
    time = centre(read_timeline(sample.index, sample.n, sample.dropped).ticks.astype(float))
    slope = time @ sample.values / (time @ time)
    rest = sample.values - sample.values.mean() - slope * time
    if sample.n >= MIN_LENGTH and rest.std() > 1e-9 * sample.values.std():
        verdict = diagnose(Sample(rest, sample.index, dropped=sample.dropped))
        if verdict.label == SHIFTS and not verdict.shifts:
            return centre(rest - verdict.curves.level), "A curved trend was removed."
    return rest, f"A straight trend of {slope:.3g} a step was removed."


def _remove_shifts(sample: Sample) -> Outcome:
    as_single(sample.values)  # Refuse what the verdict cannot take.
    shifts = diagnose(sample).shifts
    if not shifts:
        raise InputError("The verdict finds no level shift to remove. For a smooth trend, use detrend.")
    parts = np.split(sample.values, shifts)
    dates = listed([format_position(sample.index, shift - 1) for shift in shifts])
    return np.concatenate([centre(part) for part in parts]), (
        f"The mean of each part was removed, with {counted(len(shifts), 'shift')} after {dates}. "
        "That takes some true memory with it, so d comes out low."
    )


def _ranks(sample: Sample) -> Outcome:
    if np.ptp(sample.values) == 0:
        raise InputError("The series is constant, so it has no ranks. Choose one that varies.")
    return normal_scores(standardise(sample.values)), ""


def _repair(sample: Sample) -> Outcome:
    mended = repair(sample.values, sample.index)
    return mended.values, mended.account(sample.values, sample.index)


_SEASONAL = {"deseasonalize": deseasonalize, "standardize_seasons": standardize_seasons}
_PLAIN: dict[str, Callable[[Sample], Outcome]] = {
    "log": lambda sample: (_logarithms(sample), ""),
    "difference": lambda sample: (np.diff(sample.values), ""),
    "returns": lambda sample: (_returns(sample), ""),
    "abs_returns": lambda sample: (np.abs(_returns(sample)), ""),
    "squared_returns": lambda sample: (_returns(sample) ** 2, ""),
    "log_abs_returns": _log_sizes,
    "detrend": _detrend,
    "remove_shifts": _remove_shifts,
    "ranks": _ranks,
    "repair": _repair,
}
