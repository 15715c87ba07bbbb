"""The steps that take seasons out of a series which is then analysed, plotted and saved."""

from dataclasses import replace

import numpy as np

from lmcore.core.errors import InputError, number_between, require_length
from lmcore.core.numeric import Array
from lmcore.core.sample import MIN_LENGTH, Sample
from lmcore.core.wording import listed, time_unit
from lmcore.prepare.adjustment import Adjustment, Found
from lmcore.prepare.cycles import NOISELESS
from lmcore.prepare.judged import judge
from lmcore.prepare.outliers import repair
from lmcore.prepare.remarks import name_of
from lmcore.prepare.seasons import Season, calendar_seasons, cycle_season
from lmcore.prepare.tails import standardise
from lmcore.prepare.timeline import Timeline, read_timeline


def deseasonalize(sample: Sample, period: float | None = None) -> tuple[Array, str]:
    """Subtract the cycle of `period`, or else the seasons and cycles that the series has. The mean and a trend stay."""
    timeline, unit = read_timeline(sample.index, sample.n, sample.dropped), time_unit(sample.index)
    seasons = _chosen(sample, timeline, period, in_level=True)
    # An outlier stays in the series, but must not leave its mark on every year.
    rest = sound = repair(sample.values, sample.index, undoes_splits=False).values
    for season in seasons:
        rest = rest - season.effect(rest, timeline.ticks)
    if period is not None:
        return sample.values - (sound - rest), f"A cycle of {period:.4g} {unit}s was removed."
    adjustment = Adjustment(timeline, allows_growth=False, found={each.period: Found(each) for each in seasons})
    if sample.n >= MIN_LENGTH and rest.var() > NOISELESS * sound.var():
        rest = rest.mean() + rest.std() * adjustment.from_level(standardise(rest))
    if len(adjustment.found) == 1 and unit in ("month", "quarter") and seasons[0].name:
        return sample.values - (sound - rest), f"The usual effect of each calendar {unit} was removed."
    return sample.values - (sound - rest), f"Removed: {_names(adjustment, sample)}."


def standardize_seasons(sample: Sample, period: float | None = None) -> tuple[Array, str]:
    """Subtract each season's mean, which may grow with the level, and divide by its spread."""
    timeline = read_timeline(sample.index, sample.n, sample.dropped)
    seasons = _chosen(sample, timeline, period, in_level=False)
    sound = repair(sample.values, sample.index, undoes_splits=False).values
    adjustment, rest = Adjustment(timeline, seeks_cycles=period is None), standardise(sound)
    for season in seasons:
        rest = adjustment.subtract(season, rest)
    if rest.var() < NOISELESS:
        raise InputError("The series only repeats a fixed pattern, so it has no spread to standardise.")
    if period is None and sample.n >= MIN_LENGTH:
        rest = adjustment.from_level(rest)
    for season in seasons:
        rest = adjustment.divide(replace(season, harmonics=season.harmonics and (1, 2, 3)), rest)
    rest = rest + (sample.values - sound) / sound.std()
    return standardise(rest), f"Removed from the level and the spread: {_names(adjustment, sample)}."


def _chosen(sample: Sample, timeline: Timeline, period: float | None, in_level: bool) -> list[Season]:
    """The season of `period`, or those that the verdict sets aside. Months and quarters always lose their year."""
    if period is not None:
        length = number_between("period", period, 2, timeline.length / 2)
        return [
            Season("", length, timeline.ticks % int(length))
            if length % 1 == 0
            else cycle_season("", length, timeline.ticks)
        ]
    calendar, seasons = {season.name: season for season in calendar_seasons(timeline)}, []
    if (unit := time_unit(sample.index)) in ("month", "quarter"):
        phases = getattr(sample.index, unit).to_numpy()
        require_length(sample.n, 2 * len(np.unique(phases)), "Removing a yearly cycle")
        seasons.append(Season("yearly season", 12.0 if unit == "month" else 4.0, phases))
        calendar.clear()
        if sample.n < MIN_LENGTH:
            return seasons
    require_length(sample.n, MIN_LENGTH, "Finding a cycle")
    if np.ptp(sample.values) == 0:
        raise InputError("The series is constant, so it has no cycle to remove.")
    judged = judge(sample)
    for found, length in zip(judged.found or [None] * len(judged.cycles), judged.cycles, strict=True):
        if found is None or not found.is_calendar:
            seasons += [] if seasons and length == seasons[0].period else [cycle_season("", length, timeline.ticks)]
        elif (season := calendar.get(found.season.name)) and (found.in_level or not in_level):
            seasons.append(replace(season, harmonics=season.harmonics and (found.season.harmonics or season.harmonics)))
    if seasons:
        return sorted(seasons, key=lambda season: (not season.name, season.period))
    if judged.cycles and in_level:
        raise InputError("The season is in the spread alone, and no mean can remove it. Use standardize_seasons.")
    raise InputError("The series shows no cycle to remove. Analyse the values as they are.")


def _names(adjustment: Adjustment, sample: Sample) -> str:
    return listed([f"the {name_of(found, sample.index)}" for found in adjustment.found.values()])
