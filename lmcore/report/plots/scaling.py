"""The figures of the Scaling page. Their options are those of `hurst_estimates`, `multifractal` and so on."""

from typing import Any

import plotly.graph_objects as go

from lmcore.core.errors import InputError, one_of
from lmcore.figures import scaling
from lmcore.methods.estimation.wavelet import wavelet
from lmcore.methods.scaling.differencing import Filter, fractional_difference
from lmcore.methods.scaling.hurst import compare_hurst
from lmcore.methods.scaling.multifractal import multifractal
from lmcore.methods.scaling.tradeoff import tradeoff
from lmcore.report.findings import Findings
from lmcore.report.hurst import CONVENTIONS, NAMES


def _estimates(findings: Findings, **options: Any) -> go.Figure:
    return scaling.estimates_plot(compare_hurst(findings.sample, findings.headline, **options), NAMES)


def _log_log(findings: Findings, method: str = "rescaled_range", **options: Any) -> go.Figure:
    one_of("method", method, [key for key in CONVENTIONS if key != "headline"])
    estimate = compare_hurst(findings.sample, findings.headline, **options).estimates[method]
    if not estimate.law:
        raise InputError(estimate.notes[0])
    return scaling.power_law_plot(estimate.law, CONVENTIONS[method].scale, CONVENTIONS[method].statistic)


def _tradeoff(findings: Findings, d: float | None = None, method: Filter = "exact") -> go.Figure:
    order = fractional_difference(findings.series, d, method=method).attrs["order"]
    return scaling.tradeoff_plot(tradeoff(findings.sample, method), order)


PLOTS = {
    "hurst_estimates": _estimates,
    "log_log": _log_log,
    "log_scale_diagram": lambda findings, **options: scaling.log_scale_diagram(wavelet(findings.sample, **options)),
    "generalised_hurst": lambda findings, **options: scaling.generalised_hurst_plot(
        multifractal(findings.sample, **options)
    ),
    "singularity_spectrum": lambda findings, **options: scaling.singularity_plot(
        multifractal(findings.sample, **options)
    ),
    "differencing_tradeoff": _tradeoff,
    "fractional_difference": lambda findings, **options: scaling.differenced_plot(
        fractional_difference(findings.series, **options)
    ),
}
