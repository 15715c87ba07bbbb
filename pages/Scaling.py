"""Scaling: other tools' Hurst exponents, multifractality and fractional differencing."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.methods.scaling.hurst import LONG_SERIES
from lmcore.ui.pages.scaling.differencing import show_differencing
from lmcore.ui.pages.scaling.hurst import show_estimates
from lmcore.ui.pages.scaling.multifractal import show_multifractal
from lmcore.ui.shared import shell, show, state
from lmcore.ui.shared.text import show_error

PARTS = {
    "hurst": ("Why does my other tool say 0.62?", show_estimates),
    "multifractal": ("Is it multifractal?", show_multifractal),
    "differencing": ("Fractional differencing", show_differencing),
}
USES = {"hurst": ("m", "seed"), "multifractal": ("seed",), "differencing": ()}
PART = state.choice("scaling", PARTS, "hurst")

shell.plain_page("Scaling")
view = shell.shared_series(uses=USES[PART.get()])
keys, lines = {label: key for key, (label, _) in PARTS.items()}, []
tabs = st.tabs(list(keys), **state.bound("scaling_tabs", PARTS[PART.get()][0], lambda label: PART.set(keys[label])))
# Closed tabs are drawn after the open one, so that the report holds all three, unless that would take long.
closed = [key for key in PARTS if key != PART.get()] if view.analyzer.sample.n <= LONG_SERIES else []
for key in (PART.get(), *closed):
    _, draw = PARTS[key]
    with tabs[list(PARTS).index(key)]:
        try:
            lines += draw(view)
        except InputError as error:
            show_error(error)
show.code(view.code(), view.analysis_code(), *lines)
