"""Sentences that read the pictures of how d moves with m, the method and the skip period, for this series."""

import numpy as np

from lmcore.catalog import AMOUNT, CATALOG, HEADLINE, MEMORY
from lmcore.core.result import Result
from lmcore.core.wording import format_number, listed
from lmcore.methods.stability.paths import Path
from lmcore.report.conclusion import sentences
from lmcore.report.findings import Findings

HEADLINE_ROW = "Headline d"
_VAGUE = 3  # An interval this many times the usual width would flatten the others, so it does not set the scale.


def estimates(findings: Findings) -> dict[str, Result]:
    """Every estimate of d by its name, the headline first. The plain form of that is listed only if it differs."""
    rows = {HEADLINE_ROW: findings.headline}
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


def read_estimators(results: dict[str, Result]) -> str:
    if len(results) < 2:
        return "Too few estimators could run to compare them."
    wide = vague(results)
    sharp = {name: result for name, result in results.items() if name not in wide}
    lowest, highest = (pick(sharp, key=lambda name: sharp[name].d) for pick in (min, max))
    span = (
        f"The estimates run from {format_number(sharp[lowest].d)} ({lowest}) to "
        f"{format_number(sharp[highest].d)} ({highest})"
    )
    span += f", leaving out {listed(wide)} as too uncertain to say much." if wide else "."
    key = "" if all(result.interval() for result in results.values()) else "An open circle has no interval."
    intervals = np.array([interval for result in results.values() if (interval := result.interval())])
    if not len(intervals) or intervals[:, 0].max() <= intervals[:, 1].min():
        return sentences(span, "All the intervals overlap, so chance can explain their differences.", key)
    return sentences(
        span,
        "That is more than chance: they look at different frequencies and blame different things. Hou-Perron "
        "puts slow swings down to level shifts, which lowers d; the noise version sets fast wiggles aside, which "
        "raises it.",
        "Only the headline sets seasons and extreme values aside." if CATALOG[HEADLINE].title in results else "",
        key,
    )
