"""The three views with their headings and captions, as the Overview and the report both show them."""

from dataclasses import dataclass

import plotly.graph_objects as go

from lmcore.figures import views
from lmcore.report import captions
from lmcore.report.findings import Findings


@dataclass(frozen=True)
class Picture:
    title: str
    figure: go.Figure
    caption: str


def three_views(findings: Findings, height: int) -> tuple[Picture, Picture, Picture]:
    sample = findings.sample
    return (
        Picture(
            "Periodogram", views.periodogram_plot(sample, findings.headline, height), captions.periodogram(findings)
        ),
        Picture("Autocorrelations", views.autocorrelation_plot(sample, height), captions.autocorrelation(findings)),
        Picture(
            "Variance and scale",
            views.variance_scale_plot(findings.results["variance_scale"], height),
            captions.variance_scale(findings),
        ),
    )
