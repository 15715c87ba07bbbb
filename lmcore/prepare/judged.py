"""The judged series: what is left to explain once the calendar and the flaws are accounted for."""

from dataclasses import dataclass, field

import numpy as np
import scipy

from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.prepare import remarks
from lmcore.prepare.adjustment import Adjustment, Found
from lmcore.prepare.cycles import NOISELESS, exact_period
from lmcore.prepare.sound import Sound, sound_values
from lmcore.prepare.tails import commonest, needs_ranks, normal_scores, spread_growth, standardise, turbulence
from lmcore.prepare.timeline import read_timeline

_MANY_TIES = 0.15  # With this share of equal values, subtracting a season would decide their ranks.
_HUMP = 2.5  # A smooth spectrum seldom rises this far above its flanks, even with the fewest coefficients allowed.
_HUMP_WIDTH, _FEWEST_IN_HUMP = 0.25, 15  # On each side, as a share of the season's frequency and in coefficients.


@dataclass(frozen=True)
class Judged:
    """A series as the rivals see it.

    Attributes:
        standard: The values to explain, with mean 0 and variance 1.
        original: The same values in the units of the series.
        kept: 0 for the cosine coefficients that the cycles have used up, and 1 for the rest.
        cycles: The periods of those cycles.
        is_ranked: Whether `standard` holds normal scores.
        is_noiseless: Whether the cycles are all there is. They then stay in.
        turbulence: By how many times uneven volatility shrinks the effective length.
        positions: For each judged value, its position in the ordered series.
        stride: Steps of the series for each judged value.
        cycle_names: What each of `cycles` is called, such as "yearly season".
        notes: Everything that was found and done.
        doubts: The codes of the findings that leave no firm verdict.
        found: What is known about each of `cycles`.
    """

    standard: Array
    original: Array
    kept: Array
    cycles: tuple[float, ...]
    is_ranked: bool = False
    is_noiseless: bool = False
    turbulence: float = 1.0
    positions: np.ndarray = field(default_factory=lambda: np.arange(0))
    stride: int = 1
    cycle_names: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    doubts: tuple[str, ...] = ()
    found: tuple[Found, ...] = field(default=(), repr=False)

    def in_original_units(self, path: Array) -> Array:
        if self.is_ranked:
            return np.interp(path, np.sort(self.standard), np.sort(self.original))
        return self.original.mean() + self.original.std() * path


def judge(x: SeriesLike) -> Judged:
    """The series that the verdict and the headline describe. It depends on the values and their dates alone."""
    sample = as_single(x)
    return sample.shared("judged", lambda: _judge(sample))


def without_seasons(x: SeriesLike) -> tuple[Array, tuple[str, ...]]:
    """The ordered values, in their own units, with only their cycles set aside; and the names of those cycles."""
    sample = as_single(x)
    adjustment = Adjustment(
        read_timeline(sample.index, sample.n, sample.dropped), seeks_cycles=bool(judge(sample).cycles)
    )
    rest = adjustment.from_level(standardise(sample.values))
    if not adjustment.found or rest.var() < NOISELESS:
        return sample.values, ()
    names = tuple(remarks.name_of(found, sample.index) for found in adjustment.strongest_first)
    return sample.values.mean() + sample.values.std() * rest, names


