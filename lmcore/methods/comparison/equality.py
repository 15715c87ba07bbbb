"""Do several series have the same d?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from lmcore.core.errors import number_between
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, centre, floor
from lmcore.core.result import LEVEL
from lmcore.core.wording import format_number, format_pvalue
from lmcore.methods.answer import Answer
from lmcore.methods.cleaning import local_scale, without_memory
from lmcore.methods.comparison.cointegration import cointegration, needed_length
from lmcore.methods.comparison.joint import joint_whittle
from lmcore.methods.comparison.panel import Panel, PanelLike, as_panel
from lmcore.methods.estimation.exact_whittle import standard_error

_COINTEGRATED_NOTE = Note(
    "The series are cointegrated, and this test then rejects even when their d is equal. Do not rely on its p-value "
    "or on the joint estimates; use each series' own d.",
    "cointegrated",
)
_MISFIT_NOTE = Note(
    "The joint estimates lie far from each series' own, as when the gaps between the series have more memory than "
    "they do. Do not rely on them or on the p-value; use each series' own d.",
    "joint_misfit",
)
# In standard errors of a series' own d. If the model holds, the gap varies less than that d does (Hausman 1978).
_MISFIT = 3


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EqualMemory(Answer):
    """The joint estimate of each series' d, and a test that all are equal. Tables are indexed by the series' names.

    Attributes:
        statistic: The Wald statistic.
        pvalue: Its chi-squared p-value.
        d, stderr: The joint estimates and their standard errors.
        own_d: Exact local Whittle on each series alone.
        correlations: The long-run correlations.
        is_cointegrated: Whether `cointegration` rejects, in which case only `own_d` can be trusted.
        n: The number of common dates.
    """

    statistic: float
    pvalue: float
    d: pd.Series
    stderr: pd.Series
    own_d: pd.Series
    correlations: pd.DataFrame
    is_cointegrated: bool
    n: int

    def _summary(self) -> tuple[str, dict[str, str]]:
        rows = {
            f"d of {name}": f"{format_number(d)} (standard error {format_number(self.stderr[name], 3)})"
            for name, d in self.d.items()
        }
        return "Do the series have the same memory?", {"p-value of equal d": format_pvalue(self.pvalue), **rows}


def equal_memory(
    frame: PanelLike, level: float = LEVEL, *, m: int | None = None, deseasonalize: bool = True
) -> EqualMemory:
    """Estimate d jointly for two to eight series, and test that it is the same in all.

    It is Shimotsu's (2007) multivariate local Whittle estimate and its Wald test. The series are first filtered by
    their average d, so they need not be stationary. The test also divides out the volatility that they share.

    Args:
        frame: A DataFrame with one series a column, or a dict of series. At least 100 common dates are needed.
        level: The significance level of the check for cointegration, which would invalidate the test.
        m: The frequencies used for d, by default floor(n^0.65). Error rates are known for that only.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> sizes = {name: lmcore.transform(lmcore.example(name), "abs_returns") for name in ("sp500", "nasdaq")}
        >>> result = lmcore.equal_memory(sizes)
        >>> round(result.pvalue, 2), result.d.round(2).tolist()
        (0.29, [0.53, 0.51])
    """
    level, panel = number_between("level", level, 0.0001, 0.5), as_panel(frame, deseasonalize, m)
    names, average = list(panel.names), panel.own_d.mean()
    filtered = without_memory(panel.values, average)
    fit, statistic = joint_whittle(filtered, panel.m), joint_whittle(evened(filtered), panel.m).wald
    is_long_enough = panel.n >= needed_length(len(names))
    is_cointegrated = is_long_enough and cointegration(panel, level).rank > 0
    cautions = [_COINTEGRATED_NOTE] if is_cointegrated else [] if is_long_enough else [_short_note(panel)]
    if not is_cointegrated and np.abs(fit.d + average - panel.own_d).max() > _MISFIT * standard_error(panel.m):
        cautions.append(_MISFIT_NOTE)
    return EqualMemory(
        statistic=statistic,
        pvalue=float(scipy.special.chdtrc(len(names) - 1, statistic)),
        d=pd.Series(fit.d + average, names, name="d"),
        stderr=pd.Series(np.sqrt(fit.covariance.diagonal()), names, name="stderr"),
        own_d=pd.Series(panel.own_d, names, name="own_d"),
        correlations=pd.DataFrame(fit.correlations, names, names),
        is_cointegrated=is_cointegrated,
        n=panel.n,
        settings={"level": level, "m": panel.m},
        notes=(*panel.notes, *cautions),
    )


def evened(filtered: Array) -> Array:
    """Divide out shared volatility, which would triple the false alarms. It takes some memory with it."""
    shocks = centre(filtered)
    turbulence = (shocks**2 / shocks.var(axis=1, keepdims=True)).mean(axis=0)
    return shocks / local_scale(turbulence, floor(np.sqrt(shocks.shape[1]) / 2))


def _short_note(panel: Panel) -> Note:
    count = len(panel.names)
    return Note(
        f"With {count} series and fewer than {needed_length(count):,} values, the test rejects too often, and "
        "cointegration, which would invalidate it, cannot be checked.",
        "short_series",
    )
