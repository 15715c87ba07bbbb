"""The Report, Export and Link buttons. Each file is made at the click, so a visitor who only looks pays nothing."""

import ipaddress
from collections.abc import Callable
from urllib.parse import urlsplit

import streamlit as st

from lmcore.report import html
from lmcore.report.page import file_name
from lmcore.report.tables import series_frame
from lmcore.ui.shared import show, state
from lmcore.ui.shared.view import View


def series_buttons(view: View, adds_to_report: bool) -> None:
    """`adds_to_report` is false for a page that says nothing which the report of an analysis does not say."""
    part, title = show.page() if adds_to_report else None, view.title
    _report(
        file_name(title, part.title if part else "", "report", extension="html"),
        lambda: html.to_html(view.full_analysis(), part, view.price_lines()),
    )
    menu = st.popover("Export", key="export_menu", on_change="rerun")
    if menu.open:
        with menu:
            plain = {"type": "tertiary"}
            show.csv_button("Tests as CSV", f"{title} tests", lambda: view.full_analysis().to_frame(), **plain)
            tex, json = file_name(title, "tests", extension="tex"), file_name(title, "results", extension="json")
            _download("Tests as LaTeX", tex, "application/x-tex", lambda: view.full_analysis().to_latex())
            _download("All results as JSON", json, "application/json", lambda: view.full_analysis().to_json())
            series = view.analyzer.series.rename(view.name)
            show.csv_button("The analysed series as CSV", title, lambda: series_frame(series), **plain)
    link_button(private=view.selection.source.kind == "file")


def page_buttons(name: str, private: bool = False) -> None:
    """Report and Link, for a page without the shared series. `name` heads the report and names its file."""
    page = show.page()
    _report(file_name(name, "report", extension="html"), lambda: html.page_to_html(name, page))
    link_button(private)


def link_button(private: bool = False) -> None:
    """`private` says that the view rests on an upload."""
    menu = st.popover("Link", key="link_menu", on_change="rerun")
    if not menu.open:
        return
    link = state.current_link()
    with menu:
        if private:
            st.warning(
                "Uploaded data never goes into a link. This one carries the page and its settings, and asks whoever "
                "opens it for the file."
            )
        if is_local(link):
            st.warning(
                "This address works on this computer only. For others to open it, the dashboard must run on a "
                "server; or they can run lmcore themselves and paste the link there."
            )
        if not private:
            st.markdown("This link reopens the same view.")
        st.code(link, language=None, wrap_lines=True)


def is_local(link: str) -> bool:
    """Whether a link names the computer that opens it."""
    host = urlsplit(link).hostname or "localhost"
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


def _report(name: str, make: Callable[[], str]) -> None:
    hint = "One file with what this page says and shows. It opens offline."
    st.download_button("Report", make, name, "text/html", "report", hint, "ignore", type=show.emphasis())


def _download(label: str, name: str, mime: str, make: Callable[[], str]) -> None:
    st.download_button(label, make, name, mime, on_click="ignore", icon=":material/download:", type="tertiary")
