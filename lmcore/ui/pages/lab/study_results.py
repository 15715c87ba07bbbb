"""The four views of a study. Each shows one length and one or two processes; the rest is folded below."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd
import streamlit as st

from lmcore.catalog import CATALOG
from lmcore.figures import studies as figures
from lmcore.report.teaching import study as readings
from lmcore.report.teaching.study import by_title, process_name
from lmcore.studies import Study
from lmcore.studies.results import FALSE_ALARMS, POWER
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
_BOX = 195  # Pixels, so that four boxes fit a projector side by side.


def show_results(study: Study) -> None:
    frame = study.to_frame()
    with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
        view = switch("View", _VIEWS, VIEW.widget())
        lengths = {n: f"n = {n:,}" for n in frame["n"].tolist()}
        n = switch("Length shown", lengths, LENGTH.widget(LENGTH.get() if LENGTH.get() in lengths else max(lengths)))
    rows = frame[(frame["n"] == n) & (frame["replications"] > 0)]
    tests = rows[rows["rejections_are"] != ""]
    if view == "estimates":
        _estimates(rows.dropna(subset="bias"), frame)
    elif tests.empty:
        st.info(_NO_TESTS)
    else:
        {"rates": _rates, "size": _size, "power": _power}[view](study, tests)
    show_notes(readings.notes(frame))


def _rates(study: Study, tests: pd.DataFrame) -> None:
    level = study.settings.level
    false_alarms, power = (tests[tests["rejections_are"] == kind] for kind in (FALSE_ALARMS, POWER))
    left, right = st.columns(2, gap="medium")
    with left:
        if false_alarms.empty:
            st.info(_NO_NULL)
        else:
            false_alarms = _of(false_alarms, _choose_null(false_alarms))
            figure = figures.false_alarms_plot({"False alarms": by_title(false_alarms, "rejected")}, level)
            show.picture("False alarms: fewer is better", figure, readings.false_alarms_reading(false_alarms, level))
    with right:
        if power.empty:
            st.info(_NO_ALTERNATIVE)
        else:
            power = _of(power, _choose_alternative(power))
            figure = figures.power_plot(by_title(power, "rejected"))
            show.picture("Power: more is better", figure, readings.power_reading(power, false_alarms, level))
    _fold(readings.rates_tables(study.to_frame()), study.to_frame(), readings.assumptions(tests))


def _estimates(estimators: pd.DataFrame, frame: pd.DataFrame) -> None:
    if estimators.empty:
        st.info(f"No method here has estimated d. {_ADVICE}")
        return
    first = estimators.loc[estimators["true_d"].idxmax(), "process"]
    rows = _of(estimators, _choose(PROCESS, "Estimates on", estimators["process"], first, process_name))
    left, right = st.columns(2, gap="medium")
    with left:
        show.picture("Bias", figures.error_plot(by_title(rows, "bias"), "Bias in d"), readings.bias_reading(rows))
    with right:
        figure = figures.error_plot(by_title(rows, "rmse"), "Typical error in d")
        show.picture("Typical error (RMSE)", figure, readings.error_reading(rows))
    _fold(readings.error_tables(frame), frame)


def _size(study: Study, tests: pd.DataFrame) -> None:
    with st.container(horizontal=True):
        null, methods = _choose_null(tests), _choose_tests(tests)
    curves = study.size_curves()
    shown = _curves_of(_of(curves, null), tests, methods)
    if shown.empty:
        st.info(_NO_TESTS)
        return
    reading = readings.size_reading(shown, study.settings.level)
    show.picture("Rejections at each level", figures.size_plot(shown, readings.is_null(methods[0], null)), reading)
    show.csv_button("Every curve as CSV", "study size", lambda: curves)


def _power(study: Study, tests: pd.DataFrame) -> None:
    with st.container(horizontal=True):
        null, alternative, methods = _choose_null(tests), _choose_alternative(tests), _choose_tests(tests)
    curves = study.size_power_curves(null, alternative)
    shown = _curves_of(curves, tests, methods)
    if null == alternative:
        st.info("These curves compare two processes. Choose two different ones, adding one in the sidebar if need be.")
    elif shown.empty:
        st.info(_NO_TESTS)
    else:
        reading = readings.size_power_reading(shown, null, alternative, study.settings.level)
        show.picture("Power against false alarms", figures.size_power_plot(shown), reading)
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


def _curves_of(curves: pd.DataFrame, tests: pd.DataFrame, methods: list[str]) -> pd.DataFrame:
    curves = curves[curves["n"] == tests["n"].iloc[0]]
    return pd.concat(curves[curves["method"] == method] for method in methods)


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

    first = _choose(TEST, "Test", tests["method"], tests["method"].iloc[0], title)
    other = _choose(OTHER_TEST, "Beside it", ["", *tests.loc[tests["method"] != first, "method"]], "", title)
    return [first, other] if other else [first]


def _choose(parameter: state.Parameter[str], label: str, among: Iterable[str], first: str, name: Callable) -> Any:
    options = list(dict.fromkeys(among))
    chosen = parameter.get() if parameter.get() in options else first
    return st.selectbox(label, options, format_func=name, width=_BOX, **parameter.widget(chosen))
