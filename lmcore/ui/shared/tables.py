"""Tables as HTML. Streamlit's own make a Markdown document of each cell, which slows every rerun."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from html import escape

import streamlit as st

from lmcore.report.html import markup
from lmcore.report.tables import unbroken
from lmcore.ui.shared import painting

_STYLE = """<style>
.lmcore-tables h3 { margin: 0.5rem 0 0.25rem; font-size: 1.2rem; font-weight: 600; line-height: 1.2; }
.lmcore-tables p { margin: 0.5rem 0 0; }
.lmcore-tables p + p { margin: 0; }
.lmcore-tables :is(p, div) + h3 { margin-top: 1.25rem; }
.lmcore-tables i::before { content: "info"; font: 1em "Material Symbols Rounded"; vertical-align: -0.15em; }
.lmcore-table { overflow-x: auto; font-size: 0.875rem; }
.lmcore-table table { width: 100%; border-collapse: collapse; }
.lmcore-table :is(th, td) { padding: 0.25rem 1rem 0.25rem 0.375rem; text-align: left; }
.lmcore-table th { font-weight: normal; opacity: 0.65; }
.lmcore-table :is(tr + tr, thead + tbody tr) { border-top: 1px solid rgb(128 128 128 / 25%); }
.lmcore-table b { font-weight: 600; }
</style>"""

_cell = lru_cache(maxsize=2000)(markup)  # Most cells stay as they are from one rerun to the next.


def draw(*parts: str) -> None:
    """Put on the page, as one element, what the functions below have made."""
    painting.give_way_if_patient()
    st.html(f'{_STYLE}<div class="lmcore-tables">{"".join(parts)}</div>')


def table(title: str, columns: Mapping[str, Sequence[str]], header: bool = True) -> str:
    """Cells may hold bold phrases and code spans, as in a report. All else in them is text."""
    names = "".join(f'<th scope="col">{_cell(unbroken(name))}</th>' for name in columns)
    rows = ("".join(f"<td>{_cell(cell)}</td>" for cell in row) for row in zip(*columns.values(), strict=True))
    head, body = f"<thead><tr>{names}</tr></thead>" if header else "", "".join(f"<tr>{row}</tr>" for row in rows)
    # A table wider than the page scrolls, and a keyboard must be able to reach that.
    return (
        f'<div class="lmcore-table" tabindex="0">'
        f'<table aria-label="{escape(title)}">{head}<tbody>{body}</tbody></table></div>'
    )


def heading(text: str) -> str:
    return f"<h3>{escape(text)}</h3>"


def note(text: str) -> str:
    return f'<p><i aria-hidden="true"></i> {escape(text)}</p>'
