"""Is the series stationary at all? Each test allows for a constant level, and not for a trend."""

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from lmcore.core.errors import InputError, whole_number
from lmcore.core.numeric import Array, Value, ceil, centre, column
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import Sample, SeriesLike, as_sample, autocovariances
from lmcore.methods.detection.long_run_variance import long_run_variance
from lmcore.methods.detection.partial_sums import cramer_von_mises

_MAX_LAGS = 1000  # The work grows with the cube of the lags.
_PREDICTABLE = "Past values predict this series exactly, so it is deterministic and the regression has no error."


@named
def adf(x: SeriesLike, lags: int | None = None) -> Result:
    """Test for a unit root with the augmented regression of Dickey and Fuller (1981). Low values reject it.

    Args:
        x: One series, or a stack of them with time on the last axis.
        lags: The number of lagged differences; None for the best by AIC up to ceil(12 (n / 100)^0.25).

    Example:
        >>> round(adf(example("sp500")).pvalue, 2)
        0.97
    """
    sample = as_sample(x)
    most = default_lags(sample.n) if lags is None else whole_number("lags", lags, 0, min(sample.n // 2 - 2, _MAX_LAGS))
    gram, early_rows = _cross_products(sample, most)
    chosen: Value = most
    if lags is None:
        # The last row of one Cholesky factor holds the residual sum of squares of every nested regression.
        squares = _factor(gram)[..., -1, 2:] ** 2
        residual = np.cumsum(squares[..., ::-1], axis=-1)[..., ::-1]
        chosen = np.argmin((sample.n - 1 - most) * np.log(residual) + 2 * np.arange(most + 1), axis=-1)
    # Fewer lags free some early rows for the final regression.
    early_rows = early_rows * (np.arange(most) >= column(chosen))[..., None]
    factor = _factor(gram + early_rows.mT @ early_rows)
    used = np.arange(most + 3) < column(chosen + 2)
    past = used * np.linalg.solve(factor, np.eye(most + 3)[1])
    target = factor[..., -1, :]
    variance = np.vecdot(~used * target, target) / (sample.n - 3 - 2 * chosen)
    statistic = np.vecdot(past, target) / np.sqrt(variance * np.vecdot(past, past))
    return Result(statistic, dickey_fuller_cdf(statistic), settings={"lags": chosen})


@named
def phillips_perron(x: SeriesLike, q: int | None = None) -> Result:
    """Test for a unit root with the Z-tau of Phillips and Perron (1988). Low values reject it.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the Bartlett long-run variance; None for ceil(12 (n / 100)^0.25).

    Example:
        >>> round(phillips_perron(example("sp500")).pvalue, 2)
        0.96
    """
    sample = as_sample(x)
    rows = sample.n - 1
    q = default_lags(sample.n) if q is None else whole_number("q", q, 0, rows - 1)
    past, change = centre(sample.centred[..., :-1]), centre(np.diff(sample.centred))
    spread = np.vecdot(past, past)
    spread = defined_where(spread > 1e-20 * sample.variance, spread, _PREDICTABLE)
    slope = np.vecdot(past, change) / spread
    residuals = Sample(change - column(slope) * past)
    short_run = defined_where(residuals.variance > 1e-20 * sample.variance, residuals.variance, _PREDICTABLE)
    long_run = long_run_variance(residuals, q, "bartlett").value
    t_ratio = slope * np.sqrt(spread * (rows - 2) / (rows * short_run))
    statistic = np.sqrt(short_run / long_run) * t_ratio - rows * (long_run - short_run) / (
        2 * np.sqrt(long_run * spread)
    )
    return Result(statistic, dickey_fuller_cdf(statistic), settings={"q": q})


@named
def kpss(x: SeriesLike, q: int | None = None) -> Result:
    """Test for stationary short memory as Kwiatkowski, Phillips, Schmidt and Shin (1992) do. Large values reject.

    The p-value comes from the Cramer-von Mises law, so it has no table to run off.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the Bartlett long-run variance; None for ceil(12 (n / 100)^0.25). Lo's rule would grow with a unit
            root and destroy the power.

    Example:
        >>> kpss(example("sp500")).pvalue < 0.001
        True
    """
    sample = as_sample(x)
    return cramer_von_mises(sample, default_lags(sample.n) if q is None else q, "bartlett")


def default_lags(n: int) -> int:
    """Schwert's (1989) rule."""
    return ceil(12 * (n / 100) ** 0.25)


def dickey_fuller_cdf(statistic: Value) -> Value:
    """MacKinnon's (1994) response surface for a regression with a constant, held level where it would turn back."""
    tau = np.clip(statistic, -18.83, 2.74)
    low = 2.1659 + tau * (1.4412 + tau * 0.038269)
    high = 1.7339 + tau * (0.93202 - tau * (0.12745 + tau * 0.010368))
    return scipy.special.ndtr(np.where(tau <= -1.61, low, high))


def _cross_products(sample: Sample, lags: int) -> tuple[Array, Array]:
    """X'X for the columns (1, past value, changes at lags 1..`lags`, change), and the early rows that it leaves out.

    With zeros around the sample the changes' block is Toeplitz, so X is never built: the rows that touch those
    zeros are subtracted. The cost is n lags, where X'X would take n lags^2.
    """
    past, change = sample.centred[..., :-1], centre(np.diff(sample.centred))
    rows, stack = sample.n - 1, past.shape[:-1]
    order = np.roll(np.arange(lags + 1), -1)
    gram = np.zeros((*stack, lags + 3, lags + 3))
    gram[..., 2:, 2:] = rows * autocovariances(change, lags)[..., np.abs(order[:, None] - order)]
    gram[..., 1, 2:] = np.stack([np.vecdot(past[..., lag:], change[..., : rows - lag]) for lag in order], axis=-1)
    gram[..., 2:, 1] = gram[..., 1, 2:]
    gram[..., 0, 1] = gram[..., 1, 0] = past.sum(axis=-1)
    gram[..., 0, 0], gram[..., 1, 1] = rows + lags, np.vecdot(past, past)

    def edge(edge_past: Array, changes: list[Array]) -> Array:
        lagged = sliding_window_view(np.concatenate([*changes, np.zeros((*stack, 1))], axis=-1), lags + 1, axis=-1)
        return np.concatenate(
            (np.ones((*stack, lags, 1)), column(edge_past), lagged[..., :lags, lags - order]), axis=-1
        )

    zeros = np.zeros((*stack, lags))
    early = edge(past[..., :lags], [zeros, change[..., :lags]])
    late = edge(zeros, [change[..., rows - lags :], zeros])
    return gram - early.mT @ early - late.mT @ late, early


def _factor(gram: Array) -> Array:
    try:
        factor = np.linalg.cholesky(gram)
    except np.linalg.LinAlgError:
        raise InputError(_PREDICTABLE) from None
    if (np.linalg.diagonal(factor) ** 2 < 1e-12 * np.linalg.diagonal(gram)).any():
        raise InputError(_PREDICTABLE)
    return factor
