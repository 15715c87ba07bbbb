"""Each of the three questions answered, with the ordinary answer beside ours."""

from lmcore.core.errors import InputError
from lmcore.core.result import rejects
from lmcore.core.wording import counted, format_number, format_position, time_unit
from lmcore.methods.trends.mean import DOUBTFUL
from lmcore.methods.trends.shift import LevelShift
from lmcore.report.conclusion import Conclusion, p_text, sentences
from lmcore.report.findings import confidence_text
from lmcore.report.so_what.amounts import change_text, level_text, slope_unit
from lmcore.report.so_what.consequences import Consequences
from lmcore.sources.ranges import is_log_volatility
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT

MEAN_QUESTION = "How well is the average known?"
TREND_QUESTION = "Is the trend real?"
SHIFT_QUESTION = "Did the level shift?"
OURS, ORDINARY = "Allowing for memory", "Ordinary answer"

MUCH_WIDER = 2  # Not knowing d widens the interval of independent values by up to about this much.
_MOVES = "The level moves, so one average describes no part of the series well."
_MAY_WANDER = "If the series wanders, which is possible here, it has no fixed average and even this is too narrow."
_BELOW_ZERO = "The interval reaches below zero, which the series never does, so it only shows how little is known."
_ORDINARY_ERRS = "The ordinary test calls it real because it takes the values to be independent."
_ORDINARY_MISSES = "The ordinary test misses it, because it counts swings that cancel out as noise."


def widening(found: Consequences) -> float | None:
    """How many times as wide as the ordinary one the mean's interval is."""
    interval, mean = found.mean_interval, found.mean
    return interval and (interval[1] - interval[0]) / (mean.ordinary_upper - mean.ordinary_lower)


def read_mean(found: Consequences) -> Conclusion:
    mean, interval, ratio = found.mean, found.mean_interval, widening(found)
    ordinary_margin = mean.ordinary_upper - mean.estimate
    margin = interval and interval[1] - mean.estimate
    finest = min(ordinary_margin, (margin or 10 * ordinary_margin) / 10)
    ours, ordinary = (level_text(found.series, mean.estimate, each, finest) for each in (margin, ordinary_margin))
    moves = found.has_trend or found.has_shift or found.verdict.label == SHIFTS
    if interval is None or ratio is None:
        text = (
            f"The level {'moves' if moves else 'wanders'} so far that the series may have no average to return to, "
            f"so no interval is given. The figure of {ours} describes only the period observed."
        )
        return Conclusion("There may be no average", text, {OURS: "no interval", ORDINARY: ordinary})
    text = sentences(
        "It is a geometric mean, so it lies below the usual figure." if is_log_volatility(found.series) else "",
        _worth(found, ratio),
        _MOVES if moves else _MAY_WANDER if mean.nonstationary_weight > DOUBTFUL else "",
        _BELOW_ZERO if interval[0] < 0 <= found.given.values.min() and not is_log_volatility(found.series) else "",
    )
    known = "far less well known than it seems" if ratio > MUCH_WIDER else "about as well known as it seems"
    title = f"The average is {'better known than it seems' if ratio < 1 / MUCH_WIDER else known}"
    return Conclusion(title, text, {OURS: ours, ORDINARY: ordinary})


def _worth(found: Consequences, ratio: float) -> str:
    n, worth, interval = found.mean.n, found.mean.effective_n or 1.0, confidence_text(found.level)
    if ratio <= 1:
        return f"Its {n:,} values are worth at least as many independent ones: the {interval} is no wider than usual."
    count = float(f"{worth:.2g}" if worth >= 10 else round(worth))
    cause = {
        LONG: "Long spells above and below it do not cancel out, and d is itself uncertain",
        SHORT: "Neighbouring values are alike, or a little long memory cannot be ruled out",
        ANTIPERSISTENT: "The series is too short to show how fully its swings cancel",
    }.get(found.verdict.label, "Its slow swings do not cancel out")
    independent = "one independent value" if count == 1 else f"{min(count, n):,.0f} independent ones"
    return (
        f"Its {n:,} values are worth about {independent}. "
        f"{cause}, so the {interval} is {format_number(ratio, int(ratio < 10))} times as wide as the ordinary one."
    )


