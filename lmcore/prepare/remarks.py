"""The findings on a series, in words."""

import numpy as np
import pandas as pd

from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.wording import format_share, listed, time_unit, with_article
from lmcore.prepare.adjustment import Found
from lmcore.prepare.timeline import SECONDS_A_DAY, YEAR, Timeline

_SHOWN = 3
_SHORTEST_SEASON = 60  # Days. Over fewer, a year's wave is a slight slope.

RANKED = Note(
    "The verdict and its d use the ranks of the values, so that a few extreme ones cannot sway them.", "ranked", "ranks"
)


def cycle_name(period: float, index: pd.Index | None) -> str:
    """For example "11-year cycle"."""
    length, unit = f"{round(period, 1 if period < 100 else 0):,.10g}", time_unit(index)
    return f"cycle of {length} values" if unit == "value" else f"{length}-{unit} cycle"


def name_of(found: Found, index: pd.Index | None, stride: int = 1) -> str:
    return found.season.name or cycle_name(found.season.period * stride, index)


def on_cycles(found: list[Found], names: tuple[str, ...], index: pd.Index | None) -> list[Note]:
    """One note for the seasons of the calendar, and one for other cycles."""
    notes = []
    for code, is_calendar in (("season", True), ("cycle", False)):
        group = [(each, name) for each, name in zip(found, names, strict=True) if each.is_calendar == is_calendar]
        if not group:
            continue
        phrases = [with_article(name) + _manner(each) for each, name in group[:_SHOWN]]
        if len(group) > _SHOWN:
            phrases.append(f"{len(group) - _SHOWN} more")
        them = "it" if len(group) == 1 else "them"
        step = "standardize_seasons" if any(each.in_spread or each.grows for each, _ in group) else "deseasonalize"
        text = f"The series has {listed(phrases)}. The verdict and its d set {them} aside, but the tests do not."
        notes.append(Note(text, code, step))
    return notes


def on_pattern(names: tuple[str, ...]) -> Note:
    return Note(
        f"The series is {listed([with_article(name) for name in names or ('cycle',)])} without any noise.", "cycle"
    )


def _manner(found: Found) -> str:
    if found.grows:
        return " that grows with the level"
    if found.in_spread:
        return " in its level and its spread" if found.in_level else " in its spread"
    return ""


def short_span(standard: Array, timeline: Timeline) -> Note | None:
    """Under two years cannot tell a year's wave from memory. That matters if one fits, and markets have none."""
    if timeline.clock is None or timeline.open_days < 7 or not _SHORTEST_SEASON <= timeline.days < 2 * 365 - 0.5:
        return None
    every = len(standard) // 5000 + 1
    angles, values = 2 * np.pi / YEAR / SECONDS_A_DAY * timeline.clock[::every], standard[::every]
    design = np.column_stack((np.ones(len(values)), np.cos(angles), np.sin(angles)))
    if (design @ np.linalg.lstsq(design, values)[0]).var() < max(0.04, 10 / len(values)):
        return None
    return Note(
        f"The dates cover only {timeline.days / YEAR * 12:.0f} months. It takes two years to tell a yearly season from "
        "a trend or from long memory, so there is no firm verdict.",
        "short_span",
    )


def on_growth(growth: float, is_positive: bool) -> Note | None:
    if growth == 1:
        return None
    change = f"grows steadily, to {growth:.1f} times" if growth > 1 else f"shrinks steadily, to {growth:.2f} times"
    remedy = " Logarithms may even it out." if is_positive else ""
    return Note(
        f"The spread {change} its size at the start. So a part of the series outweighs the rest, and the interval "
        f"for d is too narrow.{remedy}",
        "growing_spread",
        "log" if is_positive else None,
    )


def on_zeros(share: float, worst: float) -> Note:
    return Note(
        f"{format_share(share)} of the returns are zero, and {format_share(worst)} in one tenth of the series: the "
        "price moves in steps that are coarse for its size. That can imitate a change in volatility. Use weekly or "
        "monthly prices, or prices with more digits.",
        "many_zeros",
    )


def on_uneven_zeros(share: float, most: float, fewest: float) -> Note:
    return Note(
        f"{format_share(share)} of the values are zero, or else all the same: {most:.0%} in one tenth of the series, "
        f"and {fewest:.0%} in another. Returns are like that when a price is carried over days without trade. It can "
        "imitate a moving level or long memory, so there is no firm verdict. Use a longer step, such as weeks.",
        "many_zeros",
    )


def on_overlap(window: int, is_undone: bool) -> Note:
    done = "The verdict and its d describe the single terms" if is_undone else "That cannot be undone exactly here"
    return Note(
        f"Each value is a sum, an average or a change over the last {window:,} steps, so neighbours overlap. {done}. "
        "The tests take the overlap for memory, so analyse the values from which these were made.",
        "overlap",
    )


def on_filter(period: float, missing: str) -> Note:
    return Note(
        f"The series was filtered or smoothed: waves {missing} than about {float(f'{period:.2g}'):,g} values are all "
        "but missing. A filter can add or remove memory, so there is no firm verdict. Use the unfiltered recording.",
        "filtered",
    )
