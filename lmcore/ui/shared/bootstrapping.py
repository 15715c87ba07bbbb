"""The queue for bootstraps. They run one at a time, since many at once would starve every first paint."""

import math
import time
from collections.abc import Iterable

import streamlit as st

from lmcore.analysis import Analysis, Analyzer, bootstraps
from lmcore.catalog import Settings
from lmcore.core.numeric import Progress
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.ui.shared import painting
from lmcore.ui.shared.helper import Helper
from lmcore.ui.shared.turns import Turns

CROWD = 3  # Visitors in the queue. Fewer are served before a helper could start.
_SHORT = 5_000_000  # Simulated values: a second or two. The helper shows no progress, and cannot be interrupted.
_JUST = 3.0  # Seconds. Less than it takes to read the results.

_QUEUE = Turns()
_HELPER = Helper("lmcore.analysis", "scipy.fft", "scipy.linalg")


def in_turn(analyzer: Analyzer, quick: Analysis, progress: Progress) -> Analysis:
    """Add to a `quick` analysis the bootstraps that it lacks."""
    progress(0.0)
    with _QUEUE.take(lambda: progress(0.0), analyzer.request(quick)):
        analysis = analyzer.run(quick.settings, progress, runner=_run)
    note_served()
    return analysis


def note_served() -> None:
    st.session_state["bootstrapped_at"] = time.monotonic()


def was_just_served() -> bool:
    """Whether the present visitor has had bootstraps in the last few seconds, by a turn or from another's."""
    return time.monotonic() - st.session_state.get("bootstrapped_at", -math.inf) < _JUST


def _run(
    sample: Sample, results: dict[str, Result], settings: Settings, progress: Progress
) -> Iterable[tuple[str, Result]]:
    def between_batches(done: float) -> None:
        progress(done)
        painting.give_way()

    if len(_QUEUE) >= CROWD and settings.draws * sample.n <= _SHORT:
        progress(0.0)
        if found := _HELPER.attempt(lambda: list(bootstraps(sample, results, settings, lambda _: None))):
            painting.give_way()
            return found
    return bootstraps(sample, results, settings, between_batches)
