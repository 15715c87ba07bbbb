"""Does a model account for all the autocorrelation? The tests of Chen and Deo (2004), Hong (1996) and Milhoj (1981).

Large values reject the model. The three statistics take one series or a stack, through `Whitened`.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import scipy

from lmcore.core.autoregression import select_autoregression
from lmcore.core.errors import InputError, one_of, whole_number
from lmcore.core.filters import causal_filter
from lmcore.core.notes import Note
from lmcore.core.null_laws import normal_tail
from lmcore.core.numeric import Array, Progress, Value, ceil, column, random_generator
from lmcore.core.recent import cached_property
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.methods.detection.resampling import MAX_DRAWS, in_batches, rank_pvalue
from lmcore.models.model import Model
from lmcore.models.parameters import Parameters
from lmcore.models.whittle import circle_weights
from lmcore.spectral.bins import Bins, widening_starts

Kernel = Literal["bartlett", "tukey", "qs"]
KERNELS = {"bartlett": "Bartlett", "tukey": "Tukey", "qs": "Quadratic spectral"}
CLUSTERING_LEVEL = 0.01  # Strict, because only marked clustering upsets the tests.


class Whitened:
    """What a model leaves of a series, computed once for every kernel and bandwidth."""

    def __init__(self, sample: Sample, parameters: Parameters) -> None:
        self.sample, self.parameters, self.n = sample, parameters, sample.n
        ratios = sample.periodogram / parameters.shape(sample.frequencies)
        self.ratios = ratios / column(ratios @ circle_weights(self.n))
        """The periodogram over the model's spectrum, with mean 1."""

    @cached_property
    def circular_correlations(self) -> Array:
        """Lags 1..n-1 of the autocorrelations that have `ratios` as their periodogram."""
        covariances = scipy.fft.irfft(np.insert(self.ratios, 0, 0.0, axis=-1), self.n)
        return covariances[..., 1:] / covariances[..., :1]

    @cached_property
    def residuals(self) -> Sample:
        return Sample(self.parameters.residuals(self.sample.centred))


