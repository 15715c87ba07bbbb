"""From the loaded series to the one that is analysed, and which choices follow the visitor to the next series."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.core.provenance import is_declared_price
from lmcore.core.recent import Recent
from lmcore.processes import Recipe
from lmcore.report.naming import default_name, price_step
from lmcore.sources import ranges
from lmcore.sources.choice import Source
from lmcore.sources.dates import between, date_span
from lmcore.steps import join_steps, parse_steps, transform
from lmcore.ui.shared import controls, source, state, upload
from lmcore.ui.shared.budgeted import BudgetedAnalyzer, room_to_analyse
from lmcore.ui.shared.waiting import stop_if_unwanted

LONGEST_NAME = 60  # Characters that fit the heading.


def _date(text: str) -> str:
    if text:
        date_span(text)
    return text


START = state.Parameter("start", "", _date)
END = state.Parameter("end", "", _date)
TRANSFORM: state.Parameter[Any] = state.Parameter("transform", None, join_steps)
NAME = state.Parameter("name", "", lambda text: text[:LONGEST_NAME])
_PER_SERIES: tuple[state.Parameter[Any], ...] = (TRANSFORM, START, END, controls.M, controls.Q)

# A class on one link shares the work on the examples. Everything else stays in its own session.
_SHARED = Recent(24)
_PER_SESSION = 3  # The series itself, its returns and its volatility.


@dataclass(frozen=True)
class Selection:
    source: Source
    start: str
    end: str
    transform: str
    name: str
    analyzers: Recent = field(default=_SHARED, compare=False)

    @property
    def is_price(self) -> bool:
        """Whether the source says that these are prices, or the visitor treats them so."""
        return is_declared_price(self.source.series) or price_step(parse_steps(self.transform)) is not None

    def levels(self) -> pd.Series:
        """The series within the dates, before any step."""
        return between(self.source.series, self.start, self.end)

    def analyzer(self, steps: str | None = None) -> Analyzer:
        """The cached analyzer of this series, or of other steps on it."""
        chosen = steps or self.transform

        def start() -> Analyzer:
            data = self.source.data_for(chosen, self.start, self.end)
            with room_to_analyse(len(data)):
                series = transform(data, chosen).rename(default_name(self.source))
                stop_if_unwanted()
                return BudgetedAnalyzer(series)

        return self.analyzers.get((self.source, self.start, self.end, chosen), start, stop_if_unwanted)


@dataclass
class _Memory:
    shown: Source | None = None
    is_preselected: bool = False
    """Whether the steps are our choice, which gives way to the next series' own."""
    is_handed_over: bool = False
    """Whether another page has just set the series with its steps and dates."""
    choices: dict[str, list[Any]] = field(default_factory=dict)
    """What was chosen on each shelf that the visitor has left."""
    names: dict[str, str] = field(default_factory=dict)


def _memory() -> _Memory:
    return st.session_state.setdefault("selection", _Memory())


def set_steps(steps: str) -> None:
    """Take the visitor's own choice of steps."""
    TRANSFORM.set(steps)
    _memory().is_preselected = False


def add_step(step: str) -> None:
    set_steps(join_steps(TRANSFORM.get(), step))


def set_dates(start: str = "", end: str = "") -> None:
    START.set(start)
    END.set(end)


def preselect(chosen: Source) -> None:
    steps, start = chosen.preselection
    TRANSFORM.set(steps)
    START.set(START.get() or start)
    _memory().is_preselected = True


def open_in_overview(
    kind: str, name: str | Recipe, transform: str | None = None, start: str = "", end: str = ""
) -> None:
    """Make an example, a ticker, a column of the upload or a recipe the shared series, and go to the Overview."""
    source.KIND.set(kind)
    if kind == "file":
        upload.choose_column(source.UPLOAD_KEY, str(name))
    else:
        named: dict[str, Any] = {"example": source.EXAMPLE, "ticker": source.TICKER, "sim": source.SIMULATION}
        named[kind].set(name)
    _memory().is_handed_over = True
    for parameter in (controls.M, controls.Q, NAME):
        parameter.reset()
    TRANSFORM.set(transform)
    set_dates(start, end)
    st.switch_page("app.py")


def choose_series() -> Selection | None:
    """Draw the choice of source. None while a link waits for its upload or its ticker."""
    memory, is_old_link = _memory(), source.is_named_by_link()
    previous, chosen = memory.shown, source.choose_source(memory.shown)
    if chosen is None:
        for parameter in (*_PER_SERIES, NAME):
            parameter.get()
        return None
    if previous is None or memory.is_handed_over or state.came_back():
        memory.is_preselected = state.came_back() and TRANSFORM.get() == chosen.transform
        if TRANSFORM.get() is None and is_old_link and not memory.is_handed_over:
            TRANSFORM.set(chosen.link_transform)
    elif previous is not chosen:
        _carry_over(memory, previous, chosen)
    if previous is not chosen:
        st.session_state.pop("analyzers", None)
    if TRANSFORM.get() is None:
        preselect(chosen)
    memory.shown, memory.is_handed_over = chosen, False
    start, end = START.get().strip(), END.get().strip()
    if (start or end) and not isinstance(chosen.series.index, pd.DatetimeIndex):
        state.notice("This series has no dates, so all of it is analysed. The date range is kept for the next one.")
        start = end = ""
    analyzers = _SHARED if chosen.kind == "example" else st.session_state.setdefault("analyzers", Recent(_PER_SESSION))
    return Selection(chosen, start, end, TRANSFORM.get(), NAME.get().strip() or default_name(chosen), analyzers)


def _carry_over(memory: _Memory, previous: Source, chosen: Source) -> None:
    """Another column, file or ticker takes over what the visitor chose. Any other series has choices of its own."""
    memory.names[previous.code] = NAME.get()
    NAME.set(memory.names.get(chosen.code, ""))
    if memory.is_preselected:
        TRANSFORM.set(None)
        if START.get() == previous.preselection[1]:
            START.reset()
    if _shelf(previous) != _shelf(chosen):
        memory.choices[_shelf(previous)] = [parameter.get() for parameter in _PER_SERIES]
        defaults = [parameter.default for parameter in _PER_SERIES]
        for parameter, value in zip(_PER_SERIES, memory.choices.get(_shelf(chosen), defaults), strict=True):
            parameter.set(value)
        memory.is_preselected = False
    elif kept := [f"{each.name} = {each.get():,}" for each in (controls.M, controls.Q) if each.get() is not None]:
        st.toast(f"Kept from the last series: {' and '.join(kept)}. Auto, in the sidebar, resets a setting.")
    steps = parse_steps(TRANSFORM.get() or "none")
    if ranges.STEP in steps and chosen.transform != ranges.STEP:
        state.notice("This series has no usable highs and lows, so range volatility gives way to its usual steps.")
        TRANSFORM.set(join_steps(*(chosen.transform if step == ranges.STEP else step for step in steps)))


def _shelf(chosen: Source) -> str:
    """Series on one shelf share their steps, dates and settings."""
    return chosen.kind if chosen.kind in ("file", "ticker") else chosen.code
