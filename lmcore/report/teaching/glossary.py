"""Every term that the dashboard uses, in plain words."""

GLOSSARY = {
    "Anti-persistence": "d below 0. Moves tend to be undone, often because of one differencing too many.",
    "Apparent d": "An estimate of d from a series that the verdict does not put down to long memory. It measures "
    "the imitation.",
    "AR, MA and ARMA": "Short-memory models. AR carries part of each value to the next; MA echoes recent shocks.",
    "ARFIMA": "ARMA with a memory parameter d: the standard model of long memory.",
    "Autocorrelation": "The correlation between values a given number of steps apart.",
    "Bandwidth (m)": "How many of the slowest waves an estimate uses. More bring less spread and more bias.",
    "Bias": "How far an estimate is from the truth on average.",
    "Bootstrap": "Simulating many series like yours, to see what chance alone would give.",
    "Calibrated p-value": "A p-value from simulated series like yours that meet the test's assumption.",
    "Cointegration": "A combination of several series has less memory than any of them: they share their slow swings. "
    "The rank counts such combinations.",
    "Coverage": "How often an interval holds the truth. A 95% interval should do so 95% of the time.",
    "d": "The memory parameter: 0 for short memory, above 0 for long memory, 1 for a random walk.",
    "Detrended fluctuations (DFA)": "An estimate of H from how far the running total strays from a local trend, in "
    "ever longer stretches.",
    "Differencing": "Taking each value less the one before. It takes 1 from d. Fractional differencing takes any "
    "amount.",
    "Evidence": "How clearly the series favours the verdict over its rivals: weak, moderate or strong. Never proof.",
    "False alarm": "A test rejects although its assumption is true.",
    "Forecast horizon": "How many steps ahead a forecast looks.",
    "Fractional Gaussian noise (FGN)": "A model whose sums look alike at every time scale. Long memory if H > ½.",
    "Frequency": "Cycles per step. A low frequency is a slow wave, and its period is the length of one cycle.",
    "GARCH": "A model of returns in which large moves cluster, with short memory.",
    "Heavy tails": "Extreme values far more often than a bell curve allows.",
    "Hurst exponent (H)": "d + ½. The typical size of a sum of k values grows like k to the power H.",
    "Interval": "The range of values that the data leave open. It allows for chance, and not for bias.",
    "Judged series": "What the verdict looks at: the series with its cycles set aside, and as ranks if its tails are "
    "heavy.",
    "Lag": "The number of steps between two values.",
    "Lags allowed for (q)": "How many lags of correlation a test treats as short memory.",
    "Level shift": "A lasting step in the mean. A few of them make most tests report long memory.",
    "Local Whittle": "An estimate of d from the slope of the periodogram at its slowest waves. The exact kind also "
    "serves series that are not stationary.",
    "Long memory": "Autocorrelations that fade like a power of the lag, so slowly that their sum is infinite.",
    "Long-run variance": "The variance per value of a long sum, which allows for short-run correlation.",
    "Monte Carlo error": "The uncertainty in a simulated figure that comes from running only so many replications.",
    "Multifractal": "Large and small moves grow with the time scale at different rates, so that one H is not enough.",
    "Null hypothesis": "What a test assumes. To reject it is to find the data too unusual for it. Not rejecting "
    "proves nothing.",
    "Outlier": "A value far from all the others, which may be an error.",
    "p-value": "How often the test's assumption would give a result this extreme. A large one proves nothing.",
    "Periodogram": "How strong the waves of each frequency are in one series. It is a noisy picture of the spectrum.",
    "Persistence": "A high value tends to be followed by high ones, and a low value by low ones.",
    "Power": "How often a test rejects when its assumption is false.",
    "Power law": "One quantity goes as a fixed power of another. On logarithmic axes it is a straight line.",
    "Random walk (unit root)": "The running sum of shocks, d = 1. It has no mean to return to.",
    "Range volatility": "Volatility measured from each day's high and low, which is less noisy than the size of its "
    "return.",
    "Ranks": "Each value replaced by its place in the sorted series, so that a few extremes cannot rule the answer.",
    "Reach": "How far apart two values can be and still be noticeably correlated.",
    "Replication": "One simulated series of a study. To replicate a paper is to rerun its tables.",
    "Rescaled range (R/S)": "Hurst's statistic: how far the running total strays, in standard deviations.",
    "Returns": "The relative changes of a price from one date to the next.",
    "Rival": "One of the explanations that the verdict weighs: short memory, long memory, shifts or a trend, a random "
    "walk, and anti-persistence.",
    "RMSE": "Root mean squared error: the typical distance of an estimate from the truth, bias and spread together.",
    "Season": "A pattern that repeats with the calendar. A cycle repeats at any fixed period. Neither is memory.",
    "Seed": "The number that fixes a simulation's random draws, so that it repeats exactly.",
    "Shock": "The new, unforeseeable part of a value. Also called an innovation.",
    "Short memory": "Autocorrelations that fade fast enough to have a finite sum, as exponential decay does.",
    "Significance level": "The share of false alarms that you accept, usually 5%. A test rejects at or below this "
    "p-value.",
    "Size": "A test's true share of false alarms. It should equal the significance level.",
    "Skip period (N)": "The skip-sampling test keeps every N-th value. Real long memory keeps its d.",
    "Spectrum": "How a process's variance is shared among frequencies. Under long memory it soars at the slowest.",
    "Spurious long memory": "A d above 0 that comes from something else, such as shifts, a trend or slow short memory.",
    "Standard error": "How much an estimate would scatter from one series to the next of the same process.",
    "Stationary": "With a mean, variance and autocorrelations that do not change over time. It needs d below ½.",
    "Step": "One thing done to a series before it is analysed, such as taking returns. Also the time from one value "
    "to the next.",
    "Taper": "Weights that fade a series in and out, so that a trend leaks less into its periodogram.",
    "Trend": "A steady rise or fall of the mean. The slow swings of long memory can pass for one.",
    "Variance-scale plot": "The variance of sums against how many values they hold. Its slope is 2d + 1.",
    "Verdict": "The rival that explains the series best, or no clear answer if none stands out.",
    "Volatility": "The size of returns, whatever their sign.",
    "Wavelet": "A short wave that measures how much a series varies at one time scale.",
    "White noise": "Uncorrelated values: no memory at all.",
}


def look_up(words: str) -> dict[str, str]:
    """The entries that hold these words, with those that have them in the term itself first."""
    wanted = words.strip().casefold()
    named = {term: meaning for term, meaning in GLOSSARY.items() if wanted in term.casefold()}
    return named | {term: meaning for term, meaning in GLOSSARY.items() if wanted in meaning.casefold()}
