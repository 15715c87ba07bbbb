"""Multifractal DFA, run on request."""

import streamlit as st

from lmcore.core.errors import require_length
from lmcore.figures import scaling
from lmcore.methods.scaling.multifractal import DRAWS, MIN_DRAWS, MIN_LENGTH, multifractal
from lmcore.report import multifractal as words
from lmcore.sources.choice import Source
from lmcore.ui.pages.scaling.subject import choose_subject
from lmcore.ui.shared import show, state
from lmcore.ui.shared.text import show_notes
from lmcore.ui.shared.view import View
from lmcore.ui.shared.waiting import progress_bar

_DRAWS = (MIN_DRAWS, DRAWS, 499)  # The fewest that can reject, the usual number, and enough for a small p-value.
WANTED = state.flag("multifractal")
SURROGATES = state.choice("surrogates", _DRAWS, DRAWS)
AS_ANALYSED = state.flag("multifractal_as_analysed")


def show_multifractal(view: View) -> list[str]:
    """Draw this part, and return its lines of Python."""
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        subject = choose_subject(view, "Test the", AS_ANALYSED, "returns", view.selection.transform)
        sample, draws, seed = subject.analyzer.sample, SURROGATES.get(), view.settings.seed
        require_length(sample.n, MIN_LENGTH, "Multifractal DFA")
        st.radio("Surrogates", _DRAWS, horizontal=True, **SURROGATES.widget())
        _forget_request_for_another(view.selection.source)
        if not WANTED.get():
            st.button("Run the test", type=show.emphasis(), on_click=WANTED.set, args=(True,))
    if not WANTED.get():
        top.subheader(words.QUESTION, anchor=False)
        top.markdown(words.IDEA)
        return []
    with top, progress_bar("Making surrogates") as progress:
        result = subject.analyzer.remember(
            ("multifractal", draws, seed), lambda: multifractal(sample, draws, seed, progress=progress)
        )
        conclusion = words.conclusion(result, subject.analyzer.series)
        show.answer(conclusion.title, conclusion.text)
    left, right = st.columns(2)
    with left:
        show.picture("H by moment", scaling.generalised_hurst_plot(result), words.read_exponents(result))
    with right:
        show.picture("Singularity spectrum", scaling.singularity_plot(result), words.READ_SPECTRUM)
    show_notes(result.notes)
    show.say(f"**{words.QUESTION}** {words.IDEA}")
    return [
        f"tested = {subject.code}",
        f"spectrum = lmcore.multifractal(tested, draws={draws}, seed={seed})",
        f'lmcore.analyze(tested).plot("singularity_spectrum", draws={draws}, seed={seed})',
    ]


def _forget_request_for_another(source: Source) -> None:
    """A request covers one source, so that a longer series never starts minutes of work unasked."""
    if st.session_state.get("multifractal_source", source) is not source:
        WANTED.reset()
    st.session_state["multifractal_source"] = source
