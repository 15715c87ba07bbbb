"""A table as one piece of HTML. Streamlit's own makes a Markdown document of each cell, which slows every rerun."""

from collections.abc import Mapping, Sequence
from html import escape

import streamlit as st

from lmcore.report.html import markup
from lmcore.report.tables import unbroken

_STYLE = """<style>
.lmcore-table { overflow-x: auto; font-size: 0.875rem; }
.lmcore-table table { width: 100%; border-collapse: collapse; }
.lmcore-table :is(th, td) { padding: 0.25rem 1rem 0.25rem 0.375rem; text-align: left; vertical-align: middle; }
.lmcore-table th { font-weight: normal; color: color-mix(in srgb, currentColor 65%, transparent); }
.lmcore-table tbody tr:not(:only-of-type, :first-child), .lmcore-table thead + tbody tr {
  border-top: 1px solid rgb(128 128 128 / 25%);
}
.lmcore-table b { font-weight: 600; }
</style>"""


def draw(title: str, columns: Mapping[str, Sequence[str]], header: bool = True) -> None:
    """Cells may hold bold phrases and code spans, as in a report. All else in them is text."""
    names = "".join(f'<th scope="col">{markup(unbroken(name))}</th>' for name in columns)
    rows = ("".join(f"<td>{markup(cell)}</td>" for cell in row) for row in zip(*columns.values(), strict=True))
    head, body = f"<thead><tr>{names}</tr></thead>" if header else "", "".join(f"<tr>{row}</tr>" for row in rows)
    # A table wider than the page scrolls, and a keyboard must be able to reach that.
    st.html(
        f'{_STYLE}<div class="lmcore-table" tabindex="0">'
        f'<table aria-label="{escape(title)}">{head}<tbody>{body}</tbody></table></div>'
    )
