"""Does this time series have long memory, how much, and is it real?

The names here are the public interface, and keep working from release to release. Submodules may change.
Each name is imported when first used, from where the imports below say that it lives.
"""

from typing import TYPE_CHECKING

from lmcore.core.version import VERSION as __version__

if TYPE_CHECKING:
    from lmcore.analysis import Analysis, analyze
    from lmcore.core.errors import InputError
    from lmcore.core.notes import Note
    from lmcore.core.result import Result
    from lmcore.methods.adequacy.goodness_of_fit import goodness_of_fit
    from lmcore.methods.comparison.cointegration import Cointegration, cointegration
    from lmcore.methods.comparison.equality import EqualMemory, equal_memory
    from lmcore.methods.comparison.two_sample import compare
    from lmcore.methods.detection.partial_sums import (
        anderson_darling,
        cramer_von_mises,
        kolmogorov,
        lo,
        lo_quadratic,
        partial_sum_mean,
        rescaled_range,
        rescaled_variance,
    )
    from lmcore.methods.estimation.exact_whittle import exact_local_whittle
    from lmcore.methods.estimation.fexp import fexp
    from lmcore.methods.estimation.local_whittle import local_whittle
    from lmcore.methods.estimation.log_periodogram import gph, gph_trimmed
    from lmcore.methods.estimation.robust_whittle import hou_perron, local_whittle_noise
    from lmcore.methods.estimation.tapered_whittle import tapered_whittle
    from lmcore.methods.estimation.variance_scale import slmemory, variance_scale, wnoise
    from lmcore.methods.estimation.wavelet import wavelet
    from lmcore.methods.forecasting.contest import forecast_contest
    from lmcore.methods.scaling.dfa import dfa
    from lmcore.methods.scaling.differencing import fractional_difference
    from lmcore.methods.scaling.multifractal import Multifractal, multifractal
    from lmcore.methods.spurious.contrasts import aggregation, bandwidth_contrast
    from lmcore.methods.spurious.qu import qu
    from lmcore.methods.spurious.skip_sampling import skip_sampling
    from lmcore.methods.stability.change import MemoryChange, memory_change
    from lmcore.methods.stability.paths import bandwidth_path, rolling_d
    from lmcore.methods.stationarity.unit_root import adf, kpss, phillips_perron
    from lmcore.methods.trends.mean import MeanInterval, mean_interval
    from lmcore.methods.trends.shift import LevelShift, level_shift
    from lmcore.methods.trends.slope import Trend, trend
    from lmcore.models import Model, fit, rank_models
    from lmcore.processes import simulate, simulate_pair
    from lmcore.scaling import hurst_estimates
    from lmcore.screening import plot_screen, screen
    from lmcore.sources.dates import between
    from lmcore.sources.examples import example, example_bars
    from lmcore.sources.files import load, load_bars, load_columns
    from lmcore.sources.markets import find_markets
    from lmcore.sources.ranges import range_volatility
    from lmcore.sources.yahoo import fetch, fetch_bars
    from lmcore.steps import transform
    from lmcore.studies import Study, study
    from lmcore.verdict import Verdict, diagnose
else:
    from lmcore.core.lazy import lazy_names

    __getattr__, __dir__ = lazy_names(__name__)

__all__ = [
    "Analysis",
    "Cointegration",
    "EqualMemory",
    "InputError",
    "LevelShift",
    "MeanInterval",
    "MemoryChange",
    "Model",
    "Multifractal",
    "Note",
    "Result",
    "Study",
    "Trend",
    "Verdict",
    "__version__",
    "adf",
    "aggregation",
    "analyze",
    "anderson_darling",
    "bandwidth_contrast",
    "bandwidth_path",
    "between",
    "cointegration",
    "compare",
    "cramer_von_mises",
    "dfa",
    "diagnose",
    "equal_memory",
    "exact_local_whittle",
    "example",
    "example_bars",
    "fetch",
    "fetch_bars",
    "fexp",
    "find_markets",
    "fit",
    "forecast_contest",
    "fractional_difference",
    "goodness_of_fit",
    "gph",
    "gph_trimmed",
    "hou_perron",
    "hurst_estimates",
    "kolmogorov",
    "kpss",
    "level_shift",
    "lo",
    "lo_quadratic",
    "load",
    "load_bars",
    "load_columns",
    "local_whittle",
    "local_whittle_noise",
    "mean_interval",
    "memory_change",
    "multifractal",
    "partial_sum_mean",
    "phillips_perron",
    "plot_screen",
    "qu",
    "range_volatility",
    "rank_models",
    "rescaled_range",
    "rescaled_variance",
    "rolling_d",
    "screen",
    "simulate",
    "simulate_pair",
    "skip_sampling",
    "slmemory",
    "study",
    "tapered_whittle",
    "transform",
    "trend",
    "variance_scale",
    "wavelet",
    "wnoise",
]
