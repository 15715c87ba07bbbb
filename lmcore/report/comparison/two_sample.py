"""The two-sample V/S test in words."""

from lmcore.core.result import LEVEL, Result, rejects
from lmcore.core.wording import format_number, format_pvalue


def reading(result: Result, level: float = LEVEL) -> str:
    """One sentence on the outcome of `compare`."""
    pvalue = f"p-value {format_pvalue(result.pvalue)}"
    if not rejects(result.pvalue, level):
        return f"The test finds no difference in memory ({pvalue}), but it has little power, so there may still be one."
    ratio, gap = result.details["ratio"], result.details["d1"] - result.details["d2"]
    # The V/S ratio and the estimates can point different ways, and then neither series is named.
    which = f": the {'first' if gap > 0 else 'second'} series looks more persistent" if (ratio > 1) == (gap > 0) else ""
    return f"The test rejects equal memory ({pvalue}){which}. A level shift in one series can cause that too."


def workings(result: Result) -> str:
    """The numbers behind the outcome of `compare`."""
    details = result.details
    return (
        f"Two-sample V/S statistic {format_number(result.statistic, 3)}, from {details['n']:,} pairs with "
        f"q = {result.settings['q']}. The test's own estimates of d (FEXP) are {format_number(details['d1'])} and "
        f"{format_number(details['d2'])}, and it assumes a common d of {format_number(result.d)}. "
        f"The long-run correlation is {format_number(details['long_run_correlation'])}."
    )