def _judge(sample: Sample) -> Judged:
    standard = standardise(sample.values)
    if period := exact_period(standard):
        return _noiseless(sample, (float(period),), (remarks.cycle_name(period, sample.index),))
    sound = sound_values(sample)
    adjustment = Adjustment(sound.timeline, seeks_cycles=not sound.is_smoothed, window=sound.window)
    original, rest, is_ranked = _adjusted(sound, adjustment)
    found = adjustment.strongest_first
    cycles = tuple(float(each.season.period * sound.stride) for each in found)
    names = tuple(remarks.name_of(each, sample.index, sound.stride) for each in found)
    if rest.var() < NOISELESS:
        return _noiseless(sample, cycles, names)
    rest = standardise(rest)
    short_span = remarks.short_span(rest, sound.timeline)
    notes = (
        *sample.notes,
        *remarks.on_cycles(found, names, sample.index),
        *sound.notes,
        short_span,
        remarks.on_growth(spread_growth(standardise(original)), bool(sample.values.min() > 0)),
        remarks.RANKED if is_ranked else None,
    )
    return Judged(
        standard=rest,
        original=original,
        kept=_unused(adjustment, sound) * _clear_of_humps(rest, found),
        cycles=cycles,
        is_ranked=is_ranked,
        turbulence=turbulence(rest),
        positions=sound.rows,
        stride=sound.stride,
        cycle_names=names,
        notes=tuple(filter(None, notes)),
        doubts=tuple(dict.fromkeys((*sound.doubts, *([short_span.code] if short_span else [])))),
        found=tuple(found),
    )


def _adjusted(sound: Sound, adjustment: Adjustment) -> tuple[Array, Array, bool]:
    """The values without their seasons: in their own units, as judged, and whether those are normal scores."""
    values = sound.values
    standard = standardise(values)
    if sound.may_rank and commonest(standard)[1] > _MANY_TIES and needs_ranks(standard):
        # Ranks come first here: less a season, tied zeros would be ranked by the season alone.
        rest = adjustment.remove(standardise(normal_scores(standard)))
        return np.sort(values)[rest.argsort(kind="stable").argsort()] if adjustment.found else values, rest, True
    rest = adjustment.remove(standard)
    original = values.mean() + values.std() * rest
    if rest.var() < NOISELESS or not (sound.may_rank and needs_ranks(standardise(rest))):
        return original, rest, False
    # Extreme values can mask a season.
    return original, adjustment.remove(standardise(normal_scores(standardise(rest)))), True


def _noiseless(sample: Sample, cycles: tuple[float, ...], names: tuple[str, ...]) -> Judged:
    return Judged(
        standardise(sample.values),
        sample.values,
        np.ones(sample.n - 1),
        cycles,
        is_noiseless=True,
        positions=np.arange(sample.n),
        cycle_names=names,
        notes=(*sample.notes, remarks.on_pattern(names)),
    )


def _unused(adjustment: Adjustment, sound: Sound) -> Array:
    """A wave of known period uses up the three nearest cosine coefficients, and one of fitted period five."""
    n = len(sound.values)
    kept = np.ones(n - 1)
    window = [k * n / sound.window for k in range(1, sound.window // 2 + 1)]
    for repeats, reach in (([*adjustment.repeats, *window], 1), ([wave.repeats for wave in adjustment.waves], 2)):
        places = np.rint(2 * np.array(repeats)).astype(int)[:, None] - 1 + np.arange(-reach, reach + 1)
        kept[places[(places >= 0) & (places < n - 1)]] = 0
    return kept


def _clear_of_humps(rest: Array, found: list[Found]) -> Array:
    """A season whose shape wanders leaves a hump of power around each harmonic, which says nothing about memory."""
    kept = np.ones(len(rest) - 1)
    bases = [2 * len(rest) / each.season.period for each in found if each.is_calendar and each.in_level]
    bases = [base for base in bases if _HUMP_WIDTH * base >= _FEWEST_IN_HUMP]
    power = scipy.fft.dct(rest)[1:] ** 2 if bases else kept
    for base in bases:
        width = round(_HUMP_WIDTH * base)
        for place in (round(number * base) - 1 for number in (1, 2, 3)):
            if place + 2 * width <= len(power):
                below, above = power[place - 2 * width : place - width], power[place + width : place + 2 * width]
                hump = power[place - width // 3 : place + width // 3 + 1]
                if hump.mean() > _HUMP * np.sqrt(below.mean() * above.mean()):
                    kept[place - width : place + width] = 0
    return kept
