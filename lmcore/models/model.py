"""A fitted model."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from lmcore.core.errors import number_between, one_of, whole_number
from lmcore.core.numeric import Array
from lmcore.core.recent import cached_property
from lmcore.core.result import normal_quantile
from lmcore.core.sample import Sample
from lmcore.core.summary import same, summary_html, summary_text
from lmcore.core.wording import format_number
from lmcore.models import positive
from lmcore.models.likelihood import Likelihood, extrapolate, likelihood
from lmcore.models.parameters import ModelFamily, Parameters

MAX_STEPS = 1000  # Each step costs a pass over the series.
PLOTS = ("spectrum", "autocorrelations", "forecast")


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A model fitted by `lmcore.fit`: (1 - sum ar_k L^k) (1 - L)^d (x - mean) = (1 + sum ma_k L^k) e, or FGN.

    The likelihood, the criteria, `mean` and `sigma` cost more than the fit, so they are computed together on first use.

    Attributes:
        family: "white_noise", "arma", "arfima" or "fgn".
        d: The memory parameter of the series as given, or None for a short-memory family.
        stderr: The standard error of d.
        ar, ma: The coefficients, lag 1 first.
        ar_stderr, ma_stderr: Their standard errors.
        differenced: Whether the changes were fitted, with d - 1, because d is 0.5 or more.
        at_bound: The names of the estimates on the edge of their range, such as "d" or "ma1".
        rivals: Other optima of the same model that fit about as well with a very different d.
        notes: Sentences that qualify the fit. Each is a `Note`.
    """

    family: ModelFamily
    d: float | None
    stderr: float | None
    ar: tuple[float, ...]
    ar_stderr: tuple[float, ...]
    ma: tuple[float, ...]
    ma_stderr: tuple[float, ...]
    differenced: bool
    at_bound: tuple[str, ...]
    series: Sample = field(compare=False)
    rivals: tuple["Model", ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def order(self) -> tuple[int, int]:
        return len(self.ar), len(self.ma)

    @property
    def name(self) -> str:
        return model_name(self.family, self.order)

    @property
    def hurst(self) -> float | None:
        """The Hurst exponent, d + 1/2."""
        return None if self.d is None else self.d + 0.5

    @property
    def stationary(self) -> Sample:
        """What the stationary model describes: the series, or its changes."""
        series = self.series
        return series.shared("changes", lambda: Sample(np.diff(series.values))) if self.differenced else series

    @property
    def parameters(self) -> Parameters:
        """The model of the `stationary` series."""
        return Parameters(self.family, (self.d or 0.0) - self.differenced, np.array(self.ar), np.array(self.ma))

    @cached_property
    def _likelihood(self) -> Likelihood:
        return likelihood(self.stationary, self.parameters, self.differenced)

    @property
    def log_likelihood(self) -> float:
        """The Gaussian log density of the series' n - 1 changes, which every model describes, differenced or not."""
        return self._likelihood.value

    @property
    def mean(self) -> float:
        """The generalised least-squares mean of the series, or if `differenced` its drift: 0 unless BIC wants one."""
        return self._likelihood.mean

    @property
    def sigma(self) -> float:
        """The standard deviation of the shocks e, or of FGN itself."""
        return self._likelihood.variance**0.5

    @property
    def _size(self) -> int:
        """The number of parameters in the likelihood: sigma counts, and so does a drift."""
        return sum(self.order) + (self.d is not None) + (self.differenced and self.mean != 0) + 1

    @property
    def aic(self) -> float:
        return 2 * self._size - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return float(np.log(self.series.n - 1)) * self._size - 2 * self.log_likelihood

    def spectrum(self, frequencies: Array) -> Array:
        """The spectrum of the series as given, at frequencies in (0, pi], on the scale of |DFT|^2 / (2 pi n)."""
        frequencies = np.asarray(frequencies, dtype=float)
        integration = (2 * np.sin(frequencies / 2)) ** (-2 * self.differenced)
        return self.sigma**2 * self.parameters.spectrum(frequencies) * integration

    def to_frame(self) -> pd.DataFrame:
        """One row for each estimate, with its standard error and whether it is at a bound."""
        names = parameter_names(self.family, self.order)
        memory, error = ([], []) if self.d is None else ([self.d], [self.stderr])
        columns = {
            "estimate": [*memory, *self.ar, *self.ma],
            "stderr": [*error, *self.ar_stderr, *self.ma_stderr],
            "at_bound": [name in self.at_bound for name in names],
        }
        return pd.DataFrame(columns, pd.Index(names, name="parameter"))

    def conf_int(self, confidence: float = 0.95) -> pd.DataFrame:
        """The normal interval of each estimate, in the columns `lower` and `upper`. It does not hold at a bound."""
        table = self.to_frame()
        half_width = normal_quantile(confidence) * table["stderr"]
        return pd.DataFrame({"lower": table["estimate"] - half_width, "upper": table["estimate"] + half_width})

    def forecast(self, steps: int, confidence: float = 0.95) -> pd.DataFrame:
        """Forecast up to 1,000 steps ahead: one row a step, with `forecast`, `stderr`, `lower` and `upper`.

        The intervals allow for future shocks, taken as normal, and for the error in the mean or drift. They take
        the other parameters as known. For a series that is never negative, the bounds stay above zero.
        """
        steps = whole_number("steps", steps, 1, MAX_STEPS)
        confidence = number_between("confidence", confidence, 0.5, 0.9999)
        path, loadings = extrapolate(self.stationary, self.parameters, self._likelihood, steps)
        if self.differenced:
            path, loadings = self.series.values[-1] + path.cumsum(), loadings.cumsum(axis=0)
        error = np.linalg.norm(loadings, axis=1)
        path, lower, upper = positive.interval(self.series.values, path, error, confidence)
        columns = {"forecast": path, "stderr": error, "lower": lower, "upper": upper}
        return pd.DataFrame(columns, pd.RangeIndex(1, steps + 1, name="step"))

    def plot(self, name: str = "spectrum", steps: int = 50) -> Any:
        """A Plotly figure of the model over the data: "spectrum", "autocorrelations", or a "forecast" of `steps`."""
        from lmcore.figures.fit import fit_plot

        one_of("The plot", name, PLOTS)
        return fit_plot(self, name, steps)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and same(self, other) and same(self.series.values, other.series.values)

    def __hash__(self) -> int:
        return hash((self.family, self.d, self.ar, self.ma))

    def __repr__(self) -> str:
        return summary_text(*self._summary(), self.notes)

    def _repr_html_(self) -> str:
        return summary_html(*self._summary(), self.notes)

    def _summary(self) -> tuple[str, dict[str, str]]:
        """Without the likelihood, which can take seconds."""
        table = self.conf_int().assign(estimate=self.to_frame()["estimate"]).map(format_number)
        rows = {row.Index: f"{row.estimate} (95% interval {row.lower} to {row.upper})" for row in table.itertuples()}
        return f"{self.name}, fitted to {self.series.n:,} values", rows


def model_name(family: ModelFamily, order: tuple[int, int]) -> str:
    p, q = order
    if family == "arfima":
        return f"ARFIMA({p},d,{q})"
    if family == "fgn":
        return "Fractional Gaussian noise"
    return f"ARMA({p},{q})" if p and q else f"AR({p})" if p else f"MA({q})" if q else "White noise"


def parameter_names(family: ModelFamily, order: tuple[int, int]) -> list[str]:
    lags = [f"{part}{lag + 1}" for part, count in zip(("ar", "ma"), order, strict=True) for lag in range(count)]
    return ["d", *lags] if family in ("arfima", "fgn") else lags
