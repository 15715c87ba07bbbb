"""From the weighed rivals to one answer."""

import numpy as np

from lmcore.core.sample import SeriesLike, as_single
from lmcore.core.wording import time_unit
from lmcore.prepare.judged import prepare
from lmcore.verdict.contest import Contest
from lmcore.verdict.reliability import reliability
from lmcore.verdict.result import EXPLANATIONS, LONG, SHIFTS, UNDECIDED, Curves, Rival, Verdict
from lmcore.verdict.wording import SHORT_SERIES, Narrator

STRENGTHS = {"strong": 0.97, "moderate": 0.85, "weak": 0.0}
_LEADING = 0.15


def diagnose(x: SeriesLike) -> Verdict:
    """Say whether a series has long memory, or what else explains it, by letting the explanations compete.

    The answer involves no random numbers and no settings, and is the same for a + b x. docs/verdict.md explains the
    method and gives its error rates.
    """
    sample = as_single(x)
    contest = Contest(prepare(sample.values))
    series, level = contest.series, contest.best_level()
    shares = dict.fromkeys(EXPLANATIONS, 1 / len(EXPLANATIONS)) if series.is_noiseless else contest.probabilities
    narrator = Narrator(contest, level, sample.index)
    ranked = sorted(EXPLANATIONS, key=lambda label: -shares[label])
    rivals = tuple(Rival(label, narrator.name(label), shares[label]) for label in ranked)

    best = rivals[0]
    label, strength = UNDECIDED, "inconclusive"
    if contest.has_fit and best.probability >= _share_needed(best.label, sample.n):
        label = best.label
        strength = next(word for word, least in STRENGTHS.items() if best.probability >= least)
        if strength == "strong" and sample.n < SHORT_SERIES:
            strength = "moderate"  # Here even a clear lead is wrong too often to be called strong.

    periods = 2 * np.pi / contest.bands.frequencies
    return Verdict(
        label=label,
        title=narrator.title(label),
        sentence=narrator.sentence(label, strength, rivals),
        strength=strength,
        rivals=rivals,
        nearest_rival=rivals[1].name,
        notes=narrator.notes(label, rivals),
        cycles=series.cycles,
        shifts=level.shifts if shares[SHIFTS] >= _LEADING and not series.is_noiseless else (),
        reliability=reliability(sample.n, strength),
        curves=Curves(
            periods=periods,
            power=contest.power,
            fits={label: contest.fit(label) for label in ranked},
            shortest_period=float(periods[contest.bands_used - 1]),
            level=series.in_original_units(level.path),
            level_name=narrator.name(SHIFTS),
            unit=time_unit(sample.index),
        ),
    )


def _share_needed(label: str, n: int) -> float:
    """Long memory is the claim most often made falsely, above all from a short series, so it needs better odds."""
    if label != LONG:
        return 0.6
    return 2 / 3 if n >= 400 else 0.8
