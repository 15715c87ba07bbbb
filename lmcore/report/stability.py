"""Sentences that read the pictures of how d moves with m, the method and the skip period, for this series."""

import numpy as np

from lmcore.catalog import AMOUNT, CATALOG, HEADLINE, MEMORY
from lmcore.core.result import Result
from lmcore.core.wording import format_number, listed
from lmcore.methods.stability.paths import Path
from lmcore.report.captions import set_aside
from lmcore.report.conclusion import sentences
from lmcore.report.findings import Findings
from lmcore.verdict.result import SHIFTS, SHORT, Verdict

_VAGUE = 3  # An interval this many times the usual width would flatten the others, so it does not set the scale.


def estimates(findings: Findings) -> dict[str, Result]:
    """Every estimate of d by its name, the headline first. The plain form of that is listed only if it differs."""
    rows = {"Headline d": findings.headline}
    for key, method in CATALOG.items():
        result = findings.results[key]
        is_repeat = key == HEADLINE and format_number(result.d) == format_number(findings.headline.d)
        if method.question in (MEMORY, AMOUNT) and not is_repeat:
            rows[method.title] = result
    return {name: result for name, result in rows.items() if result.d is not None}


def vague(results: dict[str, Result]) -> list[str]:
    errors = {name: result.stderr for name, result in results.items() if result.stderr is not None}
    return [name for name, error in errors.items() if error > _VAGUE * np.median(list(errors.values()))]


def read_bandwidth(path: Path) -> str:
    """Say which way d moves and the usual cause, unless one value lies in or near every interval."""
    # Among thirty intervals two often just miss each other by chance.
    if np.nanmax(path.low) <= np.nanmin(path.high) + 0.04:
        return (
            "Within chance, d is the same at every m, so the choice of m hardly matters here. "
            "A larger m mainly narrows the interval."
        )
    highest, lowest = np.nanargmax(path.low), np.nanargmin(path.high)
    first, last = sorted((highest, lowest))
    move = (
        f"from {format_number(path.d[first])} at m = {path.at[first]:,} "
        f"to {format_number(path.d[last])} at m = {path.at[last]:,}"
    )
    if highest < lowest:
        return (
            f"d falls {move}. A larger m brings in faster waves, and here they are flatter than the slow ones: "
            "noise on top of a persistent signal does that, and so do level shifts."
        )
    return (
        f"d rises {move}. A larger m brings in faster waves, where short-run correlation or a cycle passes for "
        "memory. The smaller m says more about the long run."
    )


def read_estimators(results: dict[str, Result], causes: str = "") -> str:
    """The range of the estimates, and whether chance explains it. If not, the `causes` follow."""
    wide = vague(results)
    intervals = {name: interval for name, result in results.items() if (interval := result.interval())}
    sharp = {name: results[name].d for name in intervals if name not in wide}
    if len(sharp) < 2:
        return "Too few estimators could run to compare them."
    lowest, highest = (pick(sharp, key=sharp.__getitem__) for pick in (min, max))
    span = (
        f"The estimates run from {format_number(sharp[lowest])} ({lowest}) to "
        f"{format_number(sharp[highest])} ({highest})"
    )
    span += f", leaving out {listed(wide)} as too uncertain to say much." if wide else "."
    key = "" if len(intervals) == len(results) else "An open circle has no interval, and is not counted."
    lows, highs = zip(*intervals.values(), strict=True)
    if max(lows) <= min(highs):
        return sentences(span, "All the intervals overlap, so chance can explain their differences.", key)
    return sentences(span, "That is more than chance: they look at different frequencies.", causes, key)


def why_estimators_differ(findings: Findings) -> str:
    """Those of the known causes that show in this series."""
    low, high = findings.headline.interval() or (-np.inf, np.inf)
    shifts, noise = findings.results["hou_perron"], findings.results["local_whittle_noise"]
    if aside := set_aside(findings):
        return f"All but the headline are swayed by {aside}."
    return sentences(
        "Hou-Perron puts slow swings down to level shifts, which lowers d."
        if shifts.available and shifts.d < low
        else "",
        "The version with noise sets fast wiggles aside, which raises d." if noise.available and noise.d > high else "",
    )


def beside_verdict(verdict: Verdict) -> str:
    """A reminder, where the d that this page follows is well above 0 and yet no long memory."""
    cause = {SHORT: "short-run correlation", SHIFTS: "the moving level"}.get(verdict.label)
    interval = verdict.estimate.interval()
    if not (cause and interval and interval[0] > 0):
        return ""
    return f'The verdict is "{verdict.title.lower()}", so the d on this page is only apparent: {cause} raises it.'
