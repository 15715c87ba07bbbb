"""Weigh every level (constant, trending or shifting) times every slow part times every short-run part."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from lmcore.core.numeric import Array
from lmcore.prepare.judged import Judged
from lmcore.verdict import weights
from lmcore.verdict.bands import Bands, cosine_transform
from lmcore.verdict.evidence import Scorer, Scores, misfit
from lmcore.verdict.levels import CONSTANT, FEW, KINDS, STILL, Level, broken_levels, detrended, trends
from lmcore.verdict.result import ANTIPERSISTENT, EXPLANATIONS, LONG, SHIFTS, SHORT
from lmcore.verdict.short_parts import SHORT_PARTS, ShortPart
from lmcore.verdict.slow_parts import FAMILIES, Family, table

_SMOOTHEST_NOISE = 24  # A drawn trend holds what rises above the spectrum at this cosine coefficient.
_DOMINANT = 0.9  # A level that holds this share of the variance is the answer, whatever memory lies around it.
_DOMINANT_BREAKS = 0.5  # Less will do for many breaks, as those too small to be found pass for memory.
_WORST_FIT = 6.0  # In standard deviations of the deviance, which a true spectrum all but never reaches.
_CORE_LABELS = np.array([EXPLANATIONS.index(family.core.label) for family in FAMILIES])


@dataclass(frozen=True)
class Explanation:
    """The member of the contest that does most for one label.

    Attributes:
        d: The memory parameter of its likeliest spectrum, where it has a power law.
        is_masked: Whether added noise holds most of its variance.
        spectrum: The power that it expects in each band, once its level is taken out.
        misfit: By how many standard deviations that fits worse than a true spectrum would.
    """

    level: Level
    short_part: ShortPart
    family: Family
    d: float
    is_masked: bool
    spectrum: Array
    misfit: float


class Contest:
    """The evidence for each explanation of one series.

    Attributes:
        evidence: Log likelihoods, shaped (levels, short-run parts, families).
        labels: For each level and family, the position of its label in `EXPLANATIONS`.
        kinds: For each level, the position of its kind in `KINDS`.
        probabilities: Each label's share, once the weights are added.
    """

    def __init__(self, series: Judged) -> None:
        n = len(series.standard)
        self.series, self.bands = series, Bands(n)
        self._scorer = Scorer(self.bands, self.bands.total(series.kept), series.turbulence)
        self.levels = [
            Level(CONSTANT, np.zeros(n)),
            detrended(series.standard, cosine_transform(series.standard), self._scorer.weights),
            *trends(series.standard, self._scorer.weights),
            *broken_levels(series.standard, series.turbulence),
        ]
        self._scores = [self._score(level) for level in self.levels]
        self.power = self._scores[0].power
        self.kinds = [KINDS.index(level.kind) for level in self.levels]
        self.labels = np.array([self._labels(level) for level in self.levels])
        self.evidence = np.array([scores.evidence for scores in self._scores])
        self.evidence -= np.array([level.charge for level in self.levels])[:, None, None]
        # Fitting a level leaves a dip at the lowest frequencies, which would pass for a negative d.
        self.evidence[1:, :, EXPLANATIONS.index(ANTIPERSISTENT) == _CORE_LABELS] = -np.inf

        self._log_odds = weights.trust() * self.evidence + weights.log_priors()[self.kinds]
        self._log_odds += weights.label_weights(n)[self.labels][:, None]
        odds = np.exp(np.maximum(self._log_odds - self._log_odds.max(), -300))
        self._posterior = odds / odds.sum()
        self.probabilities = {label: min(float(self._share(label).sum()), 1.0) for label in EXPLANATIONS}
        self.leaders = {label: self._leader(label) for label in EXPLANATIONS}

    def _power(self, values: Array) -> Array:
        return self.bands.power(cosine_transform(values), self.series.kept)

    def _score(self, level: Level) -> Scores:
        spectra = table(self.bands.n, is_thin=level.kind != CONSTANT)
        return self._scorer.score(spectra, self._power(self.series.standard - level.path), level.degree)

    def _is_dominant(self, level: Level) -> bool:
        share = _DOMINANT_BREAKS if len(level.breaks) > FEW else _DOMINANT
        return bool(np.var(self.series.standard - level.path) < 1 - share)

    def _labels(self, level: Level) -> np.ndarray:
        """A moving level is the answer if short memory is left around it, or if it holds nearly all the variance."""
        absorbed = [] if level.kind in STILL else [SHORT]
        if self._is_dominant(level):
            absorbed.append(LONG)
        is_absorbed = np.isin(_CORE_LABELS, [EXPLANATIONS.index(label) for label in absorbed])
        return np.where(is_absorbed, EXPLANATIONS.index(SHIFTS), _CORE_LABELS)

    def _is(self, label: str) -> np.ndarray:
        return (self.labels == EXPLANATIONS.index(label))[:, None]

    def _share(self, label: str) -> Array:
        return self._posterior * self._is(label)

    def _leader(self, label: str) -> Explanation:
        log_odds = np.where(self._is(label), self._log_odds, -np.inf)
        level, short, family = map(int, np.unravel_index(log_odds.argmax(), log_odds.shape))
        scores = self._scores[level]
        column = scores.best_column(short, family)
        spectrum = self._scorer.fit(scores, short, column)
        parts = self.levels[level], SHORT_PARTS[short], FAMILIES[family]
        # The spectra of the table have added noise of variance 1.
        variance = np.average(np.exp(scores.table.logs[:, column]), weights=self.bands.sizes)
        is_masked = bool(FAMILIES[family].is_noisy and variance < 2)
        return Explanation(*parts, float(scores.table.d[column]), is_masked, spectrum, misfit(scores, spectrum))

    @property
    def has_fit(self) -> bool:
        """The best of several bad fits means nothing. Dominant shifts stand, however odd the little that they leave."""
        leader = self.leaders[max(EXPLANATIONS, key=self.probabilities.__getitem__)]
        return leader.misfit < _WORST_FIT or (bool(leader.level.shifts) and self._is_dominant(leader.level))

    @property
    def is_white(self) -> bool:
        """Whether white noise holds a fair part of the case for short memory."""
        return bool(self._posterior[0, 0, 0] > 0.3 * self.probabilities[SHORT])

    def level_beside(self, label: str) -> Level | None:
        """The moving level that a label clearly needs beside it, if there is one."""
        by_level = self._share(label).sum(axis=(1, 2))
        return self.levels[by_level.argmax()] if by_level[: len(STILL)].sum() < 0.1 * by_level.sum() else None

    def fit(self, label: str) -> Array:
        """The power that a label's best member expects in each band, its level included."""
        leader = self.leaders[label]
        return leader.spectrum if leader.level.kind in STILL else leader.spectrum + self._power(leader.level.path)

    def best_level(self) -> Level:
        """The best shifts or trend. Where a spectrum stands for the trend, Wiener's filter draws it out."""
        leader = self.leaders[SHIFTS]
        level = leader.level
        if leader.family.core.label != SHIFTS:
            return level
        spectrum = np.repeat(leader.spectrum, self.bands.sizes)
        count = min(_SMOOTHEST_NOISE, len(spectrum) - 1)
        gain = np.maximum(1 - spectrum[count] / spectrum[:count], 0)
        slow = gain * cosine_transform(self.series.standard - level.path)[:count]
        return replace(level, path=level.path + scipy.fft.idct(np.append(0.0, slow), n=self.bands.n, norm="ortho"))
