"""The Lab's first section: one simulated series, with the truth drawn over the estimates."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lmcore.core.errors import InputError
from lmcore.core.result import Result
from lmcore.core.sample import Sample, as_sample
from lmcore.core.wording import format_number, format_pvalue
from lmcore.figures import lab, views
from lmcore.methods.comparison.two_sample import compare
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.processes import PROCESSES, Recipe
from lmcore.report.findings import interval_text
from lmcore.report.tables import series_frame, to_csv
from lmcore.ui.pages.lab.recipe_controls import choose_recipe, new_shocks_button, send_button
from lmcore.ui.shared import shell
from lmcore.ui.shared.text import inert, show_error
from lmcore.verdict import diagnose


def show() -> None:
    with st.sidebar:
        recipe = choose_recipe()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(PROCESSES[recipe.process].description, width="stretch")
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
    verdict_place = _show_numbers(recipe, estimate)
    if recipe.process == "pair":
        _show_pair(recipe)
    else:
        shell.chart(views.series_plot(sample, 150), "The simulated series")
    left, right = st.columns(2)
    with left:
        shell.chart(lab.periodogram_with_truth(sample, estimate, recipe.truth, 250), "Periodogram and true spectrum")
    with right:
        shell.chart(lab.autocorrelations_with_truth(sample, recipe.truth, 250), "Estimated and true autocorrelations")
    st.caption(_about_truth(recipe))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.code(f"x = {recipe.code()}", wrap_lines=True)
        st.download_button(
            "Series as CSV",
            lambda: to_csv(series_frame(series)),
            "simulated.csv",
            "text/csv",
            icon=":material/download:",
            help="The simulated values, oldest first.",
            on_click="ignore",
        )
    # Last, because it is the slowest part.
    verdict = diagnose(sample)
    verdict_place.metric("Verdict, from the values alone", verdict.title, help=verdict.sentence)


def _show_numbers(recipe: Recipe, estimate: Result) -> DeltaGenerator:
    """Returns the place for the verdict."""
    true_place, estimate_place, verdict_place = st.columns([2, 3, 3])
    true_place.metric(
        "True d",
        format_number(recipe.true_d),
        help=f"The memory of the process, which shifts, trends and cycles leave alone. H = {recipe.true_d + 0.5:z.2f}.",
    )
    estimate_place.metric(
        "Estimated d (95% interval)",
        f"{format_number(estimate.d)} ({interval_text(estimate, 0.05)})",
        help=f"Exact local Whittle on m = {estimate.settings['m']:,} frequencies. H = {estimate.hurst:z.2f}.",
    )
    return verdict_place


def _show_pair(recipe: Recipe) -> None:
    members = {name: as_sample(recipe.with_values(member=k).series()) for k, name in ((1, "First"), (2, "Second"))}
    st.markdown(_equal_memory(*members.values()))
    for place, (name, sample) in zip(st.columns(2), members.items(), strict=True):
        with place:
            shell.chart(views.series_plot(sample, 130).update_xaxes(title_text=f"{name} series"), f"{name} series")


def _equal_memory(first: Sample, second: Sample) -> str:
    try:
        pvalue = compare(first, second).pvalue
    except InputError as error:
        return inert(error)
    reading = "rejects" if pvalue <= 0.05 else "does not reject"
    return f"The two-sample test **{reading} equal memory** at the 5% level (p-value {format_pvalue(pvalue)})."


def _about_truth(recipe: Recipe) -> str:
    truth, settings = recipe.truth, recipe.settings
    parts = ["Dots come from this one series."]
    if truth.spectrum or truth.autocovariances:
        added = any(settings[name] for name in ("shift", "jumps", "trend", "cycle"))
        parts.append(f"Dashes are the theory{', without the added shifts, trend or cycle' if added else ''}.")
    if truth.spectrum is None:
        parts.append("We have no formula for this spectrum.")
    if truth.autocovariances is None:
        stationary = truth.d < 0.5
        parts.append(
            "We have none for these autocorrelations." if stationary else "From d = 0.5 no true autocorrelations exist."
        )
    elif truth.d >= 0.25:
        parts.append("Measured autocorrelations tend to run low here: the sample mean soaks up the slowest swings.")
    return " ".join(parts)
