"""The verdict's targets, each beside what was measured."""

from typing import NamedTuple

from benchmarks.verdict.rates import percentages
from lmcore.verdict.result import SHIFTS, SHORT

_FIRM = ("strong", "moderate")
_MEASURES = {
    "false": "false long memory, %",
    "worst": "the same in the worst process, %",
    "found": "long memory found, %",
    "others": "other labels right, %",
    "strong": "wrong when strong, %",
}


class Target(NamedTuple):
    """`bound` is a least value where `is_floor`, and otherwise a greatest one."""

    series: str
    measure: str
    value: float
    bound: float
    is_floor: bool = False

    def row(self):
        is_met = self.value >= self.bound if self.is_floor else self.value <= self.bound
        bound = f"{'at least' if self.is_floor else 'at most'} {round(self.bound, 1):g}"
        return [self.series, self.measure, f"{round(self.value, 1):g}", bound, "yes" if is_met else "no"]


def record(series, outcomes, right, wrong, of):
    """The targets are for `of` series, and are scaled to the number that there are."""
    name, scale = f"{series} ({len(outcomes)})", len(outcomes) / of
    yield Target(name, "right", outcomes.right.sum(), right * scale, is_floor=True)
    yield Target(name, "wrong", outcomes.wrong.sum(), wrong * scale)
    yield Target(name, "wrong and strong", (outcomes.wrong & (outcomes.strength == "strong")).sum(), 0)


def indices(outcomes):
    name = f"Volatility of indices, whole history ({len(outcomes)})"
    yield Target(name, "long memory", outcomes.long.sum(), len(outcomes) * 10 / 12, is_floor=True)
    yield Target(name, "short memory", (outcomes.label == SHORT).sum(), 0)


def windows(outcomes):
    firm = outcomes.label.isin([SHORT, SHIFTS]) & outcomes.strength.isin(_FIRM)
    name = f"Volatility in windows of 5, 10 and 20 years ({len(outcomes)})"
    yield Target(name, "short memory or shifts, moderate or strong, %", 100 * firm.mean(), 5)


def rates(series, outcomes, n, **bounds):
    measured = percentages(outcomes[outcomes.n == n])
    for key, bound in bounds.items():
        yield Target(f"{series}, {n:,} values", _MEASURES[key], measured[key], bound, key in ("found", "others"))
