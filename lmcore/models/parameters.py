"""A model's parameters, for one series or a stack, and the spectrum and residuals that they imply."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from lmcore.core.filters import causal_filter, fractional_difference
from lmcore.core.numeric import Array, Value, column
from lmcore.models.prediction import standardised_errors
from lmcore.spectral import theory
from lmcore.spectral.fgn import FgnShape

Family = Literal["white_noise", "arma", "arfima", "fgn"]
FAMILIES = ("white_noise", "arma", "arfima", "fgn")


@dataclass(frozen=True)
class Parameters:
    """A stationary (1 - sum ar_k L^k) (1 - L)^d x = (1 + sum ma_k L^k) e, or FGN with H = d + 1/2.

    For a stack, `d` has one entry and `ar` and `ma` have one row for each series.
    """

    family: Family
    d: Value = 0.0
    ar: Array = field(default_factory=lambda: np.empty(0))
    ma: Array = field(default_factory=lambda: np.empty(0))

    def shape(self, frequencies: Array) -> Array:
        """The spectrum at frequencies in (0, pi], up to a constant factor."""
        if self.family == "fgn":
            return FgnShape(frequencies)(self.d)
        short_run = _gain(self.ma, frequencies) / _gain(-self.ar, frequencies)
        return (2 * np.sin(frequencies / 2)) ** column(-2 * self.d) * short_run

    def spectrum(self, frequencies: Array) -> Array:
        """The spectrum of one series' model, on the scale of `autocovariances`."""
        if self.family == "fgn":
            return theory.fgn_spectrum(frequencies, self.d)
        return self.shape(frequencies) / (2 * np.pi)

    def autocovariances(self, lags: int) -> Array:
        """Lags 0..`lags` of one series' model, where the shocks, or FGN itself, have variance 1."""
        if self.family == "fgn":
            return theory.fgn_autocovariances(self.d, lags)
        return theory.arfima_autocovariances(lags, self.d, self.ar, self.ma)

    def residuals(self, centred: Array) -> Array:
        """The shocks that the model implies, with zeros before the sample; for FGN, exact prediction errors."""
        n = centred.shape[-1]
        if self.family == "fgn":
            each = [theory.fgn_autocovariances(d, n - 1) for d in np.ravel(self.d)]
            return standardised_errors(centred, np.reshape(each, (*np.shape(self.d), n)))
        residuals = fractional_difference(centred, self.d) if self.family == "arfima" else centred
        if self.ar.size:
            residuals = causal_filter(residuals, _polynomial(-self.ar))
        if self.ma.size:
            residuals = causal_filter(residuals, _reciprocal(_polynomial(self.ma), n))
        return residuals


def _polynomial(coefficients: Array) -> Array:
    return np.insert(coefficients, 0, 1.0, axis=-1)


def _gain(coefficients: Array, frequencies: Array) -> Value:
    """|1 + sum c_k exp(i k frequency)|^2."""
    angles = np.arange(1, coefficients.shape[-1] + 1)[:, None] * frequencies
    return (1 + np.dot(coefficients, np.cos(angles))) ** 2 + np.dot(coefficients, np.sin(angles)) ** 2


def _reciprocal(polynomial: Array, n: int) -> Array:
    """At least n terms of the power series of 1 / polynomial. Each Newton step doubles their number."""
    terms = np.ones_like(polynomial[..., :1])
    while terms.shape[-1] < n:
        terms = np.concatenate((terms, np.zeros_like(terms)), axis=-1)
        terms = 2 * terms - causal_filter(causal_filter(terms, polynomial), terms)
    return terms[..., :n]
