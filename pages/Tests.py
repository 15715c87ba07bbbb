"""Tests: one method at a time, with its null distribution, its formula and its weak spots."""

from functools import partial

import streamlit as st

from lmcore.catalog import CATALOG, REFERENCES
from lmcore.ui.pages import detail
from lmcore.ui.shared import shell, state

view = shell.series_page("Tests")

key = st.selectbox(
    "Test or estimator",
    list(CATALOG),
    format_func=lambda key: f"{CATALOG[key].question}  {CATALOG[key].title}",
    help="Grouped by the question that each answers. Type to search.",
    **state.choice("test", CATALOG, "rescaled_variance").widget(),
)
method = CATALOG[key]
st.markdown(method.idea)
with st.container(border=True):
    view.draw_twice(partial(detail.show_in_depth, method))

st.subheader("When it misleads", anchor=False)
st.markdown(method.misleads)
st.subheader("Formula", anchor=False)
st.latex(method.formula)
st.caption(f"{method.reference}. {REFERENCES[method.reference]}")
view.finish()
