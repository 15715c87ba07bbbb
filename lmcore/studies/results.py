"""The result of a Monte Carlo study, as tables."""

import math
from dataclasses import dataclass, field

import pandas as pd

from lmcore.catalog import CATALOG, Settings
from lmcore.core.errors import one_of
from lmcore.core.summary import summary_html
from lmcore.processes import Recipe
from lmcore.studies.hypotheses import null_holds
from lmcore.studies.tally import NOMINAL_LEVELS, Tally

FALSE_ALARMS, POWER = "false_alarms", "power"


@dataclass(frozen=True)
class StudyRow:
    """One method on one process at one length."""

    design: Recipe
    method: str
    tally: Tally


@dataclass(frozen=True, eq=False)
class Study:
    """How methods behaved on simulated series. Shares are between 0 and 1, and NaN where they do not apply.

    Attributes:
        replications: The number asked for, per process and length.
        settings: The settings of the methods, with the level and the seed.
        complete: False while the study runs, or if it was stopped.
    """

    replications: int
    settings: Settings
    complete: bool
    cells: tuple[StudyRow, ...] = field(repr=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Study):
            return NotImplemented
        alike = (self.replications, self.settings) == (other.replications, other.settings)
        return alike and self.to_frame().equals(other.to_frame()) and self.size_curves().equals(other.size_curves())

    def __hash__(self) -> int:
        return hash((self.replications, len(self.cells)))

    def __repr__(self) -> str:
        return "\n".join([self._title(), *(f"  {name}: {text}" for name, text in self._facts().items())])

    def _repr_html_(self) -> str:
        return summary_html(self._title(), self._facts(), ())

    def _title(self) -> str:
        return f"Study of {self.replications:,} replications" + ("" if self.complete else ", stopped early")

    def _facts(self) -> dict[str, str]:
        names = pd.DataFrame(map(_names, self.cells))
        return {column: " | ".join(map(str, names[column].unique())) for column in names}

    def to_frame(self) -> pd.DataFrame:
        """One row per process, length and method.

        `replications` counts the series on which the method gave an answer, and `undefined` the others. `rejected`
        is the share with a p-value at or below the level; it includes `antipersistent`, the share that a two-sided
        test rejects away from long memory. `coverage` is the share of intervals, at confidence 1 - level, that hold
        the true d. A `_stderr` is the Monte Carlo standard error. `rejections_are` says whether the process meets the
        test's assumption ("false_alarms") or not ("power"), and is empty for an estimator.
        """
        return pd.DataFrame(
            _names(cell) | _summary(cell.tally, cell.design.true_d) | {"rejections_are": _kind(cell)}
            for cell in self.cells
        )

    def size_curves(self) -> pd.DataFrame:
        """The share `rejected` at each `nominal` level. Where the null is true, this is the size-distortion curve."""
        curves = [
            pd.DataFrame(_names(cell) | {"nominal": NOMINAL_LEVELS, "rejected": counts / cell.tally.answered})
            for cell in self.cells
            if cell.tally.answered and not math.isnan((counts := cell.tally.below_nominal)[0])
        ]
        return pd.concat(curves, ignore_index=True) if curves else pd.DataFrame(columns=_CURVE_COLUMNS)

    def size_power_curves(self, null: str, alternative: str) -> pd.DataFrame:
        """The `size` under one process of the study and the `power` under another, at each `nominal` level.

        Power read at equal true size does not reward a test for rejecting too often (Davidson and MacKinnon 1998).
        """
        curves, studied = self.size_curves(), dict.fromkeys(cell.design.model for cell in self.cells)
        sides = []
        for process, name in ((null, "size"), (alternative, "power")):
            model = Recipe.parse(process).model
            one_of("The process", model, studied)
            sides.append(curves[curves["process"] == model].drop(columns="process").rename(columns={"rejected": name}))
        return sides[0].merge(sides[1], on=["n", "method", "nominal"])


_CURVE_COLUMNS = ["process", "n", "method", "nominal", "rejected"]


def _names(cell: StudyRow) -> dict[str, object]:
    return {"process": cell.design.model, "n": cell.design.n, "method": cell.method}


def _kind(cell: StudyRow) -> str:
    if not CATALOG[cell.method].is_test:
        return ""
    return FALSE_ALARMS if null_holds(cell.method, cell.design) else POWER


def _summary(tally: Tally, true_d: float) -> dict[str, object]:
    count = tally.answered or math.nan
    rate, bias, mean_square = tally.rejected / count, tally.errors / count, tally.squared_errors / count
    return {
        "replications": tally.answered,
        "undefined": tally.undefined,
        "rejected": rate,
        "rejected_stderr": math.sqrt(rate * (1 - rate) / count),
        "antipersistent": tally.antipersistent / count,
        "true_d": true_d,
        "bias": bias,
        "bias_stderr": math.sqrt(abs(mean_square - bias**2) / (count - 1)) if count > 1 else math.nan,
        "rmse": math.sqrt(mean_square),
        "coverage": tally.covered / count,
        "note": tally.note,
    }
