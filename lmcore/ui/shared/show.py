"""Put a sentence, a chart or a table on the page, and with that into the page's report.

Text is Markdown, so users' words go through `text.inert` first.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lmcore.figures.data import figure_data
from lmcore.report.page import Block, Page, file_name
from lmcore.report.tables import to_csv
from lmcore.sources.files.excel import for_excel
from lmcore.ui.shared import charts, tables


def begin(title: str) -> None:
    st.session_state["page"] = Page(title)


def page() -> Page:
    """What the present page has said so far."""
    return st.session_state.setdefault("page", Page(""))


def heading(title: str) -> None:
    st.subheader(title, anchor=False)
    page().blocks[f"heading {title}"] = Block(title)


def say(text: str, key: str | None = None, **options: Any) -> None:
    """Sentences. Those that are drawn twice in one run need a `key`."""
    st.markdown(text, **options)
    page().blocks[key or text] = Block(text=text)


def answer(title: str, text: str = "", key: str | None = None) -> None:
    """The finding that a page or a part of it leads with, and the sentences behind it."""
    with st.container(gap=None):
        st.subheader(title, anchor=False)
        if text:
            st.markdown(text)
    page().blocks[key or f"answer {title}"] = Block(title, text)


def table(title: str, columns: Mapping[str, Sequence[str]] | pd.DataFrame, header: bool = True) -> None:
    """A table of text cells. The title names it in the report and for screen readers."""
    cells = {str(name): [str(cell) for cell in columns[name]] for name in columns}
    tables.draw(tables.table(title, cells, header))
    page().blocks[f"table {title}"] = Block(title, table=cells)


def chart(figure: go.Figure, alt: str, key: str | None = None, is_clickable: bool = False) -> Any:
    """A figure with no heading. `alt` names it for screen readers, in the report and in saved files.

    If it `is_clickable`, returns the `customdata` of the point that was clicked just now.
    """
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        clicked = charts.draw(figure, alt, key or alt, is_clickable)
        _data_button(figure, alt, key or alt)
    page().blocks[f"chart {alt}"] = Block(alt, figure=figure)
    return clicked


def picture(title: str, figure: go.Figure, caption: str, key: str | None = None) -> None:
    """A figure under its heading, with one line that reads it."""
    with st.container(gap=None):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{title}**", width="stretch")
            _data_button(figure, title, key or title)
        charts.draw(figure, title, key or title)
        st.markdown(caption)
    page().blocks[f"chart {title}"] = Block(title, caption, figure)


def block(part: Block, key: str | None = None, height: int | None = None, small: bool = False) -> None:
    """A picture as `report` gives it. One that has no figure says why."""
    if part.figure is None:
        say(f"**{part.title}**  \n{part.text}")
        return
    if height:
        part.figure.layout.height = height
    picture(part.title, part.figure, f":small[{part.text}]" if small else part.text, key)


def emphasis() -> Literal["primary", "secondary"]:
    """The type of a page's main button.

    Streamlit writes in white on the theme's colour, and no colour has WCAG's contrast with both white and a dark page.
    """
    return "secondary" if st.context.theme.type == "dark" else "primary"


def csv_button(label: str, name: str, make: Callable[[], pd.DataFrame], **options: Any) -> None:
    """Download a table that opens safely in a spreadsheet. It is made at the click, and `name` names the file."""
    options = {"icon": ":material/download:", **options}
    csv = file_name(name, extension="csv")
    st.download_button(label, lambda: for_excel(to_csv(make())), csv, "text/csv", on_click="ignore", **options)


def code(*lines: str) -> None:
    """The few lines of Python that reproduce the page, folded. A page ends with them."""
    page().code = "\n".join(lines)
    fold = st.expander("This page in Python", icon=":material/code:", key="page_code", on_change="rerun")
    if fold.open:  # The browser is slow to load what colours code.
        fold.code(page().code, wrap_lines=True)


def plot_calls(*names: str) -> list[str]:
    """The lines for `code` that draw these figures."""
    return [f'analysis.plot("{name}")' for name in names]


def _data_button(figure: go.Figure, alt: str, key: str) -> None:
    hint = "Save this chart's numbers. The camera on the chart saves its image."
    csv_button(":small[CSV]", alt, lambda: figure_data(figure), key=f"csv_{key}", type="tertiary", help=hint, icon=None)
