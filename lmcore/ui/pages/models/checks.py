"""The rest of the Models page: does the model fit, and what does it forecast?"""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from lmcore.core.recent import Recent
from lmcore.core.result import Result
from lmcore.core.wording import format_number, format_pvalue, time_unit
from lmcore.figures.models import forecast_close_up, forecast_plot, misfit_plot
from lmcore.methods.adequacy import goodness_of_fit as checks
from lmcore.models import Model
from lmcore.report.findings import confidence_text
from lmcore.report.tables import to_csv
from lmcore.ui.shared import controls, state
from lmcore.ui.shared.shell import chart
from lmcore.ui.shared.text import inert
from lmcore.ui.shared.view import View, progress_bar

MAX_STEPS = 500
_FORECAST_WORK = 250_000_000  # Values times steps: what one visitor may ask of a shared server.
_TESTS = {"chen_deo": "Chen and Deo", "hong": "Hong", "milhoj": "Milhøj"}

KERNEL = state.choice("kernel", checks.KERNELS, "bartlett")
BANDWIDTH = state.number("bandwidth", 2, 10**6, None)
SIGNS = state.flag("signs", True)
STEPS = state.number("steps", 2, MAX_STEPS, 250)


def show_checks(view: View, model: Model) -> None:
    # The residuals are as long as the series, so each visitor keeps only the latest.
    latest = st.session_state.setdefault("whitened", Recent(1))
    whitened = latest.get(model, lambda: checks.Whitened(model.stationary, model.parameters))
    left, right = st.columns(2, gap="medium")
    with left:
        kernel, bandwidth = _choose_window(whitened.n)
        draws = _choose_draws(view) if model.name == "White noise" else 0
        settings = kernel, bandwidth, draws, view.settings.seed
        with progress_bar("Simulating random signs") as progress:
            compute = partial(checks.check_whitened, whitened, *settings, progress)
            results = view.analyzer.remember(("checks", model, settings), compute)
        _show_tests(results, view.settings.level)
    with right:
        misfit = checks.misfit(whitened)
        chart(misfit_plot(misfit, 260), "The periodogram over the model's spectrum, by frequency")
        st.caption(_misfit_caption(misfit, time_unit(model.series.index)))
    for note in results["chen_deo"].notes:
        st.warning(inert(note), icon=":material/warning:")
    if results["chen_deo"].details["clustering_pvalue"] < checks.CLUSTERING_LEVEL and model.name != "White noise":
        st.caption(
            "Clustering can also make the standard errors above too small. To ask whether there is any correlation "
            "at all in spite of it, examine white noise, which has a random-sign bootstrap."
        )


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
        st.caption(
            "There are no draws: either the sidebar asks for none, or they would exceed the dashboard's limit of "
            f"{controls.MAX_SIMULATED_VALUES:,} simulated values."
        )
    return view.settings.draws if wanted else 0


def _show_tests(results: dict[str, Result], level: float) -> None:
    rows = []
    for name, result in results.items():
        row = {"Test": _TESTS[name], "z": format_number(result.statistic), "p-value": format_pvalue(result.pvalue)}
        pvalue = result.pvalue
        if result.calibrated_pvalue is not None:
            pvalue, row["Random-sign p"] = result.calibrated_pvalue, format_pvalue(result.calibrated_pvalue)
        rows.append(row | {"Reading": "Rejects the model" if pvalue <= level else "Does not reject"})
    st.table(
        pd.DataFrame(rows).replace({"^< ": "<\u00a0"}, regex=True),
        border="horizontal",
        hide_index=True,
        alt="Tests of fit",
    )
    st.caption("Passing proves no model right: noise with one level shift usually passes as ARFIMA.")


def _misfit_caption(misfit: checks.Misfit, unit: str) -> str:
    text = "Above 1 the series has more of these waves than the model allows, and below 1 fewer. "
    if not misfit.outside.any():
        return text + "No single band lies outside the range of a true model."
    ratio = np.maximum(misfit.ratio, 1e-12)
    worst = np.argmax(np.maximum(ratio / misfit.upper, misfit.lower / ratio))
    shortest, longest = (f"{end:,.{int(end < 10)}f}" for end in (misfit.shortest[worst], misfit.longest[worst]))
    return text + (
        f"Bands outside the range: {misfit.outside.sum()} of {len(ratio)}. The worst is at waves of {shortest} to "
        f"{longest} {unit}s, which are {ratio[worst]:,.2f} times as strong as the model says."
    )


def show_forecasts(view: View, models: list[Model]) -> None:
    sample, level = view.analyzer.sample, view.settings.level
    most = min(max(_FORECAST_WORK // sample.n, STEPS.default), MAX_STEPS)
    state.keep_within(STEPS, 2, most, "Steps ahead")
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        steps = st.slider("Steps ahead", 2, most, help="How far past the last value to look.", **STEPS.widget())
        with st.spinner("Forecasting"):
            forecasts = {
                model.name: view.analyzer.remember(
                    ("forecast", model, steps, level), partial(model.forecast, steps, 1 - level)
                )
                for model in models
            }
        csv = to_csv(pd.concat(forecasts, names=["model"]))
        st.download_button(
            "Forecasts as CSV", csv, "lmcore-forecasts.csv", "text/csv", on_click="ignore", icon=":material/download:"
        )
    whole, close = st.columns([3, 2])
    with whole:
        chart(forecast_plot(sample, forecasts), "The end of the series and the forecasts with their intervals")
    with close:
        chart(forecast_close_up(forecasts), "The forecasts without their intervals")
    ends = "; ".join(
        f"{name} gives {last.forecast:,.4g} ({last.lower:,.4g} to {last.upper:,.4g})"
        for name, last in ((name, table.iloc[-1]) for name, table in forecasts.items())
    )
    st.caption(
        "Short memory returns to the mean exponentially fast. Long memory returns slowly, and with d of 0.5 or more "
        f"there is no mean to return to. At step {steps}, with the {confidence_text(level)}: {ends}."
    )
    below = sample.values.min() >= 0 and any((table["lower"] < 0).any() for table in forecasts.values())
    st.caption(
        "The intervals take the model as true and its shocks as normal."
        + " They reach below zero, which this series never does, so read them as rough." * bool(below)
    )
