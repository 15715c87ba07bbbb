"""Real or spurious?: the rival explanations, and the tests that look for impostors."""

from functools import partial

import streamlit as st

from lmcore.catalog import CATALOG, SPURIOUS
from lmcore.figures import paths
from lmcore.figures.verdict import level_on_series, rival_fits, rival_odds
from lmcore.methods.spurious.skip_sampling import skip_periodogram
from lmcore.methods.stability.paths import skip_path
from lmcore.report.stability import read_skips
from lmcore.ui.pages import detail, overview
from lmcore.ui.shared import shell

view = shell.series_page("Real or spurious?")
analysis, settings = view.quick_analysis(), view.settings
verdict, sample, skipped = analysis.verdict, analysis.sample, analysis.results["skip_sampling"]

with st.container(border=True, gap="xsmall"):
    overview.show_verdict(verdict)

left, right = st.columns(2)
with left:
    shell.picture(
        "The rivals, ranked", rival_odds(verdict), "Each explanation's share of the evidence. It ignores q, m and N."
    )
with right:
    shell.picture(
        "How each rival fits",
        rival_fits(verdict),
        "The better a line follows the smoothed periodogram, the more evidence it wins.",
    )
shell.picture(
    "The best shifts or trend",
    level_on_series(analysis.series, verdict),
    "Such a line can be drawn through any series. The ranking above says whether it is a good explanation.",
)

st.header("Does d survive skipping?", anchor=False)
st.markdown(CATALOG["skip_sampling"].idea)
if skipped.available:
    path = view.analyzer.remember(("skips", settings.exponent), lambda: skip_path(sample, settings.exponent))
    left, right = st.columns(2)
    with left:
        shell.picture(
            "Full and skip-sampled periodograms",
            paths.skip_periodogram_plot(sample, *skip_periodogram(sample, settings.skip), settings.skip),
            "Real long memory keeps its slope on the left. Skipping folds fast waves onto slow ones, which lifts "
            "and flattens the rest; the test corrects for that.",
        )
    with right:
        shell.picture("d against the skip period", paths.skip_plot(path, skipped), read_skips(path))
with st.container(border=True):
    view.draw_twice(partial(detail.show_in_depth, CATALOG["skip_sampling"]))

view.draw_twice(partial(overview.show_panel, questions=(SPURIOUS,)))
view.finish()
