"""Stability: whether the memory changed, and how d moves with the bandwidth and the method."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.figures import paths
from lmcore.methods.stability.paths import headline_path, through_time
from lmcore.report import change, stability
from lmcore.report.conclusion import attempt, sentences
from lmcore.ui.shared import controls, shell, show
from lmcore.ui.shared.text import show_error, show_notes

view = shell.series_page("Stability", uses=("m", "level", "trim", "scale"))
analyzer, level, true_d = view.analyzer, view.settings.level, view.selection.source.true_d
with st.spinner("Testing for a change in memory"):
    study = analyzer.remember(
        ("change", level), lambda: attempt(lambda: change.study_change(analyzer.sample, analyzer.verdict, level))
    )
if isinstance(study, InputError):
    show_error(study)
    st.stop()

show.page().covers = "change"
conclusion = change.read_change(study)
with st.container(gap=None):
    show.answer(conclusion.title, sentences(conclusion.text, stability.beside_verdict(analyzer.verdict)))
    show_notes(study.notes)
left, right = st.columns([3, 2])
with left:
    place = st.container()
    sample = study.sample
    window = controls.choose_rolling_window(sample.n)
    with place:
        with st.spinner("Estimating d in each window"):
            rolling = analyzer.remember(("rolling", window), lambda: through_time(sample, window))
        figure = paths.rolling_plot(rolling, sample, window, study.whole_d, study.change, true_d)
        show.picture("d through time", figure, change.read_rolling(rolling, study))
analysis = view.quick_analysis()
with right:
    with st.spinner("Estimating d at each m"):
        path = analyzer.remember("bandwidths", lambda: headline_path(analyzer.sample))
    figure = paths.bandwidth_plot(path, analysis.headline, true_d)
    show.picture("Does d depend on m?", figure, stability.read_bandwidth(path))

estimates = stability.estimates(analysis)
figure = paths.estimators_plot(estimates, stability.vague(estimates), true_d)
caption = stability.read_estimators(estimates, stability.why_estimators_differ(analysis))
show.picture("Does it depend on the method?", figure, caption)
show.code(
    view.code(),
    *([] if isinstance(study.test, InputError) else [f"print(lmcore.memory_change(x, {level:g}))"]),
    f"rolling, by_m = lmcore.rolling_d(x, span={window}), lmcore.bandwidth_path(x)",
    view.analysis_code(),
    f'analysis.plot("rolling_d", span={window})  # Or "bandwidth_path", or "estimators".',
)
