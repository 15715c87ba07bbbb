"""From the weighed rivals to one label."""

import numpy as np

from lmcore.core.sample import SeriesLike, as_single
from lmcore.verdict.contest import weigh
from lmcore.core.cycles import periods
from lmcore.verdict.result import EXPLANATIONS, LONG, SHIFTS, SHORT, UNDECIDED, Curves, Rival, Verdict
from lmcore.verdict.spectra import FAMILIES

NAMES = dict(
    zip(
        EXPLANATIONS,
        ("Short memory", "Long memory", "Shifts or a trend", "A random walk", "Anti-persistence"),
        strict=True,
    )
)


def diagnose(x: SeriesLike) -> Verdict:
    """Say which explanation fits a series best."""
    sample = as_single(x)
    evidence, levels, waves, _, _, bands, power = weigh(sample.values)
    odds = np.exp(evidence - evidence.max()).sum(axis=1) * [family.weight for family in FAMILIES]
    labels = np.array([[SHIFTS if k and f.label == SHORT else f.label for f in FAMILIES] for k in range(len(levels))])
    shares = {label: float(odds[labels == label].sum() / odds.sum()) for label in EXPLANATIONS}
    rivals = tuple(Rival(label, NAMES[label], shares[label]) for label in sorted(shares, key=lambda k: -shares[k]))
    best = rivals[0]
    label = best.label if best.probability > (0.85 if best.label == LONG else 0.6) else UNDECIDED
    level = levels[1 + int(odds[1:].sum(axis=1).argmax())]
    path = sample.values.mean() + sample.values.std() * level.path
    return Verdict(
        label,
        NAMES.get(label, "No clear answer"),
        f"{best.name} explains the series best.",
        "inconclusive" if label == UNDECIDED else "strong" if best.probability > 0.97 else "moderate",
        rivals,
        rivals[1].name,
        (),
        periods(waves, sample.n),
        level.shifts if shares[SHIFTS] > 0.2 else (),
        "The error rates at this length have not been measured yet.",
        Curves(2 * np.pi / bands.frequencies, power, {}, 2.0, path),
    )
