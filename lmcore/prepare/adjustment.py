"""Take the seasons and cycles out of a series: from its level, then from its spread."""

from dataclasses import dataclass, field, replace

import numpy as np
import scipy

from lmcore.core.numeric import ROUNDING, Array, centre
from lmcore.prepare.cycles import NOISELESS, Wave, periods, sharp_waves
from lmcore.prepare.seasons import FAINT, Season, calendar_seasons, cycle_season, holidays, tested
from lmcore.prepare.tails import WANDERS, roughness, standardise
from lmcore.prepare.timeline import Timeline

_UNEVEN = 1.5  # A spread whose highs are less than this many times its lows costs an estimate under 5% in variance.
_CLEAR_CYCLE = 0.05  # Beside a calendar, a wave with a smaller share of one step's variance is a holiday's echo.
_MOVING_LEVEL = 0.3  # With a smaller share of the variance, a moving average is mostly averaged noise.
_LEAST_SPREAD = 0.2  # A season in which nothing happens must not be blown up.


@dataclass
class Found:
    """A season or a free cycle that was taken out, with the variance that went with it."""

    season: Season
    variance: float = 0.0
    in_level: bool = False
    in_spread: bool = False
    grows: bool = False

    @property
    def is_calendar(self) -> bool:
        return bool(self.season.name)


@dataclass
class Adjustment:
    """What was found in one series, over one or more passes.

    Attributes:
        seeks_cycles: Whether to look for other periods than those of the calendar.
        allows_growth: Whether a season may grow with the level.
        window: The length of a moving sum that was undone. Its rounding errors pile up in waves of that period.
        found: The seasons and cycles, by their period.
        repeats: How often each fitted wave repeats in the series.
    """

    timeline: Timeline
    seeks_cycles: bool = True
    allows_growth: bool = True
    window: int = 1
    found: dict[float, Found] = field(default_factory=dict)
    repeats: list[float] = field(default_factory=list)
    waves: list[Wave] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._calendar = calendar_seasons(self.timeline)

    @property
    def strongest_first(self) -> list[Found]:
        return sorted(self.found.values(), key=lambda each: -each.variance)

    def remove(self, standard: Array) -> Array:
        """One pass over a series of variance 1."""
        rest = self.from_level(standard)
        return rest if rest.var() < NOISELESS else self._from_spread(rest)

    def from_level(self, standard: Array) -> Array:
        rest, waiting = standard, self._calendar
        # A strong season can hide a weak one, so those that failed get a second look once another is out.
        while waiting:
            failed = list[Season]()
            for candidate in waiting:
                if season := tested(candidate, rest, self.timeline.ticks):
                    rest = self.subtract(season, rest)
                    retry = list(failed)
                else:
                    failed.append(candidate)
            waiting = retry if len(failed) < len(waiting) else []
        days_off = holidays(rest, self.timeline)
        if days_off.var() > FAINT * np.diff(rest).var() / 2:
            rest = rest - centre(days_off)
            self._record(replace(self._calendar[-1], harmonics=(1,)), days_off.var()).in_level = True
        return self._less_cycles(rest) if self.seeks_cycles and rest.var() >= NOISELESS else rest

    def _record(self, season: Season, variance: float) -> Found:
        found = self.found.setdefault(season.period, Found(season))
        found.variance += float(variance)
        return found

    def subtract(self, season: Season, values: Array) -> Array:
        """Take one season out of the level, without a test."""
        ticks = self.timeline.ticks
        effect = season.effect(values, ticks)
        level = _slow(values - effect, season.period)
        if season.harmonics is None:
            effect = centre(season.fitted(values - level))  # A line alone does not follow a bending trend.
        growth = _growth(values - effect - level, effect, level, season.period) * self.allows_growth
        found = self._record(season, effect.var())
        found.in_level, found.grows = True, found.grows or bool(growth.any())
        numbers = season.harmonics or range(1, min(int(season.period / 2), len(values)) + 1)
        self.repeats += [number * len(values) / season.period for number in numbers]
        if growth.any():
            # The pattern is fitted again with its growth, which the first fit had averaged over.
            size = 1 + growth
            effect = size * centre(season.fitted((values - level) * size) / season.fitted(size**2).clip(0.1))
        return values - effect

    def _less_cycles(self, values: Array) -> Array:
        ticks, length = self.timeline.ticks, self.timeline.length
        rest, waves = sharp_waves(values, ticks)
        self.waves += waves
        # Harmonics, holidays and side lobes of a season are that season.
        free = [wave for wave in waves if not self._belongs(wave, np.diff(values).var() / 2)]
        for period in periods(free, length):
            season = cycle_season("", period, ticks)
            found = self._record(season, season.effect(values, ticks).var())
            found.in_level = True
            if season.harmonics is None and rest.var() >= NOISELESS:
                rest = rest - season.effect(rest, ticks)  # The harmonics that were too faint to be found one by one.
        return rest

    def _belongs(self, wave: Wave, noise: float) -> bool:
        if wave.variance < (_CLEAR_CYCLE if self._calendar else FAINT) * noise:
            return True
        of_window = self.timeline.length / self.window
        if abs(wave.repeats - of_window * round(wave.repeats / of_window)) < 2:
            return True
        for found in self.found.values():
            base = self.timeline.length / found.season.period
            number = round(wave.repeats / base)
            reach = min(max(2.5, 0.02 * base), 0.25 * base)
            is_harmonic = number >= 1 and abs(wave.repeats - number * base) < reach
            if is_harmonic and (number <= 12 or wave.variance < 0.1 * found.variance):
                return True
        return False

    def _from_spread(self, rest: Array) -> Array:
        if roughness(rest) < WANDERS:
            return rest  # The shocks of such a series have a spread, but its level has none.
        free = [found.season for found in self.found.values() if not found.is_calendar]
        for candidate in (*self._calendar, *free):
            sizes = _sizes(rest, candidate.period)
            for shorter in self._calendar:
                # A week's pattern holds the day's, and must not be named for what is left of that.
                if shorter.period < candidate.period and shorter.harmonics is None:
                    sizes = sizes / shorter.fitted(sizes)
            if season := tested(_smooth(candidate), standardise(sizes + ROUNDING * rest), self.timeline.ticks):
                spread = _shrunk(season, sizes)
                if np.quantile(spread, 0.99) > _UNEVEN * np.quantile(spread, 0.01):
                    self._record(season, 0.1 * spread.var() * rest.var()).in_spread = True
                    rest = self.divide(season, rest)
        return rest

    def divide(self, season: Season, rest: Array) -> Array:
        """Take one season out of the spread, without a test. Trends and shifts keep their size."""
        weights = 1 / _shrunk(_smooth(season), _sizes(rest, season.period))
        weights /= weights.mean()
        level = _slow(rest, _long(season.period))
        if level.var() < _MOVING_LEVEL * rest.var():
            level[:] = rest.mean()  # A moving average would only carry noise from the loud times into the quiet ones.
        rest = level + (rest - level) * weights
        return rest if season.harmonics else rest - centre(season.fitted(rest - level))


