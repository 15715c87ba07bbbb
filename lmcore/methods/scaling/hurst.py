"""The Hurst exponents that other tools report, and what each gives once the series is shuffled."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from lmcore.core.errors import require_length, whole_number
from lmcore.core.notes import Note, as_notes
from lmcore.core.numeric import Array, Progress, Value, random_generator
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.scaling.dfa import default_scales, fluctuation
from lmcore.methods.scaling.rescaled_ranges import expected_rescaled_range, rescaled_ranges
from lmcore.methods.scaling.scales import checked_scales, log_slope, scale_notes
from lmcore.methods.scaling.surrogates import MAX_DRAWS, central_range, shuffles
from lmcore.prepare.judged import judge

MIN_LENGTH = 256  # The default scales then span two doublings.
SHORTEST_SCALE = 5  # A parabola leaves two degrees of freedom in such a block.
LAST_LAG = 19  # The trading tutorials' range(2, 20).
_HIGUCHI_STRIDES = range(1, 11)
_FEWEST_SHUFFLES = 39  # Their lowest and highest bound a 95% range.
LONG_SERIES = 20_000  # Beyond this length 199 shuffles would take more than a few seconds.

_expected = lru_cache(maxsize=256)(expected_rescaled_range)


@dataclass(frozen=True)
class PowerLaw:
    """A statistic at each scale, whose slope on log-log axes gives H = `offset` + `factor` * slope."""

    scales: Sequence[int]
    values: Array
    offset: float = 0.0
    factor: float = 1.0

    @property
    def slope(self) -> Value:
        return log_slope(self.scales, self.values)

    @property
    def hurst(self) -> Value:
        return self.offset + self.factor * self.slope


@dataclass(frozen=True)
class Estimate:
    """One method's H, and the central 95% of what it gives the shuffled series. NaN comes with a note."""

    hurst: float
    shuffled: tuple[float, float]
    law: PowerLaw | None = field(default=None, repr=False)
    notes: tuple[Note, ...] = ()

    @property
    def available(self) -> bool:
        return not np.isnan(self.hurst)

    @property
    def side(self) -> int:
        """1 above the shuffles' range, -1 below it, and otherwise 0."""
        return int(self.hurst > self.shuffled[1]) - int(self.hurst < self.shuffled[0])


@dataclass(frozen=True)
class HurstComparison:
    """The `estimates` by method, with "headline" last, and the headline's own result."""

    estimates: dict[str, Estimate]
    headline: Result
    draws: int
    seed: int


def compare_hurst(
    sample: Sample,
    headline: Result,
    scales: Sequence[int] | None = None,
    last_lag: int = LAST_LAG,
    draws: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> HurstComparison:
    """Run every method on one series and its shuffles. The `headline` is exact local Whittle's on the judged series."""
    require_length(sample.n, MIN_LENGTH, "Comparing Hurst estimates")
    lengths = default_scales(sample.n) if scales is None else checked_scales(scales, SHORTEST_SCALE, sample.n)
    lags = range(2, whole_number("last_lag", last_lag, 3, sample.n // 2) + 1)
    if draws is None:
        draws = 199 if sample.n <= LONG_SERIES else _FEWEST_SHUFFLES
    draws, seed = whole_number("draws", draws, _FEWEST_SHUFFLES, MAX_DRAWS), whole_number("seed", seed, 0)
    report = progress or (lambda _: None)

    laws = dict(power_laws(sample, lengths, lags))
    shuffled: dict[str, list[Array]] = {key: [] for key in laws}
    for stack in shuffles(sample.values, draws, random_generator(seed), lambda done: report(0.7 * done)):
        for key, law in power_laws(Sample(stack), lengths, lags):
            shuffled[key].append(law.hurst)
    estimates = {
        key: _estimate(law, np.concatenate(shuffled[key]), sample.n, order=2 if key == "dfa2" else 0)
        for key, law in laws.items()
    }
    estimates["headline"] = _headline(
        headline, judge(sample).standard, draws, seed, lambda done: report(0.7 + 0.3 * done)
    )
    return HurstComparison(estimates, headline, draws, seed)


def power_laws(sample: Sample, scales: Sequence[int], lags: Sequence[int]) -> Iterator[tuple[str, PowerLaw]]:
    """Each method's name and points, for one series or a stack. A statistic that is zero becomes NaN."""
    path = np.insert(sample.partial_sums, 0, 0.0, axis=-1)
    rounding = 1e-10 * np.sqrt(sample.variance)[..., None]

    def at_each(sizes: Sequence[int], statistic: Callable[[Array, int], Value]) -> Array:
        values = np.stack([statistic(path, size) for size in sizes], axis=-1)
        return np.where(values > rounding, values, np.nan)

    ranges = np.apply_along_axis(lambda values: rescaled_ranges(Sample(values), scales), -1, sample.values)
    yield "rescaled_range", PowerLaw(scales, ranges)
    yield "anis_lloyd", PowerLaw(scales, ranges / [_expected(length) for length in scales], offset=0.5)
    yield "aggregated_variance", PowerLaw(scales, at_each(scales, _spread_of_means) ** 2, offset=1.0, factor=0.5)
    yield "lagged_differences", PowerLaw(lags, at_each(lags, _spread_of_changes))
    yield "higuchi", PowerLaw(_HIGUCHI_STRIDES, at_each(_HIGUCHI_STRIDES, _mean_step))
    yield "dfa2", PowerLaw(scales, at_each(scales, _fluctuation))


def _spread_of_means(path: Array, length: int) -> Value:
    return np.diff(path[..., ::length]).std(axis=-1, ddof=1) / length


def _spread_of_changes(path: Array, lag: int) -> Value:
    return np.sqrt(Sample(path[..., lag:] - path[..., :-lag]).variance)


def _mean_step(path: Array, stride: int) -> Value:
    """The mean absolute step of each subseries with this stride, averaged over the subseries (Higuchi 1988)."""
    steps = np.abs(path[..., stride:] - path[..., :-stride])
    return np.mean([steps[..., start::stride].mean(axis=-1) for start in range(stride)], axis=0)


def _fluctuation(path: Array, length: int) -> Value:
    return fluctuation(path[..., 1:], length, 2)


def _estimate(law: PowerLaw, shuffled: Array, n: int, order: int) -> Estimate:
    if np.isnan(law.hurst):
        scale = law.scales[int(np.isnan(law.values).argmax())]
        text = f"At a scale of {scale:,} the series has no variation for this method to measure."
        return Estimate(np.nan, (np.nan, np.nan), notes=(Note(text, "unavailable"),))
    return Estimate(float(law.hurst), central_range(shuffled), law, scale_notes(law.scales, n, order))


def _headline(headline: Result, judged: Array, draws: int, seed: int, progress: Progress) -> Estimate:
    if not headline.available:
        progress(1.0)
        return Estimate(np.nan, (np.nan, np.nan), notes=as_notes(headline.notes))
    stacks = shuffles(judged, draws, random_generator(seed), progress)
    shuffled = [exact_local_whittle(Sample(stack), headline.settings["m"]).hurst for stack in stacks]
    return Estimate(headline.hurst, central_range(np.concatenate(shuffled)), notes=as_notes(headline.notes))
