"""The seasons that dates make possible, and the tests of whether a series has them."""

from dataclasses import dataclass, field, replace

import numpy as np
import scipy

from lmcore.core.numeric import ROUNDING, Array, centre
from lmcore.core.recent import cached_property
from lmcore.prepare.tails import WANDERS, roughness, standardise, whitening_filter
from lmcore.prepare.timeline import SECONDS_A_DAY, YEAR, Timeline, weekdays

FALSE_ALARMS = 0.001  # For each season tried. A false one would be named to the user.
FAINT = 0.01
"""A season with less than this share of the variance of one step sways nothing, and is not named."""
_FEWEST_FOR_MEANS = 8  # With fewer repeats, a mean for each time of day would eat much of the noise.
_HARMONICS = 12  # Draws a year to the month, or a day to two hours.
_PHASES = 1461  # Quarter days of a year.
_FINE_PHASES = 24_000  # For long series, in which coarser steps would show. Its transform is quick.
_MOST_SLOTS = 1440  # The minutes of a day.


@dataclass(frozen=True, eq=False)
class Season:
    """A pattern that repeats.

    Attributes:
        name: Such as "yearly season".
        period: Its length in steps.
        phases: Where in the pattern each value lies, as a whole number.
        harmonics: The waves that draw the pattern; None for one mean in each phase.
        width: For waves, the number of phases in one period.
    """

    name: str
    period: float
    phases: np.ndarray = field(repr=False)
    harmonics: tuple[int, ...] | None = None
    width: int = _PHASES

    def fitted(self, values: Array) -> Array:
        """The least-squares pattern, with its mean."""
        sums = np.bincount(self.phases, values, self.width if self.harmonics else 0)
        if self.harmonics is None:
            return (sums / np.maximum(self._counts, 1))[self.phases]
        # Sums of waves over the phases, and of their products, are ordinates of a Fourier transform.
        numbers = np.concatenate(([0], self.harmonics, np.negative(self.harmonics)))
        gram = self._count_waves[(numbers[:, None] - numbers) % self.width] + 1e-10 * len(values) * np.eye(len(numbers))
        weights = np.zeros(self.width, dtype=complex)
        np.add.at(weights, numbers % self.width, np.linalg.solve(gram, scipy.fft.fft(sums)[numbers % self.width]))
        return scipy.fft.ifft(weights, norm="forward").real[self.phases]

    @cached_property
    def _counts(self) -> np.ndarray:
        return np.bincount(self.phases)

    @cached_property
    def _count_waves(self) -> np.ndarray:
        return scipy.fft.fft(self._counts, self.width)

    def effect(self, values: Array, ticks: np.ndarray) -> Array:
        """The pattern around zero. It is fitted together with a line, since a trend would leave a sawtooth."""
        time = ticks / max(ticks[-1], 1)
        of_time = self.fitted(time)
        within = time - of_time
        slope = within @ values / (within @ time) if within @ time > 1e-9 else 0.0
        return centre(self.fitted(values) - slope * of_time)


def cycle_season(name: str, period: float, ticks: np.ndarray) -> Season:
    """The season of a period that is counted in steps."""
    if period == round(period) and (period <= 31 or len(ticks) >= _FEWEST_FOR_MEANS * period):
        return Season(name, period, ticks % round(period))
    return _waves(name, period, ticks / period, 6)