def _smooth(season: Season) -> Season:
    """Sizes are noisy, and bear only a few waves."""
    return replace(season, harmonics=season.harmonics[:3]) if season.harmonics else season


def _long(period: float) -> float:
    """A window of whole periods, long enough that its mean holds little noise."""
    return period * max(2, round(50 / period))


def _sizes(values: Array, period: float) -> Array:
    """The distances from the slow level, over their mean. A cap keeps one flood from setting a season's spread."""
    sizes = np.abs(values - _slow(values, _long(period))) + ROUNDING
    sizes = np.minimum(sizes, 8 * sizes.mean())
    return sizes / sizes.mean()


def _slow(values: Array, window: float) -> Array:
    """A moving average. A line is taken out first, so that a trend holds up to the ends."""
    time = centre(np.arange(len(values), dtype=float))
    line = time * (time @ values) / (time @ time)
    width = min(2 * int(window / 2) + 1, len(values))
    return line + scipy.ndimage.uniform_filter1d(values - line, width, mode="reflect")


def _growth(noise: Array, effect: Array, level: Array, period: float) -> Array:
    """By what share a season is larger at each time, if its size clearly follows the level; else zeros."""
    level = centre(_slow(level, 3 * period))
    cycles = (np.arange(len(noise)) / period).astype(int)
    products, weights = (np.bincount(cycles, series * effect * level) for series in (noise, effect * level))
    slope = products.sum() / (weights.sum() + 1e-300)
    # Whole cycles are the units of the standard error, since the noise within one is correlated.
    error = np.sqrt(np.sum((products - slope * weights) ** 2)) / (weights.sum() + 1e-300)
    is_clear = len(products) >= 5 and abs(slope) > 5 * error and abs(slope) * level.std() > 0.1
    # A level that is mostly averaged noise rises with the loud part of the season by construction.
    return slope * level * (is_clear and level.var() > _MOVING_LEVEL * noise.var())


def _shrunk(season: Season, sizes: Array) -> Array:
    """The fitted spread, drawn towards 1 as far as its pattern is noise (James and Stein 1961)."""
    fitted = season.fitted(sizes)
    terms = 2 * len(season.harmonics) if season.harmonics else np.count_nonzero(np.bincount(season.phases))
    signal = max(1 - terms * (sizes - fitted).var() / len(sizes) / (fitted.var() + ROUNDING), 0)
    return np.maximum(1 + signal * (fitted - 1), _LEAST_SPREAD)
