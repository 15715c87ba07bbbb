"""The controls that say what is analysed: the name, the dates and the steps."""

import numpy as np
import pandas as pd
import streamlit as st

from lmcore.core.wording import format_position
from lmcore.report.naming import price_step
from lmcore.sources import ranges
from lmcore.steps import TRANSFORMS, join_steps, parse_steps
from lmcore.ui.shared import selection, state
from lmcore.ui.shared.selection import END, LONGEST_NAME, NAME, START, Selection

_YEARS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)  # Round spans, from daily prices to tree rings.
_FEWEST_VALUES = 100  # A range with fewer is not offered, since it could hardly get a verdict.
_ALL = "All"
_PRICE_VIEWS = {
    ranges.STEP: "Range volatility",
    "abs_returns": "Absolute returns",
    "returns": "Returns",
    "none": "Prices",
}


def choose_range(chosen: Selection) -> None:
    """The last few years, in one click."""
    starts = recent_starts(chosen.source.series.index)
    if not starts:
        return
    starts[_ALL] = chosen.source.preselection[1] if ranges.STEP in parse_steps(chosen.transform) else ""
    present = next((label for label, start in starts.items() if (start, "") == (chosen.start, chosen.end)), None)
    st.segmented_control(
        "Date range",
        list(starts),
        label_visibility="collapsed",
        wrap=False,
        **state.bound("date_range", present, lambda label: selection.set_dates(starts[label or _ALL])),
    )


def recent_starts(index: pd.Index) -> dict[str, str]:
    """For example {"5y": "2014-01-01"}: the three longest round spans that are clearly shorter than the series."""
    if not isinstance(index, pd.DatetimeIndex):
        return {}
    ends = index[[0, -1]].tz_localize(None).to_numpy()
    month, day = ends[1].astype("datetime64[M]"), index[-1].day
    starts = {}
    for years in _YEARS:
        start = (month - 12 * years).astype("datetime64[D]") + day
        is_enough = len(index) > _FEWEST_VALUES and start <= index[-_FEWEST_VALUES].tz_localize(None).to_datetime64()
        if is_enough and start > ends[0] + np.timedelta64(30, "D"):
            starts[f"{years}y"] = str(start)
    return dict(list(starts.items())[-3:])


def choose_steps(chosen: Selection) -> None:
    """For prices, a switch between their views. Then each further step, which a click removes, and a menu of more."""
    steps = list(parse_steps(chosen.transform))
    view = price_step(steps) if chosen.is_price else None
    if chosen.is_price:
        _choose_price_view(chosen, steps, view)
    elif not steps:
        st.markdown(":small[Values as they are]", width="content")
    for place, step in enumerate(steps):
        if step != view or view not in _PRICE_VIEWS:
            st.button(
                f":small[{_capitalised(TRANSFORMS[step])}]",
                f"step_{place}",
                "Remove this step.",
                selection.set_steps,
                (join_steps(*steps[:place], *steps[place + 1 :]),),
                icon=":material/close:",
                icon_position="right",
            )
    st.menu_button(
        ":small[Add a step]",
        [step for step in TRANSFORMS if step not in ("none", ranges.STEP)],
        format_func=lambda step: _capitalised(TRANSFORMS[step]),
        key="add_step",
        on_click=lambda: selection.add_step(st.session_state["add_step"]),
        type="tertiary",
    )


def _choose_price_view(chosen: Selection, steps: list[str], view: str | None) -> None:
    def changed(new: str | None) -> None:
        if new is None:
            return
        rest = [step for step in steps if step != view]
        place = steps.index(view) if view and new != ranges.STEP else 0
        selection.set_steps(join_steps(*rest[:place], new, *rest[place:]))
        if new == ranges.STEP and not chosen.start:
            START.set(chosen.source.preselection[1])

    offered = [step for step in _PRICE_VIEWS if step != ranges.STEP or ranges.STEP in (chosen.source.transform, view)]
    present = view or "none"
    st.segmented_control(
        "Analyse",
        offered,
        format_func=_PRICE_VIEWS.__getitem__,
        label_visibility="collapsed",
        wrap=True,
        **state.bound("price_view", present if present in offered else None, changed),
    )


def choose_name_and_dates(chosen: Selection) -> None:
    index = chosen.source.series.index
    if isinstance(index, pd.DatetimeIndex) or START.get() or END.get():
        hint = "A year, a month or a day: 2008, 2008-09 or 2008-09-15. Leave it empty for all."
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            st.text_input("From", placeholder=format_position(index, 0)[:10], help=hint, **START.widget(insist=False))
            st.text_input("To", placeholder=format_position(index, -1)[:10], **END.widget(insist=False))
    st.text_input("Name of the series", max_chars=LONGEST_NAME, placeholder=chosen.name, **NAME.widget(insist=False))


def offer_ways_out(chosen: Selection) -> None:
    """Buttons that undo the choices which may have left nothing to analyse."""
    with st.container(horizontal=True):
        if chosen.start or chosen.end:
            st.button("Use all dates", on_click=selection.set_dates)
        if chosen.transform != chosen.source.transform:
            st.button("Use the usual steps", on_click=selection.preselect, args=(chosen.source,))


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]