def calendar_seasons(timeline: Timeline) -> list[Season]:
    """The day, the week and the year, as far as the dates are fine enough and cover two of them."""
    if timeline.clock is None:
        return []
    clock, step, span = timeline.clock, timeline.step, timeline.days
    days, seasons, a_day = clock // SECONDS_A_DAY, [], 1 / step
    if timeline.slots is not None and span >= 1.9:
        slots, width = timeline.slots, timeline.width
        a_day = float(width) if width * step < 0.98 else round(a_day, 2)
        if width > _MOST_SLOTS:
            slots, width = slots * _MOST_SLOTS // width, _MOST_SLOTS
        if width <= 12 or len(clock) >= _FEWEST_FOR_MEANS * width:
            seasons.append(Season("daily season", a_day, slots))
        else:
            seasons.append(_waves("daily season", a_day, slots / width, _HARMONICS))
        if len(clock) >= _FEWEST_FOR_MEANS * width * timeline.open_days and span >= 14:
            seasons.append(Season("weekly season", a_day * timeline.open_days, weekdays(days) * width + slots))
        elif span >= 14 and timeline.open_days == 7:
            seasons.append(_waves("weekly season", a_day * 7, clock / SECONDS_A_DAY / 7, 3 * _HARMONICS))
    elif step <= 1 and span >= 14 and not timeline.is_irregular and timeline.slots is None:
        seasons.append(Season("weekly season", float(timeline.open_days), weekdays(days)))
    if span < 2 * 365 - max(step / 2, 7 - timeline.open_days + 0.5 * (timeline.open_days < 7)) or step > YEAR / 1.9:
        return seasons
    months = round(step / YEAR * 12)
    if months and abs(step / months / YEAR * 12 - 1) < 0.03 and not timeline.is_irregular:
        month = clock.astype("datetime64[s]").astype("datetime64[M]").view(np.int64)
        return [Season("yearly season", 12 / months, month % 12 // (months if 12 % months == 0 else 1))]
    is_whole = timeline.open_days == 7 and (timeline.slots is None or a_day * step > 0.98)
    a_year = round(YEAR / step, 2) if is_whole else float(round(timeline.length / span * YEAR))
    # The mean year of the calendar, so that the phase holds over centuries.
    return [*seasons, _waves("yearly season", a_year, clock / SECONDS_A_DAY / 365.2425, _HARMONICS)]


def _waves(name: str, period: float, turns: Array, harmonics: int) -> Season:
    numbers = tuple(range(1, max(min(harmonics, int(period / 2)), 1) + 1))
    width = _PHASES if len(turns) < 50_000 else _FINE_PHASES
    return Season(name, period, np.rint(turns * width).astype(np.int64) % width, numbers, width)


def tested(season: Season, values: Array, ticks: np.ndarray) -> Season | None:
    """The season, with only the waves that it needs, if it stands out from the noise at its own time scale."""
    effect = season.effect(values, ticks)
    rest = values - effect
    if rest.var() < ROUNDING * values.var():
        return season if values.var() else None
    chance = np.count_nonzero(np.bincount(season.phases[:20_000])) / len(values) if season.harmonics is None else 0.0
    if effect.var() < (FAINT + chance / 2) * min(np.diff(rest).var() / 2, rest.var()):
        return None
    if season.harmonics is None:
        return season if _means_differ(season, values, rest) else None
    return _clear_waves(season, values, rest, ticks)


def _means_differ(season: Season, values: Array, rest: Array) -> bool:
    """An analysis of variance of the one-step innovations."""
    if roughness(rest) < 0.1:
        scale = _step_size(rest, season.period)
        values, rest = np.diff(values) / scale, np.diff(rest) / scale
    if rest.var() < ROUNDING * values.var():
        return bool(values.var())
    innovations = centre(np.convolve(values, whitening_filter(standardise(rest)), "valid"))
    phases = season.phases[-len(innovations) :]
    groups = np.count_nonzero(np.bincount(phases))
    between = replace(season, phases=phases).fitted(innovations).var()
    free = len(innovations) - groups
    if groups < 2 or free < 2:
        return False
    ratio = between / (groups - 1) / ((innovations.var() - between) / free + ROUNDING * between + 1e-300)
    return bool(scipy.special.fdtrc(groups - 1, free, ratio) < FALSE_ALARMS / 2)


def _clear_waves(season: Season, values: Array, rest: Array, ticks: np.ndarray) -> Season | None:
    """Compare each wave with the periodogram on both sides of it, which holds under long memory and shifts too."""
    n, numbers = len(values) - 1, np.array(season.harmonics)
    root = max(1 - roughness(rest), 0)
    scale = _step_size(rest, season.period) if root > 1 - WANDERS else 1.0
    flat, noise = (_less_line(_less_line(series[1:] - root * series[:-1]) / scale) for series in (values, rest))
    length = scipy.fft.next_fast_len(n, real=True)
    around = np.abs(scipy.fft.rfft(noise, length)) ** 2
    power = np.abs(scipy.fft.rfft(np.bincount(season.phases[1:], flat, season.width))[numbers]) ** 2

    repeats = (ticks[-1] + 1) / season.period * length / n
    places = np.arange(len(around))
    # The fit has used up the ordinates at the waves, and with few repeats that is a good part of all.
    left = 1 - np.sinc(places - repeats * np.clip(np.rint(places / repeats), 1, numbers[-1])) ** 2
    chances = np.ones(len(numbers))
    for k, middle in enumerate(np.minimum(numbers * repeats, len(around) - 1)):
        reach = min(max(middle / 2, 8), 40)
        near = slice(max(int(middle - reach), 1), int(middle + reach) + 1)
        # Within a few repeats of zero the spectrum may climb steeply, so each side counts as under d = 1/2.
        level = around[near] @ np.minimum(np.maximum(places[near] / middle, 0.5), 3) / left[near].sum()
        chances[k] = (1 + power[k] / (level * left[near].sum() + 1e-300)) ** -left[near].sum()
    if (chances * numbers**2).min() > 2 * FALSE_ALARMS:
        return None
    is_needed = (chances < np.where(numbers <= 3, 0.1, 0.01)) | (numbers == 1)
    return replace(season, harmonics=tuple(numbers[is_needed].tolist()))


def _step_size(rest: Array, period: float) -> Array:
    """The usual step at each time. Without it the last years of a price that has grown would decide a test alone."""
    steps = np.abs(np.diff(rest))
    return scipy.ndimage.uniform_filter1d(steps, max(round(period), 50), mode="reflect") + 0.01 * steps.mean()


def _less_line(values: Array) -> Array:
    time = centre(np.arange(len(values), dtype=float))
    return centre(values) - time * (time @ values) / (time @ time)


def holidays(rest: Array, timeline: Timeline) -> Array:
    """The effect of the days that stand out every year: by their date, or as the like of a month's third Monday."""
    effect = np.zeros(len(rest))
    if timeline.clock is None or timeline.step != 1 or timeline.days < 4 * YEAR:
        return effect
    days = timeline.clock // SECONDS_A_DAY
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    month, day = months.view(np.int64) % 12, (dates - months).view(np.int64)
    days_left, weekday = (months + 1 - dates).view(np.int64) - 1, weekdays(days)
    local = rest - scipy.ndimage.uniform_filter1d(rest, 15, mode="mirror")
    for kinds in (
        (month * 31 + day) * 2 + (weekday >= 5),
        (month * 5 + day // 7) * 7 + weekday,
        (month * 5 + days_left // 7) * 7 + weekday,
    ):
        left, counts = local - effect, np.maximum(np.bincount(kinds), 1)
        means = np.bincount(kinds, left) / counts
        agreement = np.abs(np.bincount(kinds, np.sign(left))) / counts
        # A holiday shows in nearly every year, and clearly against both its own scatter and that of all days.
        scatter = np.maximum(np.bincount(kinds, left**2) / counts - means**2, left.var())
        is_holiday = (counts >= 3) & (agreement >= 0.7) & (means**2 * counts > 5.5**2 * scatter + ROUNDING)
        effect += np.where(is_holiday, means, 0)[kinds]
    return effect
