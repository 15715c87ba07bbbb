"""Run every comparison that suits a set of series, and decide which of them can be believed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.notes import Note, as_notes, codes
from lmcore.core.provenance import notes_of
from lmcore.core.result import LEVEL, Result
from lmcore.methods.comparison.cointegration import Cointegration, cointegration
from lmcore.methods.comparison.equality import EqualMemory, equal_memory
from lmcore.methods.comparison.panel import Panel, as_panel
from lmcore.methods.comparison.two_sample import BEYOND_THEORY, compare
from lmcore.methods.comparison.two_sample_pairing import are_apart, pair_up
from lmcore.report.conclusion import attempt
from lmcore.verdict import Verdict, diagnose

_INVALIDATING = {"cointegrated", "joint_misfit"}


@dataclass(frozen=True, eq=False)
class Comparison:
    """`relations` is None for two periods, which share no dates, and `two_sample` for more than two series."""

    series: Mapping[str, pd.Series]
    panel: Panel
    level: float
    equality: EqualMemory
    relations: Cointegration | InputError | None
    two_sample: Result | InputError | None
    verdicts: dict[str, Verdict]

    @property
    def is_withheld(self) -> bool:
        """Under cointegration, or if their model does not fit, the joint estimates and their test are invalid."""
        return bool(_INVALIDATING.intersection(codes(self.equality.notes)))

    @property
    def relation(self) -> Cointegration | None:
        """The test of cointegration, if it found any."""
        return self.relations if isinstance(self.relations, Cointegration) and self.relations.rank else None

    @property
    def d(self) -> pd.Series:
        """The estimates to show."""
        return self.equality.own_d if self.is_withheld else self.equality.d

    @property
    def two_sample_doubts(self) -> list[str]:
        """Each way in which the series are outside the theory of the two-sample V/S test."""
        notes = self.two_sample.notes if isinstance(self.two_sample, Result) else ()
        doubts: list[str] = [note for note in as_notes(notes) if note.code == BEYOND_THEORY]
        if not doubts and max(self.equality.own_d.max(), self.d.max()) >= 0.5:
            doubts.append("It is made for d below 0.5.")
        if "seasons_set_aside" in codes(self.panel.notes):
            doubts.append("It takes the series with their seasons in.")
        if "flaws_set_aside" in codes(self.panel.notes):
            doubts.append("It takes the series with their faulty values in.")
        if self.equality.is_cointegrated:
            doubts.append("It is not made for series that share their slow swings.")
        return doubts

    @property
    def two_sample_holds(self) -> bool:
        return isinstance(self.two_sample, Result) and not self.two_sample_doubts

    @property
    def notes(self) -> list[Note]:
        """What was done to the series, each under its name, and then to the set."""
        reported = {name: notes_of(x) for name, x in self.series.items()}
        own = [Note(f"{name}: {note}", note.code, note.step) for name, notes in reported.items() for note in notes]
        # Two periods cut from one series each carry the notes on all of it.
        if self.relations is None and len(set(map(tuple, reported.values()))) == 1:
            own = list(next(iter(reported.values())))
        return [*own, *(note for note in self.equality.notes if note.code not in _INVALIDATING)]


def compare_several(
    series: Mapping[str, pd.Series],
    level: float = LEVEL,
    m: int | None = None,
    q: int | None = None,
    dependent: bool = True,
    are_periods: bool = False,
    deseasonalize: bool = True,
) -> Comparison:
    """Two dated series that do not overlap are taken for periods, and paired by position."""
    is_pair, given = len(series) == 2, list(series.values())
    if are_periods := is_pair and (are_periods or are_apart(given[0].index, given[1].index)):
        pair = pair_up(*given)
        panel = as_panel(dict(zip(series, (pair.first, pair.second), strict=True)), deseasonalize, m, by_position=True)
        panel = replace(panel, notes=(*as_notes(pair.notes), *panel.notes))
    else:
        panel = as_panel(series, deseasonalize, m)
    return Comparison(
        series,
        panel,
        level,
        equal_memory(panel, level),
        None if are_periods else attempt(lambda: cointegration(panel, level)),
        attempt(lambda: compare(given[0], given[1], q, dependent)) if is_pair else None,
        {name: diagnose(sample) for name, sample in zip(panel.names, panel.given, strict=True)},
    )
