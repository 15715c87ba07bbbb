"""The four views of a study. Each shows one length and one or two processes; the rest is folded below."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from lmcore.catalog import CATALOG
from lmcore.report.teaching import lab_figures
from lmcore.report.teaching import study as readings
from lmcore.report.teaching.study import process_name
from lmcore.studies import Study
from lmcore.studies.results import FALSE_ALARMS, POWER
from lmcore.ui.pages.lab.study_controls import estimators_button
from lmcore.ui.shared import show, state
from lmcore.ui.shared.switch import switch
from lmcore.ui.shared.text import show_notes

_VIEWS = {"rates": "Rejections", "estimates": "Estimates", "size": "Size", "power": "Size-power"}
VIEW = state.choice("study_view", _VIEWS, "rates")
NULL = state.Parameter("study_null", "", str)
ALTERNATIVE = state.Parameter("study_alternative", "", str)
PROCESS = state.Parameter("study_process", "", str)
LENGTH = state.Parameter("study_length", 0, int)
TEST = state.Parameter("study_test", "", str)
OTHER_TEST = state.Parameter("study_other_test", "", str)
_ADVICE = "Add one under Tests and estimators, or choose a longer series."
_NO_TESTS = f"No test has a result here. {_ADVICE}"
_NO_NULL = "No process here meets the tests' assumption, so false alarms are not measured. Add one, such as AR(0.6)."
_NO_ALTERNATIVE = "Every process here meets the tests' assumption, so power is not measured. Add one that does not."
_FIRST_TEST = "rescaled_variance"  # Classical R/S heads the list, but rejects so often that its curves are stubs.
_BOX = 195  # Pixels, so that four boxes fit a projector side by side.
_WIDE_BOX = 260  # Holds the longest name of a listed process.


@dataclass
class _Charts:
    """Draws a study's charts at one length, and keeps the calls that would draw them in Python."""

    study: Study
    n: int
    calls: list[str] = field(default_factory=list)

    def draw(self, title: str, name: str, process: str, caption: str, **curves: Any) -> None:
        show.picture(title, lab_figures.draw_study(self.study, name, process, self.n, **curves), caption)
        more = "".join(f", {key}={value!r}" for key, value in curves.items())
        self.calls.append(f"study_figure(study, {name!r}, {process!r}, {self.n}{more})")


def show_results(study: Study) -> list[str]:
    """Returns the lines of Python that draw the charts in view."""
    frame = study.to_frame()
    with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
        view = switch("View", _VIEWS, VIEW.widget())
        lengths = {n: f"n = {n:,}" for n in frame["n"].tolist()}
        n = switch("Length shown", lengths, LENGTH.widget(LENGTH.get() if LENGTH.get() in lengths else max(lengths)))
    rows = frame[(frame["n"] == n) & (frame["replications"] > 0)]
    tests = rows[rows["rejections_are"] != ""]
    charts = _Charts(study, n)
    if view == "estimates":
        _estimates(study, charts, rows.dropna(subset="bias"))
    elif tests.empty:
        st.info(_NO_TESTS)
    else:
        {"rates": _rates, "size": _size, "power": _power}[view](study, charts, tests)
    show_notes(readings.notes(frame))
    return lab_figures.python(lab_figures.study_figure, f"[{', '.join(charts.calls)}]") if charts.calls else []


def _rates(study: Study, charts: _Charts, tests: pd.DataFrame) -> None:
    level = study.settings.level
    false_alarms, power = (tests[tests["rejections_are"] == kind] for kind in (FALSE_ALARMS, POWER))
    left, right = st.columns(2, gap="medium")
    with left:
        if false_alarms.empty:
            st.info(_NO_NULL)
        else:
            null = _choose_null(false_alarms)
            false_alarms = _of(false_alarms, null)
            reading = readings.false_alarms_reading(false_alarms, level)
            charts.draw("False alarms: fewer is better", FALSE_ALARMS, null, reading)
    with right:
        if power.empty:
            st.info(_NO_ALTERNATIVE)
        else:
            alternative = _choose_alternative(power)
            reading = readings.power_reading(_of(power, alternative), false_alarms, level)
            charts.draw("Power: more is better", POWER, alternative, reading)
    _fold(readings.rates_tables(study.to_frame()), study.to_frame(), readings.assumptions(tests))


