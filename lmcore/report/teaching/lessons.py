"""The lessons, in teaching order. Every claim in their text is checked in tests/studies/test_lessons.py."""

from typing import Any

import plotly.graph_objects as go

from lmcore.core.errors import InputError, one_of
from lmcore.report.teaching import scenes
from lmcore.report.teaching.lesson import Control, Lesson, Question
from lmcore.studies import lessons as experiments

_MEMORIES = tuple(step / 20 for step in range(10))
_D_HELP = "0 is no long memory. Towards 0.5 the past weighs ever more."

LESSONS = {
    "looks": Lesson(
        "What long memory looks like",
        "Two series share the same shocks, the same variance and the same correlation between neighbours. The first "
        "has long memory: it stays above or below its mean for long spells. The second forgets quickly.",
        Control("looks_d", "Memory (d)", _D_HELP, _MEMORIES, 0.4),
        scenes.looks,
        "Set d to 0, where the two are the same. Then raise it and watch the thick steps.",
        Question(
            "With no memory, 100 values pin the mean down to 0.10. How many does that take at d = 0.4?",
            {
                "Still 100": "Set d to 0.4 and read by how much an average of 100 values misses.",
                "About 500": "That is enough for the short-memory series. Compare the thick steps of the two.",
                "Billions": "About seven billion. Values far apart still lean the same way, so their errors hardly "
                "cancel: ten times the data cuts the miss by only a fifth.",
            },
            "Billions",
        ),
    ),
    "power_law": Lesson(
        "Three views of one power law",
        "Long memory means that correlations fade slowly, slow waves are strong, and sums grow fast. Each is a power "
        "law, and so a straight line on logarithmic axes. The dots average 200 series of fractional Gaussian noise.",
        Control("law_d", "Memory (d)", _D_HELP, _MEMORIES[2:], 0.2),
        scenes.power_law,
        "Raise d. The first line flattens while the other two get steeper. One real series is far noisier.",
        Question(
            "A periodogram falls with slope −0.6. What is the Hurst exponent H?",
            {
                "0.3": "That is d. Set the slider there and read H.",
                "0.6": "Move the slider until the middle slope is −0.6, and read H.",
                "0.8": "The slope is −2d, so d = 0.3 and H = d + ½ = 0.8. The autocorrelations then fall with slope "
                "−0.4, and the variance of sums rises with slope 1.6.",
            },
            "0.8",
        ),
    ),
    "bandwidth": Lesson(
        "Choosing m: bias against variance",
        "We estimate d from the m slowest waves of the periodogram. Here local Whittle does so for 1,000 series of "
        "1,000 values. Each has d = 0.2, plus a short-run carry-over of 0.5 that shapes the faster waves.",
        Control(
            "lesson_m", "Frequencies used (m)", "How many of the slowest waves count.", experiments.BANDWIDTHS, 256
        ),
        scenes.bandwidth,
        "Slide m from end to end, and find where the total error is least.",
        Question(
            "At m = 256 the estimates agree closely with each other. Does that make them right?",
            {
                "Yes": "Set m to 256, and compare where the estimates gather with the true d.",
                "No, they are too low": "Set m to 256. On which side of the true d do they gather?",
                "No, they are too high": "They gather around 0.45, since the carry-over leaks in. An interval shows "
                "spread, never bias. The best m here is near 64; on real data, check that d holds over a range of m.",
            },
            "No, they are too high",
        ),
    ),
    "lags": Lesson(
        "Why R/S cries wolf",
        "Hurst's rescaled range (R/S) asks whether the running total strays too far. Short memory, here AR(0.5), makes "
        "it stray too. Lo's repair allows for correlation up to q steps apart. The long-memory series have d = 0.3.",
        Control("lesson_q", "Lags allowed for (q)", "0 is the classical R/S.", experiments.LAGS, 0),
        scenes.lags,
        "Raise q until the false alarms fall to about 5%. How much long memory is still found?",
        Question(
            "Why not play safe with a very large q?",
            {
                "False alarms come back": "Set q to 80, and read the share of false alarms.",
                "Real memory is missed": "A large q explains long memory away too. At q = 12 about two thirds of it "
                "is found, and at q = 80 almost none. So a test that does not reject has not shown short memory.",
                "There is no catch": "Set q to 80, and read how many of the long-memory series are found.",
            },
            "Real memory is missed",
        ),
    ),
    "impostors": Lesson(
        "Impostors and skip-sampling",
        "Three kinds of series, 400 of each, give a d well above 0 on average. Only one has long memory (d = 0.4); the "
        "impostors are AR(0.9) and noise with rare level shifts. Now keep only every N-th value, and estimate d again.",
        Control("lesson_skip", "Skip period (N)", "One value in every N is kept.", experiments.SKIPS, 8),
        scenes.impostors,
        "Move N from end to end. A small N skips too little, and a large one leaves too few values.",
        Question(
            "Your series passes the skip-sampling test. Is its long memory real?",
            {
                "Yes": "Move N and watch the bar for level shifts. How many of them are caught?",
                "It may be level shifts": "The test objects only when d falls, and under level shifts d rises, so "
                "they almost always pass. That is why the verdict also weighs shifts against long memory directly.",
                "No": "Move N and watch the bar for long memory: nearly all of those series pass.",
            },
            "It may be level shifts",
        ),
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
        scenes.volatility,
        "Compare the returns with their sizes. Then shuffle: the crashes stay, and the memory goes.",
        Question(
            "The sizes are still correlated 100 days apart. What does that help to foresee?",
            {
                "Which way the market goes": "Look at Signs. Is any memory left in them?",
                "How rough the ride is": "Returns and their signs show no long memory, only a slight reversal over a "
                "day or two. Nor does slow decay prove a power law: calm and stormy years can look much the same.",
                "Nothing": "Compare Sizes with Shuffled sizes, in which the past does say nothing.",
            },
            "How rough the ride is",
        ),
    ),
    "trend": Lesson(
        "A trend that looks certain: why it may not be",
        f"None of these {experiments.TREND_SERIES} series of {experiments.TREND_LENGTH} values has a trend. An "
        "ordinary regression takes each value as fresh evidence, so it mistakes one slow swing for a steady rise or "
        "fall. A test at the 5% level should find a trend in 5% of them.",
        Control("trend_d", "Memory (d)", "0 is no memory, and 1 is a random walk.", experiments.TREND_MEMORIES, 0.4),
        scenes.trend,
        "Set d to 0, where the two tests agree. Then raise it, and watch the line tilt with no trend behind it.",
        Question(
            "The Nile's minima have d near 0.4, and a trend with an ordinary p-value below 0.001. Is it certain?",
            {
                "Yes": "Set d to 0.4. How often does the ordinary test find a trend that is not there?",
                "No, there is no trend": "That goes too far. Failing to show a trend does not show that there is none.",
                "No, memory could explain it": "Allowing for memory, p = 0.29: the slow swings alone often tilt a "
                "line that much. The So what? page asks the same of your own series.",
            },
            "No, memory could explain it",
        ),
    ),
}


