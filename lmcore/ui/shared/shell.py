"""The one call that starts every page: menu, sidebar and heading."""

import plotly.graph_objects as go
import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.wording import format_number
from lmcore.report.findings import describe, name_of
from lmcore.ui.shared import controls, export, state, upload
from lmcore.ui.shared.selection import choose_dates, choose_series
from lmcore.ui.shared.source import UPLOAD_KEY
from lmcore.ui.shared.text import inert, show_error
from lmcore.ui.shared.view import View

# A page's file name is its address, and so is kept in every later release.
PAGES = {
    "Overview": "app.py",
    "Tests": "pages/Tests.py",
    "Real or spurious?": "pages/Real_or_spurious.py",
    "Stability": "pages/Stability.py",
    "Models": "pages/Models.py",
    "Compare": "pages/Compare.py",
    "Lab": "pages/Lab.py",
    "Learn": "pages/Learn.py",
}


def plain_page(title: str) -> None:
    """Start a page that has no use for the shared series."""
    st.set_page_config(f"{title} · lmcore", layout="wide")
    state.begin_run()
    with st.sidebar:
        st.markdown("**lmcore** · is the long memory real?")
        names = list(PAGES)
        with st.container(horizontal=True, wrap=False, gap=None):
            for half in (names[:4], names[4:]):
                with st.container(gap="xsmall"):
                    for name in half:
                        st.page_link(PAGES[name], label=name, width="stretch")


def series_page(title: str) -> View:
    """Start a page that analyses the shared series."""
    plain_page(title)
    return shared_series()


def shared_series() -> View:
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


def chart(figure: go.Figure, alt: str, key: str | None = None) -> None:
    """Draw a figure with a description for screen readers. A steady key lets it redraw in place."""
    st.plotly_chart(figure, key=key or alt, alt=alt, config={"displayModeBar": False})


def picture(title: str, figure: go.Figure, caption: str) -> None:
    """A figure under its heading, with one line on how to read it."""
    with st.container(gap="xsmall"):
        st.subheader(title, anchor=False)
        chart(figure, title)
        st.markdown(caption)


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
