"""Run a study with progress, and with a Stop that keeps what is done."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from lmcore.core.numeric import Progress
from lmcore.core.recent import Recent
from lmcore.ui.shared import show
from lmcore.ui.shared.waiting import progress_bar

T = TypeVar("T")
_KEPT = 8  # Studies that a visitor can return to without another wait.
_FINISHED = Recent(20)  # Shared by all visitors, so that a class need not rerun its teacher's study.


@dataclass
class _Run:
    """It outlives the script run that Stop interrupts."""

    wanted: bool
    finished: bool = False
    result: Any = None

    def want(self, wanted: bool) -> None:
        self.wanted = wanted


def run_study(request: Hashable, steps: Callable[[Progress], Iterable[T]], wait: str) -> T | None:
    """The last of the `steps` so far. With a reason to `wait`, the study starts only at a click."""
    runs = st.session_state.setdefault("study_runs", {})
    run = runs[request] = runs.pop(request, None) or _Run(wanted=not wait)
    if len(runs) > _KEPT:
        del runs[next(iter(runs))]
    if not run.finished and (known := _FINISHED.peek(request)) is not None:
        run.wanted, run.finished, run.result = False, True, known
    status = st.empty()  # Drawn on every run, or what follows would move and lose its state.
    if run.wanted:
        with status.container(horizontal=True, vertical_alignment="center"):
            st.button("Stop", icon=":material/stop:", help="Keep what is done.", on_click=run.want, args=(False,))
            with progress_bar("Simulating and testing") as progress:
                for step in steps(progress):
                    run.result = step
        run.wanted, run.finished = False, True
        _FINISHED.put(request, run.result)
        status.empty()
    if not run.finished:
        with status.container(horizontal=True, vertical_alignment="center"):
            st.button("Run the study", type=show.emphasis(), help="From the start.", on_click=run.want, args=(True,))
            show.say(
                "**Stopped** early. The figures are of the series done so far." if run.result is not None else wait
            )
    return run.result
