"""From the loaded series to the one that is analysed: the date range and the transform."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.core.recent import Recent
from lmcore.core.wording import format_position
from lmcore.sources.dates import between, date_span
from lmcore.steps import TRANSFORMS, transform
from lmcore.ui.shared import source, state, upload
from lmcore.ui.shared.source import Source, choose_source


def _date(text: str) -> str:
    date_span(text)
    return text


START = state.Parameter("start", "", _date)
END = state.Parameter("end", "", _date)
TRANSFORM = state.choice("transform", TRANSFORMS, None)

# A class on one link shares the work on the examples. Everything else stays in its own session.
_SHARED = Recent(24)
_PER_SESSION = 3  # The series itself, its returns and its volatility.


@dataclass(frozen=True)
class Selection:
    source: Source
    start: str
    end: str
    transform: str

    def levels(self) -> pd.Series:
        """The series within the dates, before any transform."""
        return between(self.source.series, self.start, self.end)

    def analyzer(self, name: str | None = None) -> Analyzer:
        """The cached analyzer of this series, or of another transform of it."""
        name = name or self.transform
        own = st.session_state.setdefault("analyzers", Recent(_PER_SESSION))
        cache = _SHARED if self.source.kind == "example" else own
        return cache.get((self.source, self.start, self.end, name), lambda: Analyzer(transform(self.levels(), name)))


def open_in_overview(kind: str, name: str, transform: str | None = None, start: str = "", end: str = "") -> None:
    """Make an example, a ticker or a column of the upload the shared series, and go to the Overview."""
    source.KIND.set(kind)
    if kind == "file":
        upload.choose_column(source.UPLOAD_KEY, name)
    else:
        {"example": source.EXAMPLE, "ticker": source.TICKER}[kind].set(name)
    st.session_state.pop("source", None)
    TRANSFORM.set(transform)
    START.set(start)
    END.set(end)
    st.switch_page("app.py")


def choose_series() -> Selection:
    """Draw the source and the transform. A new series starts with all its dates and its own transform."""
    source, previous = choose_source(), st.session_state.get("source")
    st.session_state["source"] = source
    if previous is not None and previous is not source:
        st.session_state.pop("analyzers", None)
        START.set("")
        END.set("")
        TRANSFORM.set(source.transform)
    if TRANSFORM.get() is None:
        TRANSFORM.set(source.transform)
    st.selectbox(
        "Analyse",
        list(TRANSFORMS),
        format_func=lambda name: TRANSFORMS[name].capitalize(),
        help="Prices wander, so analyse their returns (changes in the logarithm) or, for volatility, the size of "
        "those returns. Most other series are analysed as they are.",
        **TRANSFORM.widget(),
    )
    return Selection(source, START.get().strip(), END.get().strip(), TRANSFORM.get())


def choose_dates(selection: Selection) -> None:
    index = selection.source.series.index
    if isinstance(index, pd.DatetimeIndex) or selection.start or selection.end:
        hint = "A year, a month or a day: 2008, 2008-09 or 2008-09-15. Leave it empty for all."
        left, right = st.columns(2)
        left.text_input("From", placeholder=format_position(index, 0)[:10], help=hint, **START.widget())
        right.text_input("To", placeholder=format_position(index, -1)[:10], help=hint, **END.widget())
