"""What `diagnose` returns."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

from lmcore.core.numeric import Array
from lmcore.core.result import Result
from lmcore.core.summary import summary_html
from lmcore.core.wording import format_number

SHORT, LONG, SHIFTS, UNIT_ROOT, ANTIPERSISTENT = EXPLANATIONS = (
    "short_memory",
    "long_memory",
    "shifts_or_trend",
    "unit_root",
    "antipersistent",
)
UNDECIDED = "undecided"
LABELS = (*EXPLANATIONS, UNDECIDED)


@dataclass(frozen=True)
class Rival:
    """One explanation: its label, its name in plain words, and its share of the evidence."""

    label: str
    name: str
    probability: float


@dataclass(frozen=True, eq=False)
class Curves:
    """What the figures draw.

    Attributes:
        periods: The wavelength at the middle of each frequency band, in steps of the series.
        power: The smoothed periodogram in those bands, relative to white noise of the same variance.
        fits: Each rival's best spectrum in those bands, by label.
        shortest_period: The wavelength of the fastest band.
        level: The best shifts or trend, in the units of the series.
        level_name: What that level is, in plain words.
        unit: The step of the series, such as "month".
    """

    periods: Array
    power: Array
    fits: dict[str, Array]
    shortest_period: float
    level: Array
    level_name: str
    unit: str


@dataclass(frozen=True, repr=False)
class Verdict:
    """The explanation that fits a series best, and how far to trust it.

    Attributes:
        label: short_memory, long_memory, shifts_or_trend, unit_root, antipersistent or undecided.
        title: The answer in two to four words.
        sentence: The answer in one plain sentence.
        strength: The strength of the evidence: "strong", "moderate", "weak", or "inconclusive" when undecided.
        rivals: The five explanations, likeliest first.
        nearest_rival: The name of the runner-up.
        notes: Sentences on cycles, extreme values, shortness and whatever else qualifies the answer.
        cycles: The periods of the cycles that were set aside, strongest first, without their harmonics.
        shifts: The zero-based position of the first value after each level shift, where shifts are a leading rival.
        reliability: A sentence on how often the verdict is wrong at about this length.
        curves: The arrays behind the figures.
        reach: For how many steps the past is felt: 0 for no memory, None for a random walk or a moving level.
        reach_words: The same, rounded, such as "at least 10 months". Empty where `reach` is 0 or None.
        explanation: For long memory, the span of time over which the power law was seen, and its look-alike.
        is_masked: Whether long memory lies under so much noise that estimates of d are too low.
        estimate: The headline estimate of d at the automatic m.
        clauses: What `sentence` says before its subject, and after it.
    """

    label: str
    title: str
    sentence: str
    strength: str
    rivals: tuple[Rival, ...]
    nearest_rival: str
    notes: tuple[str, ...]
    cycles: tuple[float, ...]
    shifts: tuple[int, ...]
    reliability: str
    curves: Curves = field(compare=False)
    reach: int | None = None
    reach_words: str = ""
    explanation: str = ""
    is_masked: bool = False
    estimate: Result = field(default_factory=Result, compare=False)
    clauses: tuple[str, str] = field(default=("", ""), compare=False)

    @staticmethod
    def join(opening: str, subject: str, finding: str) -> str:
        start = opening + subject
        return f"{start[:1].upper()}{start[1:]} {finding}."

    def sentence_about(self, subject: str) -> str:
        """The sentence with another singular subject in place of "the series", such as "its volatility"."""
        return self.join(self.clauses[0], subject, self.clauses[1])

    def _summary(self) -> dict[str, str]:
        rows = {"Evidence": self.strength}
        if interval := self.estimate.interval():
            low, high = map(format_number, interval)
            name = "d" if self.label == LONG else "Apparent d"
            rows[name] = f"{format_number(self.estimate.d)} (95% interval: {low} to {high})"
        if self.reach_words:
            rows["Reach"] = self.reach_words
        return rows | {"Nearest rival": self.nearest_rival}

    def __repr__(self) -> str:
        rows = [f"  {name}: {text}" for name, text in self._summary().items()]
        return "\n".join([f"Verdict: {self.title}", f"  {self.sentence}", *rows])

    def _repr_html_(self) -> str:
        sentences = filter(None, (self.sentence, self.explanation, *self.notes))
        return summary_html(f"Verdict: {self.title}", self._summary(), sentences)

    def to_dict(self) -> dict[str, Any]:
        """Everything but the curves, the estimate and the clauses, as strict JSON types."""
        plain = {item.name: getattr(self, item.name) for item in fields(self) if item.compare}
        plain["rivals"] = [asdict(rival) for rival in self.rivals]
        return {name: list(value) if isinstance(value, tuple) else value for name, value in plain.items()}
