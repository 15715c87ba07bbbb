"""Other tools' Hurst exponents, their log-log plots, and the two estimates that ignore a trend."""

from typing import Any

import numpy as np
import streamlit as st

from lmcore.analysis import Analysis
from lmcore.core.errors import InputError, require_length
from lmcore.figures import scaling
from lmcore.methods.scaling.dfa import SCALE_COUNT, default_scales
from lmcore.methods.scaling.hurst import LAST_LAG, MIN_LENGTH, SHORTEST_SCALE, HurstComparison, compare_hurst
from lmcore.report import hurst
from lmcore.steps import parse_steps
from lmcore.ui.shared import selection, show, state
from lmcore.ui.shared.text import show_notes
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import progress_bar

_ANY_LENGTH = 10**9  # The series' own limit is checked once it is known.
SHORTEST = state.number("shortest_scale", SHORTEST_SCALE, _ANY_LENGTH, None)
LONGEST = state.number("longest_scale", SHORTEST_SCALE, _ANY_LENGTH, None)
LAG = state.number("last_lag", 3, _ANY_LENGTH, LAST_LAG)


def show_estimates(view: View) -> list[str]:
    """Draw this part, and return its lines of Python."""
    analysis = view.quick_analysis()
    sample = analysis.sample
    require_length(sample.n, MIN_LENGTH, "Comparing Hurst estimates")
    top = st.container(gap="xsmall")
    show.heading("Each H is the slope of a line")
    show.say(hurst.INPUTS)
    options: dict[str, Any] = _choose_scales(sample.n) | {"seed": view.settings.seed}
    with top:
        with progress_bar("Shuffling the series") as progress:
            comparison = view.analyzer.remember(
                ("hurst", view.settings.m, repr(options)),
                lambda: compare_hurst(sample, analysis.headline, progress=progress, **options),
            )
        conclusion = hurst.conclusion(comparison, analysis.verdict)
        show.answer(conclusion.title, conclusion.text)
        show.chart(scaling.estimates_plot(comparison, hurst.NAMES), "Each Hurst estimate against the shuffled series")
        _offer_returns(view)
        show_notes(hurst.notes(comparison, sample))
    _show_power_laws(comparison)
    with st.expander("The estimates as a table"):
        show.table("Hurst estimates", hurst.estimates_table(comparison))
    _show_trend_proof(analysis)
    arguments = ", ".join(f"{name}={value!r}" for name, value in options.items())
    frequencies = "" if view.settings.m is None else f", m={view.settings.m}"
    lines = [
        f"estimates = lmcore.hurst_estimates(x, {arguments}{frequencies})",
        f'analysis.plot("hurst_estimates", {arguments})',
    ]
    return lines + show.plot_calls("log_scale_diagram") if analysis.results["wavelet"].available else lines


def _choose_scales(n: int) -> dict[str, Any]:
    """The arguments that differ from the defaults."""
    usual, most = default_scales(n), n // 2
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for label, parameter, least, automatic in (
            ("Shortest block", SHORTEST, SHORTEST_SCALE, usual[0]),
            ("Longest block", LONGEST, SHORTEST_SCALE, usual[-1]),
            ("Last lag of the differences", LAG, 3, LAST_LAG),
        ):
            state.keep_within(parameter, least, most, label)
            st.number_input(label, least, most, width=200, **parameter.widget(parameter.get() or automatic))
        options: dict[str, Any] = {} if LAG.get() in (None, LAST_LAG) else {"last_lag": LAG.get()}
        ends = SHORTEST.get() or usual[0], LONGEST.get() or usual[-1]
        if ends != (usual[0], usual[-1]):
            options["scales"] = sorted({round(length) for length in np.geomspace(*ends, SCALE_COUNT)})
        if options:
            st.button("Reset the scales", on_click=_reset_scales, type="tertiary")
    if ends[0] == ends[1]:
        raise InputError("A slope needs two different scales. Make the longest block longer than the shortest.")
    return options


def _reset_scales() -> None:
    for parameter in (SHORTEST, LONGEST, LAG):
        parameter.reset()


def _offer_returns(view: View) -> None:
    if view.selection.is_price and "returns" not in parse_steps(view.selection.transform):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.say(hurst.FOR_PRICES)
            st.button("Analyse the returns", on_click=selection.set_steps, args=("returns",))


def _show_power_laws(comparison: HurstComparison) -> None:
    laws = [(key, estimate.law) for key, estimate in comparison.estimates.items() if estimate.law]
    for start in range(0, len(laws), 3):
        for place, (key, law) in zip(st.columns(3), laws[start : start + 3], strict=False):
            convention, estimate = hurst.CONVENTIONS[key], comparison.estimates[key]
            with place:
                figure = scaling.power_law_plot(law, convention.scale, convention.statistic)
                show.picture(convention.name, figure, hurst.read_power_law(key, estimate))


def _show_trend_proof(analysis: Analysis) -> None:
    wavelet, tapered = analysis.results["wavelet"], analysis.results["tapered_whittle"]
    reading = hurst.read_trend_proof(wavelet, tapered, analysis.headline, hurst.preparation(analysis.sample))
    show.answer("Two estimates that ignore a straight trend", reading)
    if wavelet.available:
        show.picture("Wavelet log-scale diagram", scaling.log_scale_diagram(wavelet), hurst.read_diagram(wavelet))
    show_notes(hurst.trend_proof_notes(wavelet, tapered, analysis.headline))
