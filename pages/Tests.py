"""Tests: one method at a time, with its null distribution, its formula and its weak spots."""

from functools import partial

import streamlit as st

from lmcore.catalog import CATALOG, REFERENCES
from lmcore.ui.pages import detail
from lmcore.ui.shared import controls, shell, show, state

shell.plain_page("Tests")
choice = state.choice("test", CATALOG, "rescaled_variance")
method = CATALOG[choice.get()]
view = shell.shared_series(controls.used_by(method), only=method)

with st.container(gap="xxsmall"):
    st.selectbox(
        "Test or estimator",
        list(CATALOG),
        format_func=lambda key: f"{CATALOG[key].title} · {CATALOG[key].question}",
        label_visibility="collapsed",
        **choice.widget(),
    )
    view.draw_twice(partial(detail.show_in_depth, method))

show.answer("When it misleads", method.misleads)
st.subheader("Formula", anchor=False)
st.latex(method.formula)
show.say(f"{method.reference}. {REFERENCES[method.reference]}")
has_law = method.is_test and view.quick_analysis().results[method.id].available
show.code(
    view.code(),
    view.analysis_code(),
    f"print(analysis.results[{method.id!r}])",
    *([f'analysis.plot("null_law", test={method.id!r})'] if has_law else []),
)
view.finish()
