"""Find regular cycles and take them out, since one seasonal peak would otherwise decide the contest."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from lmcore.core.autoregression import select_autoregression
from lmcore.core.numeric import Array, Value
from lmcore.core.sample import autocovariances

FEWEST_REPEATS = 5  # A slower wave counts as a trend.
_MOST_WAVES = 30  # Enough for two cycles with all their harmonics, and a bound on the time.
_FALSE_ALARMS = 0.004  # The chance of finding a wave where there is none, over all frequencies.
_NEIGHBOURS = 30  # Ordinates on each side: enough to fix the noise, and near enough to share its level.
_MOST_STEPS = 20  # A series that changes no more often than this is a staircase.
_MOST_ROOM = 4  # With more steps than this for each value, a search would see little but the bridges.
_SHOULDER = 5  # Ordinates on each side of a peak that an irregular cycle would raise too.
_TOWERS = 100  # A peak so many times above its shoulders is a wave, whatever they are.
# Days, weeks and years, in the steps in which they are commonly recorded.
_USUAL_PERIODS = np.array([4, 5, 6, 7, 12, 24, 48, 52, 52.18, 96, 168, 365.25])
_PLAIN = np.eye(5, 7, 1)  # The five ordinates at a peak, as they are.
# Hann's taper, applied to the ordinates, shuts out what leaks from a trend or another wave.
_TAPERED = _PLAIN - (np.eye(5, 7) + np.eye(5, 7, 2)) / 2
NOISELESS = 1e-7
"""Waves that leave less than this share of the variance are all there is."""


@dataclass(frozen=True)
class Wave:
    """A sinusoid: how many times it repeats in the sample, the standard error of that, and its variance."""

    repeats: float
    error: float
    variance: float


def sharp_waves(values: Array, ticks: np.ndarray) -> tuple[Array, list[Wave]]:
    """Remove the sinusoids of a series that lies at `ticks`. Gaps are bridged only to find the periods."""
    length = int(ticks[-1]) + 1
    if length == len(values) or length > _MOST_ROOM * len(values):
        rest, waves = remove_waves(values)
        return rest, [replace(wave, repeats=wave.repeats * length / len(values)) for wave in waves]
    time, fitted, waves = np.arange(length), np.zeros(length), list[Wave]()
    for _ in range(2):  # The second search sees the first one's waves carried through the gaps.
        waves = remove_waves(fitted + np.interp(time, ticks, values - fitted[ticks]))[1]
        if not waves:
            return values, []
        fitted = np.zeros(length)
        for wave in waves:
            angles = 2 * np.pi * wave.repeats / length * time
            design = np.column_stack((np.cos(angles), np.sin(angles), np.ones(length), time / length))
            fitted += design[:, :2] @ np.linalg.lstsq(design[ticks], values - fitted[ticks], rcond=1e-8)[0][:2]
    return values - fitted[ticks], waves


def remove_waves(standard: Array) -> tuple[Array, list[Wave]]:
    """Subtract sinusoids, clearest first, for as long as one stands out from the frequencies around it."""
    n, rest, waves = len(standard), standard, list[Wave]()
    if np.count_nonzero(np.abs(np.diff(standard)) > 1e-11) <= _MOST_STEPS:
        return rest, waves  # A few clean steps have a periodogram with ripples, which are not cycles.
    time = np.arange(n)
    while len(waves) < _MOST_WAVES and rest.var() >= NOISELESS:
        transform = _transform(rest)
        fits = filter(None, (_fit_wave(transform, peak, n) for peak in _peaks(np.abs(transform) ** 2)))
        fit = next((fit for fit in fits if _is_seasonal(fit[0], waves, n) or _is_sharp(transform, fit, n)), None)
        if fit is None:
            break
        repeats, error, amplitude = fit
        wave = abs(amplitude) * np.cos(2 * np.pi * repeats / n * time + np.angle(amplitude))
        rest = rest - wave
        waves.append(Wave(repeats, error, float(wave.var())))
    return rest, waves


def _is_seasonal(repeats: float, waves: list[Wave], n: int) -> bool:
    """A season that slowly changes its shape has shoulders too, but a period of the calendar, or of a sharp wave."""
    is_usual = repeats >= 10 and np.abs(n / _USUAL_PERIODS - repeats).min() < min(0.004 * repeats, 1)
    ratios = repeats / np.array([wave.repeats for wave in waves])
    return bool(is_usual or (np.abs(ratios - np.rint(ratios).clip(1)) < 0.03).any())


def _is_sharp(transform: np.ndarray, fit: tuple[float, float, complex], n: int) -> bool:
    """Whether the wave is all there is to its peak. An irregular cycle, as of sunspots, leaves shoulders standing."""
    repeats, _, amplitude = fit
    peak = round(repeats)

    def left(low: float, high: float) -> Array:
        """The power that remains from `low` to `high` repeats, mirrored beyond the fastest wave."""
        places = np.unique(np.linspace(max(low, 1), high, 4 * _NEIGHBOURS).round().astype(int)) % n
        places = np.minimum(places, n - places)
        places = places[(places != peak) & (places > 0)]
        return np.abs(transform[places] - _waves_at(repeats, places, n) @ [amplitude.real, amplitude.imag]) ** 2

    reach = min(_SHOULDER, peak / 3)
    shoulders = left(peak - reach, peak + reach).mean()
    # The geometric mean of the two sides is the height of a power law between them.
    sides = left(peak / 3, peak / 1.4).mean(), left(1.4 * peak, min(3 * peak, max(n - 1.4 * peak, 1.5 * peak))).mean()
    if abs(amplitude * n / 2) ** 2 > _TOWERS * shoulders:
        return True
    if abs(amplitude * n / 2) ** 2 < 10 * shoulders or shoulders > 3 * np.sqrt(np.prod(sides)):
        return False
    # With few repeats the sides are too near to tell, so ask whether what is left swings at the same pace.
    places = np.arange(1, len(transform))
    return peak > _NEIGHBOURS or not _resonates(
        np.abs(transform[places] - _waves_at(repeats, places, n) @ [amplitude.real, amplitude.imag]) ** 2, repeats, n
    )


def _resonates(power: Array, repeats: float, n: int) -> bool:
    """Whether the second-order autoregression of a periodogram swings, within an octave of this pace (Yule 1927)."""
    covariances = np.cos(2 * np.pi / n * np.outer(range(3), np.arange(1, len(power) + 1))) @ power
    root = np.roots([1, *-select_autoregression(covariances, n, np.log(n))[0]])[0]
    return bool(abs(root) > 0.5 and 0.5 < abs(np.angle(root)) / (2 * np.pi * repeats / n) < 2)


def _transform(values: Array) -> np.ndarray:
    """The Fourier transform, without the leak that comes from a gap between the two ends of a smooth series."""
    if np.diff(values).var() < 0.1 * values.var():
        values = values - np.linspace(values[0], values[-1], len(values))
    return scipy.fft.rfft(values)


def _peaks(power: Array) -> list[int]:
    """The few frequencies that rise highest above a running geometric mean."""
    logs = np.log(power + 1e-30)
    sums = np.append(0.0, logs.cumsum())
    place = np.arange(FEWEST_REPEATS, len(power))
    reach = np.minimum(place - 1, _NEIGHBOURS)
    low, high = place - reach, np.minimum(place + reach + 1, len(power))
    rise = logs[place] - (sums[high] - sums[low]) / (high - low)
    rise[power[place] < np.maximum(power[place - 1], power[np.minimum(place + 1, len(power) - 1)])] = 0
    highest = np.argpartition(-rise, 3)[:3]
    return [int(place[k]) for k in highest[np.argsort(-rise[highest])] if rise[k] > 1.5]


def _unit_wave(repeats: Value, places: np.ndarray, n: int) -> Array:
    """The Fourier transform of exp(2 pi i repeats t / n) at `places`: Dirichlet's kernel."""
    gap = (repeats - places + n / 2) % n - n / 2
    return n * np.sinc(gap) / np.sinc(gap / n) * np.exp(1j * np.pi * gap * (n - 1) / n)


