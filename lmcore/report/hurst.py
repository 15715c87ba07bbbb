"""Why other tools give other Hurst exponents: the sentences and tables of the page, the command and Python."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from lmcore.core.notes import Note, as_notes
from lmcore.core.result import LEVEL, Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, listed
from lmcore.methods.estimation.cautions import NON_STATIONARY_NOTE
from lmcore.methods.scaling.hurst import Estimate, HurstComparison
from lmcore.prepare.judged import judge
from lmcore.report.conclusion import Conclusion, sentences
from lmcore.report.findings import interval_text
from lmcore.verdict import Verdict
from lmcore.verdict.result import LONG, SHIFTS, SHORT


@dataclass(frozen=True)
class Convention:
    """A method's name, what other tools must give it, what its log-log plot shows, and how the slope becomes H."""

    name: str
    expects: str
    statistic: str = ""
    scale: str = "Block length"
    rule: str = ""


CONVENTIONS = {
    "rescaled_range": Convention("R/S", "increments", "Range ÷ deviation"),
    "anis_lloyd": Convention("Anis-Lloyd R/S", "increments", "R/S ÷ that of noise", rule="0.5 + slope = "),
    "aggregated_variance": Convention("Aggregated variance", "increments", "Variance of means", rule="1 + slope/2 = "),
    "lagged_differences": Convention("Lagged differences", "path", "Spread of changes", "Lag"),
    "higuchi": Convention("Higuchi", "path", "Mean step", "Stride"),
    "dfa2": Convention("DFA-2", "increments", "Fluctuation"),
    "headline": Convention("Our headline", "increments"),
}
NAMES = {key: convention.name for key, convention in CONVENTIONS.items()}
INPUTS = (
    "Each method gets what it expects: the series itself as the **increments**, or its running total as the **path**. "
    "For a stock these are returns and log prices. Elsewhere, a path in place of increments gives H near 1, and "
    "increments in place of a path give H near 0."
)
FOR_PRICES = "Trading tutorials give their recipe log prices, so their H describes the returns."
_SIDES = {1: "Above its shuffles", 0: "Like its shuffles", -1: "Below its shuffles"}
_BY_CHANCE = 2  # The methods share their errors, so noise puts two outside their ranges about as often as one.


