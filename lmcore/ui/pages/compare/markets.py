"""The sidebar of a screen: a ready list, examples, tickers or a file, and what to analyse of them."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import streamlit as st

from lmcore.core.errors import InputError, one_of
from lmcore.core.recent import Recent
from lmcore.report.conclusion import attempt
from lmcore.screening import RULES, wants_bars
from lmcore.sources.choice import Opener, Source, from_example, from_tickers, one_for_each_market
from lmcore.sources.examples import EXAMPLES
from lmcore.sources.markets import LISTS, name_of_ticker, tickers_for
from lmcore.steps import TRANSFORMS
from lmcore.ui.shared import source, state, upload

# What one visitor may ask of a shared server.
MAX_TICKERS = 20
MAX_PERIODS = 12

_SHELVES = {"example": "Examples", **{key: entry.title for key, entry in LISTS.items()}}
_SHELVES |= {"ticker": "My own markets", "file": "Every column of a file"}
_TRANSFORMS = {"volatility": "prices: volatility", "auto": "prices: returns and absolute returns"} | TRANSFORMS


def _examples(text: str) -> str:
    for name in filter(None, text.split(",")):
        one_of("The example", name, EXAMPLES)
    return ",".join(dict.fromkeys(text.split(",")))


KIND = state.choice("screen", _SHELVES, "example")
NAMES = state.Parameter("examples", "sp500,nasdaq,vix,nile_minima,nile_flow", _examples)
TICKERS = state.Parameter("tickers", "", str)
PERIODS = state.Parameter("periods", "", str)
TRANSFORM = state.choice("screen_transform", RULES | TRANSFORMS, "auto")


@dataclass(frozen=True)
class Members:
    """The series of a screen, by name.

    Attributes:
        kind: Of their sources: "example", "ticker" or "file".
        title: What they are called together.
        series: Each one, or the way to open it.
        handles: What the Overview knows each by: an example's id, a ticker or a column.
        key: Equal for equal series.
    """

    kind: str
    title: str
    series: Mapping[str, Source | Opener]
    handles: Mapping[str, str]
    key: Hashable


def preselect() -> None:
    """For a visitor who comes by a click. A link that names no transform keeps the one that it always had."""
    if not TRANSFORM.in_link:
        TRANSFORM.set("volatility")


def choose_members() -> Members:
    kind = st.radio(
        "Series", list(_SHELVES), format_func=_SHELVES.__getitem__, label_visibility="collapsed", **KIND.widget()
    )
    if kind in LISTS:
        members = _from_yahoo(LISTS[kind].title, [market.ticker for market in LISTS[kind].markets])
    else:
        members = {"example": _choose_examples, "ticker": _choose_tickers, "file": _choose_file}[kind]()
    st.selectbox(
        "Analyse",
        list(_TRANSFORMS),
        format_func=lambda name: _TRANSFORMS[name][0].upper() + _TRANSFORMS[name][1:],
        help="The first two leave other series as they are. Volatility comes from each day's high and low where "
        "they are usable, and else from absolute returns.",
        **TRANSFORM.widget(then=lambda: TRANSFORM.set(TRANSFORM.get(), pin=True)),
    )
    st.text_input(
        "By period",
        placeholder="2000:2003, 2004:2007, 2008:",
        help=f"Up to {MAX_PERIODS} periods, each from:to in years, months (2008-09) or days. Leave it empty for all.",
        **PERIODS.widget(),
    )
    return members


def _choose_examples() -> Members:
    names = st.multiselect(
        "Examples",
        list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key].title,
        label_visibility="collapsed",
        **state.bound("screened_examples", NAMES.get().replace(",", " ").split(), lambda new: NAMES.set(",".join(new))),
    )
    handles = {EXAMPLES[name].title: name for name in names}
    series = {title: from_example(name) for title, name in handles.items()}
    return Members("example", "Examples", series, handles, tuple(names))


def _choose_tickers() -> Members:
    tickers = list(dict.fromkeys(TICKERS.get().upper().replace(",", " ").split()))
    st.text_input(
        "Names or tickers",
        placeholder="DAX, Hang Seng, gold, AAPL",
        help=f"Up to {MAX_TICKERS}, with commas between: known markets by name, others as Yahoo spells them.",
        **TICKERS.widget(then=lambda: TICKERS.set(", ".join(tickers_for(TICKERS.get())))),
    )
    source.market_menu(
        "Add a well-known market",
        **state.bound("added_market", None, lambda new: TICKERS.set(", ".join(filter(None, [*tickers, new])))),
    )
    return _from_yahoo("My own markets", tickers)


def _from_yahoo(title: str, tickers: list[str]) -> Members:
    handles = {name_of_ticker(ticker)[:40]: ticker for ticker in tickers}
    return Members("ticker", title, dict(from_tickers(list(handles.items()))), handles, tuple(tickers))


def _choose_file() -> Members:
    upload.file_picker(source.UPLOAD_KEY)
    columns, as_bars = upload.picked_sources(source.UPLOAD_KEY), wants_bars(TRANSFORM.get())
    # The columns are kept beside what was read from them, so that no other file can take over their id.
    return st.session_state.setdefault("screened_file", Recent(1)).get(
        (id(columns), as_bars), lambda: (_read(one_for_each_market(columns) if as_bars else columns), columns)
    )[0]


def _read(columns: Mapping[str, Opener]) -> Members:
    """A column that cannot be read stays an opener, and fails again in its own row."""
    found = {name: attempt(opener) for name, opener in columns.items()}
    series = {name: columns[name] if isinstance(one, InputError) else one for name, one in found.items()}
    return Members("file", "The file's columns", series, {name: name for name in columns}, object())
