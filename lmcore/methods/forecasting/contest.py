"""ARFIMA against four usual forecasts, out of sample."""

import numpy as np
import pandas as pd
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from lmcore.core.errors import InputError, require_length
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, Progress, floor
from lmcore.core.provenance import notes_of
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.core.wording import format_position
from lmcore.methods.forecasting.forecasters import FORECASTERS, HORIZONS, running_means

FEWEST_VALUES = 1000  # Half to fit on, and enough forecasts left to compare at the longest horizon.
LONGEST_WINDOW = 1000  # Four years of trading.
REFIT_EVERY = 22  # A month of trading.
_WINDOWS_AT_ONCE = 128  # Enough to share the cost of a search, and few enough for steady progress.

# Each value that these steps give depends on later ones.
_WHOLE_SERIES_STEPS = {
    "deseasonalize",
    "standardize_seasons",
    "detrend",
    "remove_shifts",
    "ranks",
    "repair",
    "fractional_difference",
}
_LOOK_AHEAD = Note(
    "A step was fitted to the whole series before the contest, so all five models gained a little from hindsight.",
    "look_ahead",
)


def forecast_contest(x: SeriesLike, *, progress: Progress | None = None) -> pd.DataFrame:
    """Compare the forecasts of ARFIMA(0,d,1) with those of AR(1), ARMA(1,1), an exponential average and HAR.

    Every model is fitted to the latest 1,000 values (or half the series), anew after every 22, and forecasts the mean
    of the next 1, 5, 22 and 66. HAR is Corsi's (2009), and the test is Diebold and Mariano's (1995). A win does not
    prove long memory, and a tie does not refute it.

    Args:
        x: At least 1,000 values, which are forecast as they are.
        progress: Called with the fraction done.

    Returns:
        One row for each rival `model` and `horizon`. `relative_error` is its mean squared error `mse` over
        `arfima_mse`, so above 1 ARFIMA is the better. `pvalue` is two-sided, and a negative `statistic` favours
        ARFIMA. `attrs` holds the `window`, the number of `forecasts` by each model, and `notes`.

    Example:
        >>> volatility = lmcore.range_volatility(lmcore.example_bars("sp500"))
        >>> table = lmcore.forecast_contest(volatility[:1500]).set_index(["model", "horizon"])
        >>> bool(table.loc[("AR(1)", 22), "relative_error"] > 1)
        True
    """
    sample = as_single(x)
    require_length(sample.n, FEWEST_VALUES, "The forecast contest")
    forecasts = rolling_forecasts(sample, progress)
    window, count = window_length(sample.n), forecasts.shape[1]
    targets = np.column_stack([running_means(sample.values[window:], horizon)[:count] for horizon in HORIZONS])
    own, *rivals = (forecasts - targets) ** 2
    rows = []
    for name, losses in zip(list(FORECASTERS)[1:], rivals, strict=True):
        for horizon, arfima_loss, loss in zip(HORIZONS, own.T, losses.T, strict=True):
            statistic, pvalue = diebold_mariano(arfima_loss - loss, horizon)
            mse, arfima_mse = loss.mean(), arfima_loss.mean()
            rows.append((name, horizon, pvalue, mse / arfima_mse, statistic, mse, arfima_mse))
    table = pd.DataFrame(
        rows, columns=["model", "horizon", "pvalue", "relative_error", "statistic", "mse", "arfima_mse"]
    )
    saw_ahead = _WHOLE_SERIES_STEPS.intersection(getattr(x, "attrs", {}).get("transforms", ()))
    notes = (*notes_of(x), *sample.notes, *([_LOOK_AHEAD] if saw_ahead else []))
    table.attrs = {"window": window, "forecasts": count, "notes": tuple(dict.fromkeys(notes))}
    return table


def window_length(n: int) -> int:
    return min(LONGEST_WINDOW, n // 2)


def rolling_forecasts(sample: Sample, progress: Progress | None = None) -> Array:
    """Forecasts by model, origin and horizon. The one at origin k is made from the window that starts at value k."""
    pasts = sliding_window_view(sample.values[: -max(HORIZONS)], window_length(sample.n))
    forecasts = np.empty((len(FORECASTERS), len(pasts), len(HORIZONS)))
    refits = range(0, len(pasts), REFIT_EVERY)
    for done in range(0, len(refits), _WINDOWS_AT_ONCE):
        firsts = refits[done : done + _WINDOWS_AT_ONCE]
        windows = Sample(np.array([_window(sample, first) for first in firsts]))
        for model, forecaster in enumerate(FORECASTERS.values()):
            rules = forecaster(windows)
            for window, first in enumerate(firsts):
                until_refit = slice(first, first + REFIT_EVERY)
                forecasts[model, until_refit] = rules.forecast(window, pasts[until_refit])
            if progress:
                progress((done + len(firsts) * (model + 1) / len(FORECASTERS)) / len(refits))
    return forecasts


def diebold_mariano(differences: Array, horizon: int) -> tuple[float, float]:
    """The statistic and two-sided p-value for a mean of zero in the differences between two losses.

    The variance is the mean square of the first few cosine transforms, which is never negative, and with which the
    statistic follows Student's t (Lazarus, Lewis, Stock and Watson 2018). Overlapping targets allow fewer cosines.
    """
    count = len(differences)
    cosines = max(1, min(floor(0.4 * count ** (2 / 3)), count // (2 * horizon)))
    transforms = scipy.fft.dct(differences, norm="ortho")[1 : cosines + 1]
    if not transforms.any():
        return 0.0, 1.0
    size = np.abs(transforms).max()  # These are squared errors, whose squares could overflow.
    statistic = differences.mean() / size / np.sqrt(np.mean((transforms / size) ** 2) / count)
    return float(statistic), float(2 * scipy.special.stdtr(cosines, -abs(statistic)))


def _window(sample: Sample, first: int) -> Array:
    last = first + window_length(sample.n) - 1
    try:
        return as_single(sample.values[first : last + 1]).values
    except InputError:
        index = pd.RangeIndex(sample.n) if sample.index is None else sample.index
        raise InputError(
            f"The series is constant or a straight line from {format_position(index, first)} to "
            f"{format_position(index, last)}, so no model can be fitted there. Leave that stretch out."
        ) from None
