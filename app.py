"""Overview: the verdict, the three views of memory, and every test."""

import streamlit as st

from lmcore.ui.pages import overview
from lmcore.ui.shared import shell, show

view = shell.series_page("Overview", has_verdict=True, adds_to_report=False)
analysis = view.first_analysis()

with st.container(gap="xxsmall"):
    notes, spare = overview.show_verdict(view, analysis)
    overview.show_pictures(view, analysis, spare)
overview.show_other_notes(view, analysis, notes)

st.header("All tests", anchor=False)
overview.show_calibration_note(view)
view.draw_last(overview.show_pvalues)
view.draw_twice(overview.show_panel)
show.code(
    view.code(),
    view.analysis_code(),
    "print(analysis.to_text())",
    *show.plot_calls("series", "periodogram", "autocorrelations", "variance_scale", "pvalues"),
)
view.finish()
