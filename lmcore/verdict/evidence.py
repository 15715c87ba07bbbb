"""Score every slow part times every short-run part on a periodogram, by its average likelihood.

The slow bands hold few coefficients each, and get Whittle's likelihood. In the fast bands the logarithm of the power is
taken as normal, which lets the short-run part and the scale be integrated out.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from lmcore.core.numeric import ROUNDING, Array
from lmcore.verdict.bands import Bands
from lmcore.verdict.short_parts import laws
from lmcore.verdict.slow_parts import Spectra

TOLERANCE = 0.07
"""No spectrum is held to better than this relative error in any band, however long the series."""
_NEGLIGIBLE = -50.0  # A log likelihood this far below the best adds nothing, and would only underflow.
_BLOCK = 128  # This many spectra at a time stay in the processor's cache.
_EMPTY = 1e6  # The variance given to a band that has no coefficient left.


@dataclass(frozen=True)
class Scores:
    """How the spectra of a table fit one periodogram.

    Attributes:
        likelihoods: Log likelihoods, shaped (short-run parts, spectra).
        evidence: The log of each family's mean likelihood, shaped (short-run parts, families).
    """

    table: Spectra
    power: Array
    weights: Array
    likelihoods: Array
    evidence: Array

    def best_column(self, short: int, family: int) -> int:
        return int(self.table.starts[family] + self.likelihoods[short, self.table.columns(family)].argmax())


class Scorer:
    """Scores periodograms whose bands hold `counts` coefficients, worth `turbulence` times fewer."""

    def __init__(self, bands: Bands, counts: Array, turbulence: float) -> None:
        self._slow = bands.slow
        # The mean square of a band has relative variance 2 / weight.
        self.weights = counts / (turbulence + counts * TOLERANCE**2 / 2)
        half = np.maximum(counts[bands.slow :], 1) / 2
        self._bias = scipy.special.digamma(half) - np.log(half)
        self._noise = (
            turbulence * scipy.special.polygamma(1, half) + TOLERANCE**2 + _EMPTY * (counts[bands.slow :] == 0)
        )
        self._means, self._covariances = laws(bands.n)
        totals = self._covariances + np.diag(self._noise)
        precisions = np.linalg.inv(totals)
        # Split each precision into what it says of the scale, and what is left for the shape.
        self._scale_precision = precisions.sum(axis=(1, 2))[:, None]
        self._scale_weights = precisions.sum(axis=2) / self._scale_precision
        outer = self._scale_weights[:, :, None] * self._scale_weights[:, None, :]
        self._shape_precisions = precisions - self._scale_precision[:, :, None] * outer
        self._log_determinants = np.linalg.slogdet(totals)[1][:, None]
        self._terms: dict[int, tuple[Array, Array]] = {}

    def score(self, table: Spectra, power: Array, free: int = 0) -> Scores:
        """The first `free` bands are left out, because a polynomial trend has taken them over."""
        weights = self.weights * (np.arange(len(power)) >= free)
        slow, slow_weights = self._slow, self._slow_weights(weights)
        total = slow_weights.sum()
        squares, scales = self._table_terms(table)
        seen = np.log(power[slow:]) - self._bias - self._means
        pull = np.einsum("kij,kj->ki", self._shape_precisions, seen)
        constant = np.vecdot(pull, seen)[:, None] + self._log_determinants + weights[slow:] @ np.log(power[slow:])
        # The slow and the fast bands each give a log scale, and the two meet in between.
        slow_scale = np.log((slow_weights * power[:slow] / total) @ table.inverse)
        joint = self._scale_precision + total / 2
        gap = np.vecdot(self._scale_weights, seen)[:, None] - scales
        gap -= slow_scale
        move = gap * (-self._scale_precision / joint)
        deviance = np.exp(np.minimum(move, -_NEGLIGIBLE))
        deviance -= move
        deviance *= total
        gap *= gap
        gap *= self._scale_precision * (total / 2 / joint) ** 2
        deviance += gap
        deviance += squares
        deviance -= (2 * pull) @ table.logs[slow:]
        deviance += total * slow_scale + slow_weights @ table.logs[:slow]
        deviance += constant + np.log(joint)
        likelihoods = np.multiply(deviance, -0.5, out=deviance)
        return Scores(table, power, weights, likelihoods, _log_means(likelihoods, table))

    def _slow_weights(self, weights: Array) -> Array:
        """A season and a trend can use up every slow band of a short series. The fast ones then fix the scale."""
        return weights[: self._slow] + ROUNDING

    def _table_terms(self, table: Spectra) -> tuple[Array, Array]:
        """The terms that do not depend on the periodogram, which all levels share."""
        if id(table) not in self._terms:
            logs = table.logs[self._slow :]
            blocks = np.array_split(logs, logs.shape[1] // _BLOCK + 1, axis=1)
            squares = [np.einsum("kij,ij->kj", self._shape_precisions @ block, block) for block in blocks]
            self._terms[id(table)] = np.hstack(squares), self._scale_weights @ logs
        return self._terms[id(table)]

    def fit(self, scores: Scores, short: int, column: int) -> Array:
        """The power that one spectrum of the table expects in each band, with its likeliest short-run shape."""
        slow, logs = self._slow, scores.table.logs[:, column]
        weights = self._slow_weights(scores.weights)
        rest = np.log(scores.power[slow:]) - self._bias - self._means[short] - logs[slow:]
        slow_scale = np.log(np.average(scores.power[:slow] * scores.table.inverse[:, column], weights=weights))
        precisions = [weights.sum() / 2, self._scale_precision[short, 0]]
        scale = np.average([slow_scale, self._scale_weights[short] @ rest], weights=precisions)
        covariance = self._covariances[short]
        shape = self._means[short] + covariance @ np.linalg.solve(covariance + np.diag(self._noise), rest - scale)
        return np.exp(logs + scale + np.append(np.zeros(slow), shape))


def misfit(scores: Scores, fit: Array) -> float:
    """By how many standard deviations the deviance of a fit exceeds that of a true spectrum."""
    ratios, bands = scores.power / fit, np.count_nonzero(scores.weights)
    # That deviance is about 1.1 chi-squared, with a degree of freedom for each band.
    return float((scores.weights @ (ratios - 1 - np.log(ratios)) / 1.1 - bands) / np.sqrt(2 * bands))


def _log_means(likelihoods: Array, table: Spectra) -> Array:
    best = np.maximum.reduceat(likelihoods, table.starts, axis=1)
    relative = likelihoods - np.repeat(best, table.counts, axis=1)
    np.exp(np.maximum(relative, _NEGLIGIBLE, out=relative), out=relative)
    return best + np.log(np.add.reduceat(relative, table.starts, axis=1) / table.counts)