def goodness_of_fit(
    model: Model,
    kernel: Kernel = "bartlett",
    bandwidth: int | None = None,
    *,
    draws: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> dict[str, Result]:
    """Test a fitted model as Chen and Deo (2004), Hong (1996) and Milhoj (1981) do. Each statistic is a z-score.

    Volatility clustering makes the tests reject true models, so it is looked for and noted.

    Args:
        model: What `fit` returned.
        kernel: "bartlett", "tukey" or "qs".
        bandwidth: Roughly the number of lags looked at; None for ceil(3 n^0.3).
        draws: For white noise only, the number of series with random signs behind a `calibrated_pvalue` that stays
            valid under clustering.
        seed: The seed of those draws.
        progress: Called with the fraction done.

    Returns:
        The results "chen_deo", "hong" and "milhoj", each with `details["clustering_pvalue"]`.

    Example:
        >>> tests = goodness_of_fit(fit(example("nile_minima")))
        >>> round(tests["chen_deo"].pvalue, 2)
        0.86
    """
    if not isinstance(model, Model):
        raise InputError("goodness_of_fit takes a fitted model, not a series. Call lmcore.fit first.")
    whitened = Whitened(model.stationary, model.parameters)
    return check_whitened(whitened, kernel, bandwidth, draws, seed, progress)


def check_whitened(
    whitened: Whitened, kernel: Kernel, bandwidth: int | None, draws: int, seed: int, progress: Progress | None
) -> dict[str, Result]:
    """`goodness_of_fit` for a caller that keeps the residuals while the settings change."""
    n, parameters = whitened.n, whitened.parameters
    one_of("kernel", kernel, KERNELS)
    bandwidth = default_bandwidth(n) if bandwidth is None else whole_number("bandwidth", bandwidth, 2, n - 1)
    draws = whole_number("draws", draws, 0, MAX_DRAWS)
    is_white = parameters.family in ("white_noise", "arma") and not (parameters.ar.size or parameters.ma.size)
    if draws and not is_white:
        raise InputError("The random-sign bootstrap is valid for white noise only. Leave out draws for this model.")

    results = spectral_tests(whitened, kernel, bandwidth)
    calibrated = _sign_bootstrap(whitened, results, draws, seed, progress) if draws else {}
    clustering = clustering_pvalue(whitened.residuals)
    notes = []
    if clustering < CLUSTERING_LEVEL:
        remedy = "Read the random-sign p-value." if draws else "The random-sign bootstrap allows for it."
        caution = (
            "The residuals come in calm and turbulent spells (volatility clustering). That can make these tests "
            f"reject a true model most of the time. {remedy if is_white else 'Treat a rejection with caution.'}"
        )
        notes.append(Note(caution, "clustering"))
    too_wide = Note(f"A bandwidth above n / 6 = {n // 6:,} rejects true models too often.", "wide_bandwidth")
    return {
        name: replace(
            result,
            calibrated_pvalue=calibrated.get(name),
            settings=result.settings | ({"draws": draws, "seed": seed} if draws else {}),
            notes=(*notes, too_wide) if result.settings.get("bandwidth", 0) > n / 6 else tuple(notes),
            method=name,
            details=result.details | {"clustering_pvalue": clustering},
        )
        for name, result in results.items()
    }


def spectral_tests(whitened: Whitened, kernel: Kernel, bandwidth: int) -> dict[str, Result]:
    return {
        "chen_deo": chen_deo(whitened, kernel, bandwidth),
        "hong": hong(whitened, kernel, bandwidth),
        "milhoj": milhoj(whitened),
    }


def default_bandwidth(n: int, exponent: float = 0.3) -> int:
    """The paper writes [3 n^e], but its tables round up."""
    return ceil(3 * n**exponent)


def kernel_weights(kernel: Kernel, bandwidth: int, n: int) -> Array:
    """The weights of lags 1..n-1."""
    z = np.arange(1, n) / bandwidth
    if kernel == "qs":
        # The paper's constant lacks a factor pi^2, without which k(0) is not 1.
        angle = 6 * np.pi * z / 5
        return 3 / angle**2 * (np.sin(angle) / angle - np.cos(angle))
    z = np.minimum(z, 1)
    return 1 - z if kernel == "bartlett" else (1 + np.cos(np.pi * z)) / 2


def chen_deo(whitened: Whitened, kernel: Kernel, bandwidth: int) -> Result:
    """Chen and Deo's z. Their double sum over frequencies is this single sum over lags; `details` has T, C and D."""
    n, weights = whitened.n, kernel_weights(kernel, bandwidth, whitened.n)
    mean, variance = _null_moments(weights)
    statistic = (1 + whitened.circular_correlations**2 @ (weights + weights[::-1]) ** 2) / (2 * np.pi)
    centre, spread = 1 / (2 * np.pi) + mean / (n * np.pi), variance / np.pi**2
    z = n * (statistic - centre) / np.sqrt(spread)
    settings = {"kernel": kernel, "bandwidth": bandwidth}
    return Result(z, normal_tail(z), settings=settings, details={"T": statistic, "C": centre, "D": spread})


def hong(whitened: Whitened, kernel: Kernel, bandwidth: int) -> Result:
    """Hong's z, from the weighted sum H of the residuals' squared autocorrelations."""
    n, weights = whitened.n, kernel_weights(kernel, bandwidth, whitened.n)
    mean, variance = _null_moments(weights)
    lags = n - 1 if kernel == "qs" else bandwidth
    covariances = whitened.residuals.autocovariances(lags)
    statistic = (covariances[..., 1:] / covariances[..., :1]) ** 2 @ weights[:lags] ** 2
    z = (n * statistic - mean) / np.sqrt(variance)
    return Result(z, normal_tail(z), settings={"kernel": kernel, "bandwidth": bandwidth}, details={"H": statistic})


def milhoj(whitened: Whitened) -> Result:
    """Milhoj's z, from M, the sum of the squared ratios over their squared sum."""
    n = whitened.n
    statistic = whitened.ratios**2 @ circle_weights(n) / (n - 1)
    z = np.sqrt(n / 8) * (n * statistic - 2)
    return Result(z, normal_tail(z), details={"M": statistic})


def _null_moments(weights: Array) -> tuple[Value, Value]:
    """The mean and variance of n sum (weight x autocorrelation)^2 for white noise."""
    n = len(weights) + 1
    overlap = 1 - np.arange(1, n) / n
    return overlap @ weights**2, 2 * (overlap * (overlap - 1 / n)) @ (weights**2) ** 2


def _sign_bootstrap(
    whitened: Whitened, results: dict[str, Result], draws: int, seed: int, progress: Progress | None
) -> dict[str, float]:
    """Rank each z among those of the series with random signs, which keeps its volatility and nothing else."""
    generator = random_generator(seed)

    def run(count: int) -> Array:
        signs = np.where(generator.random((count, whitened.n)) < 0.5, -1.0, 1.0)
        drawn = Whitened(Sample(signs * whitened.sample.centred), Parameters("white_noise"))
        return np.array([test.statistic for test in spectral_tests(drawn, **results["chen_deo"].settings).values()])

    simulated = in_batches(draws, whitened.n, run, progress)
    return {name: rank_pvalue(results[name].statistic, row) for name, row in zip(results, simulated, strict=True)}


def clustering_pvalue(residuals: Sample) -> float:
    """Test whether the size of the shocks is positively autocorrelated, with Bartlett weights on 20 lags.

    An autoregression first removes what correlation the model left, which would pass for clustering.
    """
    lags = min(20, residuals.n // 8)
    if not residuals.variance > 0:
        return 1.0
    ar, _ = select_autoregression(residuals.autocovariances(lags), residuals.n, penalty=2)
    sizes = Sample(np.abs(causal_filter(residuals.centred, np.append(1.0, -ar)))[lags:])
    if sizes.variance < 1e-20 * residuals.variance:
        return 1.0
    weights = 1 - np.arange(lags) / lags
    correlations = sizes.autocovariances(lags)[1:] / sizes.variance
    return float(normal_tail(np.sqrt(sizes.n) * (correlations @ weights) / np.linalg.norm(weights)))


@dataclass(frozen=True)
class Misfit:
    """The periodogram over the model's spectrum, averaged in bands of frequency, slowest first.

    Attributes:
        longest, shortest: The periods, in steps, at the two ends of each band.
        ratio: The average, which is about 1 where the model is right.
        lower, upper: Limits within which a true model keeps all the bands at once, 95% of the time.
    """

    longest: Array
    shortest: Array
    ratio: Array
    lower: Array
    upper: Array

    @property
    def outside(self) -> np.ndarray:
        return (self.ratio < self.lower) | (self.ratio > self.upper)


def misfit(whitened: Whitened) -> Misfit:
    """Show at which frequencies a model fails. Under it each ratio is exponential, so a band's mean is gamma."""
    count = whitened.sample.max_frequencies
    # Without the last start, a band that the end would cut short joins its neighbour.
    bins = Bins(widening_starts(count + 1, lambda start: max(3, min(start // 2, count // 10)))[:-1], count)
    starts, sizes = bins.starts, bins.sizes
    tail = 0.025 / len(sizes)
    return Misfit(
        longest=whitened.n / (starts + 1),
        shortest=whitened.n / (starts + sizes),
        ratio=bins.mean(whitened.ratios[:count]),
        lower=scipy.special.gammaincinv(sizes, tail) / sizes,
        upper=scipy.special.gammainccinv(sizes, tail) / sizes,
    )
