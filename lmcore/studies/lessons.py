"""The small experiments behind the lessons. Each is seeded, so a whole class sees the same numbers."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from lmcore.core.numeric import Array, centre
from lmcore.core.result import Result, rejects
from lmcore.core.sample import Sample, as_sample, autocovariances
from lmcore.headline import headline
from lmcore.methods.detection.partial_sums import lo
from lmcore.methods.estimation.local_whittle import local_whittle
from lmcore.methods.spurious.skip_sampling import skip_sampling
from lmcore.methods.trends.slope import Trend, trend
from lmcore.processes import PROCESSES, simulate
from lmcore.sources.examples import example
from lmcore.steps import transform

BLOCK = 100
TRUE_D = 0.2
BANDWIDTHS = (8, 12, 16, 24, 32, 48, 64, 90, 128, 180, 256, 360, 499)
LAGS = (0, 1, 2, 3, 5, 8, 12, 20, 30, 50, 80, 120)
SKIPS = (2, 4, 8, 16, 32)
SHORT, LONG, SHIFTS = "Short memory", "Long memory", "Level shifts"
RETURN_VIEWS = ("Returns", "Signs", "Sizes", "Shuffled sizes")
TREND_MEMORIES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1.0)
TREND_SERIES, TREND_LENGTH = 200, 200  # Each series is tested alone, so these keep the first visit to a second or two.
ORDINARY, ALLOWING = "Ordinary test", "Allowing for memory"


@dataclass(frozen=True, eq=False)
class Twin:
    """A series of variance 1 and mean 0, with the averages of its blocks and their true standard deviation."""

    values: Array
    averages: Array
    stray: float


@cache
def twins(d: float) -> dict[str, Twin]:
    """ARFIMA(0, d, 0), and the AR(1) with the same shocks and the same correlation between neighbours."""
    return {LONG: _twin(d, 0.0), SHORT: _twin(0.0, neighbour_correlation(d))}


def neighbour_correlation(d: float) -> float:
    return d / (1 - d)


def _twin(d: float, ar: float) -> Twin:
    true_autocovariances = PROCESSES["arfima"].truth(d=d, ar=ar).autocovariances
    assert true_autocovariances is not None
    covariances = true_autocovariances(BLOCK - 1)
    values = simulate("arfima", 2000, d=d, ar=ar) / np.sqrt(covariances[0])
    variance_of_mean = (2 * (1 - np.arange(BLOCK) / BLOCK) @ covariances / covariances[0] - 1) / BLOCK
    return Twin(values, values.reshape(-1, BLOCK).mean(axis=-1), np.sqrt(variance_of_mean))


@dataclass(frozen=True, eq=False)
class LogLogView:
    """Measured points, and the power law that theory puts through them."""

    x: Array
    y: Array
    slope: float

    @property
    def law(self) -> Array:
        shape = self.x**self.slope
        return shape * np.median(self.y / shape)


@cache
def three_views(d: float) -> tuple[LogLogView, LogLogView, LogLogView]:
    """The autocorrelations, periodogram and variance of sums of FGN, averaged over 200 series.

    The true mean of zero is used, because subtracting the sample's would bend the first and last view.
    """
    x = simulate("fgn", 2048, replications=200, hurst=d + 0.5)
    sample, steps = Sample(x), np.unique(np.geomspace(2, 32, 12).round().astype(int))
    covariances = autocovariances(x, steps[-1]).mean(axis=0)
    waves = np.unique(np.geomspace(2, 200, 14).round().astype(int))
    scales, levels = 2 ** np.arange(8), x.cumsum(axis=-1)
    sums = np.array([np.mean(np.diff(levels[:, ::scale]) ** 2) for scale in scales])
    return (
        LogLogView(steps * 1.0, covariances[steps] / covariances[0], 2 * d - 1),
        LogLogView(waves / sample.n, sample.periodogram.mean(axis=0)[waves - 1], -2 * d),
        LogLogView(scales * 1.0, sums / sums[0], 2 * d + 1),
    )


@cache
def estimates_by_m() -> pd.DataFrame:
    """Local Whittle estimates, one column per m, on 1,000 series with long memory and a short-run part."""
    sample = Sample(simulate("arfima", 1000, replications=1000, d=TRUE_D, ar=0.5))
    return pd.DataFrame({m: local_whittle(sample, m).d for m in BANDWIDTHS})


def errors_by_m() -> pd.DataFrame:
    errors = estimates_by_m() - TRUE_D
    return pd.DataFrame({"bias": errors.mean(), "spread": errors.std(ddof=0), "rmse": np.sqrt((errors**2).mean())})


@cache
def ranges_by_q() -> dict[str, dict[int, Result]]:
    """Lo's test at each q, on 1,000 series of AR(0.5) and 1,000 of ARFIMA(0, 0.3, 0)."""
    models = {SHORT: (0.0, 0.5), LONG: (0.3, 0.0)}
    samples = {
        name: Sample(simulate("arfima", 1000, replications=1000, d=d, ar=ar)) for name, (d, ar) in models.items()
    }
    return {name: {q: lo(sample, q) for q in LAGS} for name, sample in samples.items()}


