"""Overview: the verdict, the three views of memory, and every test."""

import streamlit as st

from lmcore.figures.views import series_plot
from lmcore.report.pictures import three_views
from lmcore.ui.pages import overview
from lmcore.ui.shared import shell

view = shell.series_page("Overview")
analysis = view.quick_analysis()

with st.container(border=True, gap="xsmall"):
    overview.show_verdict(analysis.verdict)
    overview.show_price_lines(view)
    view.draw_twice(overview.show_key_figures)

shell.chart(series_plot(analysis.sample, 120), "The series over time")
with st.container(gap="xsmall"):
    overview.show_cautions(view, analysis)

for place, picture in zip(st.columns(3), three_views(analysis, 300), strict=True):
    with place:
        shell.picture(picture.title, picture.figure, picture.caption)

overview.show_credit(view)

st.header("All tests", anchor=False)
overview.show_calibration_note(view)
view.draw_twice(overview.show_panel)
view.finish()
