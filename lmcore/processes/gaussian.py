"""Gaussian long-memory processes, exact by circulant embedding (Davies and Harte 1987).

White noise on a circle of at least twice the length is filtered so that any half of the circle has exactly the
wanted autocovariances. The noise is drawn as its Fourier transform, which saves one FFT.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

import numpy as np
import scipy
from numpy.random import Generator
from numpy.typing import NDArray

from lmcore.core.errors import InputError
from lmcore.core.filters import arma_filter
from lmcore.core.numeric import Array
from lmcore.processes.argument import Setting, coefficients
from lmcore.spectral.theory import fgn_autocovariances, fractional_autocovariances

Size: TypeAlias = tuple[int, ...]
Waves: TypeAlias = NDArray[np.complexfloating]

MAX_VALUES = 100_000_000  # 0.8 GB, and several times that while they are made.
SLOWEST_DECAY = 0.999  # A slower AR root would need a lead-in of over 16,000 values.
_FORGOTTEN = 1e-7  # An AR filter starts so early that this share of its starting error is left.


def fgn(rng: Generator, shape: Size, hurst: float) -> Array:
    waves = _white_waves(rng, shape)
    waves *= _transfer(fgn_autocovariances, hurst - 0.5, waves.shape[-1] - 1)
    return scipy.fft.irfft(waves, overwrite_x=True)[..., : shape[-1]]


def arfima(rng: Generator, shape: Size, d: float = 0.0, ar: Setting = 0.0, ma: Setting = 0.0) -> Array:
    """Stationary ARFIMA for d < 1/2, and above that the cumulative sum of ARFIMA with d - 1."""
    lead = lead_in(ar) + len(coefficients(ma))
    return _coloured(_white_waves(rng, shape, lead), shape[-1], lead, d, ar, ma)


def pair(rng: Generator, shape: Size, d1: float, d2: float, mixing: float, ar1: float, ar2: float) -> Array:
    """Two ARFIMA series, on a new first axis, with the shocks (1 - mixing) own + mixing other.

    This is the dependent model of Lavancier, Philippe and Surgailis. They print a mixture of the finished series,
    which would give both the larger d. Each series is exact. Their cross-covariances are exact for d1 = d2, and
    otherwise approximate, because the phase between the two is set on a finite circle.
    """
    lead = max(lead_in(ar1), lead_in(ar2))
    waves = _white_waves(rng, (2, *shape), lead)
    first, second = (1 - mixing) * waves + mixing * waves[::-1]
    return np.stack((_coloured(first, shape[-1], lead, d1, ar1), _coloured(second, shape[-1], lead, d2, ar2)))


def lead_in(ar: Setting) -> int:
    """How many values an AR filter needs before the sample to forget its start. Refuses a non-stationary one."""
    if not np.any(ar):
        return 0
    decay = np.abs(np.roots([1.0, *(-a for a in coefficients(ar))])).max()
    if decay > SLOWEST_DECAY + 1e-9:
        raise InputError(
            f"ar = {ar} is not stationary, or too nearly so: its slowest decay is {decay:.4g} a step, and the limit "
            f"is {SLOWEST_DECAY}. Use smaller coefficients, or add 1 to d for a unit root."
        )
    return len(coefficients(ar)) + math.ceil(math.log(_FORGOTTEN) / math.log(decay))


def check_size(shape: Size, lead: int = 0) -> None:
    """Refuse a simulation that would take many gigabytes."""
    if (values := math.prod(shape[:-1]) * (shape[-1] + lead)) > MAX_VALUES:
        raise InputError(
            f"This needs {values:,} values at once, any lead-in included, and the limit is {MAX_VALUES:,}. "
            "Simulate fewer replications at a time."
        )


def _white_waves(rng: Generator, shape: Size, lead: int = 0) -> Waves:
    """The transform of white noise on a circle with room for the sample and `lead` values before it."""
    check_size(shape, lead)
    *stack, n = shape
    half = scipy.fft.next_fast_len(n, real=True)
    waves = rng.normal(scale=math.sqrt(half), size=(*stack, 2 * half + 2)).view(complex)
    waves[..., ::half] *= math.sqrt(2)  # The inverse transform keeps only the real parts of these two.
    extra = 2 * (scipy.fft.next_fast_len(n + lead, real=True) - half)
    if not extra:
        return waves
    # The circle grows opposite the sample, so the shocks in and near the sample do not depend on `lead`.
    near, far = np.split(scipy.fft.irfft(waves), [half + n // 2], axis=-1)
    grown = scipy.fft.rfft(np.concatenate((near, rng.standard_normal((*stack, extra)), far), axis=-1))
    # The filter's phase turns some of this part into the real one.
    grown.imag[..., 0] = waves.imag[..., 0] * math.sqrt(1 + extra / (2 * half))
    return grown


def _coloured(waves: Waves, n: int, lead: int, d: float, ar: Setting, ma: Setting = 0.0) -> Array:
    sums = max(0, math.floor(d + 0.5))
    circle = scipy.fft.irfft(waves * _transfer(fractional_autocovariances, d - sums, waves.shape[-1] - 1))
    values = circle[..., :n]
    if lead:
        led = np.concatenate((circle[..., -lead:], values), axis=-1)
        values = arma_filter(led, coefficients(ar), coefficients(ma))[..., lead:]
    for _ in range(sums):
        values = values.cumsum(axis=-1)
    return values


@lru_cache(maxsize=8)
def _transfer(autocovariances: Callable[[float, int], Array], d: float, half: int) -> Waves:
    """The filter's gain, from the circulant's eigenvalues, with the phase of the one-sided (1 - L)^-d.

    The phase leaves the law of one series alone. It makes a shock act on the future, so a path changes smoothly as d
    crosses 1/2, and it gives a pair its lead and lag.
    """
    # These eigenvalues are never negative for FGN and ARFIMA(0, d, 0), except by rounding (Craigmile 2003).
    gain = np.sqrt(np.maximum(scipy.fft.dct(autocovariances(d, half), type=1), 0))
    # The phase grows evenly, so every turn is the product of a coarse and a fine one, which spares the exponentials.
    step = 0.5j * np.pi * d / half
    turns = np.outer(np.exp(step * np.arange(-half, 1, 64)), np.exp(step * np.arange(64)))
    return gain * turns.ravel()[: half + 1]