def _waves_at(repeats: Value, places: np.ndarray, n: int) -> np.ndarray:
    """The transforms of a cosine and of minus a sine, on a last axis of two."""
    up, down = _unit_wave(repeats, places, n), _unit_wave(-repeats, places, n)
    return np.stack(((up + down) / 2, 1j * (up - down) / 2), axis=-1)


def _fit_wave(transform: np.ndarray, peak: int, n: int) -> tuple[float, float, complex] | None:
    """The repeats, their error and the complex amplitude of the wave at a peak; None if chance could have made it."""
    reach = min(peak - 1, _NEIGHBOURS)
    around = np.arange(peak - reach, min(peak + reach + 1, len(transform)))
    around = around[around != peak]

    def neighbours(repeats: float, amplitudes: Array) -> Array:
        return np.abs(transform[around] - _waves_at(repeats, around, n) @ amplitudes) ** 2

    repeats, amplitudes, power = _best_wave(transform, peak, peak, 0.1, n, _PLAIN)
    if peak + 3 > n / 2:
        power /= 2  # Near the fastest wave, the ordinates were counted again in their mirror image.
    if not _stands_out(power, neighbours(repeats, amplitudes), peak, n):
        return None
    # The taper costs precision, which only a very clear wave can spare, and only such a wave needs it.
    is_clear = power > 300 * np.median(neighbours(repeats, amplitudes))
    for step in (0.03, 3e-3, 3e-4, 3e-5, 3e-6):
        repeats, amplitudes, _ = _best_wave(transform, peak, repeats, step, n, _TAPERED if is_clear else _PLAIN)
    noise = np.median(neighbours(repeats, amplitudes)) / np.log(2)
    error = 1.5 * np.sqrt(1.5 * noise / power) / np.pi + 1e-4  # Walker's (1971), raised by half for a local fit.
    return repeats, float(error), complex(*amplitudes)


