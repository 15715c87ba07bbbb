"""Do two series have the same d? The two-sample V/S test of Lavancier, Philippe and Surgailis (2008)."""

import numpy as np

from lmcore.core.errors import InputError, require_length, whole_number
from lmcore.core.numeric import Value, column
from lmcore.core.provenance import PRICE_NOTE
from lmcore.core.result import Result, defined_where
from lmcore.core.sample import Sample, SeriesLike
from lmcore.core.wording import format_number, format_pvalue
from lmcore.methods.comparison.two_sample_lags import automatic_lags, short_run_integral
from lmcore.methods.comparison.two_sample_law import MAX_D, ratio_tail
from lmcore.methods.comparison.two_sample_pairing import pair_up
from lmcore.methods.detection.long_run_variance import long_run_variance
from lmcore.methods.estimation.fexp import MIN_LENGTH, fexp

LOW_POWER_NOTE = (
    "This test has little power: with 1,000 values it finds a gap of 0.2 in d about one time in three. "
    "Not rejecting is weak evidence that the memory is equal."
)


def compare(
    x: SeriesLike, y: SeriesLike, q: int | None = None, dependent: bool = True, *, order_free: bool = True
) -> Result:
    """Test whether two stationary series have the same d. Large values reject equal memory.

    Two dated Series are aligned by date, and `notes` says what was dropped. `q` is the number of lags in the
    long-run variances, by default the authors' rule. The statistic is one of three:

    - By default, the larger of the two V/S ratios in which one series is first purged of the other. It allows for
      correlation between the series, and does not depend on their order.
    - With `order_free=False`, the authors' T-tilde, which purges x only. It has power only if x has the larger d.
    - With `dependent=False`, their T, for independent series.

    `d` is the pooled FEXP estimate, held to [0, 0.49], at which the null law is taken. `details` has both unclipped
    estimates (`d1`, `d2`, `stderr1`, `stderr2`), the V/S `ratio` of x to y, the `long_run_correlation`, and `n`.
    """
    if not isinstance(dependent, bool | np.bool_) or not isinstance(order_free, bool | np.bool_):
        raise InputError("dependent and order_free must be True or False.")
    pair = pair_up(x, y)
    first, second, n = pair.first, pair.second, pair.first.n
    require_length(n, MIN_LENGTH, "The two-sample test")
    one, two = fexp(first), fexp(second)
    pooled = np.clip((one.d + two.d) / 2, 0, MAX_D)
    if q is None:
        # A series of a stack that has no estimate gets a stand-in here, and NaN for its p-value.
        d1, d2, d = np.nan_to_num([one.d, two.d, pooled])
        lags = automatic_lags(short_run_integral(first, d1, d), short_run_integral(second, d2, d), d, n)
    else:
        lags = whole_number("q", q, 0, n // 4)

    s11, s22, s12 = _long_run_covariances(first, second, lags)
    correlation = s12 / np.sqrt(s11 * s22)
    own1, own2 = first.partial_sums.var(axis=-1) / s11, second.partial_sums.var(axis=-1) / s22
    ratio = own1 / own2
    if dependent:
        reason = "One series is a multiple of the other, plus a constant, so their memory is the same. Choose another."
        unexplained = defined_where(1 - correlation**2 > 1e-10, 1 - correlation**2, reason)
        ratio = _purged(first, second, s12 / s22) / (s11 * unexplained) / own2
    if dependent and order_free:
        statistic = larger = np.maximum(ratio, _purged(second, first, s12 / s11) / (s22 * unexplained) / own1)
    else:
        statistic, larger = ratio + 1 / ratio, np.maximum(ratio, 1 / ratio)
    pvalue = np.minimum(2 * ratio_tail(larger, pooled), 1)

    cautions = () if first.is_stack else _cautions(one.d, two.d, correlation, pvalue, n, dependent, order_free)
    cautions += (PRICE_NOTE,) if PRICE_NOTE in one.notes + two.notes else ()
    estimates = {"d1": one.d, "d2": two.d, "stderr1": one.stderr, "stderr2": two.stderr}
    return Result(
        statistic,
        pvalue,
        d=pooled,
        settings={"q": lags, "dependent": dependent, **({"order_free": order_free} if dependent else {})},
        notes=(*pair.notes, *cautions),
        details=estimates | {"ratio": own1 / own2, "long_run_correlation": correlation, "n": n},
    )


def reading(result: Result, level: float = 0.05) -> str:
    """One sentence on the outcome of `compare`."""
    pvalue = f"p-value {format_pvalue(result.pvalue)}"
    if result.pvalue > level:
        return f"The test finds no difference in memory ({pvalue}), but it has little power, so there may still be one."
    ratio, gap = result.details["ratio"], result.details["d1"] - result.details["d2"]
    # The V/S ratio and the estimates can point different ways, and then neither series is named.
    which = f": the {'first' if gap > 0 else 'second'} series looks more persistent" * ((ratio > 1) == (gap > 0))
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


def _long_run_covariances(first: Sample, second: Sample, q: Value) -> tuple[Value, Value, Value]:
    """The Bartlett long-run variances and covariance. The last follows from the long-run variance of a sum."""
    s11, s22 = long_run_variance(first, q, "bartlett").value, long_run_variance(second, q, "bartlett").value
    # Balancing the two keeps the digits of the smaller, and the sign keeps them from cancelling.
    sign = np.where(np.vecdot(first.centred, second.centred) < 0, -1, 1)
    weight = sign * np.sqrt(s11 / s22)
    total = long_run_variance(Sample(first.centred + column(weight) * second.centred), q, "bartlett").value
    return s11, s22, (total - 2 * s11) / (2 * weight)


def _purged(sample: Sample, other: Sample, slope: Value) -> Value:
    """The variance of the partial sums of sample - slope x other."""
    return (sample.partial_sums - column(slope) * other.partial_sums).var(axis=-1)


def _cautions(
    d1: float, d2: float, correlation: float, pvalue: float, n: int, dependent: bool, order_free: bool
) -> tuple[str, ...]:
    notes, both = [], f"{format_number(d1)} and {format_number(d2)}"
    if (d1 + d2) / 2 > MAX_D:
        notes.append(
            f"The test's own estimates of d, {both}, average above 0.49. That is beyond its theory, and it then "
            "rejects too seldom. If both series wander, compare their differences or returns."
        )
    elif max(d1, d2) >= 0.5:
        notes.append(f"The test's own estimates of d are {both}, and 0.5 or more is beyond its theory.")
    if min(d1, d2) < -0.25:
        notes.append(f"The test's own estimates of d are {both}, and anti-persistence is beyond its theory.")
    if not dependent and abs(correlation) > 0.3:
        notes.append(
            f"The series move together (long-run correlation {correlation:.2f}), so the version for independent "
            "series rejects too seldom. Use the one for dependent series."
        )
    if dependent and not order_free:
        notes.append("This version depends on the order: with correlated series, put the more persistent one first.")
    if n < 256:
        notes.append("The test's error rates have not been measured below 256 values.")
    if pvalue >= 0.05:
        notes.append(LOW_POWER_NOTE)
    return tuple(notes)
