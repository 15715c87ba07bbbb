"""Lab: simulate a series, run a Monte Carlo study, or rerun a paper's tables."""

import streamlit as st

from lmcore.ui.pages.lab import replication, simulate, study
from lmcore.ui.shared import export, shell, state

shell.plain_page("Lab")

sections = {"simulate": simulate.show, "study": study.show, "replicate": replication.show}

with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    st.header("Lab", anchor=False, width="content")
    section = st.segmented_control(
        "Section",
        list(sections),
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        help="Simulate one series, study the methods on thousands, or replicate a paper's tables.",
        **state.choice("lab_section", sections, "simulate").widget(),
    )
    st.space("stretch")
    export.link_button()
sections[section]()
