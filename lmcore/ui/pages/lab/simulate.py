"""The Lab's first section: one simulated series, with the truth drawn over the estimates."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.sample import as_sample
from lmcore.figures import lab, views
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.processes import PROCESSES, Recipe
from lmcore.report.tables import series_frame
from lmcore.report.teaching import simulation as readings
from lmcore.ui.pages.lab.recipe_controls import choose_recipe, new_shocks_button, send_button
from lmcore.ui.shared import show
from lmcore.ui.shared.text import inert, show_error
from lmcore.verdict import diagnose


def show_simulation() -> None:
    with st.sidebar:
        recipe = choose_recipe()
    left, right = st.columns([5, 4], vertical_alignment="center")
    with left:
        show.say(PROCESSES[recipe.process].description)
    with right.container(horizontal=True, horizontal_alignment="right"):
        new_shocks_button(recipe)
        send_button(recipe, type="primary")
    try:
        _show_series(recipe)
    except InputError as error:
        show_error(error)


def _show_series(recipe: Recipe) -> None:
    series = recipe.series()
    sample = as_sample(series)
    estimate = exact_local_whittle(sample)
    with st.container(gap=None):
        show.answer(readings.truth_title(recipe, estimate), readings.estimate_reading(recipe, estimate))
        verdict_place = st.empty()
        verdict_place.markdown("Verdict, from the values alone: …")
    if recipe.process == "pair":
        _show_pair(recipe)
    else:
        show.chart(views.series_plot(sample, 140), "The simulated series")
    left, right = st.columns(2)
    with left:
        show.chart(lab.periodogram_with_truth(sample, estimate, recipe.truth, 240), "Periodogram and true spectrum")
    with right:
        show.chart(lab.autocorrelations_with_truth(sample, recipe.truth, 240), "Estimated and true autocorrelations")
    show.say(readings.about_truth(recipe))
    show.csv_button("Series as CSV", f"simulated {recipe.process}", lambda: series_frame(series))
    show.code(readings.python(recipe))
    with verdict_place:  # Last, because it is the slowest part.
        show.say(readings.verdict_reading(diagnose(sample)))


def _show_pair(recipe: Recipe) -> None:
    members = {name: as_sample(recipe.with_values(member=k).series()) for k, name in ((1, "First"), (2, "Second"))}
    show.say(inert(readings.pair_reading(*members.values())))
    for place, (name, sample) in zip(st.columns(2), members.items(), strict=True):
        with place:
            show.chart(views.series_plot(sample, 130).update_xaxes(title_text=f"{name} series"), f"{name} series")
