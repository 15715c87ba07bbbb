"""The one call that starts every page: menu, sidebar and heading."""

from collections.abc import Collection
from typing import NoReturn

import streamlit as st

from lmcore.catalog import Method
from lmcore.core.errors import InputError
from lmcore.core.wording import format_number
from lmcore.report import urgency
from lmcore.report.findings import extent_of
from lmcore.ui.shared import bootstrapping, controls, export, heading, painting, sessions, show, source, state, upload
from lmcore.ui.shared.advice import Advice
from lmcore.ui.shared.budgeted import offer_retry
from lmcore.ui.shared.memory import ServerFull
from lmcore.ui.shared.selection import choose_series
from lmcore.ui.shared.text import inert, show_error
from lmcore.ui.shared.view import View

# A page's file name is its address, and so is kept in every later release.
PAGES = {
    "Overview": "app.py",
    "Tests": "pages/Tests.py",
    "Real or spurious?": "pages/Real_or_spurious.py",
    "Stability": "pages/Stability.py",
    "Scaling": "pages/Scaling.py",
    "Models": "pages/Models.py",
    "So what?": "pages/So_what.py",
    "Compare": "pages/Compare.py",
    "Lab": "pages/Lab.py",
    "Learn": "pages/Learn.py",
}
_SIDEBAR_WIDTH = 300  # Pixels: the least that holds a setting's label, box and button in one line.


def plain_page(title: str) -> None:
    """Start a page that has no use for the shared series."""
    st.set_page_config(f"{title} · lmcore", layout="wide", initial_sidebar_state=_SIDEBAR_WIDTH)
    sessions.enrol()
    state.begin_run(title)
    painting.begin(is_patient=state.is_first_run() or bootstrapping.was_just_served())
    show.begin(title)
    with st.sidebar, st.container(gap=None):
        state.merge_history()
        st.markdown("**lmcore** · is the long memory real?")
        st.space("xsmall")
        names = list(PAGES)
        with st.container(horizontal=True, wrap=False, gap=None):
            for half in (names[:5], names[5:]):
                with st.container(gap="xxsmall"):
                    for name in half:
                        st.page_link(PAGES[name], label=name, width="stretch")


def series_page(
    title: str, uses: Collection[str] = controls.ALL, has_verdict: bool = False, adds_to_report: bool = True
) -> View:
    """Start a page that analyses the shared series. `uses` names the settings that change something on it."""
    plain_page(title)
    return shared_series(uses, has_verdict=has_verdict, adds_to_report=adds_to_report)


def shared_series(
    uses: Collection[str] = controls.ALL,
    only: Method | None = None,
    has_verdict: bool = False,
    adds_to_report: bool = True,
    has_own_sliders: bool = False,
) -> View:
    """Draw the series' sidebar and heading. If it cannot be analysed, say why and stop.

    On a page that shows `only` one method, the sliders stand where that method's own rules put them. A page that
    `has_verdict` gives the notes on the series itself, and needs the room above them. One that `has_own_sliders`
    draws them in `view.sliders`, once it knows where its methods' rules put them.
    """
    state.set_aside(set(controls.ALL) - set(uses))
    with st.sidebar, st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            chosen = choose_series()
        if chosen:
            settings_slot, rare_slot = st.container(gap=None), st.container()
            heading.choose_name_and_dates(chosen)
    if chosen is None:
        _stop()
    with st.container(gap="xxsmall"):
        title_row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        steps_row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        with steps_row:
            heading.choose_steps(chosen)
        try:
            with st.spinner("Analysing the series"):
                analyzer = chosen.analyzer()
        except InputError as error:
            title_row.header(inert(chosen.name), anchor=False)
            show_error(error)
            if isinstance(error, ServerFull):
                offer_retry()
            heading.offer_ways_out(chosen)
            _stop()
        view = View(chosen, analyzer, controls.present_settings(analyzer.sample.n), settings_slot)
        if not has_own_sliders:
            with settings_slot:
                controls.show_sliders_for(analyzer, view.settings, uses, only)
        with rare_slot:
            controls.choose_rare_settings(analyzer.sample.n, uses)
        with title_row:
            st.header(inert(view.title), anchor=False)
            heading.choose_range(chosen)
            export.series_buttons(view, adds_to_report)
        steps_row.markdown(f":small[{_extent(view)}]", width="stretch", text_alignment="right")
        _reading(is_brief=has_verdict)
        if not has_verdict and (flaws := urgency.flaws(analyzer.notes)):
            Advice.of(flaws).draw("flaws")
    return view


def _extent(view: View) -> str:
    true_d = view.selection.source.true_d
    truth = "" if true_d is None else f" · **simulated with true d = {format_number(true_d)}**"
    return extent_of(view.analyzer.series) + truth


def _reading(is_brief: bool = False) -> None:
    if source.KIND.get() == "file":
        (upload.show_doubts if is_brief else upload.show_reading)(source.UPLOAD_KEY)


def _stop() -> NoReturn:
    _reading()
    st.stop()
