"""The one call that starts every page: menu, sidebar and heading."""

from collections.abc import Collection
from pathlib import Path

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.wording import format_number
from lmcore.report.findings import describe, name_of
from lmcore.ui.shared import controls, export, show, state, upload
from lmcore.ui.shared.selection import choose_dates, choose_series
from lmcore.ui.shared.show import chart, picture
from lmcore.ui.shared.source import UPLOAD_KEY
from lmcore.ui.shared.text import inert, show_error
from lmcore.ui.shared.view import View

__all__ = ["PAGES", "chart", "picture", "plain_page", "series_page", "shared_series"]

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
_ROOTS = (Path(__file__).parents[3], Path(__file__).parents[2] / "dashboard")
PAGES = {name: path for name, path in PAGES.items() if any((root / path).exists() for root in _ROOTS)}


def plain_page(title: str) -> None:
    """Start a page that has no use for the shared series."""
    st.set_page_config(f"{title} · lmcore", layout="wide")
    state.begin_run()
    show.begin(title)
    with st.sidebar:
        st.markdown("**lmcore** · is the long memory real?")
        names = list(PAGES)
        with st.container(horizontal=True, wrap=False, gap=None):
            for half in (names[:5], names[5:]):
                with st.container(gap="xsmall"):
                    for name in half:
                        st.page_link(PAGES[name], label=name, width="stretch")


def series_page(title: str, uses: Collection[str] = controls.ALL) -> View:
    """Start a page that analyses the shared series. `uses` names the settings that change something on it."""
    plain_page(title)
    return shared_series(uses)


def shared_series(uses: Collection[str] = controls.ALL) -> View:
    """Draw the series' sidebar and heading. If it cannot be analysed, say why and stop."""
    try:
        with st.sidebar:
            selection = choose_series()
            settings_slot = st.container()
            choose_dates(selection)
        with st.spinner("Analysing the series"):
            analyzer = selection.analyzer()
    except InputError as error:
        st.header(inert(name_of(selection.source.series)), anchor=False)
        show_error(error)
        st.caption("Change the series, the dates or what to analyse in the sidebar.")
        _reading(selection.source.kind)
        st.stop()
    with settings_slot:
        view = View(selection, analyzer, controls.choose_main_settings(analyzer))
    with st.sidebar:
        controls.choose_rare_settings(analyzer.sample.n)
    _heading(view)
    _reading(selection.source.kind)
    return view


def _heading(view: View) -> None:
    series, source = view.analyzer.series, view.selection.source
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.header(inert(name_of(series)), anchor=False)
            truth = "" if source.true_d is None else f" · **simulated with true d = {format_number(source.true_d)}**"
            preselected = view.selection.transform == source.transform != "none"
            st.caption(("For prices we preselect " if preselected else "") + inert(describe(series)) + truth)
        with st.container(horizontal=True, width="content"):
            export.report_buttons(view)
            export.link_button(view)


def _reading(kind: str) -> None:
    if kind == "file":
        upload.show_reading(UPLOAD_KEY)
