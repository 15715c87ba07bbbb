"""The middle of the Models page: the ranking, the choice of one model, and that model over the data."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lmcore.figures.models import correlation_plot, spectrum_plot
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.models import Model, fit
from lmcore.models.expected import expected_autocorrelations
from lmcore.models.fitting import MAX_ORDER, SMALL_MODELS
from lmcore.models.parameters import ModelFamily
from lmcore.report import models as said
from lmcore.report.models import Ranking
from lmcore.ui.shared import charts, show, state
from lmcore.ui.shared.budgeted import room_to_work
from lmcore.ui.shared.text import show_notes
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import progress_bar

_FAMILIES = {
    "best": "The best ranked",
    "arfima": "ARFIMA (long memory)",
    "arma": "ARMA (short memory)",
    "fgn": "Fractional Gaussian noise",
    "white_noise": "White noise",
}
FAMILY = state.choice("model", _FAMILIES, "best")
AR_ORDER = state.number("ar_order", 0, MAX_ORDER, 1)
MA_ORDER = state.number("ma_order", 0, MAX_ORDER, 0)
CRITERION = state.choice("criterion", ("bic", "aic"), "bic")


def _fitted(view: View, family: ModelFamily, order: tuple[int, int]) -> Model:
    return view.analyzer.remember((family, order), lambda: fit(view.analyzer.sample, family, order))


def _scores(view: View) -> dict[Model, float]:
    """The p-values of fit so far. Work that a visitor interrupts goes on from there."""
    return view.analyzer.remember("small models", dict)


def show_first_model(view: View, slot: DeltaGenerator) -> None:
    """Something to read until the ranking is ready. It stays out of the report."""
    if len(_scores(view)) == len(SMALL_MODELS):
        return
    with slot.container(gap="xsmall"):
        with st.spinner("Fitting a first model"):
            model = _fitted(view, "arfima", (0, 0))
        first = said.first_model(model)
        st.subheader(first.title, anchor=False)
        st.markdown(first.text)
        charts.draw(spectrum_plot([model], 240), "Its spectrum over the data", "first_model")


def ranked(view: View) -> Ranking:
    scores = _scores(view)
    with progress_bar("Ranking twelve models") as progress:
        for done, (family, order) in enumerate(SMALL_MODELS):
            progress(done / len(SMALL_MODELS))
            if (model := _fitted(view, family, order)) not in scores:
                with room_to_work(view.analyzer.sample.n):
                    _ = model.bic  # The slow part, which belongs under the bar.
                    scores[model] = said.fit_pvalue(model)
    return Ranking(scores, CRITERION.get())


def show_ranking(view: View, ranks: Ranking) -> Model:
    """Draw the ranking beside the model that the visitor examines, and return that model."""
    level = view.settings.level
    conclusion = said.ranking_conclusion(ranks, level)
    show.answer(conclusion.title, conclusion.text)
    show.say(said.beside_verdict(ranks.models[0], view.analyzer.series, view.analyzer.verdict))
    model = _choose_model(view, ranks)
    table, pictures = st.columns(2)
    with table, st.container(gap="xsmall"):
        show.table("The ranking of twelve models", said.ranking_cells(ranks, level))
    with pictures, st.container(gap="xsmall"):
        _show_overlays(view, ranks.pair(model))
    show.say(said.ranking_key(ranks))
    return model


def _choose_model(view: View, ranks: Ranking) -> Model:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "Rank by",
            ("bic", "aic"),
            format_func=str.upper,
            required=True,
            help="Both reward a close fit and charge for each parameter. BIC charges more, so it likes small models.",
            **CRITERION.widget(),
        )
        family = st.selectbox(
            "Model to examine",
            list(_FAMILIES),
            format_func=_FAMILIES.__getitem__,
            help="ARMA forgets exponentially. ARFIMA adds the memory parameter d to it, and FGN has d alone.",
            **FAMILY.widget(),
        )
        order = AR_ORDER.get(), MA_ORDER.get()
        if family in ("arma", "arfima"):
            for parameter, label, hint in (
                (AR_ORDER, "Past values (AR)", "How many earlier values each new one depends on directly."),
                (MA_ORDER, "Past shocks (MA)", "How many earlier shocks each new value depends on directly."),
            ):
                st.selectbox(label, range(MAX_ORDER + 1), help=hint, **parameter.widget())
        else:
            order = 0, 0
    if family == "best":
        return ranks.models[0]
    with st.spinner("Fitting the model"):
        return _fitted(view, family, order)


def _show_overlays(view: View, models: list[Model]) -> None:
    show.chart(spectrum_plot(models, 270), "The models' spectra over the periodogram")
    observed = autocorrelation_decay(view.analyzer.sample).autocorrelations
    expected = {
        model: view.analyzer.remember(("expected", model), partial(expected_autocorrelations, model, len(observed)))
        for model in models
    }
    figure = correlation_plot(observed, expected, 190).update_layout(showlegend=False)
    show.chart(figure, "The autocorrelations that the models expect, over those of the data")


def show_estimates(model: Model) -> None:
    show.heading(f"Estimates: {model.name}")
    if len(cells := said.estimate_cells(model)):
        show.table("The estimates", cells)
    show.say(said.scale_line(model))
    show_notes(model.notes)
