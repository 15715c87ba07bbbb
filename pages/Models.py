"""Models: whether long memory helps a forecast; then small models ranked, and one examined."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.report import urgency
from lmcore.ui.pages.models import checks, contest, ranking
from lmcore.ui.shared import shell, show
from lmcore.ui.shared.advice import Advice
from lmcore.ui.shared.text import show_error

view = shell.series_page("Models", uses=("level", "draws", "seed"))
if season := urgency.seasons(view.first_analysis()):
    Advice.of(season).draw("season")
try:
    contest_slot, meanwhile = st.container(), st.empty()
    ranking.show_first_model(view, meanwhile)
    with contest_slot:
        contest_lines = contest.show_contest(view)
    ranks = ranking.ranked(view)
    meanwhile.empty()
    model = ranking.show_ranking(view, ranks)
    ranking.show_estimates(model)
    check_line = checks.show_checks(view, model)
    steps = checks.show_forecasts(view, ranks.pair(model))
except InputError as error:
    show_error(error)
    st.stop()
contest.show_absence(view)
show.code(
    view.code(),
    view.analysis_code(),
    *contest_lines,
    f"print([model.name for model in lmcore.rank_models(x, {ranks.criterion!r})])",
    f"model = lmcore.fit(x, {model.family!r}, {model.order})",
    check_line,
    f"print(model.forecast({steps}, {1 - view.settings.level:g}))",
    f'analysis.plot("forecasts", model=model, steps={steps})',
    'analysis.plot("model_spectra", model=model)  # Or "model_autocorrelations", or "misfit".',
)
