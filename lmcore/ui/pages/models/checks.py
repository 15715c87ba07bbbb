"""The rest of the Models page: does the model fit, and what does it forecast?"""

from functools import partial

import streamlit as st

from lmcore.core.recent import Recent
from lmcore.core.wording import time_unit
from lmcore.figures.models import forecast_close_up, forecast_plot, misfit_plot
from lmcore.methods.adequacy import goodness_of_fit as checks
from lmcore.models import Model
from lmcore.report import models as said
from lmcore.ui.shared import controls, show, state
from lmcore.ui.shared.text import show_notes
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import progress_bar

MAX_STEPS = 500  # Two years of trading days.
_FORECAST_WORK = 250_000_000  # Values times steps: what one visitor may ask of a shared server.

KERNEL = state.choice("kernel", checks.KERNELS, "bartlett")
BANDWIDTH = state.number("bandwidth", 2, 10**6, None)
SIGNS = state.flag("signs", True)
STEPS = state.number("steps", 2, MAX_STEPS, 250)


def show_checks(view: View, model: Model) -> str:
    """Draw the tests of fit, and return the Python that repeats them."""
    show.heading("Does it account for all the correlation?")
    # The residuals are as long as the series, so each visitor keeps only the latest.
    latest = st.session_state.setdefault("whitened", Recent(1))
    whitened = latest.get(model, lambda: checks.Whitened(model.stationary, model.parameters))
    left, right = st.columns(2, gap="medium")
    with left:
        kernel, bandwidth = _choose_window(whitened.n)
        draws = _choose_draws(view) if model.family == "white_noise" else 0
        settings = kernel, bandwidth, draws, view.settings.seed
        with progress_bar("Simulating random signs") as progress:
            compute = partial(checks.check_whitened, whitened, *settings, progress)
            results = view.analyzer.remember(("checks", model, settings), compute)
        show.table("Tests of fit", said.fit_cells(results, view.settings.level))
        show.say(said.read_fit(results, view.settings.level))
    with right:
        misfit = checks.misfit(whitened)
        caption = said.misfit_caption(misfit, time_unit(model.series.index))
        show.picture("The periodogram over the model's spectrum", misfit_plot(misfit, 240), caption)
    show_notes(said.fit_notes(model, results))
    signs = f", draws={draws}, seed={view.settings.seed}" if draws else ""
    return f"print(lmcore.goodness_of_fit(model, {kernel!r}, {bandwidth}{signs}))"


def _choose_window(n: int) -> tuple[checks.Kernel, int]:
    automatic = checks.default_bandwidth(n)
    highest = max(min(n // 6, 4 * automatic), automatic)
    state.keep_within(BANDWIDTH, 2, highest, "The bandwidth")
    with st.container(horizontal=True, wrap=False):
        kernel = st.selectbox(
            "Lag weights (kernel)",
            list(checks.KERNELS),
            format_func=checks.KERNELS.__getitem__,
            help="How the weight fades from near lags to far ones. The three seldom disagree.",
            **KERNEL.widget(),
        )
        bandwidth = st.slider(
            "Lags examined (bandwidth)",
            2,
            highest,
            help=f"More lags see faults at longer distances, but dilute those nearby. The usual choice is {automatic}.",
            **BANDWIDTH.widget(BANDWIDTH.get() or automatic),
        )
    return kernel, bandwidth


def _choose_draws(view: View) -> int:
    wanted = st.toggle(
        "Random-sign bootstrap",
        help="Compares the series with copies whose signs are drawn at random. Those keep its calm and turbulent "
        "spells, so the p-value stays valid under volatility clustering. The sidebar sets the draws and the seed.",
        **SIGNS.widget(),
    )
    if wanted and not view.settings.draws:
        st.markdown(
            "There are no draws: either the sidebar asks for none, or they would exceed the dashboard's limit of "
            f"{controls.MAX_SIMULATED_VALUES:,} simulated values."
        )
    return view.settings.draws if wanted else 0


def show_forecasts(view: View, models: list[Model]) -> int:
    """Draw the models' forecasts, and return how many steps they go."""
    show.heading("What does long memory change in a forecast?")
    series, level = view.analyzer.series, view.settings.level
    most = min(max(_FORECAST_WORK // len(series), STEPS.default), MAX_STEPS)
    state.keep_within(STEPS, 2, most, "Steps ahead")
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        # At first a short series is forecast for no more than half its own length.
        shown = STEPS.get() if STEPS.in_link else min(STEPS.default, len(series) // 2)
        binding = state.bound("control_steps", shown, partial(STEPS.set, pin=True))
        steps = st.slider("Steps ahead", 2, most, help="How far past the last value to look.", **binding)
        with st.spinner("Forecasting"):
            forecasts = {
                one: view.analyzer.remember(("forecast", one, steps, level), partial(one.forecast, steps, 1 - level))
                for one in models
            }
        show.csv_button("Forecasts as CSV", f"{view.title} forecasts", partial(said.forecast_frame, series, forecasts))
    whole, close = st.columns([3, 2])
    with whole:
        show.chart(forecast_plot(series, forecasts), "The end of the series and the forecasts with their intervals")
    with close:
        show.chart(forecast_close_up(series, forecasts), "The forecasts without their intervals")
    show.say(said.forecast_caption(series, forecasts, level))
    return steps
