"""The pictures that ask whether memory is real, each with a line that reads it for this series."""

import numpy as np

from lmcore.figures.skipping import skip_periodogram_plot, skip_plot
from lmcore.figures.verdict import level_on_series, rival_fits, rival_odds
from lmcore.methods.spurious.skip_sampling import skip_periodogram
from lmcore.methods.stability.paths import Path, skip_path
from lmcore.report.captions import set_aside
from lmcore.report.findings import Findings, sureness
from lmcore.report.page import Block
from lmcore.verdict.result import LONG, SHIFTS, SHORT, UNDECIDED, UNIT_ROOT

_SKIP_PATH, _SKIP_PERIODOGRAM = "Does d survive skipping?", "Full and skip-sampled periodograms"


def rivals(findings: Findings) -> Block:
    return Block("The rivals, ranked", sureness(findings.verdict), rival_odds(findings.verdict))


def fits(findings: Findings) -> Block:
    caption = (
        "The better a line follows the smoothed periodogram, the more evidence it wins. Of two that follow it alike, "
        "the simpler wins. No setting changes it."
    )
    return Block("How each rival fits", caption, rival_fits(findings.verdict))


def level(findings: Findings) -> Block:
    verdict = findings.verdict
    if verdict.label == SHIFTS:
        caption = "This moving level explains the series better than memory does."
    elif verdict.label == UNDECIDED:
        caption = "Such a line can be drawn through any series. The ranking says how much it counts here."
    else:
        caption = "Such a line can be drawn through any series. By itself it is not the best explanation here."
    return Block("The best shifts or trend", caption, level_on_series(findings.series, verdict))


def skips(findings: Findings) -> Block:
    result, sample, exponent = findings.results["skip_sampling"], findings.sample, findings.settings.exponent
    if not result.available:
        return Block(_SKIP_PATH, result.reason)
    path = sample.shared(("skip path", exponent), lambda: skip_path(sample, exponent))
    return Block(_SKIP_PATH, read_skips(path, findings), skip_plot(path, result))


def skipped_periodogram(findings: Findings) -> Block:
    result, sample, skip = findings.results["skip_sampling"], findings.sample, findings.settings.skip
    if not result.available:
        return Block(_SKIP_PERIODOGRAM, result.reason)
    caption = (
        "Real long memory keeps its slope on the left. Skipping folds fast waves onto slow ones, which lifts and "
        "flattens the rest; the test corrects for that."
    )
    return Block(_SKIP_PERIODOGRAM, caption, skip_periodogram_plot(sample, *skip_periodogram(sample, skip), skip))


def read_skips(path: Path, findings: Findings) -> str:
    """Where d goes as N grows, and what that says beside the verdict."""
    label, count = findings.verdict.label, np.isfinite(path.d).sum()
    below, above = (path.d < path.low).sum(), (path.d > path.high).sum()
    if below > count / 2:
        seen = f"d drops below the band at {below} of {count} periods"
        meaning = f": short-run correlation {'adds to' if label in (LONG, UNIT_ROOT) else 'inflates'} it"
    elif above > count / 2:
        seen = f"d rises above the band at {above} of {count} periods"
        cause = "level shifts do that" if label == SHIFTS else "noise on top of a slow signal does that"
        meaning = f": {cause}. The test itself rejects only when d drops"
    else:
        seen = f"d stays in the band at {count - below - above} of {count} periods"
        meaning = {
            LONG: ": that fits a real d",
            UNIT_ROOT: ": that fits a random walk",
            SHIFTS: ", but this test is blind to rare level shifts",
            SHORT: ", but slowly fading short memory often passes this test",
        }.get(label, ", but passing this test proves little")
    if label == SHORT and findings.verdict.reach == 0:
        meaning = ": with next to no memory, there is nothing here to call real or spurious"
    elif aside := set_aside(findings):
        meaning = f", but the test is distorted by {aside}"
    return f"{seen}{meaning}."
