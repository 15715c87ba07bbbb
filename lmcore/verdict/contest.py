"""Weigh every pairing of a level (constant, trending or shifting) with a family of spectra for what is left."""

from dataclasses import replace

import numpy as np
from scipy import fft

from lmcore.core.numeric import Array
from lmcore.prepare.judged import Prepared
from lmcore.verdict.bands import Bands, cosine_transform
from lmcore.verdict.evidence import Scores, band_weights, score, spectra
from lmcore.verdict.levels import Level, shifting_levels, trends
from lmcore.verdict.result import EXPLANATIONS, LONG, SHIFTS, SHORT
from lmcore.verdict.spectra import FAMILIES

_SMOOTHEST_NOISE = 24  # A drawn trend holds what rises above the spectrum at this cosine coefficient.
_FAMILY_LABELS = np.array([family.label for family in FAMILIES])


class Contest:
    """The evidence for every level, range of frequencies and family, which are the three axes of `evidence`.

    A moving level with short memory around it counts as shifts or a trend. With anything else around it, it
    counts for that.
    """

    def __init__(self, series: Prepared) -> None:
        n = len(series.standard)
        self.series, self.bands = series, Bands(n)
        self._coefficients = cosine_transform(series.standard)
        self._weights = band_weights(self.bands.total(series.kept), series.turbulence)
        self.levels = [
            Level(np.zeros(n), 0.0),
            *trends(series.standard, self._coefficients, self._weights),
            *shifting_levels(series.standard, series.turbulence),
        ]
        self._scores = [self._score(level, moves=k > 0) for k, level in enumerate(self.levels)]
        self.power = self._scores[0].power

        moves = np.arange(len(self.levels))[:, None, None] > 0
        self._labels = np.where(moves & (_FAMILY_LABELS == SHORT), SHIFTS, _FAMILY_LABELS)
        self.evidence = np.array([scores.evidence for scores in self._scores])
        self.evidence += np.array([level.log_prior for level in self.levels])[:, None, None]
        self.evidence += np.log([family.weight for family in FAMILIES])
        # Fitting a level leaves a dip at the lowest frequencies, which would pass for a mildly negative d.
        self.evidence[1:, :, [family.name.startswith("negative d") for family in FAMILIES]] = -np.inf
        # The best of several bad fits means nothing, so a range counts only if its leading level fits it.
        leaders = self.evidence.max(axis=2).argmax(axis=0)
        fitting = np.array([self._scores[level].fits[row] for row, level in enumerate(leaders)])
        self.has_fit = bool(fitting.any())
        self.evidence[:, ~fitting if self.has_fit else slice(-1)] = -np.inf

        odds = np.exp(np.maximum(self.evidence - self.evidence.max(), -300))
        self._posterior = odds / odds.sum()
        self._row = int(self._posterior.sum(axis=(0, 2)).argmax())
        self.probabilities = {label: min(float(self._share(label).sum()), 1.0) for label in EXPLANATIONS}

    def _score(self, level: Level, moves: bool) -> Scores:
        power = self.bands.power(cosine_transform(self.series.standard - level.path), self.series.kept)
        weights = self._weights * (np.arange(len(power)) >= level.degree)
        return score(spectra(self.bands.n, is_thin=moves), power, weights, self.bands.ranges)

    def _share(self, label: str) -> Array:
        return self._posterior * (self._labels == label)

    def _leader(self, label: str) -> tuple[int, int]:
        """The level and the family that do most for a label, in the range that decided."""
        evidence = np.where(self._labels[:, 0] == label, self.evidence[:, self._row], -np.inf)
        level, family = np.unravel_index(evidence.argmax(), evidence.shape)
        return int(level), int(family)

    @property
    def bands_used(self) -> int:
        """How many bands, from the lowest frequency up, did most to decide."""
        return int(self.bands.ranges[self._row])

    @property
    def is_white(self) -> bool:
        """Whether white noise, over all frequencies, holds a fair part of the case for short memory."""
        return bool(self._posterior[0, 0, 0] > 0.3 * self.probabilities[SHORT])

    def leading_family(self, label: str) -> str:
        return FAMILIES[self._leader(label)[1]].name

    def level_beside(self, label: str) -> Level | None:
        """The moving level that a label clearly needs beside it, if there is one."""
        by_level = self._share(label).sum(axis=(1, 2))
        return self.levels[by_level.argmax()] if by_level[0] < 0.1 * by_level.sum() else None

    def chance_nonstationary(self) -> float:
        """The probability that d is at least 1/2, given long memory."""
        scores = self._scores[self._leader(LONG)[0]]
        table = scores.table
        prior = np.array([family.weight * (family.label == LONG) for family in FAMILIES]) / table.counts
        prior = np.repeat(prior, table.counts)
        misfits, d = scores.misfits[self._row, prior > 0], table.d[prior > 0]
        return float(np.average(d >= 0.5, weights=prior[prior > 0] * np.exp(np.maximum(misfits.min() - misfits, -50))))

    def fit(self, label: str) -> Array:
        """The power that a label's best member expects in each band, its level included."""
        level, family = self._leader(label)
        spectrum = self._scores[level].best_spectrum(family, self._row, self.bands_used)
        return spectrum + self.bands.power(cosine_transform(self.levels[level].path), self.series.kept)

    def best_level(self) -> Level:
        """The best shifts or trend. Where a spectrum stands for the trend, Wiener's filter draws it out."""
        index, family = self._leader(SHIFTS)
        level = self.levels[index]
        if FAMILIES[family].label != SHIFTS:
            return level
        spectrum = np.repeat(self._scores[index].best_spectrum(family, self._row, self.bands_used), self.bands.sizes)
        gain = np.maximum(1 - spectrum[_SMOOTHEST_NOISE] / spectrum[:_SMOOTHEST_NOISE], 0)
        slow = gain * cosine_transform(self.series.standard - level.path)[:_SMOOTHEST_NOISE]
        return replace(level, path=level.path + fft.idct(np.append(0.0, slow), n=self.bands.n, norm="ortho"))
