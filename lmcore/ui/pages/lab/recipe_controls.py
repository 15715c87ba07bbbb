"""The sidebar that edits the Lab's recipe. Its sliders come from the registry of processes."""

from typing import Any

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.processes import OVERLAYS, PROCESSES, Recipe
from lmcore.processes.argument import Argument
from lmcore.processes.overlays import QUALIFIES
from lmcore.processes.recipe import MAX_LENGTH, MAX_SEED
from lmcore.ui.shared import selection, source, state

RECIPE: state.Parameter[Recipe | None] = state.Parameter("lab", None, Recipe.parse)
# Round lengths in about equal ratios, up to the longest that a recipe allows.
_LENGTHS = (100, 250, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, MAX_LENGTH)
_REFUSAL = "lab_refusal"


def current_recipe() -> Recipe:
    """The one being edited, or else the one that the other pages analyse."""
    if RECIPE.get() is None:
        RECIPE.set(source.SIMULATION.get())
    return RECIPE.get() or Recipe("arfima")


def send_button(recipe: Recipe, **style: Any) -> None:
    """One click makes the recipe the series of every page, as it is, and opens the Overview."""
    hint = "Open the Overview with this series. Every page then analyses it, and shows its true d."
    if st.button("Analyse on all pages", icon=":material/send:", help=hint, **style):
        source.use_simulation(recipe)
        for parameter in (RECIPE, selection.TRANSFORM, selection.START, selection.END):
            parameter.reset()
        st.switch_page("app.py")


def choose_recipe() -> Recipe:
    recipe = current_recipe()
    if refusal := st.session_state.pop(_REFUSAL, None):
        state.notice(refusal)
    st.selectbox(
        "Process",
        list(PROCESSES),
        format_func=lambda name: PROCESSES[name].title,
        help="The rule that turns random shocks into a series.",
        **_bound("process", recipe.process),
    )
    settings = recipe.settings
    for name, parameter in PROCESSES[recipe.process].parameters.items():
        _control(name, parameter, settings[name])
    st.select_slider(
        "Length (n)",
        sorted({*_LENGTHS, recipe.n}),
        format_func="{:,}".format,
        help=f"The dashboard simulates at most {MAX_LENGTH:,} values; `lmcore.simulate` makes longer series.",
        **_bound("n", recipe.n),
    )
    with st.expander("Shifts, trend, cycle, noise", key="lab_overlays"):
        for name, parameter in OVERLAYS.items():
            if name not in QUALIFIES or settings[QUALIFIES[name]]:
                _control(name, parameter, settings[name])
    return recipe


def new_shocks_button(recipe: Recipe) -> None:
    st.button(
        "New shocks",
        icon=":material/casino:",
        help=f"Another draw of the same process. The sliders keep the shocks; these are seed {recipe.seed}.",
        on_click=lambda: RECIPE.set(recipe.with_values(seed=(recipe.seed + 1) % (MAX_SEED + 1))),
    )


def _control(name: str, parameter: Argument, value: Any) -> None:
    label, hint = parameter.label, parameter.help
    if isinstance(value, tuple):
        st.caption(f"{label}: {', '.join(map(str, value))}, from the link.")
    elif parameter.kind == "switch":
        st.toggle(label, help=hint, **_bound(name, bool(value)))
    elif parameter.kind == "whole":
        options = range(int(parameter.low), int(parameter.high) + 1)
        st.radio(label, options, horizontal=True, help=hint, **_bound(name, value))
    else:
        low, high = parameter.usual or (parameter.low, parameter.high)
        ends = float(min(low, value)), float(max(high, value))
        st.slider(label, *ends, step=float(parameter.step), format="%g", help=hint, **_bound(name, float(value)))


def _bound(name: str, value: Any) -> dict[str, Any]:
    """The keywords that tie a widget to one part of the recipe."""
    key = f"lab_{name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: _change(name, st.session_state[key])}


def _change(name: str, value: Any) -> None:
    recipe = current_recipe()
    try:
        if name == "process":
            overlays = {overlay: recipe.settings[overlay] for overlay in OVERLAYS}
            RECIPE.set(Recipe(value, recipe.n, recipe.seed, **overlays))
        else:
            RECIPE.set(recipe.with_values(**{name: round(value, 6)}))
    except InputError as error:
        st.session_state[_REFUSAL] = error
