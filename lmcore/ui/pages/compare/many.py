"""The Compare page's screen of many series."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from lmcore.core.errors import InputError, one_of
from lmcore.core.recent import Recent
from lmcore.core.wording import format_pvalue
from lmcore.figures.compare import interval_plot
from lmcore.report.screen import readable, remarks, row_names
from lmcore.report.tables import to_csv
from lmcore.screening import MOMENTS, RULES, Entry, parse_periods, screen
from lmcore.sources.examples import EXAMPLES
from lmcore.sources.yahoo import fetch
from lmcore.steps import TRANSFORMS
from lmcore.ui.shared import source, state, upload
from lmcore.ui.shared.shell import chart
from lmcore.ui.shared.text import show_error, show_notes
from lmcore.ui.shared.view import progress_bar

# What one visitor may ask of a shared server.
MAX_TICKERS = 20
MAX_PERIODS = 12
MAX_SERIES_PERIODS = 200
MAX_VALUES = 5_000_000

SCREEN_TRANSFORMS = RULES | TRANSFORMS
_KINDS = {"example": "Examples", "ticker": "Tickers", "file": "File"}
_SHARED = Recent(16)  # Screens of the examples, which a class on one link shares.
_FU_COLUMNS = {
    **{name: name.replace("_", " ").capitalize() for name in MOMENTS},
    "sd": "Standard deviation",
    "F": "F",
    "f": "f",
    "slmemory": "SLmemory",
    "slmemory_pvalue": "Its p-value",
}


def _examples(text: str) -> str:
    for name in filter(None, text.split(",")):
        one_of("The example", name, EXAMPLES)
    return ",".join(dict.fromkeys(text.split(",")))


KIND = state.choice("screen", _KINDS, "example")
NAMES = state.Parameter("examples", "sp500,nasdaq,vix,nile_minima,nile_flow", _examples)
TICKERS = state.Parameter("tickers", "", str)
PERIODS = state.Parameter("periods", "", str)
TRANSFORM = state.choice("screen_transform", SCREEN_TRANSFORMS, "auto")


@dataclass(frozen=True)
class Request:
    kind: str
    series: Mapping[str, Entry]
    transform: str
    periods: str


def choose_request() -> Request:
    kind = st.segmented_control(
        "Series",
        list(_KINDS),
        format_func=_KINDS.__getitem__,
        required=True,
        width="stretch",
        help="Bundled examples, prices from Yahoo Finance, or every column of your own file.",
        **KIND.widget(),
    )
    series = {"example": _choose_examples, "ticker": _choose_tickers, "file": _choose_file}[kind]()
    transform = st.selectbox(
        "Analyse",
        list(SCREEN_TRANSFORMS),
        format_func=lambda name: (
            "Prices: returns and volatility" if name == "auto" else SCREEN_TRANSFORMS[name].capitalize()
        ),
        help="The first choice gives prices two rows, returns and absolute returns, and leaves others as they are.",
        **TRANSFORM.widget(),
    )
    periods = st.text_input(
        "By period",
        placeholder="2000:2003, 2004:2007, 2008:",
        help=f"Up to {MAX_PERIODS} periods, each from:to in years, months (2008-09) or days. Leave it empty for all.",
        **PERIODS.widget(),
    )
    return Request(kind, series, transform, periods)


def _choose_examples() -> Mapping[str, Entry]:
    st.session_state["screened_examples"] = list(filter(None, NAMES.get().split(",")))
    names = st.multiselect(
        "Examples",
        list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key].title,
        help="Each gets its own rows.",
        key="screened_examples",
        on_change=lambda: NAMES.set(",".join(st.session_state["screened_examples"])),
    )
    return {EXAMPLES[name].title: source.example_source(name).series for name in names}


def _choose_tickers() -> Mapping[str, Entry]:
    typed = st.text_input(
        "Tickers",
        placeholder="^GSPC, ^FTSE, 000001.SS",
        help=f"Up to {MAX_TICKERS}, as Yahoo Finance spells them, with commas or spaces between.",
        **TICKERS.widget(),
    )
    return {ticker[:40]: partial(fetch, ticker) for ticker in typed.upper().replace(",", " ").split()}


def _choose_file() -> Mapping[str, Entry]:
    upload.file_picker(source.UPLOAD_KEY)
    return upload.picked_columns(source.UPLOAD_KEY)


def run(request: Request) -> pd.DataFrame:
    periods = parse_periods(request.periods)
    _check_size(request, len(periods))

    def compute() -> tuple[pd.DataFrame, Request]:
        with progress_bar("Screening the series") as progress:
            # The request is kept beside its table, so that no other series can take over the ids in its key.
            return screen(request.series, request.transform, periods or None, progress=progress), request

    names = [(name, id(series) if request.kind == "file" else None) for name, series in request.series.items()]
    key: Hashable = (request.kind, tuple(names), request.transform, tuple(periods))
    cache = _SHARED if request.kind == "example" else st.session_state.setdefault("screens", Recent(2))
    return cache.get(key, compute)[0]


def _check_size(request: Request, periods: int) -> None:
    count = len(request.series)
    values = sum(len(series) for series in request.series.values() if isinstance(series, pd.Series))
    for asked, most, what in (
        (count if request.kind == "ticker" else 0, MAX_TICKERS, "tickers"),
        (periods, MAX_PERIODS, "periods"),
        (count * max(periods, 1), MAX_SERIES_PERIODS, "series, each counted once for each period"),
        (values * max(periods, 1), MAX_VALUES, "values, each counted once for each period"),
    ):
        if asked > most:
            raise InputError(
                f"The dashboard screens at most {most:,} {what}, and this asks for {asked:,}. "
                "Ask for fewer, or use the command lmcore screen, which has no limit."
            )


def download_button(table: pd.DataFrame) -> None:
    st.download_button(
        "Download CSV",
        to_csv(table),
        "lmcore-screen.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
        type="primary",
        help="Every row, with more columns than the page shows.",
    )


def show_screen(request: Request, table: pd.DataFrame) -> None:
    done = table[table["error"] == ""]
    if request.kind == "file":
        upload.show_reading(source.UPLOAD_KEY)
    errors = remarks(table, "error")
    for message in errors[:3]:
        show_error(message)
    if errors[3:]:
        with st.expander(f"More rows that were not analysed ({len(errors) - 3})"):
            show_notes(errors[3:])
    if errors and request.kind == "ticker":
        st.button("Try again", icon=":material/refresh:", on_click=lambda: st.session_state.pop("screens", None))
    if done.empty:
        return
    chart(interval_plot(done, row_names(done)), "Each series' d with its 95% interval")
    st.dataframe(readable(table), hide_index=True, height="content" if len(table) < 25 else 700, row_height=28)
    st.caption(
        "d is the exact local Whittle estimate at the automatic m. An interval that leaves out 0 does not make the "
        "memory real: read the verdict. Among many rows, expect a few verdicts to be wrong by chance."
    )
    if notes := remarks(table, "notes"):
        with st.expander(f"Notes on the rows ({len(notes)})"):
            show_notes(notes)
    with st.expander("Moments and Fu's variance-scale statistics"):
        numbers = (
            done[list(_FU_COLUMNS)].rename(columns=_FU_COLUMNS).map("{:.4g}".format, na_action="ignore").fillna("")
        )
        numbers["Its p-value"] = done["slmemory_pvalue"].map(format_pvalue, na_action="ignore").fillna("")
        numbers.insert(0, "Series", row_names(done))
        st.dataframe(numbers, hide_index=True, row_height=28)
        st.caption("The columns of Tables 4 and 5 in Fu (2012). F estimates H, and the p-value is two-sided.")
