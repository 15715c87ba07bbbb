"""The sidebar's choice of series: an example, a ticker, a file or a simulation."""

from dataclasses import dataclass
from functools import cache, partial

import pandas as pd
import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.provenance import is_price
from lmcore.core.recent import Recent
from lmcore.processes import Recipe
from lmcore.sources.examples import EXAMPLES, example
from lmcore.sources.yahoo import INDICES, INTERVALS, fetch
from lmcore.ui.shared import state, upload
from lmcore.ui.shared.text import show_error

UPLOAD_KEY = "upload"
_KINDS = {"example": "Example", "ticker": "Ticker", "file": "File", "sim": "Lab"}

KIND = state.choice("source", _KINDS, None, linked=False)
EXAMPLE = state.choice("example", EXAMPLES, "sp500", linked=False)
TICKER = state.Parameter("ticker", "", str, linked=False)
INTERVAL = state.choice("interval", INTERVALS, "daily", linked=False)
SIMULATION: state.Parameter[Recipe | None] = state.Parameter("sim", None, Recipe.parse, linked=False)
_LINK_NAMES = tuple(parameter.name for parameter in (KIND, EXAMPLE, TICKER, INTERVAL, SIMULATION))


@dataclass(frozen=True, eq=False)
class Source:
    """A series as loaded, with the link parameters and the Python call that load it again."""

    kind: str
    series: pd.Series
    link: dict[str, str]
    code: str
    transform: str = "none"
    """The transform to preselect."""
    true_d: float | None = None


def use_simulation(recipe: Recipe) -> None:
    """Make a simulated series the one that every page analyses."""
    SIMULATION.set(recipe)
    KIND.set("sim")


@cache
def example_source(name: str) -> Source:
    return Source("example", example(name), {"example": name}, f"lmcore.example({name!r})", EXAMPLES[name].transform)


def choose_source() -> Source:
    """Draw the controls. Until a new series has loaded, the one before it stays."""
    if KIND.get() is None:
        KIND.set("sim" if SIMULATION.get() else "ticker" if TICKER.get() else "example")
    elif KIND.get() == "file" and "source" not in st.session_state:
        state.notice("This link was made from an uploaded file, and uploads never go into a link. Upload it again.")
    kinds = [kind for kind in _KINDS if kind != "sim" or SIMULATION.get()]
    if KIND.get() not in kinds:
        KIND.set("example")
    kind = st.segmented_control(
        "Series",
        kinds,
        format_func=_KINDS.__getitem__,
        required=True,
        width="stretch",
        wrap=False,
        help="A bundled example, prices from Yahoo Finance, or your own file or pasted numbers.",
        **KIND.widget(),
    )
    pick = {"example": _example, "ticker": _ticker, "file": _file, "sim": _simulation}[kind]
    source = pick() or st.session_state.get("source") or example_source(EXAMPLE.get())
    for parameter in (EXAMPLE, TICKER, INTERVAL, SIMULATION):
        parameter.get()  # Read now, because the link is about to lose those that do not apply.
    state.publish({name: source.link.get(name) for name in _LINK_NAMES})
    return source


def _example() -> Source:
    name = st.selectbox(
        "Example",
        list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key].title,
        label_visibility="collapsed",
        **EXAMPLE.widget(),
    )
    return example_source(name)


def _ticker() -> Source | None:
    st.session_state["index_choice"] = TICKER.get() if TICKER.get() in INDICES else None
    st.selectbox(
        "Stock index",
        list(INDICES),
        index=None,
        format_func=INDICES.__getitem__,
        placeholder="Choose an index",
        label_visibility="collapsed",
        key="index_choice",
        on_change=lambda: TICKER.set(st.session_state["index_choice"] or ""),
    )
    left, right = st.columns(2)
    typed = left.text_input("Or any ticker", placeholder="AAPL", help="As Yahoo Finance spells it.", **TICKER.widget())
    interval = right.selectbox("Interval", list(INTERVALS), help="The time between two prices.", **INTERVAL.widget())
    try:
        return fetched("first", typed, interval) if typed.strip() else None
    except InputError as error:
        state.notice(InputError(f"{error} The page still shows the series named below."))
        return None


def fetched(key: str, typed: str, interval: str) -> Source:
    """A ticker's prices, kept under `key`. A failure draws a button to try again, and raises.

    The failure is kept too, or else every move of a slider would wait for the network again.
    """
    request, slot = (typed.strip().upper(), interval), f"fetched_{key}"
    outcome = st.session_state.setdefault(slot, Recent(1)).get(request, partial(_fetch, *request))
    if isinstance(outcome, str):
        st.button(
            "Try again", f"retry_{key}", icon=":material/refresh:", on_click=lambda: st.session_state.pop(slot, None)
        )
        raise InputError(outcome)
    return outcome


def _fetch(ticker: str, interval: str) -> Source | str:
    try:
        with st.spinner("Asking Yahoo Finance"):
            series = fetch(ticker, interval=interval)
    except InputError as error:
        return str(error)
    link = {"ticker": ticker} | ({} if interval == "daily" else {"interval": interval})
    return Source("ticker", series, link, f"lmcore.fetch({ticker!r}, interval={interval!r})", "abs_returns")


def _file() -> Source | None:
    series = upload.file_picker(UPLOAD_KEY)
    if series is None:
        return None
    current = st.session_state.get("source")
    if current and current.series is series:
        return current
    code = upload.reading_code(UPLOAD_KEY)
    return Source("file", series, {"source": "file"}, code, "returns" if is_price(series) else "none")


def _simulation() -> Source | None:
    recipe, current = SIMULATION.get(), st.session_state.get("source")
    assert recipe is not None
    st.page_link("pages/Lab.py", label="Change it in the Lab", icon=":material/science:")
    link = {"sim": str(recipe)}
    if current and current.link == link:
        return current
    try:
        return Source("sim", recipe.series(), link, recipe.code(), true_d=recipe.true_d)
    except InputError as error:
        show_error(error)
        return None
