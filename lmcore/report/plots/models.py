"""The figures of the Models page. Without a `model`, each draws the best ranked and the best of the other kind."""

import plotly.graph_objects as go

from lmcore.core.wording import time_unit
from lmcore.figures import models as figures
from lmcore.figures.contest import contest_plot
from lmcore.methods.adequacy.goodness_of_fit import Whitened, misfit
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.methods.forecasting.contest import forecast_contest
from lmcore.models import Model, rank_models
from lmcore.models.expected import expected_autocorrelations
from lmcore.report.findings import Findings
from lmcore.report.models import with_contrast


def _pair(findings: Findings, model: Model | None) -> list[Model]:
    ranked = findings.sample.shared("ranked models", lambda: rank_models(findings.sample))
    return with_contrast(model or ranked[0], ranked)


def _contest(findings: Findings, latest: int | None = None) -> go.Figure:
    series = findings.series if latest is None else findings.series.iloc[-latest:]
    return contest_plot(forecast_contest(series), time_unit(series.index), findings.settings.level)


def _correlations(findings: Findings, model: Model | None = None) -> go.Figure:
    observed = autocorrelation_decay(findings.sample).autocorrelations
    return figures.correlation_plot(
        observed, {one: expected_autocorrelations(one, len(observed)) for one in _pair(findings, model)}
    )


def _misfit(findings: Findings, model: Model | None = None) -> go.Figure:
    model = model or _pair(findings, None)[0]
    return figures.misfit_plot(misfit(Whitened(model.stationary, model.parameters)))


def _forecasts(findings: Findings, model: Model | None = None, steps: int = 250, close_up: bool = False) -> go.Figure:
    tables = {one: one.forecast(steps, 1 - findings.settings.level) for one in _pair(findings, model)}
    return (figures.forecast_close_up if close_up else figures.forecast_plot)(findings.series, tables)


PLOTS = {
    "forecast_contest": _contest,
    "model_spectra": lambda findings, model=None: figures.spectrum_plot(_pair(findings, model)),
    "model_autocorrelations": _correlations,
    "misfit": _misfit,
    "forecasts": _forecasts,
}
