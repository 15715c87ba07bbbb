"""Real or spurious?: the rival explanations, and the tests that look for impostors."""

from functools import partial

import streamlit as st

from lmcore.catalog import CATALOG, SPURIOUS
from lmcore.report import spurious
from lmcore.ui.pages import overview
from lmcore.ui.shared import controls, shell, show

tests = [method for method in CATALOG.values() if method.question == SPURIOUS]
view = shell.series_page("Real or spurious?", controls.used_by(*tests), has_verdict=True)
analysis = view.quick_analysis()
can_skip = analysis.results["skip_sampling"].available

with st.container(gap="xxsmall"):
    overview.show_verdict(view, analysis)
    for row in ((spurious.rivals, spurious.skips), (spurious.fits, spurious.skipped_periodogram)):
        for place, picture in zip(st.columns(2), row, strict=True):
            with place:
                show.block(picture(analysis), height=260)
        st.space("small")
    show.block(spurious.level(analysis), height=260)

view.draw_twice(partial(overview.show_panel, questions=(SPURIOUS,)))
names = ["rivals", "rival_fits", "level", *(["skip_path", "skip_periodogram"] if can_skip else [])]
show.code(view.code(), view.analysis_code(), "print(analysis.verdict)", *show.plot_calls(*names))
view.finish()
