"""The figures of one fitted model, for `Model.plot`."""

import pandas as pd
import plotly.graph_objects as go

from lmcore.figures.models import correlation_plot, forecast_plot, spectrum_plot
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.models import Model
from lmcore.models.expected import expected_autocorrelations


def fit_plot(model: Model, name: str, steps: int) -> go.Figure:
    if name == "spectrum":
        figure = spectrum_plot([model])
    elif name == "autocorrelations":
        observed = autocorrelation_decay(model.series).autocorrelations
        figure = correlation_plot(observed, {model: expected_autocorrelations(model, len(observed))})
    else:
        figure = forecast_plot(pd.Series(model.series.values, model.series.index), {model: model.forecast(steps)})
    return figure.update_layout(template="simple_white")
