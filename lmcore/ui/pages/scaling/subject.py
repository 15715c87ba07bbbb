"""Which form of a price series a part of the page works on."""

from dataclasses import dataclass

import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.steps import describe_steps, join_steps, parse_steps
from lmcore.ui.shared import state
from lmcore.ui.shared.view import View


@dataclass(frozen=True)
class Subject:
    """A series with the steps and the Python expression that make it."""

    analyzer: Analyzer
    steps: str
    code: str


def choose_subject(view: View, label: str, as_analysed: state.Parameter[bool], for_prices: str, steps: str) -> Subject:
    """Take `steps`. For prices, the step `for_prices` comes in their place unless the visitor says otherwise."""
    selection = view.selection
    usual = join_steps("repair" if "repair" in parse_steps(steps) else "none", for_prices)
    if selection.is_price and steps != usual:
        names = {False: f"{describe_steps(usual)} of the prices", True: describe_steps(steps)}
        st.radio(
            label,
            (False, True),
            format_func=lambda key: names[key].capitalize(),
            horizontal=True,
            **as_analysed.widget(),
        )
        steps = steps if as_analysed.get() else usual
    code = "x"
    if steps != selection.transform:
        code = selection.source.code_for(steps)
        if selection.start or selection.end:
            code = f"lmcore.between({code}, {selection.start or None!r}, {selection.end or None!r})"
        code = f"lmcore.transform({code}, {steps!r})"
    return Subject(selection.analyzer(steps), steps, code)
