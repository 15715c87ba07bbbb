"""What `diagnose` returns."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

from lmcore.core.numeric import Array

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
        shortest_period: The bands from this wavelength up decided the verdict.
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


@dataclass(frozen=True)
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
    curves: Curves = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Everything but the curves, as strict JSON types."""
        plain = {item.name: getattr(self, item.name) for item in fields(self) if item.compare}
        plain["rivals"] = [asdict(rival) for rival in self.rivals]
        return {name: list(value) if isinstance(value, tuple) else value for name, value in plain.items()}
