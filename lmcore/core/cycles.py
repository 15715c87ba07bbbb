"""Find regular cycles and take them out, since one seasonal peak would otherwise decide the contest."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from lmcore.core.numeric import Array
from lmcore.core.sample import Sample

FEWEST_REPEATS = 5  # A slower wave counts as a trend.
_MOST_WAVES = 30
_FALSE_ALARMS = 0.004
_NEIGHBOURS = 30


@dataclass(frozen=True)
class Wave:
    """A sinusoid: how many times it repeats in the sample, and its variance."""

    repeats: float
    variance: float


def cycle_periods(sample: Sample) -> tuple[float, ...]:
    """The periods of a series' cycles, strongest first, without their harmonics."""
    _, waves = remove_waves(sample.centred / np.sqrt(sample.variance))
    return periods(waves, sample.n)


def remove_waves(standard: Array) -> tuple[Array, list[Wave]]:
    """Subtract sinusoids, clearest first, for as long as one stands out from the frequencies around it."""
    n, rest, waves = len(standard), standard, list[Wave]()
    time = np.arange(n)
    while len(waves) < _MOST_WAVES and rest.var() > 1e-9:
        transform = _transform(rest)
        fit = next(filter(None, (_fit_wave(transform, peak, n) for peak in _peaks(np.abs(transform) ** 2))), None)
        if fit is None:
            break
        repeats, amplitude = fit
        wave = abs(amplitude) * np.cos(2 * np.pi * repeats / n * time + np.angle(amplitude))
        rest = rest - wave
        waves.append(Wave(repeats, float(wave.var())))
    return rest, waves


def _transform(values: Array) -> Array:
    """The Fourier transform, without the leak that comes from a gap between the two ends of a smooth series."""
    if np.diff(values).var() < 0.1 * values.var():
        values = values - np.linspace(values[0], values[-1], len(values))
    return fft.rfft(values)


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


def _unit_wave(repeats: Array, places: Array, n: int) -> Array:
    """The Fourier transform of exp(2 pi i repeats t / n) at `places`: Dirichlet's kernel."""
    gap = (repeats - places + n / 2) % n - n / 2
    return n * np.sinc(gap) / np.sinc(gap / n) * np.exp(1j * np.pi * gap * (n - 1) / n)


def _waves_at(repeats: Array, places: Array, n: int) -> Array:
    """The transforms of a cosine and of minus a sine, on a last axis of two."""
    up, down = _unit_wave(repeats, places, n), _unit_wave(-repeats, places, n)
    return np.stack(((up + down) / 2, 1j * (up - down) / 2), axis=-1)


def _fit_wave(transform: Array, peak: int, n: int) -> tuple[float, complex] | None:
    """The repeats and complex amplitude of the sinusoid at a peak, or None if chance could have made the peak."""
    near = np.arange(peak - 2, min(peak + 3, len(transform)))
    reach = min(peak - 1, _NEIGHBOURS)
    around = np.arange(peak - reach, min(peak + reach + 1, len(transform)))
    around = around[around != peak]
    repeats = float(peak)
    for step in 0.1 ** np.arange(1, 7):
        trials = np.minimum(repeats + step * np.arange(-7, 8), n / 2)
        design = _waves_at(trials[:, None], near, n)
        moments = (design.conj().mT @ transform[near]).real
        gram = (design.conj().mT @ design).real + 1e-10 * n**2 * np.eye(2)
        amplitudes = np.linalg.solve(gram, moments[..., None])[..., 0]
        explained = np.vecdot(amplitudes, moments)
        best = explained.argmax()
        repeats = float(trials[best])
        if step > 0.05:
            left = np.abs(transform[around] - _waves_at(trials[best], around, n) @ amplitudes[best]) ** 2
            if not _stands_out(explained[best], left, peak, n):
                return None
    return repeats, complex(*amplitudes[best])


def _stands_out(power: float, neighbours: Array, peak: int, n: int) -> bool:
    """Compare a peak with the upper tercile of its neighbours, by the exact law for exponential ordinates."""
    rank = 2 * len(neighbours) // 3
    above = len(neighbours) - np.arange(rank + 1)
    log_chance = -np.log1p(power / (np.partition(neighbours, rank)[rank] + 1e-30) / above).sum()
    # Half of the false alarms are shared evenly, and half go mostly to the slow waves, which do the most harm.
    allowed = _FALSE_ALARMS / 2 * (2 / n + 1 / (peak * np.log(n)))
    return bool(log_chance < np.log(allowed / 3))  # Tuning the frequency triples the number of tries.


def outside_waves(waves: list[Wave], n: int) -> Array:
    """0 for the cosine coefficients that fitting the waves has used up, and 1 for the rest."""
    kept = np.ones(n - 1)
    for wave in waves:
        middle = round(2 * wave.repeats) - 1
        kept[middle - 1 : middle + 2] = 0
    return kept


def periods(waves: list[Wave], n: int) -> tuple[float, ...]:
    """The periods of the cycles, strongest first. A harmonic or a close neighbour belongs to the same cycle."""
    cycles: list[list[Wave]] = []
    for wave in sorted(waves, key=lambda wave: wave.repeats):
        for cycle in cycles:
            base = cycle[0].repeats
            multiple = round(wave.repeats / base)
            if abs(wave.repeats - multiple * base) < min(max(1.5, 0.02 * wave.repeats), 0.15 * base):
                cycle.append(wave)
                if multiple == 1 and wave.variance > cycle[0].variance:
                    cycle[0], cycle[-1] = wave, cycle[0]
                break
        else:
            cycles.append([wave])
    cycles.sort(key=lambda cycle: -sum(wave.variance for wave in cycle))
    return tuple(_round_period(cycle[0].repeats, n) for cycle in cycles)


def _round_period(repeats: float, n: int) -> float:
    """A whole number if the sample cannot tell the period from one, and otherwise two decimals."""
    whole = round(n / repeats)
    return float(whole) if abs(n / whole - repeats) < 0.25 else round(n / repeats, 2)
