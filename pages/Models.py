"""Models: rank small models, examine one, test its fit and forecast with it."""

import streamlit as st

from lmcore.core.errors import InputError
from lmcore.ui.pages.models import checks as models_checks
from lmcore.ui.pages.models import ranking as models
from lmcore.ui.shared import shell
from lmcore.ui.shared.text import show_error

view = shell.series_page("Models")
try:
    ranks = models.ranking(view)
    with st.container(border=True, gap="xsmall"):
        models.show_summary(view, ranks)
    model = models.choose_model(view, ranks)
    pair = [one for one in (model, ranks.contrast(model)) if one]

    table, pictures = st.columns([5, 6], gap="small")
    with table:
        models.show_ranking(ranks)
    with pictures, st.container(gap=None):
        models.show_overlays(view, pair)

    st.subheader(f"Estimates: {model.name}", anchor=False)
    models.show_estimates(model)
    st.subheader("Does it account for all the correlation?", anchor=False)
    models_checks.show_checks(view, model)
    st.subheader("What does long memory change in a forecast?", anchor=False)
    models_checks.show_forecasts(view, pair)
except InputError as error:
    show_error(error)
