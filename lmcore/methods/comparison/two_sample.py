"""Do two series have the same d? The two-sample V/S test of Lavancier, Philippe and Surgailis (2008)."""

import numpy as np

from lmcore.core.errors import InputError, require_length, whole_number
from lmcore.core.notes import Note, codes
from lmcore.core.numeric import Value, column
from lmcore.core.provenance import PRICE_NOTE
from lmcore.core.result import Result, defined_where, named, rejects
from lmcore.core.sample import Sample, SeriesLike
from lmcore.core.wording import format_number
from lmcore.methods.comparison.two_sample_lags import automatic_lags, short_run_integral
from lmcore.methods.comparison.two_sample_law import MAX_D, ratio_tail
from lmcore.methods.comparison.two_sample_pairing import pair_up
from lmcore.methods.detection.long_run_variance import long_run_variance
from lmcore.methods.estimation.fexp import MIN_LENGTH, fexp

BEYOND_THEORY = "beyond_theory"
_MEASURED_FROM = 256  # The shortest length in the authors' study and in ours.
LOW_POWER_NOTE = Note(
    "This test has little power: with 1,000 values it finds a gap of 0.2 in d about one time in three. "
    "Not rejecting is weak evidence that the memory is equal.",
    "low_power",
)


@named
def compare(
    x: SeriesLike, y: SeriesLike, q: int | None = None, dependent: bool = True, *, order_free: bool = True
) -> Result:
    """Test whether two stationary series have the same d (Lavancier, Philippe and Surgailis 2008).

    Large values reject equal memory. `equal_memory` has more power, and takes non-stationary series too.

    `d` is the pooled FEXP estimate, held to [0, 0.49], at which the null law is taken. `details` has both unclipped
    estimates (`d1`, `d2`, `stderr1`, `stderr2`), the V/S `ratio` of x to y, the `long_run_correlation`, and `n`.

    Args:
        x: One series.
        y: Another. Two dated Series are aligned by date, and `notes` says what was dropped.
        q: Lags in the long-run variances, by default the authors' rule.
        dependent: Whether to allow for correlation between the series. False gives the authors' T.
        order_free: Whether to take the larger of the two V/S ratios in which one series is first purged of the
            other. False gives the authors' T-tilde, which purges x only, and has power only if x has the larger d.

    Example:
        >>> x, y = (lmcore.transform(lmcore.example(name), "abs_returns") for name in ("sp500", "nasdaq"))
        >>> round(lmcore.compare(x, y).pvalue, 2)
        0.23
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
    cautions += (PRICE_NOTE,) if PRICE_NOTE.code in codes(one.notes + two.notes) else ()
    estimates = {"d1": one.d, "d2": two.d, "stderr1": one.stderr, "stderr2": two.stderr}
    return Result(
        statistic,
        pvalue,
        d=pooled,
        settings={"q": lags, "dependent": dependent, **({"order_free": order_free} if dependent else {})},
        notes=(*pair.notes, *cautions),
        details=estimates | {"ratio": own1 / own2, "long_run_correlation": correlation, "n": n},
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
) -> tuple[Note, ...]:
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
    if n < _MEASURED_FROM:
        notes.append(f"The test's error rates have not been measured below {_MEASURED_FROM} values.")
    coded = [Note(text, BEYOND_THEORY) for text in notes]
    if dependent and not order_free:
        text = "This version depends on the order: with correlated series, put the more persistent one first."
        coded.append(Note(text, "order_matters"))
    return (*coded, *(() if rejects(pvalue) else (LOW_POWER_NOTE,)))
