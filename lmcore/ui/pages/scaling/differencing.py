"""Fractional differencing: the trade that an order makes, and the result to download."""

import streamlit as st

from lmcore.core.notes import codes
from lmcore.core.numeric import ceil
from lmcore.figures import scaling
from lmcore.methods.scaling.differencing import FILTERS, MAX_ORDER, fractional_difference, stationary_order
from lmcore.methods.scaling.tradeoff import outcome, tradeoff
from lmcore.report import differencing as words
from lmcore.report.tables import series_frame
from lmcore.steps import join_steps, parse_steps
from lmcore.ui.pages.scaling.subject import choose_subject
from lmcore.ui.shared import selection, show, state
from lmcore.ui.shared.text import show_notes
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import progress_bar

_STEP = "fractional_difference"
ORDER = state.number("difference_order", 0.0, MAX_ORDER, None)
FILTER = state.choice("difference_filter", FILTERS, "exact")
AS_ANALYSED = state.flag("difference_as_analysed")


def show_differencing(view: View) -> list[str]:
    """Draw this part, and return its lines of Python."""
    steps = parse_steps(view.selection.transform)
    # Where the step is already applied, show what it did rather than difference twice.
    before = join_steps(*steps[: steps.index(_STEP) if _STEP in steps else None])
    top = st.container()
    left, right = st.columns([1, 3], gap="medium")
    with left, st.container(gap="xsmall"):
        subject = choose_subject(view, "Difference the", AS_ANALYSED, "log", before)
        analyzer, asked, method = subject.analyzer, ORDER.get(), FILTER.get()
        _choose_filter(analyzer.remember("stationary order", lambda: stationary_order(analyzer.sample)))
    result = fractional_difference(analyzer.series, asked, method=method)
    order, sample = result.attrs["order"], analyzer.sample
    with top, progress_bar("Trying each order") as progress:
        trade = analyzer.remember(("tradeoff", method), lambda: tradeoff(sample, method, progress))
        found = analyzer.remember(("outcome", order, method), lambda: outcome(sample, order, method))
        conclusion = words.conclusion(order, found, trade, analyzer.series)
        show.answer(conclusion.title, conclusion.text)
    with right:
        show.picture("What each order keeps", scaling.tradeoff_plot(trade, order), words.read_adf_rule(trade))
    with left:
        name = f"{view.name} differenced {order:g}"
        show.csv_button("Download the result", name, lambda: series_frame(result), type=show.emphasis())
        applied = join_steps(subject.steps, _STEP)
        if order and asked is None and method == "exact" and _STEP not in steps:
            st.button("Analyse the result", on_click=selection.set_steps, args=(applied,))
        notes = words.notes(analyzer.series, result, analyzer.sample, analyzer.verdict)
        if "season_remains" in codes(notes) and "deseasonalize" not in parse_steps(subject.steps):
            st.button("Remove the season first", on_click=_remove_season, args=(subject.steps,))
    show_notes(notes)
    show.picture(f"The series at order {order:g}", scaling.differenced_plot(result), words.NO_LOOK_AHEAD)
    arguments = f"d={asked}, method={method!r}"
    return [
        f"original = {subject.code}",
        f"differenced = lmcore.fractional_difference(original, {arguments})",
        f'lmcore.analyze(original).plot("differencing_tradeoff", {arguments})',
    ]


def _remove_season(steps: str) -> None:
    selection.set_steps(join_steps(steps, "deseasonalize"))
    AS_ANALYSED.set(True)


def _choose_filter(automatic: float) -> None:
    order = automatic if ORDER.get() is None else ORDER.get()
    st.slider("Order", 0.0, float(ceil(max(1, order, automatic))), step=0.01, **ORDER.widget(order))
    if ORDER.get() is not None:
        st.button("Back to automatic", on_click=ORDER.reset, type="tertiary")
    st.radio(
        "Filter",
        FILTERS,
        format_func=words.FILTER_NAMES.__getitem__,
        horizontal=True,
        help="The exact filter uses every past value. The fixed window uses the same number of them at each date, and "
        "drops the first dates.",
        **FILTER.widget(),
    )
