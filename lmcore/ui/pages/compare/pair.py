"""The Compare page's tests of two to eight series, or of two periods of one."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.recent import Recent
from lmcore.core.result import Result
from lmcore.figures.compare import combination_plot, periodograms_plot
from lmcore.methods.cleaning import MIN_LENGTH
from lmcore.methods.comparison.cointegration import Cointegration
from lmcore.methods.comparison.two_sample import compare
from lmcore.report.comparison import answers
from lmcore.report.comparison.several import Comparison, compare_several
from lmcore.report.comparison.two_sample import reading, workings
from lmcore.report.conclusion import series_line
from lmcore.ui.pages.compare.markets import preselect
from lmcore.ui.pages.compare.others import Chosen, choose_others
from lmcore.ui.shared import controls, show, state
from lmcore.ui.shared.budgeted import room_to_work
from lmcore.ui.shared.text import inert, show_notes
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import stop_if_unwanted

_MODES = {"pair": "A few series", "screen": "Many series"}
_KEPT = 4  # Comparisons for each visitor. Each holds its series.

MODE = state.choice("view", _MODES, "pair")
DEPENDENT = state.flag("dependent", True)


def choose_mode() -> None:
    st.segmented_control(
        "Compare",
        list(_MODES),
        format_func=_MODES.__getitem__,
        required=True,
        help="Test two to eight series for equal and shared memory, or list d and the verdict for many.",
        **MODE.widget(then=preselect),
    )


def page(view: View) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        choose_mode()
    chosen = choose_others(view, row)
    if chosen is None:
        st.info("Supply the other series above, or compare two periods of the first.")
        return
    try:
        _compare(view, chosen)
    except InputError:
        _show_sliders(view, view.analyzer.sample.n, view.settings.m, view.settings.q)  # They may be the cause.
        raise


def _show_sliders(view: View, n: int, m: int | None, lags: int | None) -> None:
    with view.sliders:
        controls.show_sliders(view.settings, n, m, lags)


def _compare(view: View, chosen: Chosen) -> None:
    (first, second, *_), settings = chosen.series.values(), view.settings
    if chosen.are_periods and len(first) < MIN_LENGTH:
        result = compare(first, second, settings.q, DEPENDENT.get())
        _show_sliders(view, len(first), None, result.settings["q"])
        show.answer("Too short for the joint test", f"{reading(result, settings.level)} {workings(result)}")
        show_notes(result.notes)
        return
    options = (settings.level, settings.m, settings.q, DEPENDENT.get(), chosen.are_periods)

    def compute() -> Comparison:
        with room_to_work(sum(map(len, chosen.series.values()))):
            return compare_several(chosen.series, *options)

    with st.spinner("Comparing the series"):
        kept = st.session_state.setdefault("comparisons", Recent(_KEPT))
        found = kept.get((view.analyzer, chosen.key, options), compute, stop_if_unwanted)
    # Only the two-sample test has a q. If it refuses the one that was asked for, the slider must be there to undo that.
    test = found.two_sample
    lags = test.settings["q"] if isinstance(test, Result) else None if test is None else settings.q
    _show_sliders(view, found.panel.n, found.panel.m, lags)
    _show_answers(found)
    _show_two_sample(found)
    if chosen.are_periods:
        show.say("This compares the two periods as wholes. Stability looks for a change at any date.")
    else:
        show.say("  \n".join(inert(series_line(x.rename(name))) for name, x in chosen.series.items()))
    show_notes(found.notes)
    show.code(view.code(), *_code(view, chosen, found))


def _show_answers(found: Comparison) -> None:
    first, *others = answers.leading(found, inert)
    show.answer(first.title, first.text)
    left, right = st.columns(2)
    with left:
        if found.relation:
            figure = combination_plot(found.panel, found.relation.weights.iloc[0])
            show.picture("The combination", figure, answers.relation_details(found.relation, inert))
        else:
            _show_periodograms(found)
    with right:
        show.table("The estimates of d", answers.estimates_table(found, inert))
        show.say(answers.read_estimates(found, inert))
    for conclusion in others:
        show.answer(conclusion.title, conclusion.text)
    if found.relation:
        _show_periodograms(found)


def _show_periodograms(found: Comparison) -> None:
    caption = "Scaled to variance 1. Equal memory means parallel lines."
    show.picture("The periodograms", periodograms_plot(found.panel, found.d), caption)


def _show_two_sample(found: Comparison) -> None:
    conclusion = answers.read_two_sample(found)
    if conclusion is None:
        return
    with st.expander("A second test of equal memory"):
        show.say(f"**{conclusion.title}.** {conclusion.text}")
        st.toggle(
            "Let that test allow for correlation between the two series",
            help="Leave this on unless the series are unrelated. The version for independent series rejects too "
            "seldom when they move together.",
            **DEPENDENT.widget(),
        )


def _code(view: View, chosen: Chosen, found: Comparison) -> list[str]:
    name, second, *_ = chosen.series
    arguments = f"series, {found.level:g}" + ("" if view.settings.m is None else f", m={view.settings.m}")
    lines = [*chosen.code, f"series = {{{name!r}: x, **others}}"]
    if chosen.are_periods:
        lines.append("series = {name: period.to_numpy() for name, period in series.items()}")
    if chosen.are_periods or found.relations is not None:
        lines.append(f"print(lmcore.equal_memory({arguments}))")
    if isinstance(found.relations, Cointegration):
        lines.append(f"print(lmcore.cointegration({arguments}))")
    if isinstance(found.two_sample, Result):
        lines.append(f"print(lmcore.compare(x, others[{second!r}], {view.settings.q}, {DEPENDENT.get()}))")
    plot = "combination" if found.relation else "comparison"
    periods = ", are_periods=True" if chosen.are_periods else ""
    return [*lines, view.analysis_code(), f'analysis.plot("{plot}", others=others{periods})']