def lesson_figures(name: str, setting: Any = None) -> dict[str, go.Figure]:
    """The figures of a lesson of the Learn page by their titles, on white, for a notebook or a slide.

    The lessons follow Hosking (1996) on the mean, Lo (1991) on R/S, Davidson and Rambaccussing (2015) on skipping,
    and Yajima (1988) on trends.

    Args:
        name: "looks", "power_law", "bandwidth", "lags", "impostors", "volatility" or "trend".
        setting: One of the values that the lesson's control offers, or None for the one that it starts on.

    Example:
        >>> list(lesson_figures("looks", 0.3))
        ['Long memory', 'Short memory']
    """
    one_of("The lesson", name, LESSONS)
    control = LESSONS[name].control
    setting = control.default if setting is None else setting
    if setting not in control.options:
        raise InputError(f"{control.label} must be one of {', '.join(map(str, control.options))}, not {setting!r}.")
    panels = LESSONS[name].scene(setting).panels
    return {title: figure.update_layout(template="simple_white") for title, figure in panels.items()}


def python(name: str, setting: Any) -> str:
    return (
        "from lmcore.report.teaching.lessons import lesson_figures\n\n"
        f"figures = lesson_figures({name!r}, {setting!r})  # Plotly figures by title: each has .show()"
    )