def _estimates(study: Study, charts: _Charts, estimators: pd.DataFrame) -> None:
    if estimators.empty:
        st.info(f"No method here has estimated d. {_ADVICE}")
        estimators_button()
        return
    first = estimators.loc[estimators["true_d"].idxmax(), "process"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        process = _choose(PROCESS, "Estimates on", estimators["process"], first, process_name, _WIDE_BOX)
        estimators_button()
    rows, frame = _of(estimators, process), study.to_frame()
    left, right = st.columns(2, gap="medium")
    with left:
        charts.draw("Bias", "bias", process, readings.bias_reading(rows))
    with right:
        charts.draw("Typical error (RMSE)", "rmse", process, readings.error_reading(rows))
    if coverage := readings.coverage_reading(rows, study.settings.level):
        show.say(coverage)
    _fold(readings.error_tables(frame), frame)


def _size(study: Study, charts: _Charts, tests: pd.DataFrame) -> None:
    with st.container(horizontal=True):
        null, methods = _choose_null(tests), _choose_tests(tests)
    curves = study.size_curves()
    shown = lab_figures.curves_of(_of(curves, null), charts.n, methods)
    if shown.empty:
        st.info(_NO_TESTS)
        return
    reading = readings.size_reading(shown, study.settings.level)
    charts.draw("Rejections at each level", "size", null, reading, tests=methods)
    show.csv_button("Every curve as CSV", "study size", lambda: curves)


def _power(study: Study, charts: _Charts, tests: pd.DataFrame) -> None:
    with st.container(horizontal=True):
        null, alternative, methods = _choose_null(tests), _choose_alternative(tests), _choose_tests(tests)
    curves = study.size_power_curves(null, alternative)
    shown = lab_figures.curves_of(curves, charts.n, methods)
    if null == alternative:
        st.info("These curves compare two processes. Choose two different ones, adding one in the sidebar if need be.")
    elif shown.empty:
        st.info(_NO_TESTS)
    else:
        reading = readings.size_power_reading(shown, null, alternative, study.settings.level)
        charts.draw("Power against false alarms", "size_power", null, reading, tests=methods, alternative=alternative)
        show.csv_button("Every curve as CSV", "study size-power", lambda: curves)


def _fold(tables: dict[str, pd.DataFrame], frame: pd.DataFrame, remark: str = "") -> None:
    with st.expander("Every process and length"):
        for title, table in tables.items():
            st.markdown(f"**{title}**")
            show.table(title, table)
        if remark:
            show.say(remark)
        show.csv_button("The whole study as CSV", "study", lambda: frame)


def _of(rows: pd.DataFrame, process: str) -> pd.DataFrame:
    return rows[rows["process"] == process]


def _choose_null(tests: pd.DataFrame) -> str:
    short = tests.loc[tests["true_d"] == 0, "process"]
    first = short.iloc[-1] if len(short) else tests["process"].iloc[0]
    return _choose(NULL, "False alarms on", tests["process"], first, process_name)


def _choose_alternative(tests: pd.DataFrame) -> str:
    strongest = tests.loc[tests["true_d"].idxmax(), "process"]
    return _choose(ALTERNATIVE, "Power on", tests["process"], strongest, process_name)


def _choose_tests(tests: pd.DataFrame) -> list[str]:
    def title(method: str) -> str:
        return CATALOG[method].title if method else "No other"

    start = _FIRST_TEST if _FIRST_TEST in set(tests["method"]) else tests["method"].iloc[0]
    first = _choose(TEST, "Test", tests["method"], start, title)
    other = _choose(OTHER_TEST, "Beside it", ["", *tests.loc[tests["method"] != first, "method"]], "", title)
    return [first, other] if other else [first]


def _choose(
    parameter: state.Parameter[str], label: str, among: Iterable[str], first: str, name: Callable, width: int = _BOX
) -> Any:
    options = list(dict.fromkeys(among))
    chosen = parameter.get() if parameter.get() in options else first
    return st.selectbox(label, options, format_func=name, width=width, **parameter.widget(chosen))
