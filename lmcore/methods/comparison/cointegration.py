"""Is there a combination of the series with less memory than any of them?"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import scipy

from lmcore.core.errors import InputError, number_between
from lmcore.core.numeric import Array, centre, floor
from lmcore.core.result import LEVEL, rejects
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_pvalue
from lmcore.methods.answer import Answer
from lmcore.methods.cleaning import MIN_LENGTH
from lmcore.methods.comparison.panel import Panel, PanelLike, as_correlations, as_panel, cross_power, low_transforms
from lmcore.methods.estimation.exact_whittle import exact_local_whittle, standard_error

_EXPONENT = 0.4  # A band far narrower than that of the estimates of d, so that choosing the weights hardly biases them.
_VALUES_PER_SERIES = 200  # For each series beyond three. With eight series of 200 values, 40% of alarms are false.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Cointegration(Answer):
    """Whether combinations of the series have less memory than each of them. Tables use the series' names.

    Attributes:
        statistic: By how many standard errors the best combination's d lies below the lowest of `own_d`.
        pvalue: That of no cointegration.
        rank: The number of independent combinations with less memory.
        own_d: Exact local Whittle on each series alone.
        stderr: The standard error of each d here.
        candidates: One row for each combination tried, the best first, with its `eigenvalue`, `d`, `statistic` and
            `pvalue`. The last allows for the number of pairs among the series still in play.
        weights: Their weights, one row each, scaled so that the series that counts most has weight 1.
        combination: The values of the best one. None at rank 0.
        coefficients, intercept, residual_d: The narrow-band regression of the first series on the others, and the d
            of what it leaves. None at rank 0.
        n: The number of common dates.
    """

    statistic: float
    pvalue: float
    rank: int
    own_d: pd.Series
    stderr: float
    candidates: pd.DataFrame
    weights: pd.DataFrame
    n: int
    combination: pd.Series | None = field(default=None, compare=False)
    coefficients: pd.Series | None = None
    intercept: float | None = None
    residual_d: float | None = None

    def _summary(self) -> tuple[str, dict[str, str]]:
        return "Is there a combination with less memory?", {
            "p-value of none": format_pvalue(self.pvalue),
            "Rank": str(self.rank),
            "Best combination's d": format_number(self.candidates["d"].iloc[0]),
            **{f"d of {name}": format_number(d) for name, d in self.own_d.items()},
        }


def cointegration(
    frame: PanelLike, level: float = LEVEL, *, m: int | None = None, deseasonalize: bool = True
) -> Cointegration:
    """Test two to eight series for fractional cointegration, and count the relations among them.

    It adapts Chen and Hurvich (2006): the combinations are eigenvectors of the averaged periodogram, and each one's d
    is compared with the lowest d of the series. The regression is Robinson's (1994) narrow-band least squares.
    Neither the order of the series nor their units matter, and they need not be stationary.

    Args:
        frame: A DataFrame with one series a column, or a dict of series. Two or three series need 100 common dates,
            four need 200, and each further one 200 more.
        level: The significance level at which relations are counted.
        m: The frequencies used for d, by default floor(n^0.65). Error rates are known for that only.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> import numpy as np
        >>> sizes = lmcore.transform(lmcore.example("sp500"), "abs_returns")
        >>> result = lmcore.cointegration({"sp500": sizes, "vix": np.log(lmcore.example("vix"))})
        >>> result.rank, result.pvalue < 0.001
        (1, True)
    """
    level, panel = number_between("level", level, 0.0001, 0.5), as_panel(frame, deseasonalize, m)
    names, count = list(panel.names), len(panel.names)
    if panel.n < needed_length(count):
        raise InputError(
            f"A test of cointegration among {count} series needs {needed_length(count):,} common dates, and they have "
            f"{panel.n:,}: it would often find relations that are not there. Use fewer series, or longer ones."
        )
    spectrum = narrow_band(panel)
    eigenvalues, vectors = np.linalg.eigh(as_correlations(spectrum))
    weights = vectors.T[:-1] / np.sqrt(spectrum.diagonal())
    weights /= np.take_along_axis(weights, _leading(vectors.T[:-1]), axis=1)
    d = np.array([exact_local_whittle(Sample(row), panel.m).d for row in weights @ centre(panel.values)])
    statistics = (panel.own_d.min() - d) / (np.sqrt(2) * standard_error(panel.m))
    in_play = np.arange(count, 1, -1)
    pvalues = np.minimum(scipy.special.ndtr(-statistics) * in_play * (in_play - 1) / 2, 1)
    rank = int(np.cumprod(rejects(pvalues, level)).sum())
    rows = pd.RangeIndex(1, count, name="combination")
    columns = {"eigenvalue": eigenvalues[:-1], "d": d, "statistic": statistics, "pvalue": pvalues}
    relation = {}
    if rank:
        relation = regression(panel, spectrum) | {"combination": pd.Series(weights[0] @ panel.values, panel.index)}
    return Cointegration(
        statistic=float(statistics[0]),
        pvalue=float(pvalues[0]),
        rank=rank,
        own_d=pd.Series(panel.own_d, names, name="own_d"),
        stderr=standard_error(panel.m),
        candidates=pd.DataFrame(columns, rows),
        weights=pd.DataFrame(weights, rows, names),
        n=panel.n,
        **relation,
        settings={"level": level, "m": panel.m, "band": _band(panel)},
        notes=panel.notes,
    )


def needed_length(count: int) -> int:
    """The fewest common dates for a test of cointegration among this many series."""
    return max(_VALUES_PER_SERIES * (count - 3), MIN_LENGTH)


def narrow_band(panel: Panel) -> Array:
    """The periodogram matrix, averaged over the lowest frequencies."""
    transforms = low_transforms(panel.values, _band(panel))
    return cross_power(transforms, transforms)


def regression(panel: Panel, spectrum: Array) -> dict:
    """Narrow-band least squares of the first series on the others."""
    scales, correlations = np.sqrt(spectrum.diagonal()), as_correlations(spectrum)
    slopes = np.linalg.lstsq(correlations[1:, 1:], correlations[1:, 0])[0] * scales[0] / scales[1:]
    residuals = panel.values[0] - slopes @ panel.values[1:]
    return {
        "coefficients": pd.Series(slopes, list(panel.names[1:]), name=panel.names[0]),
        "intercept": float(residuals.mean()),
        "residual_d": exact_local_whittle(Sample(residuals), panel.m).d,
    }


def _band(panel: Panel) -> int:
    return max(floor(panel.n**_EXPONENT), len(panel.names) + 3)


def _leading(vectors: Array) -> np.ndarray:
    """The place of each row's largest entry. A pair's two are equal but for rounding, and the first is taken."""
    return np.abs(vectors).round(9).argmax(axis=1, keepdims=True)
