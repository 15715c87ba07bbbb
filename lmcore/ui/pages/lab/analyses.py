"""The Lab's third section: how far to trust the answers on means, trends, shifts, changes and pairs."""

import pandas as pd
import streamlit as st

from lmcore.core.result import LEVEL
from lmcore.processes.recipe import MAX_SEED
from lmcore.report.teaching import analyses as readings
from lmcore.report.teaching import lab_figures
from lmcore.report.teaching.analyses import TOPICS
from lmcore.studies.analyses import analysis_steps
from lmcore.studies.results import FALSE_ALARMS, POWER
from lmcore.ui.pages.lab.running import run_study
from lmcore.ui.shared import show, state

_LENGTHS = (100, 200, 500, 1000, 2000)  # Each series is fitted in full, so longer ones would keep a class waiting.
_REPLICATIONS = (20, 50, 100, 200, 400, 1000)  # From a quick look to rates within about two points.
ANALYSIS = state.choice("analysis", TOPICS, "trend")
LENGTH = state.choice("analysis_n", _LENGTHS, 200)
REPLICATIONS = state.choice("analysis_replications", _REPLICATIONS, 100)
SEED = state.number("analysis_seed", 0, MAX_SEED, 0)


def show_analyses() -> None:
    with st.sidebar:
        request = analysis, n, replications, seed = _choose()
    show.answer(TOPICS[analysis].question, TOPICS[analysis].introduction)
    is_quick = n * replications <= LENGTH.default * REPLICATIONS.default
    wait = (
        "" if is_quick else "Each series is analysed alone, so this study waits for you. You can stop it at any time."
    )
    frame = run_study(request, lambda progress: analysis_steps(*request, progress=progress), wait)
    if frame is not None:
        _show_rates(analysis, frame)
    drawing = lab_figures.python(lab_figures.analysis_figures, "analysis_figures(rates)")
    show.code(readings.python(analysis, n, replications, seed), *drawing)


def _choose() -> tuple[str, int, int, int]:
    hint = "The analyses of the pages So what?, Stability and Compare."
    st.radio("Analysis", list(TOPICS), format_func=lambda name: TOPICS[name].question, help=hint, **ANALYSIS.widget())
    hint = "Longer series raise the power."
    st.select_slider("Length (n)", _LENGTHS, format_func="{:,}".format, help=hint, **LENGTH.widget())
    hint = "Series of each kind. Four times as many halve the Monte Carlo error."
    st.select_slider("Replications", _REPLICATIONS, format_func="{:,}".format, help=hint, **REPLICATIONS.widget())
    st.number_input("Seed", 0, MAX_SEED, help="The same seed gives the same numbers.", **SEED.widget())
    return ANALYSIS.get(), LENGTH.get(), REPLICATIONS.get(), SEED.get()


def _show_rates(analysis: str, frame: pd.DataFrame) -> None:
    nulls, alternatives = (frame[frame["kind"] == kind] for kind in (FALSE_ALARMS, POWER))
    captions = [readings.false_alarms_reading(analysis, nulls, LEVEL)]
    if nulls["margin"].notna().any():
        captions.append(readings.margins_reading(nulls))
    elif not alternatives.empty:
        captions.append(readings.power_reading(analysis, alternatives))
    drawn = lab_figures.draw_analysis(frame, LEVEL).items()
    for column, (title, figure), caption in zip(st.columns(2, gap="medium"), drawn, captions, strict=False):
        with column:
            show.picture(title, figure, caption)
    show.say(readings.precision(frame))
    show.csv_button("The whole study as CSV", f"study of {analysis}", lambda: frame)