def read_trend(found: Consequences) -> Conclusion:
    line = found.trend
    if isinstance(line, InputError):
        return Conclusion("The trend cannot be tested", str(line))
    unit, steps = slope_unit(line)
    slope, margin, ordinary_margin = (
        steps * each for each in (line.estimate, line.upper - line.estimate, line.ordinary_upper - line.estimate)
    )
    finest = min(ordinary_margin, margin / 10)
    ours, ordinary = (change_text(found.series, slope, each, finest) for each in (margin, ordinary_margin))
    figures = {
        OURS: f"{ours} per {unit}, {p_text(line.pvalue)}",
        ORDINARY: f"{ordinary}, t = {format_number(line.ordinary_statistic, 1)}, {p_text(line.ordinary_pvalue)}",
    }
    rising, ordinary_rejects = slope > 0, rejects(line.ordinary_pvalue, found.level)
    if found.has_trend:
        text = sentences(
            f"The {'rise' if rising else 'fall'} is steeper than the series' own swings are likely to make.",
            "" if ordinary_rejects else _ORDINARY_MISSES,
            "A step can pass for a trend, though, and a shift is found too." if found.has_shift else "",
        )
        title = f"The {'upward' if rising else 'downward'} trend is more than chance"
        return Conclusion(title, text, figures)
    text = sentences(
        "The series' own swings could tilt a line this much by chance.",
        _ORDINARY_ERRS if ordinary_rejects else "The ordinary test finds no trend either.",
        "Any slope within the interval remains possible.",
    )
    return Conclusion("The trend may be chance" if ordinary_rejects else "No trend is found", text, figures)


def read_shift(found: Consequences) -> Conclusion:
    shift = found.shift
    if isinstance(shift, InputError):
        return Conclusion("A shift cannot be tested", str(shift))
    index, ordinary_rejects = found.sample.index, rejects(shift.ordinary_pvalue, found.level)
    when, first, last, ordinary_when = (
        format_position(index, position - 1)
        for position in (shift.position, shift.first_position, shift.last_position, shift.ordinary_position)
    )
    ours = f"{change_text(found.series, shift.size)} near {when}" if found.has_shift else "none found"
    ordinary = f"a shift after {ordinary_when}" if ordinary_rejects else "none found"
    figures = {OURS: f"{ours}, {_bootstrap_p(shift)}", ORDINARY: f"{ordinary}, {p_text(shift.ordinary_pvalue)}"}
    if found.has_shift:
        text = sentences(
            "The step is more sudden than the series' own swings are likely to make. The test dates it no finer "
            f"than to {counted(round(shift.n / shift.settings['blocks']), time_unit(index))}.",
            "The series wanders, so the new level need not last." if shift.d_with_shift > 0.5 else "",
            "" if ordinary_rejects else _ORDINARY_MISSES,
        )
        return Conclusion(
            f"The level {'rose' if shift.size > 0 else 'fell'} in a step between {first} and {last}", text, figures
        )
    text = sentences(
        "The series' own swings could make its largest step by chance.",
        _ORDINARY_ERRS if ordinary_rejects else "The ordinary test finds no shift either.",
        "A modest shift, or one in the first or last 15%, would be missed.",
    )
    return Conclusion("The shift may be chance" if ordinary_rejects else "No shift is found", text, figures)


def _bootstrap_p(shift: LevelShift) -> str:
    is_smallest = round(shift.pvalue * (shift.settings["draws"] + 1)) == 1
    return f"p ≤ {shift.pvalue:.2g}" if is_smallest else p_text(shift.pvalue)
