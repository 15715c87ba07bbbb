"""Spectra and autocovariances of the standard models, shared by fitting and simulation.

ARFIMA is (1 - sum ar_k L^k) (1 - L)^d x = (1 + sum ma_k L^k) e, with shocks of variance 1. Fractional Gaussian
noise (FGN) has variance 1 and H = d + 1/2. Spectra are on the scale of `Sample.periodogram`.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import scipy

from lmcore.core.filters import arma_filter
from lmcore.core.numeric import Array
from lmcore.spectral.gain import arfima_shape

Coefficients: TypeAlias = Sequence[float] | Array


def arfima_spectrum(frequencies: Array, d: float = 0.0, ar: Coefficients = (), ma: Coefficients = ()) -> Array:
    shape = arfima_shape(np.ravel(frequencies), d, np.asarray(ar), np.asarray(ma))
    return shape.reshape(np.shape(frequencies)) / (2 * np.pi)


def fgn_spectrum(frequencies: Array, d: float) -> Array:
    power, cycles = 2 * d + 2, frequencies / (2 * np.pi)
    aliases = scipy.special.zeta(power, cycles) + scipy.special.zeta(power, 1 - cycles)
    constant = 4 * np.cos(np.pi * d) * scipy.special.gamma(power) / (2 * np.pi) ** (power + 1)
    return constant * np.sin(frequencies / 2) ** 2 * aliases


def fractional_autocovariances(d: float, lags: int) -> Array:
    """Lags 0..`lags` of ARFIMA(0, d, 0), for d < 1/2 (Hosking 1981)."""
    lag = np.arange(1.0, lags + 1)
    variance = scipy.special.gamma(1 - 2 * d) / scipy.special.gamma(1 - d) ** 2
    return variance * np.concatenate(([1.0], np.cumprod((lag - 1 + d) / (lag - d))))


def arfima_autocovariances(lags: int, d: float = 0.0, ar: Coefficients = (), ma: Coefficients = ()) -> Array:
    """Lags 0..`lags` of a stationary ARFIMA: the fractional ones, passed both ways through the ARMA filter."""
    if not (len(ar) or len(ma)):
        return fractional_autocovariances(d, lags)
    slowest = np.abs(np.roots([1.0, *(-a for a in ar)])).max(initial=0.5)
    reach = len(ma) + len(ar) + min(int(40 / max(-np.log(slowest), 1e-12)), 1_000_000)
    impulse = arma_filter(np.eye(1, reach + 1)[0], ar, ma)
    one_side = fractional_autocovariances(d, lags + reach)
    both_sides = np.concatenate((one_side[reach:0:-1], one_side))
    length = scipy.fft.next_fast_len(len(both_sides), real=True)
    gain = np.abs(scipy.fft.rfft(impulse, length)) ** 2
    return scipy.fft.irfft(scipy.fft.rfft(both_sides, length) * gain, length)[reach : reach + lags + 1]


def fgn_autocovariances(d: float, lags: int) -> Array:
    """Lags 0..`lags` of FGN."""
    power, lag = 2 * d + 1, np.arange(2.0, lags + 1)
    # The second difference of lag^(2H), in a form that keeps its digits at long lags.
    far = lag**power * (np.expm1(power * np.log1p(1 / lag)) + np.expm1(power * np.log1p(-1 / lag))) / 2
    return np.concatenate(([1.0, 2 ** (power - 1) - 1], far))[: lags + 1]
