"""The six lessons. Every claim in their text is checked in tests/studies/test_lessons.py."""

from lmcore.figures import lessons as figures
from lmcore.figures.views import series_plot
from lmcore.report.findings import interval_text
from lmcore.studies import lessons as experiments
from lmcore.studies.lessons import LONG, SHIFTS, SHORT
from lmcore.ui.pages.learn.lesson import Control, Lesson, Scene

_MEMORIES = tuple(step / 20 for step in range(10))
_D_HELP = "0 is no long memory. Towards 0.5 the past weighs ever more."


def _looks(d: float) -> Scene:
    twins = experiments.twins(d)
    return Scene(
        {name: figures.twin_plot(twin) for name, twin in twins.items()},
        f"Neighbours have correlation {experiments.neighbour_correlation(d):.2f} in both. An average of 100 values "
        f"typically misses the true mean by **{twins[LONG].stray:.2f}** with long memory, and by "
        f"**{twins[SHORT].stray:.2f}** with short.",
    )


def _power_law(d: float) -> Scene:
    views = experiments.three_views(d)
    titles = ("Autocorrelation: slope 2d − 1", "Periodogram: slope −2d", "Variance-scale: slope 2d + 1")
    slopes = ", ".join(f"**{view.slope:.1f}**".replace("-", "−") for view in views)
    return Scene(
        dict(zip(titles, figures.view_plots(views), strict=True)),
        f"One number, d = {d:g}, sets all three slopes: {slopes}. The Hurst exponent is H = d + ½ = {d + 0.5:g}.",
    )


def _bandwidth(m: int) -> Scene:
    errors = experiments.errors_by_m()
    bias, spread, total = errors.loc[m]
    return Scene(
        {
            f"The 1,000 estimates at m = {m}": figures.estimates_plot(experiments.estimates_by_m()[m].to_numpy()),
            "Their error at every m": figures.errors_plot(errors, m),
        },
        f"The estimates are off by **{bias:+z.2f}** on average (bias) and scatter by **{spread:.2f}** (spread). "
        f"The total error is **{total:.2f}**.",
    )


def _lags(q: int) -> Scene:
    results = experiments.ranges_by_q()
    rates = experiments.rejection_rates(results)
    return Scene(
        {
            f"1,000 short-memory series at q = {q}": figures.ranges_plot(results[SHORT][q].statistic),
            "Alarms at every q": figures.alarms_plot(rates, q),
        },
        f"The test cries wolf on **{rates.loc[q, SHORT]:.0%}** of the short-memory series, where it promises 5%. "
        f"It finds **{rates.loc[q, LONG]:.0%}** of the long-memory ones.",
    )


def _impostors(skip: int) -> Scene:
    rates = experiments.rejection_rates(experiments.skip_tests()).loc[skip]
    return Scene(
        {
            "Real memory survives skipping": figures.skipped_plot(experiments.skipped_d(), skip),
            f"Called spurious by the test at N = {skip}": figures.rejections_plot(rates),
        },
        f"The test unmasks **{rates[SHORT]:.0%}** of the short-memory series and **{rates[SHIFTS]:.0%}** of those "
        f"with level shifts. It wrongly accuses **{rates[LONG]:.0%}** of the real ones.",
    )


def _volatility(view: str) -> Scene:
    measured = experiments.returns_view(view)
    estimate = measured.estimate
    interval = interval_text(estimate, experiments.LEVEL)
    reading = "which is persistent" if estimate.d > 1.96 * estimate.stderr else "which cannot be told from 0"
    return Scene(
        {
            f"{view}, day by day": series_plot(measured.sample, figures.HEIGHT),
            "Their autocorrelation": figures.long_autocorrelation_plot(measured.sample),
        },
        f"{view} give **d = {estimate.d:z.2f}** (95% interval {interval}), {reading}.",
    )


