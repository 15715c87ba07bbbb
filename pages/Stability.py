"""Stability: how d moves with the bandwidth, the method and time."""

import streamlit as st

from lmcore.figures import paths
from lmcore.methods.stability.paths import across_bandwidths, through_time
from lmcore.report import stability
from lmcore.ui.shared import controls, shell
from lmcore.ui.shared.text import show_error

view = shell.series_page("Stability")
analysis, true_d = view.quick_analysis(), view.selection.source.true_d
sample, headline = analysis.sample, analysis.headline
if not headline.available:
    show_error(headline.notes[0])
    st.stop()

left, right = st.columns(2)
with left:
    with st.spinner("Estimating d at each m"):
        path = view.analyzer.remember("bandwidths", lambda: across_bandwidths(sample))
    shell.picture("Does d depend on m?", paths.bandwidth_plot(path, headline, true_d), stability.read_bandwidth(path))
with right:
    estimates = stability.estimates(analysis)
    shell.picture(
        "Does it depend on the method?", paths.estimators_plot(estimates, true_d), stability.read_estimators(estimates)
    )

st.subheader("Does it change over time?", anchor=False)
window = controls.choose_rolling_window(sample.n)
with st.spinner("Estimating d in each window"):
    rolling = view.analyzer.remember(("rolling", window), lambda: through_time(sample, window))
shell.chart(paths.rolling_plot(rolling, sample, true_d), "Rolling d through time")
st.markdown(stability.read_rolling(rolling, sample, window))
