"""What each lesson draws and says at one setting of its control."""

import numpy as np

from lmcore.core.wording import format_pvalue
from lmcore.figures import lessons as figures
from lmcore.figures.views import series_plot
from lmcore.report.teaching.lesson import Scene
from lmcore.studies import lessons as experiments
from lmcore.studies.lessons import ALLOWING, LONG, ORDINARY, SHIFTS, SHORT


def looks(d: float) -> Scene:
    twins = experiments.twins(d)
    return Scene(
        {name: figures.twin_plot(twin, name) for name, twin in twins.items()},
        f"Neighbours have correlation {experiments.neighbour_correlation(d):.2f} in both. An average of 100 values "
        f"typically misses the true mean by **{twins[LONG].stray:.2f}** with long memory, and by "
        f"**{twins[SHORT].stray:.2f}** with short.",
    )


def power_law(d: float) -> Scene:
    views = experiments.three_views(d)
    titles = ("Autocorrelation: slope 2d − 1", "Periodogram: slope −2d", "Variance-scale: slope 2d + 1")
    slopes = ", ".join(f"**{view.slope:.1f}**".replace("-", "−") for view in views)
    return Scene(
        dict(zip(titles, figures.view_plots(views), strict=True)),
        f"One number, d = {d:g}, sets all three slopes: {slopes}. The Hurst exponent is H = d + ½ = {d + 0.5:g}.",
    )


def bandwidth(m: int) -> Scene:
    errors = experiments.errors_by_m()
    bias, spread, total = errors.loc[m]
    return Scene(
        {
            "The 1,000 estimates": figures.estimates_plot(experiments.estimates_by_m()[m].to_numpy()),
            "Their error at every m": figures.errors_plot(errors, m),
        },
        f"At m = {m} the estimates are off by **{bias:+z.2f}** on average (bias) and scatter by **{spread:.2f}** "
        f"(spread). The total error is **{total:.2f}**.",
    )


def lags(q: int) -> Scene:
    results = experiments.ranges_by_q()
    rates = experiments.rejection_rates(results)
    return Scene(
        {
            "1,000 series with short memory": figures.ranges_plot(np.asarray(results[SHORT][q].statistic)),
            "Alarms at every q": figures.alarms_plot(rates, q),
        },
        f"At q = {q} the test cries wolf on **{rates.loc[q, SHORT]:.0%}** of the short-memory series, where it "
        f"promises 5%. It finds **{rates.loc[q, LONG]:.0%}** of the long-memory ones.",
    )


def impostors(skip: int) -> Scene:
    rates = experiments.rejection_rates(experiments.skip_tests()).loc[skip]
    return Scene(
        {
            "Real memory survives skipping": figures.skipped_plot(experiments.skipped_d(), skip),
            "Called spurious by the test": figures.rejections_plot(rates),
        },
        f"At N = {skip} the test unmasks **{rates[SHORT]:.0%}** of the short-memory series and "
        f"**{rates[SHIFTS]:.0%}** of those with level shifts. "
        f"It wrongly accuses **{rates[LONG]:.0%}** of the real ones.",
    )


def volatility(view: str) -> Scene:
    measured = experiments.returns_view(view)
    estimate = measured.estimate
    low, high = estimate.interval() or (0, 0)
    reading = "which is persistent" if low > 0 else "which cannot be told from 0"
    return Scene(
        {
            f"{view}, day by day": series_plot(measured.sample, figures.HEIGHT),
            "Their autocorrelation": figures.long_autocorrelation_plot(measured.sample),
        },
        f"{view} give **d = {estimate.d:z.2f}** (95% interval {low:z.2f} to {high:z.2f}), {reading}.",
    )


def trend(d: float) -> Scene:
    (values, fit), rates = experiments.typical_trend(d), experiments.false_trends()
    return Scene(
        {
            "One series with no trend": figures.trend_plot(values, fit),
            "Trends found where there is none": figures.false_trends_plot(rates, d),
        },
        f"Trends found: **{rates.loc[d, ORDINARY]:.0%}** by the ordinary test, **{rates.loc[d, ALLOWING]:.0%}** "
        f"allowing for memory. For the series drawn, their p-values are **{format_pvalue(fit.ordinary_pvalue)}** and "
        f"**{format_pvalue(fit.pvalue)}**.",
    )