def _best_wave(
    transform: np.ndarray, peak: int, repeats: float, step: float, n: int, window: np.ndarray
) -> tuple[float, Array, float]:
    """Try 15 frequencies on the ordinates at a peak. Return the best, its amplitudes and the power explained."""
    near = np.arange(peak - 3, peak + 4)
    ordinates = transform[np.minimum(near, n - near)]
    ordinates = window @ np.where(near > n - near, ordinates.conj(), ordinates)
    trials = repeats + step * np.arange(-7, 8)
    trials[trials > (n - 1) / 2] = n / 2  # So close to a period of 2, a wave's height cannot be told from its phase.
    design = window @ _waves_at(trials[:, None], near, n)
    moments = (design.conj().mT @ ordinates).real
    gram = (design.conj().mT @ design).real + 1e-10 * n**2 * np.eye(2)
    amplitudes = np.linalg.solve(gram, moments[..., None])[..., 0]
    explained = np.vecdot(amplitudes, moments)
    best = explained.argmax()
    return float(trials[best]), amplitudes[best], float(explained[best])


def _stands_out(power: float, neighbours: Array, peak: int, n: int) -> bool:
    """Compare a peak with the upper tercile of its neighbours, by the exact law for exponential ordinates."""
    rank = 2 * len(neighbours) // 3
    above = len(neighbours) - np.arange(rank + 1)
    log_chance = -np.log1p(power / (np.partition(neighbours, rank)[rank] + 1e-30) / above).sum()
    # Half of the false alarms are shared evenly, and half go mostly to the slow waves, which do the most harm.
    allowed = _FALSE_ALARMS / 2 * (2 / n + 1 / (peak * np.log(n)))
    return bool(log_chance < np.log(allowed / 3))  # Tuning the frequency triples the number of tries.


def periods(waves: list[Wave], n: int) -> tuple[float, ...]:
    """The periods of the cycles, strongest first. Harmonics and close neighbours belong to one cycle."""
    left, cycles = sorted(waves, key=lambda wave: wave.repeats), []
    while left:
        # A cycle can be missing its own frequency, so whole periods of two or three times the slowest wave's count too.
        slowest = max((wave for wave in left if wave.repeats < left[0].repeats + 1.5), key=lambda wave: wave.variance)
        options = [_period(slowest.repeats / number, slowest.error / number, n) for number in (1, 2, 3)]
        options[1:] = [period for period in options[1:] if period.is_integer() and n / period >= 4 * FEWEST_REPEATS]
        period = max(options, key=lambda period: len(_harmonics(left, period, n)))
        members = _harmonics(left, period, n)
        # The k-th harmonic fixes the period k times as well as its own frequency.
        sharpest = min(members, key=lambda wave: wave.error / members[wave], default=None)
        if sharpest:
            period = _period(sharpest.repeats / members[sharpest], sharpest.error / members[sharpest], n)
        members |= {left[0]: 1, slowest: 1}
        cycles.append((sum(wave.variance for wave in members), period))
        left = [wave for wave in left if wave not in members]
    strongest = max(cycles, default=(0.0,))[0]
    # What a fitted wave leaves behind can be a peak too, but a very faint one.
    return tuple(period for variance, period in sorted(cycles, reverse=True) if variance > 1e-4 * strongest)


def _period(repeats: float, error: float, n: int) -> float:
    """A whole number, if the sample cannot tell the period from one, or else the period without its idle digits."""
    period = n / repeats
    if abs(n / round(period) - repeats) < 4 * error:
        return float(round(period))
    return round(period, 1 - int(np.floor(np.log10(period * error / repeats))))


def _harmonics(waves: list[Wave], period: float, n: int) -> dict[Wave, int]:
    """The waves that belong to a cycle, with their numbers. They come in a run: a week is no harmonic of a year."""
    base, last, found = n / period, 1, {}
    for wave in waves:
        number = round(wave.repeats / base)
        is_near = abs(wave.repeats - number * base) < min(max(1.5, 0.01 * wave.repeats), 0.3 * base)
        if is_near and 1 <= number <= 2 * last + 5:
            found[wave] = last = number
    return found


def exact_period(standard: Array) -> int | None:
    """The shortest lag, up to half the length, at which a series of variance 1 repeats itself without any noise."""
    n = len(standard)
    lags, squares = np.arange(1, n // 2 + 1), np.cumsum(standard**2)
    distance = squares[-1 - lags] + squares[-1] - squares[lags - 1] - 2 * n * autocovariances(standard, n // 2)[1:]
    exact = lags[distance < 1e-11 * n]
    return int(exact[0]) if len(exact) and exact[0] > 1 else None
