"""The guessing game: name an unlabelled series, then see the truth beside the verdict."""

from dataclasses import dataclass

import streamlit as st

from lmcore.core.sample import Sample, as_sample
from lmcore.core.wording import format_number
from lmcore.figures import views
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.studies.game import ANSWERS, Deal, deal
from lmcore.ui.pages.lab.recipe_controls import send_button
from lmcore.ui.shared import shell, state
from lmcore.verdict import diagnose

_LAST_DEAL = 9999
NUMBER = state.number("deal", 1, _LAST_DEAL, 1)


@dataclass(frozen=True)
class _Round:
    truth: str
    guess: str
    verdict: str
    title: str
    sentence: str


def show() -> None:
    number = NUMBER.get()
    dealt, rounds = deal(number), st.session_state.setdefault("game_rounds", {})
    sample = as_sample(dealt.recipe.series())
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"What made series number {number}? {_score(list(rounds.values()))}", width="stretch")
        if number in rounds:
            send_button(dealt.recipe)
        st.button(
            "Deal another",
            type="primary" if number in rounds else "secondary",
            help="The next series. Everyone who opens this page's link is dealt the same one.",
            on_click=NUMBER.set,
            args=(number % _LAST_DEAL + 1,),
        )
    shell.chart(views.series_plot(sample, 160), "An unlabelled series")
    left, right = st.columns(2)
    with left:
        shell.chart(views.periodogram_plot(sample, exact_local_whittle(sample), 230), "Its periodogram")
    with right:
        shell.chart(views.autocorrelation_plot(sample, 230), "Its autocorrelations")
    if number in rounds:
        _reveal(dealt, rounds[number])
        return
    with st.container(horizontal=True):
        for label, words in ANSWERS.items():
            hint = "Make this guess and see the truth."
            st.button(words, width="stretch", help=hint, on_click=_guess, args=(number, label, sample))


def _score(rounds: list[_Round]) -> str:
    yours = sum(each.guess == each.truth for each in rounds)
    ours = sum(each.verdict == each.truth for each in rounds)
    return f"Right so far, of {len(rounds)}: you **{yours}**, the verdict **{ours}**." if rounds else "Guess below."


def _guess(number: int, label: str, sample: Sample) -> None:
    verdict = diagnose(sample)
    sentence = f"{verdict.sentence} Evidence: {verdict.strength}."
    played = _Round(deal(number).label, label, verdict.label, verdict.title, sentence)
    st.session_state["game_rounds"].setdefault(number, played)


def _reveal(dealt: Deal, played: _Round) -> None:
    def mark(label: str) -> str:
        if label not in ANSWERS:
            return ""
        return (
            " :green-badge[:material/check: right]" if label == dealt.label else " :red-badge[:material/close: wrong]"
        )

    guess, truth, ours = st.columns([3, 4, 5])
    guess.markdown(f"**You: {ANSWERS[played.guess]}**{mark(played.guess)}")
    truth.markdown(
        f"**Truth: {ANSWERS[dealt.label]}**  \nIt is {dealt.story}. The true d is {format_number(dealt.recipe.true_d)}."
    )
    ours.markdown(f"**Verdict: {played.title}**{mark(played.verdict)}  \n{played.sentence}")
