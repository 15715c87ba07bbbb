"""The figures of Stability."""

import plotly.graph_objects as go

from lmcore.figures import paths
from lmcore.methods.stability.paths import headline_path, through_time, usual_span
from lmcore.report import stability
from lmcore.report.change import study_change
from lmcore.report.findings import Findings


def _rolling(findings: Findings, span: int | None = None) -> go.Figure:
    study = study_change(findings.sample, findings.verdict, findings.settings.level)
    span = usual_span(study.sample.n) if span is None else span
    return paths.rolling_plot(through_time(study.sample, span), study.sample, span, study.whole_d, study.change)


def _bandwidth(findings: Findings) -> go.Figure:
    return paths.bandwidth_plot(headline_path(findings.sample), findings.headline)


def _estimators(findings: Findings) -> go.Figure:
    estimates = stability.estimates(findings)
    return paths.estimators_plot(estimates, stability.vague(estimates))


PLOTS = {"rolling_d": _rolling, "bandwidth_path": _bandwidth, "estimators": _estimators}