LESSONS = {
    "looks": Lesson(
        "What long memory looks like",
        "Two series share the same shocks, the same variance and the same correlation between neighbours. The second "
        "forgets quickly. The first has long memory: it stays above or below its mean for long spells.",
        Control("looks_d", "Memory (d)", _D_HELP, _MEMORIES, 0.4),
        _looks,
        "Set d to 0, where the two are the same. Then raise it and watch the thick steps.",
        "With no memory, 100 values pin the mean down to 0.10. How many does that take at d = 0.4?",
        "About seven billion. Values far apart still lean the same way, so their errors hardly cancel: ten times the "
        "data cuts the miss by only a fifth. The short-memory series needs about 500. Ordinary error bars "
        "are far too narrow under long memory.",
    ),
    "power_law": Lesson(
        "Three views of one power law",
        "Long memory means that correlations fade slowly, slow waves are strong, and sums grow fast. Each is a power "
        "law, and so a straight line on logarithmic axes. The dots average 200 series of fractional Gaussian noise.",
        Control("law_d", "Memory (d)", _D_HELP, _MEMORIES[2:], 0.2),
        _power_law,
        "Raise d. The first line flattens while the other two get steeper.",
        "A periodogram falls with slope −0.6. What are d, H and the other two slopes?",
        "d = 0.3 and H = 0.8. The autocorrelations fall with slope −0.4, and the variance of sums rises with slope "
        "1.6. Set d to 0.3 to check. One real series gives far noisier dots than these averages.",
    ),
    "bandwidth": Lesson(
        "Choosing m: bias against variance",
        "We estimate d from the m slowest waves of the periodogram. Here local Whittle does so for 1,000 series of "
        "1,000 values. Each has d = 0.2, plus a short-run carry-over of 0.5 that shapes the faster waves.",
        Control(
            "lesson_m", "Frequencies used (m)", "How many of the slowest waves count.", experiments.BANDWIDTHS, 256
        ),
        _bandwidth,
        "Slide m from end to end, and find where the total error is least.",
        "At m = 256 the estimates agree closely with each other. Does that make them right?",
        "No. They gather around 0.45 when the truth is 0.2, because the carry-over leaks in. An interval shows only "
        "the spread, never the bias. The best m here is near 64, but it depends on a short run that we do not know, so "
        "check that d holds steady over a range of m.",
    ),
    "lags": Lesson(
        "Why R/S cries wolf",
        "Hurst's rescaled range (R/S) asks whether the running total strays too far. Short memory, here AR(0.5), makes "
        "it stray too. Lo's repair allows for correlation up to q steps apart. The long-memory series have d = 0.3.",
        Control("lesson_q", "Lags allowed for (q)", "0 is the classical R/S.", experiments.LAGS, 0),
        _lags,
        "Raise q until the false alarms fall to about 5%. How much long memory is still found?",
        "Why not play safe with a very large q?",
        "Because a large q explains the long memory away as well. At q = 12 false alarms are near 5% and about two "
        "thirds of the long memory is found; at q = 80 almost none is. A test that does not reject has not shown that "
        "memory is short.",
    ),
    "impostors": Lesson(
        "Impostors and skip-sampling",
        "Three kinds of series, 400 of each, give a d well above 0 on average. Only one has long memory (d = 0.4); the "
        "impostors are AR(0.9) and noise with rare level shifts. Now keep only every N-th value, and estimate d again.",
        Control("lesson_skip", "Skip period (N)", "One value in every N is kept.", experiments.SKIPS, 8),
        _impostors,
        "Move N from end to end. A small N skips too little, and a large one leaves too few values.",
        "Your series passes the skip-sampling test. Is its long memory real?",
        "Not necessarily. The test objects only when d falls, and under level shifts d rises, so they almost always "
        "pass. That is why the verdict also sets shifts and trends against long memory directly.",
    ),
    "volatility": Lesson(
        "Returns against volatility",
        "These are the daily returns of the S&P 500 from 1999 to 2018, in percent. A return has a sign, up or down, "
        "and a size. Memory may sit in one and not in the other.",
        Control(
            "returns_view",
            "Look at",
            "Sizes are absolute returns. Shuffling puts the same sizes in a random order.",
            experiments.RETURN_VIEWS,
            "Sizes",
        ),
        _volatility,
        "Compare the returns with their sizes. Then shuffle: the crashes stay, and the memory goes.",
        "The sizes are still correlated 100 days apart. Does that tell you where the market will go?",
        "No. It tells you how rough the ride will be. Returns and their signs show no long memory, only a slight "
        "reversal over a day or two. Nor does the slow decay prove a power law: shifts between calm and stormy years "
        "look much the same.",
    ),
}
