"""One test in depth: its reading, its picture and its numbers."""

import streamlit as st

from lmcore.catalog import Method
from lmcore.core.notes import as_notes
from lmcore.report import one_test
from lmcore.report.findings import Findings
from lmcore.report.tables import beside_headline
from lmcore.ui.shared import show
from lmcore.ui.shared.text import inert, show_notes


def show_in_depth(method: Method, findings: Findings) -> None:
    """A page calls this twice, before and after the bootstraps."""
    result = findings.results[method.id]
    text = f"{method.idea} {one_test.beside_verdict(method, findings)}"
    show.answer(inert(one_test.reading(method, findings)), text, key="reading")
    if not result.available:
        return
    picture = one_test.picture(method, findings)
    left, right = st.columns([5, 4]) if picture else (None, st.container())
    if left and picture:
        with left:
            show.block(picture, key=f"null_law_{bool(findings.pending)}")
    with right:
        show.table(method.title, one_test.numbers(method, findings), header=False)
    show_notes((beside_headline(note, findings) for note in as_notes(result.notes)), key="notes on the test")
