"""The guessing game: name an unlabelled series, then see the truth beside the verdict."""

import streamlit as st

from lmcore.core.sample import as_sample
from lmcore.figures import views
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.report.teaching import simulation
from lmcore.report.teaching.game import Round, play, score
from lmcore.studies.game import ANSWERS, deal
from lmcore.ui.pages.lab.recipe_controls import send_button
from lmcore.ui.shared import show, state

_LAST_DEAL = 9999  # Four digits are easy to call out, so that a class can play the same series.
NUMBER = state.number("deal", 1, _LAST_DEAL, 1)
_MARKS = {True: " (right)", False: " (wrong)", None: ""}


def show_game() -> None:
    number = NUMBER.get()
    recipe, rounds = deal(number).recipe, st.session_state.setdefault("game_rounds", {})
    sample = as_sample(recipe.series())
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width=420):
            show.say(f"What made series number {number}? {score(rounds.values())}")
        st.space("stretch")
        if number in rounds:
            send_button(recipe)
        st.button(
            "Deal another",
            type=show.emphasis() if number in rounds else "secondary",
            help="The next series. Everyone who opens this page's link is dealt the same one.",
            on_click=NUMBER.set,
            args=(number % _LAST_DEAL + 1,),
        )
    show.chart(views.series_plot(sample, 150), "An unlabelled series")
    left, right = st.columns(2)
    with left:
        show.chart(views.periodogram_plot(sample, exact_local_whittle(sample), 230), "Its periodogram")
    with right:
        show.chart(views.autocorrelation_plot(sample, 230), "Its autocorrelations")
    if number in rounds:
        _reveal(rounds[number])
        show.code(simulation.python(recipe))  # It names the process, so it waits for the guess.
        return
    with st.container(horizontal=True):
        for label, words in ANSWERS.items():
            st.button(words, help="Make this guess and see the truth.", on_click=_guess, args=(number, label))


def _guess(number: int, label: str) -> None:
    st.session_state["game_rounds"].setdefault(number, play(number, label))


def _reveal(played: Round) -> None:
    verdict = played.verdict
    sentences = (
        f"**You: {ANSWERS[played.guess]}{_MARKS[played.is_right(played.guess)]}**",
        f"**Truth: {ANSWERS[played.truth]}**  \n{played.story}",
        f"**Verdict: {verdict.title}{_MARKS[played.is_right(verdict.label)]}**  \n{played.verdict_reading}",
    )
    for column, sentence in zip(st.columns([3, 4, 5]), sentences, strict=True):
        with column:
            show.say(sentence)
