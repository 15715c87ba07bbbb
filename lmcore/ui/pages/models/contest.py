"""The top of the Models page: does long memory help a forecast?"""

import pandas as pd
import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.provenance import notes_of
from lmcore.core.wording import time_unit
from lmcore.figures.contest import contest_plot
from lmcore.methods.forecasting.contest import FEWEST_VALUES, forecast_contest
from lmcore.report import contest as said
from lmcore.report.conclusion import attempt
from lmcore.ui.shared import show
from lmcore.ui.shared.text import inert, show_notes
from lmcore.ui.shared.turns import Turns
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import progress_bar

MAX_VALUES = 10_000  # Forty years of trading, and a few seconds of a shared server.
_HEIGHT = 350  # Pixels: as tall as the sentences beside it.
_KEY = "forecast contest"
_CONTESTS = Turns()


def show_contest(view: View) -> list[str]:
    """Draw the contest if the series is long enough, and return the Python that repeats it."""
    n, level, unit = view.analyzer.sample.n, view.settings.level, time_unit(view.analyzer.series.index)
    if n < FEWEST_VALUES:
        return []
    table = _table(view)
    if isinstance(table, InputError):
        show_notes([f"There is no forecast contest. {table}"])
        return []
    conclusion = said.conclusion(table, unit, level)
    show.heading(conclusion.title)
    words, picture = st.columns([2, 3])
    with words:
        show.say(conclusion.text)
        if beside := said.beside_verdict(table, view.analyzer.verdict, level):
            show.say(inert(beside))
        show.say(said.PLOT_KEY)
    with picture:
        show.chart(contest_plot(table, unit, level, _HEIGHT), "Each model's forecast error beside ARFIMA's")
    known = {*notes_of(view.analyzer.series), *view.analyzer.sample.notes}
    show_notes([*said.only_latest(n, MAX_VALUES), *(note for note in table.attrs["notes"] if note not in known)])
    with st.expander("The contest's numbers"):
        show.say(f"{said.CELLS_TITLE}. {said.method_line(table, unit)}")
        show.table("The forecast contest", said.cells(table, unit))
    values, option = (f"x[-{MAX_VALUES}:]", f", latest={MAX_VALUES}") if n > MAX_VALUES else ("x", "")
    return [f"print(lmcore.forecast_contest({values}).to_string())", f'analysis.plot("forecast_contest"{option})']


def show_absence(view: View) -> None:
    if view.analyzer.sample.n < FEWEST_VALUES:
        show_notes([said.too_short(view.analyzer.sample.n)])


def _table(view: View) -> pd.DataFrame | InputError:
    slot = st.empty()
    if (table := view.analyzer.recall(_KEY)) is None:
        # The box holds the contest's place, so that the page below it hardly moves.
        with slot.container(height=_HEIGHT + 100, border=False):
            st.subheader(said.QUESTION, anchor=False)
            series = view.analyzer.series.iloc[-MAX_VALUES:]
            with (
                progress_bar("Five models are forecasting") as progress,
                _CONTESTS.take(lambda: progress(0.0), view.analyzer),
            ):
                table = view.analyzer.remember(
                    _KEY, lambda: attempt(lambda: forecast_contest(series, progress=progress))
                )
    slot.empty()
    return table
