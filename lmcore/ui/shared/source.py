"""The sidebar's choice of series: an example, a ticker, a file or a simulation."""

from functools import partial
from typing import Any

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.recent import Recent
from lmcore.processes import Recipe
from lmcore.report.naming import default_name
from lmcore.sources.choice import Source, from_example, from_simulation, from_ticker
from lmcore.sources.examples import EXAMPLES
from lmcore.sources.markets import MARKETS, ticker_for
from lmcore.sources.yahoo import INTERVALS
from lmcore.ui.shared import state, upload
from lmcore.ui.shared.text import inert

UPLOAD_KEY = "upload"
_KINDS = {"example": "Example", "ticker": "Ticker", "file": "File", "sim": "Lab"}

KIND = state.choice("source", _KINDS, None, linked=False)
EXAMPLE = state.choice("example", EXAMPLES, "sp500", linked=False)
TICKER = state.Parameter("ticker", "", str, linked=False)
INTERVAL = state.choice("interval", INTERVALS, "daily", linked=False)
SIMULATION: state.Parameter[Recipe | None] = state.Parameter("sim", None, Recipe.parse, linked=False)
_ALL = (KIND, EXAMPLE, TICKER, INTERVAL, SIMULATION)


def use_simulation(recipe: Recipe) -> None:
    """Make a simulated series the one that every page analyses."""
    SIMULATION.set(recipe)
    KIND.set("sim")


def is_named_by_link() -> bool:
    return any(parameter.in_link for parameter in _ALL)


def choose_source(shown: Source | None) -> Source | None:
    """Draw the controls. Until a new series has loaded, the one `shown` stays.

    None if there is none yet, because the visitor's link asks for an upload or for a ticker that failed.
    """
    for parameter in _ALL:
        parameter.get()  # Read now, because the link is about to lose those that do not apply.
    if KIND.get() is None:
        KIND.set("sim" if SIMULATION.get() else "ticker" if TICKER.get() else "example")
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
        label_visibility="collapsed",
        **KIND.widget(),
    )
    source = {"example": _example, "ticker": _ticker, "file": _file, "sim": _simulation}[kind](shown) or shown
    if kind == "ticker" and TICKER.get().strip():
        _publish(kind, {"ticker": TICKER.get().strip().upper(), "interval": INTERVAL.get()})
    elif source:
        _publish(source.kind, source.link)
    return source


def _publish(kind: str, link: dict[str, str]) -> None:
    """What goes without saying is named only where the link named it."""
    texts: dict[str, str | None] = {parameter.name: link.get(parameter.name) for parameter in _ALL}
    if KIND.in_link and kind == st.query_params.get(KIND.name):
        texts[KIND.name] = kind
    if texts[INTERVAL.name] == INTERVAL.default != st.query_params.get(INTERVAL.name):
        texts[INTERVAL.name] = None
    state.publish(texts)


def _example(shown: Source | None) -> Source:
    name = st.selectbox(
        "Example",
        list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key].title,
        label_visibility="collapsed",
        **EXAMPLE.widget(),
    )
    return from_example(name)


def _ticker(shown: Source | None) -> Source | None:
    ticker = TICKER.get().strip()
    st.text_input(
        "Name or ticker",
        placeholder="Name or ticker: DAX, gold, AAPL",
        icon=":material/search:",
        label_visibility="collapsed",
        **state.bound("control_ticker", ticker, lambda typed: TICKER.set(ticker_for(typed))),
    )
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        listed = ticker if ticker in MARKETS else None
        market_menu("Or choose one", **state.bound("market", listed, lambda chosen: TICKER.set(chosen or "")))
        st.selectbox("Interval", list(INTERVALS), label_visibility="collapsed", width=105, **INTERVAL.widget())
    if not ticker:
        if shown is None:
            state.notice("Type a market's name or ticker in the sidebar.")
        return None
    try:
        return fetched("first", ticker, INTERVAL.get())
    except InputError as error:
        state.notice(inert(error) + (f" The page still shows {inert(default_name(shown))}." if shown else ""))
        return None


def market_menu(placeholder: str, **binding: Any) -> None:
    """The markets of the ready lists, which typing filters by any of their names."""
    st.selectbox(
        "Well-known markets",
        list(MARKETS),
        index=None,
        format_func=lambda key: MARKETS[key].label,
        placeholder=placeholder,
        label_visibility="collapsed",
        filter_mode="contains",
        **binding,
    )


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
            return from_ticker(ticker, interval)
    except InputError as error:
        return str(error)


def _file(shown: Source | None) -> Source | None:
    upload.file_picker(UPLOAD_KEY)
    source = upload.picked_source(UPLOAD_KEY)
    if refusal := upload.refusal(UPLOAD_KEY):
        if still := source or shown:
            state.notice(
                f"**The file was not read**, so the page still shows {inert(default_name(still))}. {inert(refusal)}"
            )
        else:
            state.notice(f"**The file was not read.** {inert(refusal)}")
    elif source is None and shown is None:
        state.notice(
            "This link was made from an uploaded file, and uploads never go into a link. Upload it again in the "
            "sidebar, and the link's dates, steps and settings will apply to it."
        )
    return source


def _simulation(shown: Source | None) -> Source | None:
    recipe = SIMULATION.get()
    assert recipe is not None
    st.page_link("pages/Lab.py", label="Change it in the Lab", icon=":material/science:")
    if shown and shown.link == {SIMULATION.name: str(recipe)}:
        return shown
    try:
        return from_simulation(recipe)
    except InputError as error:
        state.notice(error)
        return None
