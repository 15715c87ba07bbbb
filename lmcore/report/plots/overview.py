"""The figures of the Overview, Tests and Real or spurious?."""

from lmcore.figures import views

PLOTS = {
    "series": lambda findings: views.series_plot(findings.sample),
    "periodogram": lambda findings: views.periodogram_plot(findings.sample, findings.headline),
    "autocorrelations": lambda findings: views.autocorrelation_plot(findings.sample),
    "variance_scale": lambda findings: views.variance_scale_plot(findings.results["variance_scale"]),
}
