"""The Lab's second section: how the catalogue's methods behave on thousands of series."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.studies.running import study_steps
from lmcore.ui.pages.lab.running import run_study
from lmcore.ui.pages.lab.study_controls import StudyArguments, choose_request
from lmcore.ui.pages.lab.study_results import show_results
from lmcore.ui.shared import show
from lmcore.ui.shared.text import show_error

# What one visitor may ask of a shared server, and what starts without being asked.
MAX_VALUES = 100_000_000
QUICK_VALUES = 5_000_000


def show_study() -> None:
    with st.sidebar:
        request = choose_request()
    drawing: list[str] = []
    if request.values > MAX_VALUES:
        st.warning(
            f"This study would simulate {request.values:,} values, and the dashboard allows {MAX_VALUES:,}. "
            "Choose fewer processes, lengths or replications, or run the Python below, which has no such limit.",
            icon=":material/warning:",
        )
    else:
        place = st.empty()
        try:
            with place.container():
                drawing = _run(request)
        except InputError as error:
            with place:
                show_error(error)
            return
    show.code(request.code(), *drawing)


def _run(request: StudyArguments) -> list[str]:
    wait = f"It simulates {request.values:,} values, so it waits for you. You can stop it at any time."
    study = run_study(
        request,
        lambda progress: study_steps(**vars(request), progress=progress),
        wait if request.values > QUICK_VALUES else "",
    )
    return [] if study is None else show_results(study)
