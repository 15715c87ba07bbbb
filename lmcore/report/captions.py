"""One line for each picture: what to look for, and what this series shows."""

from lmcore.core.wording import format_number
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.report.findings import Findings


def periodogram(findings: Findings) -> str:
    advice, interval = "Long memory makes the points climb towards the left.", findings.headline.interval()
    if interval is None:
        return advice
    if interval[0] > 0:
        return f"{advice} Here they do climb{'' if findings.verdict.label == 'long_memory' else _OTHER_CAUSES}."
    return f"{advice} Here they {'fall instead' if interval[1] < 0 else 'show no clear slope'}."


def autocorrelation(findings: Findings) -> str:
    decay = autocorrelation_decay(findings.sample)
    advice = "Long memory fades slowly, like the power law."
    if decay.run == len(decay.lags):
        return f"{advice} Here all {decay.run} lags stay above the noise band."
    if decay.run >= 2:
        return f"{advice} Here the first {decay.run} lags stay above the noise band."
    first = "only the first is above the noise band" if decay.run else "they do not even start above the noise band"
    return f"Long memory keeps correlations positive for many lags. Here {first}."


def variance_scale(findings: Findings) -> str:
    slope = format_number(2 * findings.results["variance_scale"].statistic)
    return f"Short memory ends up parallel to the dashed line; long memory stays steeper. Here the slope is {slope}."


_OTHER_CAUSES = ", but other things can cause that"
