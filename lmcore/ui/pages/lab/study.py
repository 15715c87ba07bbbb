"""The Lab's second section: run a study, with progress and a way to stop."""

from dataclasses import dataclass

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.studies import Study
from lmcore.studies.running import study_steps
from lmcore.ui.pages.lab.study_controls import Request, choose_request
from lmcore.ui.pages.lab.study_results import show_results
from lmcore.ui.shared.text import show_error
from lmcore.ui.shared.view import progress_bar

# What one visitor may ask of a shared server, and what starts without being asked.
MAX_VALUES = 100_000_000
QUICK_VALUES = 5_000_000


@dataclass
class _Run:
    """One session's latest study. It outlives the script run that Stop interrupts."""

    request: Request
    wanted: bool
    result: Study | None = None

    def want(self, wanted: bool) -> None:
        self.wanted = wanted


def show() -> None:
    with st.sidebar:
        request = choose_request()
    if request.values > MAX_VALUES:
        st.warning(
            f"This study would simulate {request.values:,} values, and the dashboard allows {MAX_VALUES:,}. "
            "Choose fewer processes, lengths or replications, or run it in Python, which has no such limit:",
            icon=":material/warning:",
        )
    else:
        try:
            _show_study(request)
        except InputError as error:
            show_error(error)
            return
    st.code(request.code(), wrap_lines=True)


def _show_study(request: Request) -> None:
    run = st.session_state.get("study_run")
    if run is None or run.request != request:
        run = st.session_state["study_run"] = _Run(request, request.values <= QUICK_VALUES)
    status, results = st.empty(), st.empty()
    if run.wanted:
        with status.container(horizontal=True, vertical_alignment="center"):
            st.button("Stop", icon=":material/stop:", help="Keep what is done.", on_click=run.want, args=(False,))
            try:
                _work(run)
            except InputError:
                status.empty()
                raise
        status.empty()
    if run.result is None or not run.result.complete:
        with status.container(horizontal=True, vertical_alignment="center"):
            st.button("Run the study", type="primary", help="From the start.", on_click=run.want, args=(True,))
            st.markdown(_unfinished(run))
    if run.result is not None:
        with results.container():
            show_results(run.result)


def _work(run: _Run) -> None:
    with progress_bar("Simulating and testing") as progress:
        for step in study_steps(**vars(run.request), progress=progress):
            run.result = step
    run.want(False)


def _unfinished(run: _Run) -> str:
    if run.result is None:
        return f"It simulates {run.request.values:,} values, so it waits for you. You can stop it at any time."
    done = [cell.tally.answered + cell.tally.undefined for cell in run.result.cells]
    counts = " to ".join(f"{count:,}" for count in sorted({min(done), max(done)}))
    return f"**Stopped** after {counts} of {run.request.replications:,} replications. The errors below allow for that."
