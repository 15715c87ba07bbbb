"""One test in depth: its numbers, its picture, and how it stands to the verdict."""

from collections.abc import Callable
from typing import Any

from lmcore.catalog import MEMORY, SPURIOUS, Method
from lmcore.core.result import Result
from lmcore.core.wording import format_number, format_pvalue
from lmcore.figures.null_law import follows_calibration, null_law_plot
from lmcore.figures.views import periodogram_plot
from lmcore.report.captions import set_aside
from lmcore.report.findings import Findings, confidence_text, interval_text
from lmcore.report.page import Block
from lmcore.report.tables import settings_used
from lmcore.verdict.result import LONG, UNDECIDED, UNIT_ROOT

# The numbers in `Result.details` that a reader may want, with the way each is written.
_DETAILS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "F": ("Exponent F", format_number),
    "f": ("Coefficient f", format_number),
    "df": ("Degrees of freedom", str),
    "p_lower": ("Lower tail", format_pvalue),
    "p_upper": ("Upper tail", format_pvalue),
    "ratio": ("Variance ratio", format_number),
    "p_iid": ("Its p-value for iid data", format_pvalue),
    "slope": ("Local slope", format_number),
    "d_full": ("d of all values", format_number),
    "d_skip": ("d after skipping", format_number),
    "wald_pvalue": ("Wald p-value for d above 0", format_pvalue),
    "composite_pvalue": ("Composite p-value, which is no true p-value", format_pvalue),
    "calibration_model": ("Calibrated against", str),
}
_SIDES = {"high": "to the right", "low": "to the left", "both": "out on either side"}


def reading(method: Method, findings: Findings) -> str:
    """The method's reading, with the one p-value that it follows."""
    result, level = findings.results[method.id], findings.settings.level
    text = method.reading(result, level).removesuffix(".")
    if not (method.is_test and result.available):
        return text
    is_calibrated = follows_calibration(method, result, level)
    pvalue = format_pvalue(result.calibrated_pvalue if is_calibrated else result.pvalue)
    return f"{text} ({'calibrated ' if is_calibrated else ''}p {pvalue if '<' in pvalue else f'= {pvalue}'})"


def beside_verdict(method: Method, findings: Findings) -> str:
    """Why the verdict says otherwise, where this method seems to go against it. Otherwise empty."""
    result, verdict, level = findings.results[method.id], findings.verdict, findings.settings.level
    if not result.available or verdict.label == UNDECIDED:
        return ""
    is_long, rejects = verdict.label == LONG, method.rejects(result, level)
    if method.question == MEMORY and verdict.label == UNIT_ROOT and not rejects:
        why = "this test is made for a fixed level, and can take a random walk for very slow short memory"
    elif method.question == MEMORY and rejects != is_long:
        why = "not rejecting is no proof" if is_long else "this test cannot tell long memory from its imitations"
    elif method.question == SPURIOUS and rejects == is_long:
        why = "noise or short-run correlation on top of it makes this test reject too"
        why = why if is_long else "passing this test does not show that there is long memory"
    elif not method.is_test and _differs(result, findings):
        why = f"its d is {format_number(findings.headline.d)}, and this method is swayed by other things"
    else:
        return ""
    aside = f" This method also sees {set_aside(findings)}." if set_aside(findings) else ""
    return f'The verdict is "{verdict.title.lower()}": {why}.{aside}'


def _differs(result: Result, findings: Findings) -> bool:
    interval = findings.headline.interval(1 - findings.settings.level)
    return interval is not None and not interval[0] <= result.d <= interval[1]


def numbers(method: Method, findings: Findings) -> dict[str, list[str]]:
    """A table of everything that the method found, the p-value that decides first."""
    result, level, rows = findings.results[method.id], findings.settings.level, {}
    if method.is_test:
        if follows_calibration(method, result, level):
            rows["Calibrated p-value, which decides"] = format_pvalue(result.calibrated_pvalue)
            rows["Textbook p-value, for a very long series"] = format_pvalue(result.pvalue)
        else:
            rows["p-value"] = format_pvalue(result.pvalue)
        rows["Statistic"] = format_number(result.statistic, 3)
    if result.d is not None:
        for label, shift in (("Its own d", 0.0), ("Hurst exponent (H)", 0.5)):
            interval = interval_text(result, level, shift)
            rows[label] = format_number(result.d + shift) + (
                f" ({confidence_text(level)}: {interval})" if interval else ""
            )
    if result.settings:
        rows["Setting used"] = settings_used(method, findings)
    rows |= {label: write(result.details[key]) for key, (label, write) in _DETAILS.items() if key in result.details}
    return {"Quantity": list(rows), "Value": list(rows.values())}


def picture(method: Method, findings: Findings, height: int = 280) -> Block | None:
    """A test's statistic on its null distribution, or the slope of an estimate on the periodogram."""
    result, level = findings.results[method.id], findings.settings.level
    if not method.is_test:
        caption = f"The slope that d = {format_number(result.d)} implies, over the waves that this method uses."
        figure = periodogram_plot(findings.sample, result, height) if "m" in result.settings else None
        return figure and Block("The estimate on the periodogram", caption, figure)
    assert method.law is not None
    side = _SIDES[method.law(result).side]
    if not follows_calibration(method, result, level):
        caption = f"The curve is what {method.null} would give. Only a value far {side}, in the shaded part, rejects."
    elif method.simulated_statistics(result) is not None:
        caption = (
            f"The bars are simulated series with {method.null}, shaped like this one. Only a value to the right of "
            "nearly all of them, in the shaded part, rejects. The curve holds for very long series only."
        )
    else:
        caption = (
            f"The curve is what {method.null} would give in a very long series. The reading follows simulated series "
            "instead, which are ranked on another scale, so no part is shaded."
        )
    return Block("The statistic on its null distribution", caption, null_law_plot(method, result, level, height))
