"""The three analyses of one series, run together, since each one's reading depends on the others."""

from dataclasses import dataclass

import pandas as pd

from lmcore.core.errors import InputError, number_between, require_length
from lmcore.core.notes import Note
from lmcore.core.result import LEVEL, rejects
from lmcore.core.sample import Sample
from lmcore.methods.cleaning import MIN_LENGTH, set_seasons_aside
from lmcore.methods.trends.mean import MeanInterval, mean_interval
from lmcore.methods.trends.shift import DRAWS, LevelShift, level_shift
from lmcore.methods.trends.slope import Trend, trend
from lmcore.report.conclusion import attempt
from lmcore.verdict.result import UNIT_ROOT, Verdict


@dataclass(frozen=True, eq=False)
class Consequences:
    """`given` is the checked `series`, and `sample` is what was analysed: the same, less its seasons."""

    series: pd.Series
    given: Sample
    sample: Sample
    verdict: Verdict
    level: float
    mean: MeanInterval
    trend: Trend | InputError
    shift: LevelShift | InputError
    notes: tuple[Note, ...]

    @property
    def has_trend(self) -> bool:
        return isinstance(self.trend, Trend) and bool(rejects(self.trend.pvalue, self.level))

    @property
    def has_shift(self) -> bool:
        return isinstance(self.shift, LevelShift) and bool(rejects(self.shift.pvalue, self.level))

    @property
    def mean_interval(self) -> tuple[float, float] | None:
        """The interval to show. Some short random walks slip past its own check, and the verdict catches those."""
        if self.mean.lower is None or self.mean.upper is None or self.verdict.label == UNIT_ROOT:
            return None
        return self.mean.lower, self.mean.upper


def consequences(
    series: pd.Series,
    given: Sample,
    verdict: Verdict,
    level: float = LEVEL,
    seed: int = 0,
    draws: int = DRAWS,
    deseasonalize: bool = True,
) -> Consequences:
    level = number_between("level", level, 0.0001, 0.5)
    require_length(given.n, MIN_LENGTH, "Judging an average, a trend or a shift")
    sample, notes = set_seasons_aside(given, deseasonalize)
    return Consequences(
        series,
        given,
        sample,
        verdict,
        level,
        mean_interval(given, 1 - level, deseasonalize=deseasonalize),
        attempt(lambda: trend(given, 1 - level, deseasonalize=deseasonalize)),
        attempt(lambda: level_shift(given, draws, seed, deseasonalize=deseasonalize)),
        notes,
    )
