"""From the weighed rivals to one answer."""

import numpy as np

from lmcore.core.notes import codes
from lmcore.core.result import Result
from lmcore.core.sample import SeriesLike, as_single
from lmcore.core.wording import time_unit
from lmcore.headline import headline
from lmcore.prepare.judged import Judged, judge
from lmcore.verdict.contest import Contest
from lmcore.verdict.naming import shift_positions
from lmcore.verdict.reliability import reliability
from lmcore.verdict.result import ANTIPERSISTENT, EXPLANATIONS, LONG, SHIFTS, SHORT, UNDECIDED, Curves, Rival, Verdict
from lmcore.verdict.short_parts import SHORT_PARTS
from lmcore.verdict.slow_parts import FAINT, FLAT, MASKED
from lmcore.verdict.wording import SHORT_SERIES, WEAK_D, Narrator

STRENGTHS = {"strong": 0.98, "moderate": 0.87, "weak": 0.0}
"""The share of the evidence that each strength needs."""
_ODDS = 1.5  # What long memory needs over short memory, at the least.
# Long memory is most often claimed falsely from a short series, and under noise, as in GARCH volatility. So between
# these lengths it needs a falling share of the evidence and, under noise, falling odds over short memory.
_LENGTHS, _LONG_SHARES, _MASKED_ODDS = (2000, 4000), (0.65, 0.55), (4.0, _ODDS)
# A brisk short memory under noise, as in counts, is close to a bare power law with a small d. So between these
# values of d, a power law with no short-run part needs falling odds over short memory.
_SMALL_DS, _SMALL_D_ODDS = (0.15, 0.25), (20.0, _ODDS)
_IMITATOR_ODDS = {SHORT: 2.0, SHIFTS: 1.5}  # What a slow short memory, or a moving level, needs over long memory.
_LEAST_D = 0.05  # Halfway from no memory to the faintest power law in the contest.
_LEADING = 0.15  # Shifts are dated when they hold this share.
_MENDED = {"outlier", "split", "overlap", "growing_spread"}  # Flaws that were allowed for, but perhaps not wholly.


def diagnose(x: SeriesLike) -> Verdict:
    """Say whether a series has long memory, or what else explains it, by letting the explanations compete.

    Each explanation is scored by its average likelihood, in the approximation of Whittle (1953). The answer involves no
    random numbers and no settings, and is the same for a + b x. docs/verdict.md gives the method and its error rates.

    Args:
        x: One series of at least 32 values. Its dates, if it has any, place seasons and gaps.

    Example:
        >>> verdict = diagnose(example("nile_flow"))
        >>> verdict.label, verdict.shifts
        ('shifts_or_trend', (28,))
    """
    sample = as_single(x)
    return sample.shared("verdict", lambda: _diagnose(sample))


def _diagnose(x: SeriesLike) -> Verdict:
    sample = as_single(x)
    series, estimate = judge(sample), headline(sample)
    contest = Contest(series)
    shares = dict.fromkeys(EXPLANATIONS, 1 / len(EXPLANATIONS)) if series.is_noiseless else contest.probabilities
    ranked = sorted(EXPLANATIONS, key=lambda label: -shares[label])
    best, share = ranked[0], shares[ranked[0]]
    is_decided = not series.is_noiseless and contest.has_fit and _agrees(best, estimate)
    is_decided = is_decided and _leads_clearly(best, contest, estimate)
    is_faint = best in (LONG, ANTIPERSISTENT) and estimate.available and abs(estimate.d) < WEAK_D
    label, strength = (best, _strength(share, series, is_faint)) if is_decided else (UNDECIDED, "inconclusive")

    narrator = Narrator(contest, label, estimate, sample.index)
    rivals = tuple(Rival(label, narrator.name(label), shares[label]) for label in ranked)
    title, finding = narrator.finding(rivals, is_weak=strength == "weak")
    has_shifts = shares[SHIFTS] >= _LEADING and not series.is_noiseless
    periods = 2 * np.pi / contest.bands.frequencies * series.stride
    return Verdict(
        label=label,
        title=title,
        sentence=Verdict.join(narrator.opening, "the series", finding),
        strength=strength,
        rivals=rivals,
        nearest_rival=rivals[1].name,
        notes=narrator.notes(rivals, sample.n),
        cycles=series.cycles,
        shifts=shift_positions(narrator.level, series) if has_shifts else (),
        reliability=reliability(contest.bands.n, strength),
        curves=Curves(
            periods=periods,
            power=contest.power,
            fits={label: contest.fit(label) for label in ranked},
            shortest_period=float(periods[-1]),
            level=np.interp(np.arange(sample.n), series.positions, series.in_original_units(narrator.level.path)),
            level_name=narrator.name(SHIFTS),
            unit=time_unit(sample.index),
        ),
        reach=narrator.reach,
        reach_words=narrator.reach_words,
        explanation=narrator.explanation(),
        is_masked=label == LONG and contest.leaders[LONG].is_masked,
        estimate=estimate,
        clauses=(narrator.opening, finding),
    )


def _leads_clearly(label: str, contest: Contest, estimate: Result) -> bool:
    """Any label needs a majority. Long memory and its imitators must also beat each other by a margin."""
    shares, core, n = contest.probabilities, contest.leaders[label].family.core, contest.bands.n
    if label == LONG:
        return shares[LONG] >= max(
            np.interp(n, _LENGTHS, _LONG_SHARES), _odds_needed(contest, estimate) * shares[SHORT]
        )
    # Little is at stake where the short memory is fast, or the long memory would be faint.
    is_slight = label == SHORT and (core is FLAT or contest.leaders[LONG].family.core is FAINT)
    odds = 0 if is_slight else _IMITATOR_ODDS.get(label, 0)
    return shares[label] > max(0.5, odds * shares[LONG])


def _odds_needed(contest: Contest, estimate: Result) -> float:
    """The odds that long memory needs over short memory."""
    leader = contest.leaders[LONG]
    if leader.family.core is MASKED:
        return float(np.interp(contest.bands.n, _LENGTHS, _MASKED_ODDS))
    if leader.short_part is SHORT_PARTS[0]:
        return float(np.exp(np.interp(estimate.d, _SMALL_DS, np.log(_SMALL_D_ODDS))))
    return _ODDS


def _agrees(label: str, estimate: Result) -> bool:
    """A label that the headline's d contradicts is no answer."""
    if not (interval := estimate.interval()):
        return label != LONG
    agreements = {LONG: estimate.d > _LEAST_D, ANTIPERSISTENT: estimate.d < 0, SHORT: True}
    return agreements.get(label, interval[1] > 0)


def _strength(share: float, series: Judged, is_faint: bool) -> str:
    if series.doubts:
        return "weak"
    strength = next(word for word, least in STRENGTHS.items() if share >= least)
    # In a short series even a clear lead is wrong too often to be called strong. Slight short memory can imitate a
    # faint power law at any length.
    is_capped = is_faint or len(series.standard) < SHORT_SERIES or _MENDED & set(codes(series.notes))
    return "moderate" if strength == "strong" and is_capped else strength
