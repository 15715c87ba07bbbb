"""What theory says of each process: its d, spectrum and autocovariances."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from lmcore.core.numeric import Array
from lmcore.processes.argument import Setting, coefficients
from lmcore.processes.gaussian import lead_in
from lmcore.processes.nonlinear import check_garch
from lmcore.spectral import theory


@dataclass(frozen=True)
class Truth:
    """The memory of a process. A function that has no closed form, or does not exist, is None.

    Attributes:
        d: The memory parameter.
        spectrum: From frequencies to the spectral density, on the scale of the periodogram.
        autocovariances: From a number of lags to the autocovariances at 0..lags.
    """

    d: float = 0.0
    spectrum: Callable[[Array], Array] | None = None
    autocovariances: Callable[[int], Array] | None = None

    def plus_noise(self, variance: float) -> "Truth":
        """Add independent white noise, which fills the dip of a negative d at frequency zero."""
        if not variance:
            return self
        spectrum, autocovariances = self.spectrum, self.autocovariances
        return Truth(
            max(self.d, 0.0),
            None if spectrum is None else lambda frequencies: spectrum(frequencies) + variance / (2 * np.pi),
            None if autocovariances is None else lambda lags: autocovariances(lags) + variance * _spike(lags),
        )


def white(variance: float = 1.0) -> Truth:
    return Truth(0.0, np.zeros_like, lambda lags: np.zeros(lags + 1)).plus_noise(variance)


def arfima(d: float = 0.0, ar: Setting = 0.0, ma: Setting = 0.0, variance: float = 1.0) -> Truth:
    lead_in(ar)  # Refuses a non-stationary AR part.
    orders = coefficients(ar), coefficients(ma)
    return Truth(
        d - _differences(orders[1]),
        lambda frequencies: variance * theory.arfima_spectrum(frequencies, d, *orders),
        (lambda lags: variance * theory.arfima_autocovariances(lags, d, *orders)) if d < 0.5 else None,
    )


def fgn(hurst: float) -> Truth:
    d = round(hurst - 0.5, 12)
    return Truth(
        d, lambda frequencies: theory.fgn_spectrum(frequencies, d), lambda lags: theory.fgn_autocovariances(d, lags)
    )


def pair_member(d1: float, d2: float, mixing: float, ar1: float, ar2: float, member: int) -> Truth:
    d, ar = (d1, ar1) if member == 1 else (d2, ar2)
    return arfima(d, ar, variance=(1 - mixing) ** 2 + mixing**2)


def squared_arfima(d: float) -> Truth:
    """Squaring a Gaussian series squares its autocorrelations, so they are summable up to d = 1/4."""
    return Truth(
        max(round(2 * d - 0.5, 12), 0.0), None, lambda lags: 2 * theory.fractional_autocovariances(d, lags) ** 2
    )


def garch(alpha: float, beta: float, absolute: int) -> Truth:
    check_garch(alpha, beta)
    return Truth() if absolute else white()


def stochastic_volatility(d: float, scale: float, absolute: int) -> Truth:
    """From the moments of the lognormal law."""
    spread = scale**2 * scipy.special.gamma(1 - 2 * d) / scipy.special.gamma(1 - d) ** 2
    mean_square, squared_mean = np.exp(2 * spread), 2 / np.pi * np.exp(spread)
    if not absolute:
        return white(mean_square)
    volatility = Truth(
        d, None, lambda lags: squared_mean * np.expm1(scale**2 * theory.fractional_autocovariances(d, lags))
    )
    return volatility.plus_noise((1 - 2 / np.pi) * mean_square)


def markov_mean(switch: float, level: float) -> Truth:
    """The switching mean has the autocorrelations of an AR(1)."""
    ar = 1 - 2 * switch
    return arfima(ar=ar, variance=level**2 * (1 - ar**2)).plus_noise(1.0)


def _spike(lags: int) -> Array:
    return np.eye(1, lags + 1)[0]


def _differences(ma: tuple[float, ...]) -> int:
    """How many factors 1 - L the MA part holds. Each takes 1 from d."""
    weights, count = np.array([1.0, *ma]), 0
    while abs(weights.sum()) < 1e-12:
        weights, count = weights.cumsum()[:-1], count + 1
    return count
