"""A simulated series beside what theory says of it."""

import numpy as np
import plotly.graph_objects as go

from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.figures import style, views
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.processes.truth import Truth


def periodogram_with_truth(sample: Sample, estimate: Result, truth: Truth, height: int) -> go.Figure:
    figure = views.periodogram_plot(sample, estimate, height)
    if truth.spectrum:
        figure.update_traces(marker_opacity=0.4, selector={"mode": "markers"})  # Or they would hide the dashes.
        # Even steps on the log axis, and enough of them at the top to show a peak or a dip.
        frequencies = np.union1d(np.geomspace(sample.frequencies[0], np.pi, 100), np.linspace(0.2, np.pi, 100))
        spectrum = truth.spectrum(frequencies)
        shown = spectrum > 1e-12 * spectrum.max()
        figure.add_trace(_true(frequencies[shown] / (2 * np.pi), spectrum[shown], "True spectrum"))
    return figure


def autocorrelations_with_truth(sample: Sample, truth: Truth, height: int) -> go.Figure:
    figure = views.autocorrelation_plot(sample, height, fits=False)
    if truth.autocovariances:
        lags = autocorrelation_decay(sample).lags
        covariances = truth.autocovariances(len(lags))
        figure.add_trace(_true(lags, covariances[1:] / covariances[0], "True autocorrelation"))
    return figure


def _true(x: np.ndarray, y: np.ndarray, name: str) -> style.Trace:
    return style.line(x, y, name, style.MUTED, "dash", width=3)
