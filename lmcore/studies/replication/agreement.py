"""When two figures agree: within three standard errors of their difference, plus the printed one's rounding."""

import math
from dataclasses import dataclass

import numpy as np

STANDARD_ERRORS = 3


@dataclass(frozen=True)
class OurFigure:
    """Our figure for a cell.

    Attributes:
        replications: None for a calculation, which has no Monte Carlo error.
        variance: That of one replication, for a mean.
        whole: What stands for "always", 1 or 100, for a rate.
    """

    value: float
    replications: int | None = None
    variance: float = 0.0
    whole: float | None = None

    @classmethod
    def of(cls, outcomes: np.ndarray, percent: bool) -> "OurFigure":
        if outcomes.dtype == bool:
            whole = 100 if percent else 1
            return cls(float(whole * outcomes.mean()), len(outcomes), whole=whole)
        return cls(float(outcomes.mean()), len(outcomes), variance=float(outcomes.var(ddof=1)))


def margin(ours: OurFigure, figure: str, replications: int | None, stderr: float = 0.0) -> float:
    """How far we may be from a printed figure that rests on so many `replications`, or has a known `stderr`."""
    if ours.replications and replications:
        variance = ours.variance
        if ours.whole:
            # If the two agree they share one rate, and pooling keeps a rate of 0 from claiming to have no error.
            weight = ours.replications / (ours.replications + replications)
            pooled = weight * ours.value + (1 - weight) * float(figure)
            variance = abs(pooled * (ours.whole - pooled))
        stderr = math.sqrt(variance * (1 / ours.replications + 1 / replications))
    return STANDARD_ERRORS * stderr + 0.5 * 10.0 ** -decimals(figure)


def agrees(ours: OurFigure, figure: str, replications: int | None, stderr: float = 0.0) -> bool:
    return abs(ours.value - float(figure)) <= margin(ours, figure, replications, stderr)


def decimals(figure: str) -> int:
    return len(figure.partition(".")[2])
