"""The glossary, and the method reference that is drawn from the catalogue."""

import streamlit as st

from lmcore.catalog import CATALOG, QUESTIONS, REFERENCES, Method
from lmcore.report.page import Block
from lmcore.report.teaching.glossary import look_up
from lmcore.ui.shared import show, state

TERM = state.Parameter("term", "", str)


def show_glossary() -> None:
    words = st.text_input("Find a word", placeholder="verdict", width=320, **TERM.widget())
    entries = [f"**{term}.** {meaning}" for term, meaning in look_up(words).items()]
    if not entries:
        show.say("No entry holds those words. The Method reference describes each test and estimator.")
    half = (len(entries) + 1) // 2
    for column, part in zip(st.columns(2, gap="medium"), (entries[:half], entries[half:]), strict=True):
        with column:
            for entry in part:
                show.say(entry)


def show_methods() -> None:
    show.say("Every test and estimator of the dashboard, by the question that it answers.")
    for question in QUESTIONS:
        show.heading(question)
        for method in CATALOG.values():
            if method.question == question:
                with st.expander(method.title):
                    _describe(method)


def _describe(method: Method) -> None:
    idea = method.idea + (f" It assumes {method.null}." if method.is_test else "")
    caution = f"**Where it misleads.** {method.misleads}"
    source = f"{method.reference}. {REFERENCES[method.reference]} In Python: `lmcore.{method.id}(x)`."
    st.markdown(idea)
    st.latex(method.formula)
    st.markdown(f"{caution}\n\n{source}")
    show.page().blocks[method.id] = Block(method.title, f"{idea} {caution} {source}")
