"""A model's parameters, for one series or a stack, and the spectrum and residuals that they imply."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from lmcore.core.filters import causal_filter, fractional_difference
from lmcore.core.numeric import Array, Value
from lmcore.models.prediction import standardised_errors
from lmcore.spectral import theory
from lmcore.spectral.fgn import FgnShape
from lmcore.spectral.gain import arfima_shape

ModelFamily = Literal["white_noise", "arma", "arfima", "fgn"]
FAMILIES = ("white_noise", "arma", "arfima", "fgn")


@dataclass(frozen=True)
class Parameters:
    """A stationary (1 - sum ar_k L^k) (1 - L)^d x = (1 + sum ma_k L^k) e, or FGN with H = d + 1/2.

    For a stack, `d` has one entry and `ar` and `ma` have one row for each series.
    """

    family: ModelFamily
    d: Value = 0.0
    ar: Array = field(default_factory=lambda: np.empty(0))
    ma: Array = field(default_factory=lambda: np.empty(0))

    def shape(self, frequencies: Array) -> Array:
        """The spectrum at frequencies in (0, pi], up to a constant factor."""
        if self.family == "fgn":
            return FgnShape(frequencies)(self.d)
        return arfima_shape(frequencies, self.d, self.ar, self.ma)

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
        weights = np.insert(-self.ar, 0, 1.0, axis=-1)
        if self.ma.size:
            weights = causal_filter(_reciprocal(np.insert(self.ma, 0, 1.0, axis=-1), n), weights)
        return causal_filter(residuals, weights) if weights.shape[-1] > 1 else residuals


def _reciprocal(polynomial: Array, n: int) -> Array:
    """The power series of 1 / polynomial, until it dies out or has n terms. Each Newton step doubles their number."""
    terms = np.ones_like(polynomial[..., :1])
    while terms.shape[-1] < n and np.abs(terms[..., -4 * polynomial.shape[-1] :]).max() > 1e-14:
        terms = np.concatenate((terms, np.zeros_like(terms)), axis=-1)
        terms = 2 * terms - causal_filter(causal_filter(terms, polynomial), terms)
    return terms[..., :n]
