"""Lab: simulate a series, run a Monte Carlo study of the methods or of an analysis, or rerun a paper's tables."""

import streamlit as st

from lmcore.ui.pages.lab import analyses, replication, simulate, study
from lmcore.ui.shared import export, shell, state
from lmcore.ui.shared.switch import switch

shell.plain_page("Lab")

sections = {
    "simulate": simulate.show_simulation,
    "study": study.show_study,
    "analyses": analyses.show_analyses,
    "replicate": replication.show_replication,
}

with st.container(horizontal=True, vertical_alignment="center"):
    st.header("Lab", anchor=False, width="content")
    names = {name: name.capitalize() for name in sections}
    section = switch("Section", names, state.choice("lab_section", sections, "simulate").widget())
    st.space("stretch")
    export.page_buttons(f"Lab: {section}")
sections[section]()
