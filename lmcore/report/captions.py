"""One line for each picture. It says what the points do, and where that seems to go against the verdict, why."""

import numpy as np

from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.prepare.judged import judge, without_seasons
from lmcore.report.findings import Findings
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNDECIDED, UNIT_ROOT, Verdict

_FLAWS = {"outlier", "split"}  # What the judged series has repaired.
_VISIBLE = 0.1  # A change of a correlation, or a share of the variance, that shows in the pictures.
_PARALLEL = 0.15  # A slope within this of 1 looks parallel to the dashed line.
_ALIKE = 1.2  # Squared misses within this ratio are distances within a tenth, which no eye tells apart.
_SWING = 0.2  # Correlations that pass this on both sides of zero show as a wave.
_CAUSES = {
    LONG: "as long memory does",
    SHORT: "but short memory can do that too",
    SHIFTS: "but a moving level does that too",
    UNIT_ROOT: "as in a random walk",
    ANTIPERSISTENT: "but not at the slowest scales",
    UNDECIDED: "which has several possible causes",
}


def set_aside(findings: Findings) -> str:
    """What shapes the pictures and is no part of the judged series, such as "the yearly season". Empty if nothing."""
    sample = findings.sample
    return sample.shared("set aside", lambda: _set_aside(sample, findings.verdict))


def _set_aside(sample: Sample, verdict: Verdict) -> str:
    judged, drawn = judge(sample), autocorrelation_decay(sample).autocorrelations
    is_flawed = any(note.code in _FLAWS for note in judged.notes)
    if judged.is_noiseless or not (judged.cycle_names or is_flawed or judged.is_ranked):
        return ""
    lags = min(len(drawn) // judged.stride, len(judged.standard) - 1)
    covariances = Sample(judged.standard).autocovariances(lags)
    excess = drawn[judged.stride - 1 :: judged.stride][:lags] - covariances[1:] / covariances[0]
    if np.abs(excess).max(initial=0) < _VISIBLE:
        return ""
    if judged.cycle_names and without_seasons(sample)[0].var() < (1 - _VISIBLE) * sample.variance:
        return f"the {judged.cycle_names[0]}"
    if is_flawed:
        return "the faulty values"
    if verdict.label == LONG and excess.mean() > 0:  # Extremes that come in spells show the same memory, more clearly.
        return ""
    interval = verdict.estimate.interval()
    is_swayed = interval is not None and not interval[0] <= exact_local_whittle(sample).d <= interval[1]
    return "the extreme values" if is_swayed else ""


def periodogram(findings: Findings) -> str:
    label, interval = findings.verdict.label, findings.headline.interval(1 - findings.settings.level)
    if interval is None:
        return "No slope is drawn, since there is no d to quote."
    if interval[0] > 1 and label == UNIT_ROOT:
        slope = "climbs to the left, at least as steeply as a random walk's"
    elif interval[0] > 0:
        slope = f"climbs to the left, {_CAUSES[label]}"
    elif interval[1] < 0:
        slope = "falls to the left" + (": highs and lows cancel" if label == ANTIPERSISTENT else "")
    else:
        slope = "is flat within chance" + {SHORT: ", as in short memory", UNDECIDED: ""}.get(label, " at this m")
    aside = set_aside(findings)
    return f"Without {aside}, the line {slope}." if aside else f"The line {slope}."


def autocorrelation(findings: Findings) -> str:
    decay, label = autocorrelation_decay(findings.sample), findings.verdict.label
    if aside := set_aside(findings):
        return f"These are shaped by {aside}, which the verdict sets aside."
    if decay.run == 0:
        if decay.autocorrelations[0] < -decay.band:
            is_faint = findings.verdict.reach == 0
            return f"The first is {'slightly ' if is_faint else ''}negative: a high value tends to precede a low one."
        return "They start inside the band of pure noise" + (", so the memory is faint." if label == LONG else ".")
    if decay.power_law is None or decay.exponential is None:
        return "Only the first is clear of the noise band" + (", so the memory is faint." if label == LONG else ".")
    if label in (SHIFTS, UNIT_ROOT):
        count = f"All {decay.run}" if decay.run == len(decay.lags) else f"The first {decay.run}"
        return f"{count} stay above the noise band, {_CAUSES[label]}."
    trough = decay.autocorrelations.argmin()
    if min(-decay.autocorrelations[trough], decay.autocorrelations[trough:].max()) > max(decay.band, _SWING):
        return "They swing above and below zero, as in a cycle, so neither curve fits."
    misfits = [np.sum((fit - decay.autocorrelations) ** 2) for fit in (decay.power_law, decay.exponential)]
    if max(misfits) < _ALIKE * min(misfits):
        return "Both curves fit about as well, so this plot alone cannot decide."
    if misfits[0] < misfits[1]:
        return f"They fade more like the power law, {_CAUSES[label]}."
    if label == LONG:
        return "They fade more like the exponential, but a sample understates far lags."
    return "They fade more like the exponential" + (", as in short memory." if label == SHORT else ", a weak clue.")


def variance_scale(findings: Findings) -> str:
    slope, label = 2 * findings.results["variance_scale"].details["F"], findings.verdict.label
    if aside := set_aside(findings):
        return f"The slope of {format_number(slope)} is bent by {aside}, so it says little."
    if slope > 1 + _PARALLEL:
        return f"Sums spread faster than the dashed line, {_CAUSES[label]}."
    if slope < 1 - _PARALLEL:
        return "Sums spread more slowly than the dashed line: highs and lows partly cancel."
    ending = {SHORT: ", as in short memory", UNDECIDED: ""}.get(label, " at these short scales")
    return f"Sums spread about as fast as the dashed line{ending}."
