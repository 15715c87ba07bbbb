"""The four views of a study, and its downloads."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from lmcore.catalog import CATALOG
from lmcore.figures import style
from lmcore.figures.studies import size_plot, size_power_plot
from lmcore.report.tables import to_csv
from lmcore.studies import Study
from lmcore.ui.pages.lab.study_controls import process_name
from lmcore.ui.shared import shell, state
from lmcore.ui.shared.text import show_notes

_VIEWS = {"rates": "Rejection rates", "estimates": "Bias and error", "size": "Size distortion", "power": "Size-power"}
VIEW = state.choice("study_view", _VIEWS, "rates")
NULL = state.Parameter("study_null", "", str)
ALTERNATIVE = state.Parameter("study_alternative", "", str)
LENGTH = state.Parameter("study_length", 0, int)
_NO_TESTS = "No test has a result here. Add one under Tests and estimators, or choose a longer series."


def show_results(study: Study) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = st.segmented_control(
            "View",
            list(_VIEWS),
            format_func=_VIEWS.__getitem__,
            required=True,
            label_visibility="collapsed",
            help="Tables of the tests and estimators, or curves over every significance level.",
            **VIEW.widget(),
        )
        download = st.container(width="content")
    frame = study.to_frame()
    shown = {"rates": _rates, "estimates": _estimates, "size": _size, "power": _power}[view](study, frame)
    hint = "The numbers behind this view, unrounded."
    download.download_button(
        "CSV", to_csv(shown), f"study_{view}.csv", "text/csv", icon=":material/download:", help=hint, on_click="ignore"
    )
    show_notes(_notes(frame))


def _rates(study: Study, frame: pd.DataFrame) -> pd.DataFrame:
    tests = frame[[CATALOG[method].is_test for method in frame["method"]]]
    if tests.empty:
        st.info(_NO_TESTS)
        return frame
    st.markdown(
        f"Percent of series rejected at the {study.settings.level:.0%} level, ± the Monte Carlo standard error. A good "
        f"test of short memory stays near {100 * study.settings.level:g} where d = 0, and nears 100 where d > 0."
    )
    _table(
        tests, lambda row: f"{100 * row.rejected:.1f}\u00a0±\u00a0{100 * row.rejected_stderr:.1f}", tests["rejected"]
    )
    nulls = {CATALOG[method].title: CATALOG[method].null for method in tests["method"]}
    others = [f"{title} assumes {null}." for title, null in nulls.items() if null != CATALOG["lo"].null]
    st.caption(" ".join(["Two-sided tests count rejections on either side, as the papers do.", *others]))
    return frame


def _estimates(_: Study, frame: pd.DataFrame) -> pd.DataFrame:
    estimators = frame[frame["method"].isin(frame.dropna(subset="bias")["method"])]
    if estimators.empty:
        st.info("No method here has estimated d. Add one under Tests and estimators, or choose a longer series.")
        return frame
    st.markdown("**Bias:** the average estimate less the true d, ± the Monte Carlo standard error.")
    _table(estimators, lambda row: f"{row.bias:+z.3f}\u00a0±\u00a0{row.bias_stderr:.3f}", 2 * estimators["bias"].abs())
    st.markdown("**Typical error (RMSE):** how far one estimate lands from the true d, bias and spread together.")
    _table(estimators, lambda row: f"{row.rmse:.3f}", 2 * estimators["rmse"])
    return frame


def _size(study: Study, frame: pd.DataFrame) -> pd.DataFrame:
    left, right, _ = st.columns(3)
    with left:
        null = _choose_null(frame)
    with right:
        n = _choose_length(frame)
    curves = study.size_curves()
    shown = curves[(curves["process"] == null) & (curves["n"] == n)]
    if shown.empty:
        st.info(_NO_TESTS)
        return curves
    shell.chart(size_plot(shown, 390), "Share of series rejected against the level claimed")
    st.caption(
        "Where its assumption is true, an honest test follows the grey line. Above it, the test raises too many false "
        "alarms; below it, it is too cautious. Click a name in the legend to hide its curve."
    )
    return curves


def _power(study: Study, frame: pd.DataFrame) -> pd.DataFrame:
    left, middle, right = st.columns(3)
    with left:
        null = _choose_null(frame)
    with middle:
        strongest = frame.loc[frame["true_d"].idxmax(), "process"]
        hint = "A process that the tests should reject, such as one with long memory."
        alternative = _choose(ALTERNATIVE, "Detections on", frame["process"].unique(), strongest, process_name, hint)
    with right:
        n = _choose_length(frame)
    curves = study.size_power_curves(null, alternative)
    shown = curves[curves["n"] == n]
    if null == alternative:
        st.info("These curves compare two processes. Choose two different ones, adding one in the sidebar if need be.")
    elif shown.empty:
        st.info(_NO_TESTS)
    else:
        shell.chart(size_power_plot(shown, 390), "Detections against false alarms")
        st.caption(
            "Each curve runs through the significance levels from 0.1% up. The best test bends furthest to the top "
            "left. One that starts far to the right raises many false alarms even at 0.1%."
        )
    return curves


def _choose_null(frame: pd.DataFrame) -> str:
    short = frame.loc[frame["true_d"] == 0, "process"]
    first = short.iloc[-1] if len(short) else frame["process"].iloc[0]
    hint = "A process that the tests should not reject, such as one with short memory."
    return _choose(NULL, "False alarms on", frame["process"].unique(), first, process_name, hint)


def _choose_length(frame: pd.DataFrame) -> int:
    lengths = frame["n"].unique().tolist()
    return _choose(LENGTH, "Length (n)", lengths, lengths[-1], "{:,}".format, "One of the study's lengths.")


def _choose(
    parameter: state.Parameter[Any], label: str, options: Sequence[Any], first: Any, name: Any, hint: str
) -> Any:
    chosen = parameter.get() if parameter.get() in list(options) else first
    return st.selectbox(label, list(options), format_func=name, help=hint, **parameter.widget(chosen))


def _table(frame: pd.DataFrame, text: Callable[[Any], str], depth: pd.Series) -> None:
    """Methods down and designs across, in the study's order. Each cell is shaded by a `depth` from 0 to 1."""
    cells: dict[str, dict[str, str]] = {}
    shades: dict[str, dict[str, str]] = {}
    for row, share in zip(frame.itertuples(), depth.fillna(0).clip(0, 1), strict=True):
        design = f"**{process_name(row.process)}**  \nd\u00a0=\u00a0{row.true_d:g}, n\u00a0=\u00a0{row.n:,}"
        title = CATALOG[row.method].title
        cells.setdefault(design, {})[title] = text(row) if row.replications else "no result"
        shades.setdefault(design, {})[title] = f"background-color: {style.translucent(style.BLUE, round(share / 2, 2))}"
    st.table(pd.DataFrame(cells).style.apply(lambda _: pd.DataFrame(shades), axis=None), border="horizontal")


def _notes(frame: pd.DataFrame) -> list[str]:
    notes = []
    for method, rows in frame[frame["undefined"] > 0].groupby("method", sort=False):
        count = rows["undefined"].sum()
        reason = next(filter(None, rows["note"]), "Its statistic was undefined on them.")
        notes.append(f"{CATALOG[method].title} gave no answer on {count:,} series, which are left out. {reason}")
    return notes
