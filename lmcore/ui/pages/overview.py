"""The parts of the Overview: the verdict, the price lines and the panel of tests."""

import re

import streamlit as st

from lmcore.catalog import CATALOG, HEADLINE, QUESTIONS
from lmcore.core.errors import InputError
from lmcore.core.provenance import is_price, notes_of
from lmcore.core.wording import format_number
from lmcore.report.findings import D_SCALE, Findings, key_figures, source_line, sureness
from lmcore.report.tables import panel, unbroken
from lmcore.sources.examples import EXAMPLES
from lmcore.ui.shared import controls
from lmcore.ui.shared.text import inert, show_notes
from lmcore.ui.shared.view import View
from lmcore.verdict import Verdict

_PRICE_VIEWS = {"returns": "Returns", "abs_returns": "Volatility (size of returns)"}


def show_verdict(verdict: Verdict) -> None:
    st.subheader(f"Verdict: {verdict.title}", anchor=False)
    st.markdown(verdict.sentence)
    st.caption(sureness(verdict))


def show_key_figures(findings: Findings) -> None:
    for place, figure in zip(st.columns(3), key_figures(findings), strict=True):
        place.metric(figure.label, figure.value, delta_description=figure.detail, help=figure.help)
    st.caption(D_SCALE)


def show_price_lines(view: View) -> None:
    """For prices, one line each on returns and volatility, whichever is being analysed."""
    selection = view.selection
    if not is_price(selection.source.series):
        return
    lines = []
    for name, label in _PRICE_VIEWS.items():
        try:
            analyzer = selection.analyzer(name)
            estimate = analyzer.result(CATALOG[HEADLINE], view.settings)
        except InputError as error:
            lines.append(f"**{label}:** {inert(error)}")
            continue
        apparent = "" if analyzer.verdict.label == "long_memory" else "apparent "
        amount = f", {apparent}d about {format_number(estimate.d)}" if estimate.available else ""
        lines.append(f"**{label}:** {analyzer.verdict.title.lower()}{amount}.")
    st.markdown("  \n".join(lines))


def show_cautions(view: View, findings: Findings) -> None:
    """The analysis's notes, less those on reading a file, which stand above the verdict."""
    source = view.selection.source
    shown = notes_of(source.series) if source.kind == "file" else ()
    show_notes(note for note in findings.notes if note not in shown)


def show_credit(view: View) -> None:
    """What an example teaches, and where the series came from."""
    source = view.selection.source
    teaches = EXAMPLES[source.link["example"]].teaches if source.kind == "example" else ""
    st.caption(inert(f"{teaches} {source_line(source.series)}"))


def show_panel(findings: Findings, questions: tuple[str, ...] = QUESTIONS) -> None:
    for section in panel(findings, questions):
        st.space("xsmall")
        st.subheader(section.question, anchor=False)
        table = {
            unbroken(name): [re.sub("^Rejects", "**Rejects**", unbroken(cell)) for cell in cells]
            for name, cells in section.columns.items()
        }
        st.table(table, border="horizontal", hide_header=False, alt=section.question)
        show_notes(section.notes)


def show_calibration_note(view: View) -> None:
    if view.settings.draws < controls.DRAWS.get():
        st.caption(
            f"The dashboard simulates at most {controls.MAX_SIMULATED_VALUES:,} values for a bootstrap, so this long "
            f"series gets {view.settings.draws} draws. The command line has no such limit."
        )
    st.caption(
        "A small p-value speaks against what the test assumes; a large one proves nothing. The calibrated p-value "
        "compares the series with simulated ones that share its short-run correlation, and the reading follows it. "
        "Neither protects against level shifts: the verdict does."
    )
