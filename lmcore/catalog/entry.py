"""What the catalogue knows about a method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, Literal

from lmcore.catalog.settings import Settings
from lmcore.core.numeric import Array, Value
from lmcore.core.result import Result, rejects
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number

MEMORY = "Short or long memory?"
DEPENDENCE = "Any dependence at all?"
AMOUNT = "How much memory?"
SPURIOUS = "Real or spurious?"
STATIONARY = "Stationary at all?"
QUESTIONS = (STATIONARY, MEMORY, DEPENDENCE, AMOUNT, SPURIOUS)

STATISTIC = attrgetter("statistic")


@dataclass(frozen=True)
class Law:
    """A statistic's null distribution: its upper tail, a range that holds its bulk, and the side that rejects."""

    tail: Callable[[Value], Value]
    low: float
    high: float
    side: Literal["high", "low", "both"] = "high"


@dataclass(frozen=True)
class Method:
    """One test or estimator.

    Attributes:
        function: The function, whose name is the method's id.
        idea: What it measures, in plain words.
        formula: The statistic, in LaTeX.
        misleads: When not to trust it.
        uses: The names of the settings that it takes.
        fixed: Further arguments that an analysis always passes.
        null: What it assumes, as a phrase that follows "rejects". Empty for an estimator.
        meaning: What a rejection suggests, where that is not plain from the null.
        law: The null distribution, given the result.
        score: For a test of short against long memory, a number that grows with persistence and is negative for
            anti-persistence. Calibration ranks it.
    """

    function: Callable[..., Result]
    title: str
    question: str
    idea: str
    formula: str
    misleads: str
    reference: str
    uses: tuple[str, ...] = ()
    fixed: Mapping[str, Any] = field(default_factory=dict)
    null: str = ""
    meaning: str = ""
    law: Callable[[Result], Law] | None = None
    score: Callable[[Result], Value] | None = None

    @property
    def id(self) -> str:
        return self.function.__name__

    @property
    def is_test(self) -> bool:
        return bool(self.null)

    def arguments(self, settings: Settings) -> dict[str, Any]:
        return {name: getattr(settings, name) for name in self.uses}

    def run(self, sample: Sample, settings: Settings, **more: Any) -> Result:
        """Run on one series or a stack."""
        return self.function(sample, **self.arguments(settings), **self.fixed, **more)

    def evidence(self, sample: Sample, settings: Settings = Settings()) -> Value:  # noqa: B008 (it is frozen)
        """The `score` of a test of short against long memory."""
        assert self.score is not None
        return self.score(self.run(sample, settings))

    def simulated_statistics(self, result: Result) -> Array | None:
        """The statistic on each bootstrap draw, if there were draws and it is the statistic that they rank."""
        return result.details.get("calibration_scores" if self.score is STATISTIC else "bootstrap_statistics")

    def is_antipersistent(self, result: Result, level: float) -> bool:
        """Whether a two-sided test rejects on the side opposite to long memory."""
        return bool(
            self.score and result.pvalue is not None and rejects(result.pvalue, level) and self.score(result) < 0
        )

    def rejects(self, result: Result, level: float) -> bool:
        """Follow the calibrated p-value if there is one. Rejecting towards anti-persistence does not count."""
        if result.pvalue is None or (self.score and self.score(result) < 0):
            return False
        return rejects(result.pvalue if result.calibrated_pvalue is None else result.calibrated_pvalue, level)

    def reading(self, result: Result, level: float) -> str:
        """The result as a sentence that a student can repeat."""
        if not result.available:
            return result.reason
        if not self.is_test:
            return _estimate_reading(result, level)
        if self.is_antipersistent(result, level):
            return f"Rejects {self.null}, towards anti-persistence"
        rejected = self.rejects(result, level)
        reading = f"Rejects {self.null}" if rejected else f"Does not reject {self.null}"
        if rejected != rejects(result.pvalue, level):
            if rejected:
                return f"{reading}: simulated short memory rarely goes this far"
            return f"{reading}: short-run correlation can explain it"
        return f"{reading}: {self.meaning}" if rejected and self.meaning else reading


def _estimate_reading(result: Result, level: float) -> str:
    interval = result.interval(1 - level)
    if interval is None:
        return f"Suggests d near {format_number(result.d)}, with no interval to say how sure"
    low, high = interval
    if high < 0:
        return "Points to anti-persistence"
    if low <= 0:
        return "Cannot tell d from 0"
    if low <= 1 <= high and low > 0.5:
        return "Fits a random walk (d = 1)"
    return "Points to very strong persistence" if low > 0.5 else "Points to persistence"
