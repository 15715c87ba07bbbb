"""The Report and Link buttons."""

from collections.abc import Callable

import streamlit as st

from lmcore.analysis import Analysis
from lmcore.report.tables import series_frame, to_csv
from lmcore.ui.shared import state
from lmcore.ui.shared.view import View


def report_buttons(view: View) -> None:
    def download(label: str, name: str, mime: str, make: Callable[[Analysis], str], primary: bool = False) -> None:
        # The file is made at the click, so it costs a visitor who only looks nothing.
        st.download_button(
            label,
            lambda: make(view.analyzer.run(view.settings)),
            name,
            mime,
            on_click="ignore",
            icon=":material/download:",
            type="primary" if primary else "tertiary",
            help="One file with the verdict, the figures and all tests. It opens offline." if primary else None,
        )

    download("Report", "lmcore-report.html", "text/html", Analysis.to_html, primary=True)
    with st.popover("Export"):
        download("Tests as CSV", "lmcore-tests.csv", "text/csv", Analysis.to_csv)
        download("Tests as LaTeX", "lmcore-tests.tex", "application/x-tex", Analysis.to_latex)
        download("All results as JSON", "lmcore-results.json", "application/json", Analysis.to_json)
        download(
            "The analysed series as CSV", "lmcore-series.csv", "text/csv", lambda a: to_csv(series_frame(a.series))
        )


def page_buttons(name: str) -> None:
    """Report and Link, for a page without the shared series. `name` heads the report and names its file."""
    link_button()


def link_button(view: View | None = None) -> None:
    with st.popover("Link", icon=":material/link:"):
        if view and view.selection.source.kind == "file":
            st.warning("Uploaded data never goes into a link. This one carries only the page and the settings.")
        else:
            st.markdown("This link reopens the same view. It is also in the address bar.")
        st.code(state.current_link(), language=None, wrap_lines=True)
        if view:
            with st.expander("Show the code"):
                st.code(f"{view.code()}\n{view.analysis_code()}", wrap_lines=True)
