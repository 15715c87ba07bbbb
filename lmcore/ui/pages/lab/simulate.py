"""The Lab's first section: one simulated series, with the truth drawn over the estimates."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.sample import as_sample
from lmcore.figures import views
from lmcore.processes import PROCESSES, Recipe
from lmcore.report.tables import series_frame
from lmcore.report.teaching import lab_figures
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
        send_button(recipe, type=show.emphasis())
    try:
        _show_series(recipe)
    except InputError as error:
        show_error(error)


def _show_series(recipe: Recipe) -> None:
    series = recipe.series()
    sample = as_sample(series)
    with st.container(gap=None):
        show.answer(readings.truth_title(recipe, sample), readings.estimate_reading(recipe, sample))
        verdict_place = st.empty()
        verdict_place.markdown("Verdict, from the values alone: …")
    if recipe.process == "pair":
        _show_pair(recipe)
    else:
        show.chart(views.series_plot(sample, 140), "The simulated series")
    for column, (title, figure) in zip(st.columns(2), lab_figures.draw_simulation(recipe, sample).items(), strict=True):
        with column:
            show.chart(figure, title)
    show.say(readings.about_truth(recipe))
    show.csv_button("Series as CSV", f"simulated {recipe.process}", lambda: series_frame(series))
    drawing = lab_figures.python(lab_figures.simulation_figures, f"simulation_figures({str(recipe)!r})")
    show.code(readings.python(recipe), *drawing)
    with verdict_place:  # Last, because it is the slowest part.
        show.say(readings.verdict_reading(diagnose(sample)))


def _show_pair(recipe: Recipe) -> None:
    members = {name: as_sample(recipe.with_values(member=k).series()) for k, name in ((1, "First"), (2, "Second"))}
    show.say(inert(readings.pair_reading(*members.values())))
    for place, (name, sample) in zip(st.columns(2), members.items(), strict=True):
        with place:
            show.chart(views.series_plot(sample, 130).update_xaxes(title_text=f"{name} series"), f"{name} series")