def estimates_frame(comparison: HurstComparison) -> pd.DataFrame:
    rows = {
        key: {
            "name": CONVENTIONS[key].name,
            "hurst": estimate.hurst,
            "shuffled_low": estimate.shuffled[0],
            "shuffled_high": estimate.shuffled[1],
            "expects": CONVENTIONS[key].expects,
            "scales": _scales(estimate),
            "note": " ".join(estimate.notes),
        }
        for key, estimate in comparison.estimates.items()
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("method")


def estimates_table(comparison: HurstComparison) -> pd.DataFrame:
    """The same as text cells."""
    return pd.DataFrame(
        {
            "Method": CONVENTIONS[key].name,
            "Reading": _SIDES[estimate.side] if estimate.available else "No estimate",
            "H": format_number(estimate.hurst) if estimate.available else "",
            "Shuffled, 95%": _shuffled(estimate) if estimate.available else "",
            "Expects": CONVENTIONS[key].expects,
            "Scales": _scales(estimate),
        }
        for key, estimate in comparison.estimates.items()
    )


def conclusion(comparison: HurstComparison, verdict: Verdict) -> Conclusion:
    """What R/S says against its shuffles, what all the methods say, and the verdict that outranks them."""
    plain, judgement = comparison.estimates["rescaled_range"], f"The verdict on this series: {verdict.title.lower()}."
    text = sentences(_read_rescaled_range(plain), _read_sides(comparison), _read_ours(comparison, verdict), judgement)
    return Conclusion(_title(comparison, verdict), text)


def _title(comparison: HurstComparison, verdict: Verdict) -> str:
    others = [estimate.hurst for estimate in _others(comparison).values()]
    if not others:
        return "The other tools' methods find nothing to measure"
    ours = "we quote none"
    if comparison.headline.available:
        ours = f"{'ours' if verdict.label == LONG else 'our apparent H'} is {format_number(comparison.headline.hurst)}"
    low, high = format_number(min(others)), format_number(max(others))
    return f"Other tools would put H at {low if low == high else f'{low} to {high}'}; {ours}"


def notes(comparison: HurstComparison, sample: Sample) -> list[Note]:
    """Why ours differs for this series, then each caution once, after the methods that it concerns."""
    found, done = [], preparation(sample)
    if done and comparison.headline.available:
        text = f"Our headline {done}. The other methods take the series as it is, as other tools do."
        found.append(Note(text, "plain_differs"))
    if comparison.headline.available and comparison.headline.hurst > 1:
        text = "Of the other methods, only DFA-2 can go far beyond H = 1. The rest stall near 1 for such a series."
        found.append(Note(text, "saturated"))
    return found + _named({CONVENTIONS[key].name: estimate.notes for key, estimate in comparison.estimates.items()})


def preparation(sample: Sample) -> str:
    """What the headline does to the series that no other method does, such as "uses ranks"; empty if nothing."""
    judged = judge(sample)
    done = [f"sets aside the {listed(judged.cycle_names)}"] if judged.cycle_names else []
    if any(note.step == "repair" for note in judged.notes):
        done.append("repairs the faulty values")
    if judged.is_ranked:
        done.append("uses ranks to tame extreme values")
    return listed(done) if done else ""


def read_power_law(key: str, estimate: Estimate) -> str:
    """The line under a method's log-log plot."""
    assert estimate.law
    convention, slope = CONVENTIONS[key], format_number(estimate.law.slope)
    return (
        f"Slope {slope} over scales {_scales(estimate)}, so H = {convention.rule}{format_number(estimate.hurst)}. "
        f"It expects the {convention.expects}."
    )


def read_trend_proof(wavelet: Result, tapered: Result, headline: Result, done: str = "") -> str:
    """What the two estimators that ignore a trend say, and whether the headline, with its `preparation`, agrees."""
    results = {"The wavelet estimator": wavelet, "Tapered local Whittle": tapered, "Our headline": headline}
    results = {name: result for name, result in results.items() if result.available}
    parts = [
        f"{name} gives H = {format_number(result.hurst)} ({interval_text(result, LEVEL, 0.5)})."
        for name, result in results.items()
    ]
    if headline.available and len(results) > 1:
        lows, highs = zip(*(result.interval() or () for result in results.values()), strict=True)
        if max(lows) <= min(highs):
            parts.append("These 95% intervals overlap, so there is no sign that a straight trend sways ours.")
        elif done:
            trend = " So can a trend, where ours is the highest." if max(highs[:-1]) < lows[-1] else ""
            parts.append(f"They differ by more than chance. Only ours {done}, which can part them.{trend}")
        elif max(highs[:-1]) < lows[-1]:
            parts.append("Ours is the highest, by more than chance. A trend can do that.")
        else:
            parts.append(
                "They differ by more than chance. They weigh the scales differently, so a cycle, extreme values or "
                "short-run correlation can part them."
            )
    return sentences(*parts)


def trend_proof_notes(wavelet: Result, tapered: Result, headline: Result) -> list[Note]:
    """The two estimators' own cautions, by name. Whether the series is stationary is for the verdict to say."""
    known = (*headline.notes, NON_STATIONARY_NOTE)
    results = {"Wavelet estimator": wavelet, "Tapered local Whittle": tapered}
    return _named({name: [n for n in as_notes(one.notes) if n not in known] for name, one in results.items()})


def read_diagram(wavelet: Result) -> str:
    first, last = wavelet.settings["octaves"]
    return (
        f"Each octave doubles the scale. Over octaves {first} to {last} the slope is {format_number(2 * wavelet.d)}, "
        f"and half of it is d = {format_number(wavelet.d)}. Noise gives a flat line."
    )


def _named(by_method: Mapping[str, Iterable[Note]]) -> list[Note]:
    names: dict[Note, list[str]] = {}
    for name, own in by_method.items():
        for note in own:
            names.setdefault(note, []).append(name)
    return [Note(f"{listed(those)}: {note}", note.code, note.step) for note, those in names.items()]


def _others(comparison: HurstComparison) -> dict[str, Estimate]:
    return {key: estimate for key, estimate in comparison.estimates.items() if estimate.law}


def _scales(estimate: Estimate) -> str:
    return f"{estimate.law.scales[0]:,} to {estimate.law.scales[-1]:,}" if estimate.law else ""


def _shuffled(estimate: Estimate) -> str:
    return " to ".join(map(format_number, estimate.shuffled))


def _read_rescaled_range(estimate: Estimate) -> str:
    if not estimate.available:
        return ""
    hurst = format_number(estimate.hurst)
    lesson = (
        f", so its {hurst} is no evidence of long memory"
        if estimate.side < 1
        else f", against {hurst} in its true order"
    )
    return f"Shuffled, which leaves no memory, this series still gets {_shuffled(estimate)} from plain R/S{lesson}."


def _read_sides(comparison: HurstComparison) -> str:
    others = _others(comparison).values()
    sides = [estimate.side for estimate in others]
    above, below = sides.count(1), sides.count(-1)
    if not above + below:
        return "None of the other methods tells the series from its shuffles." if sides else ""
    places = ((above, "above"), (below, "below"))
    counts = listed(f"{count} {'lies' if count == 1 else 'lie'} {side}" for count, side in places if count)
    start = f"Of the {len(sides)} other estimates, {counts} the shuffled range"
    if max(above, below) == len(sides) > _BY_CHANCE:
        start = f"All {len(sides)} other estimates lie {'above' if above else 'below'} the shuffled range"
    if above + below <= _BY_CHANCE and not any(map(_is_far_out, others)):
        return f"{start}, which chance alone can do."
    if above > below:
        return f"{start}. Long memory does that, but so do short-run correlation, cycles and level shifts."
    return f"{start}. Anti-persistence does that, but so do quick reversals, cycles and turbulent spells."


def _read_ours(comparison: HurstComparison, verdict: Verdict) -> str:
    """How ours is made differently, if it lies outside all the others."""
    ours, others = comparison.headline, [estimate.hurst for estimate in _others(comparison).values()]
    if not (ours.available and others) or round(min(others), 2) <= round(ours.hurst, 2) <= round(max(others), 2):
        return ""
    waves = f"Unlike the rest, ours reads only the {ours.settings['m']:,} slowest waves"
    cause = {SHORT: "short-run correlation", SHIFTS: "a moving level"}.get(verdict.label)
    if cause and ours.hurst > max(*others, 0.5):
        return f"{waves}, but {cause} raises those too."
    return f"{waves}, where long memory would show."


def _is_far_out(estimate: Estimate) -> bool:
    """More than three standard deviations from the shuffles' middle, since their range spans about four."""
    low, high = estimate.shuffled
    return abs(estimate.hurst - (low + high) / 2) > 0.75 * (high - low)