@cache
def skip_tests() -> dict[str, dict[int, Result]]:
    """The skip-sampling test at each N, on 400 series of real long memory and 400 of each of two impostors."""
    stacks = {
        LONG: simulate("arfima", 1000, replications=400, d=0.4),
        SHORT: simulate("arma", 1000, replications=400, ar=0.9),
        SHIFTS: simulate("white_noise", 1000, replications=400, jumps=5),
    }
    return {name: {skip: skip_sampling(Sample(x), skip) for skip in SKIPS} for name, x in stacks.items()}


def rejection_rates(results: dict[str, dict[int, Result]]) -> pd.DataFrame:
    """One row per setting and one column per process."""
    return pd.DataFrame(
        {name: {key: np.mean(rejects(each.pvalue)) for key, each in row.items()} for name, row in results.items()}
    )


def skipped_d() -> pd.DataFrame:
    """The mean estimate of d, one row per N. The row N = 1 is the whole series."""
    return pd.DataFrame(
        {
            name: {1: row[SKIPS[0]].details["d_full"].mean()} | {n: row[n].details["d_skip"].mean() for n in SKIPS}
            for name, row in skip_tests().items()
        }
    )


@dataclass(frozen=True, eq=False)
class Measured:
    sample: Sample
    estimate: Result


@cache
def returns_view(view: str) -> Measured:
    """One of `RETURN_VIEWS` of the S&P 500's daily returns in percent, with its headline d."""
    returns = 100 * transform(example("sp500"), "returns")
    shuffled = pd.Series(np.random.default_rng(0).permutation(returns.abs().to_numpy()), returns.index)
    sample = as_sample((returns, np.sign(returns), returns.abs(), shuffled)[RETURN_VIEWS.index(view)])
    return Measured(sample, headline(sample))


@cache
def _trendless(d: float) -> tuple[Array, list[Trend]]:
    """Series of ARFIMA(0, d, 0) in their own standard deviations, with the same shocks at every d, and their lines."""
    x = simulate("arfima", TREND_LENGTH, replications=TREND_SERIES, d=d)
    x = centre(x) / x.std(axis=-1, keepdims=True)
    return x, [trend(each, deseasonalize=False) for each in x]


def false_trends() -> pd.DataFrame:
    """The share of trendless series in which each test finds a trend, one row per d."""
    pvalues = {d: np.array([(fit.ordinary_pvalue, fit.pvalue) for fit in _trendless(d)[1]]) for d in TREND_MEMORIES}
    return pd.DataFrame({d: np.mean(rejects(each), axis=0) for d, each in pvalues.items()}, [ORDINARY, ALLOWING]).T


def typical_trend(d: float) -> tuple[Array, Trend]:
    """The series whose slope is of middling size at d = 0.4, with the same shocks at this d."""
    place = np.argsort([abs(fit.estimate) for fit in _trendless(0.4)[1]])[TREND_SERIES // 2]
    x, fits = _trendless(d)
    return x[place], fits[place]
