"""Compare: equal and shared memory in two to eight series, and a screen of many."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.ui.pages.compare import many as compare_screen
from lmcore.ui.pages.compare import pair as compare
from lmcore.ui.shared import export, shell
from lmcore.ui.shared.text import show_error


def two_series() -> None:
    compare.page(shell.shared_series(uses=("m", "q", "level")))


def many_series() -> None:
    with st.sidebar:
        request = compare_screen.choose_request()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Many series at once", anchor=False)
        buttons = st.container(horizontal=True, width="content")
    compare.choose_mode()
    if not request.series:
        st.info("Choose the series in the sidebar.")
        return
    table = compare_screen.run(request)
    with buttons:
        compare_screen.download_button(table)
        export.link_button()
    compare_screen.show_screen(request, table)


shell.plain_page("Compare")
try:
    many_series() if compare.MODE.get() == "screen" else two_series()
except InputError as error:
    show_error(error)
