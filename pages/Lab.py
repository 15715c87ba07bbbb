"""Lab: simulate a series, run a Monte Carlo study of the methods or of an analysis, or rerun a paper's tables."""

import streamlit as st

from lmcore.ui.pages.lab import analyses, replication, simulate, study
from lmcore.ui.shared import export, shell, state

shell.plain_page("Lab")

sections = {
    "simulate": simulate.show_simulation,
    "study": study.show_study,
    "analyses": analyses.show_analyses,
    "replicate": replication.show_replication,
}

with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    st.header("Lab", anchor=False, width="content")
    section = st.segmented_control(
        "Section",
        list(sections),
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        help="Simulate one series, study the methods or the analyses on many, or replicate a paper's tables.",
        **state.choice("lab_section", sections, "simulate").widget(),
    )
    st.space("stretch")
    export.page_buttons(f"Lab: {section}")
sections[section]()
