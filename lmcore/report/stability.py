"""Sentences that read the pictures of how d moves, for this series."""

import numpy as np

from lmcore.catalog import AMOUNT, CATALOG, HEADLINE, MEMORY
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_position
from lmcore.methods.stability.paths import Path
from lmcore.report.findings import Findings


def estimates(findings: Findings) -> dict[str, Result]:
    """Every estimate of d, the headline first."""
    keys = [HEADLINE, *(key for key, method in CATALOG.items() if method.question in (MEMORY, AMOUNT))]
    return {key: findings.results[key] for key in keys if findings.results[key].d is not None}


def read_bandwidth(path: Path) -> str:
    """Say which way d moves and the usual cause, unless one value lies in or near every interval."""
    # Among thirty intervals two often just miss each other by chance.
    if np.nanmax(path.low) <= np.nanmin(path.high) + 0.04:
        common = float(np.nanmax(path.low) + np.nanmin(path.high)) / 2
        return (
            f"Within chance, d stays near {format_number(common)} at every m, so the choice of m hardly matters here. "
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
    lowest, highest = (pick(results, key=lambda key: results[key].d) for pick in (min, max))
    span = (
        f"The estimates run from {format_number(results[lowest].d)} ({CATALOG[lowest].title}) to "
        f"{format_number(results[highest].d)} ({CATALOG[highest].title})."
    )
    intervals = np.array([interval for result in results.values() if (interval := result.interval())])
    if not len(intervals) or intervals[:, 0].max() <= intervals[:, 1].min():
        return f"{span} All the intervals overlap, so chance can explain their differences."
    return (
        f"{span} That is more than chance: they look at different frequencies and blame different things. Hou-Perron "
        "puts slow swings down to level shifts, which lowers d; the noise version sets fast wiggles aside, which "
        "raises it. No single one is the robust answer."
    )


def read_rolling(path: Path, sample: Sample, window: int) -> str:
    if np.isnan(path.d).all():
        return "No window of this length varies enough for an estimate."
    lowest, highest = np.nanargmin(path.d), np.nanargmax(path.d)
    span = (
        f"d runs from {format_number(path.d[lowest])} (window ending {format_position(sample.index, path.at[lowest])}) "
        f"to {format_number(path.d[highest])} (ending {format_position(sample.index, path.at[highest])})."
    )
    outside = np.mean((path.low > np.nanmedian(path.d)) | (path.high < np.nanmedian(path.d)))
    if sample.n < 2 * window:
        return f"{span} These windows all overlap, so they cannot show a change. Try a shorter one."
    # With a constant d, 5% of the bands miss it on average, but neighbouring windows miss together.
    if outside <= 0.2:
        return f"{span} The band covers the typical value in {1 - outside:.0%} of windows, so this may be chance alone."
    return (
        f"{span} The band misses the typical value in {outside:.0%} of windows, where a constant d would give about "
        "5%. The memory may have changed, or a few extreme episodes drive it."
    )


def read_skips(path: Path) -> str:
    below, above, count = (path.d < path.low).sum(), (path.d > path.high).sum(), np.isfinite(path.d).sum()
    advice = "A real d stays in the band as N grows."
    if below > count / 2:
        return f"{advice} Here it drops below at {below} of {count} periods: short-run correlation may inflate it."
    if above > count / 2:
        return f"{advice} Here it rises above at {above} of {count} periods, a hint of level shifts or heavy noise."
    return f"{advice} Here it is inside at {count - below - above} of {count} periods: no clear sign either way."
