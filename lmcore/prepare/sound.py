"""Run the checks of dates and values in turn, and keep what is sound."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.sample import MIN_LENGTH, Sample
from lmcore.prepare import filled, remarks, smoothing
from lmcore.prepare.outliers import repair
from lmcore.prepare.tails import TIE, standardise
from lmcore.prepare.timeline import IRREGULAR_NOTE, Timeline, gaps_note, read_timeline, repeated_dates, steady_stretch

_HARMLESS = 0.03  # A flaw in a smaller share of the rows is named, but leaves the verdict firm.
_LONG_ABSENCE = 7  # Across more rows that were left out, a jump may be many ordinary moves.
_SOME_ZEROS, _MANY_ZEROS = 0.25, 0.4  # Shares in the worst tenth of a series.


@dataclass
class Sound:
    """The values that can be trusted, and what was found on the way.

    Attributes:
        values: Those values, repaired.
        rows: The position of each in the series.
        stride: Steps of the series for each value.
        window: The length of the moving sum that was undone, or 1.
        is_smoothed: Whether smoothing remains, whose ripples are no cycles.
        may_rank: False where ranks would turn a flaw into memory.
        doubts: The codes of the findings that leave no firm verdict.
    """

    values: Array
    rows: np.ndarray
    index: pd.Index | None
    timeline: Timeline = field(init=False)
    stride: int = 1
    window: int = 1
    is_smoothed: bool = False
    may_rank: bool = True
    notes: list[Note] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def report(self, note: Note | None, is_doubt: bool = False) -> None:
        if note:
            self.notes.append(note)
            self.doubts += [note.code] if is_doubt else []

    def keep(self, rows: np.ndarray | slice) -> bool:
        """Keep only these rows, unless too little would be left to judge."""
        values = self.values[rows]
        if len(values) < MIN_LENGTH or np.abs(np.diff(values, 2)).max() <= TIE * self.values.std():
            return False
        self.values, self.rows = values, self.rows[rows]
        return True

    @property
    def labels(self) -> pd.Index | None:
        """The index of the rows that are kept."""
        return self.index if self.index is None or len(self.rows) == len(self.index) else self.index[self.rows]


def sound_values(sample: Sample) -> Sound:
    sound = Sound(sample.values, np.arange(sample.n), sample.index)
    _check_dates(sound, sample.dropped)
    _check_fills(sound)
    _check_outliers(sound)
    _check_zeros(sound)
    _check_smoothing(sound)
    return sound


def _check_dates(sound: Sound, dropped: np.ndarray | None) -> None:
    n = len(sound.values)
    if isinstance(sound.index, pd.DatetimeIndex):
        copies, count, note = repeated_dates(sound.values, sound.index)
        sound.report(note, count > _HARMLESS * n)
        sound.keep(~copies)
        stretch, note = steady_stretch(pd.DatetimeIndex(sound.labels))
        if note and sound.keep(stretch):
            sound.report(note, len(sound.values) < (1 - _HARMLESS) * (n - copies.sum()))
        elif note:
            sound.report(IRREGULAR_NOTE, True)
    sound.timeline = read_timeline(sound.labels, len(sound.values), None if dropped is None else dropped[sound.rows])
    if sound.timeline.is_irregular and IRREGULAR_NOTE.code not in sound.doubts:
        sound.report(IRREGULAR_NOTE, True)
    sound.report(gaps_note(sound.timeline, sound.labels))


def _check_fills(sound: Sound) -> None:
    standard, timeline = standardise(sound.values), sound.timeline
    if (knots := filled.knots(standard)) and sound.keep(knots[0]):
        sound.stride = int(np.median(np.diff(knots[0])))
        sound.timeline = read_timeline(sound.labels if timeline.clock is not None else None, len(sound.values))
        sound.report(knots[1])
        return
    if (closed := filled.closed_days(standard, timeline)) and sound.keep(~closed[0]):
        sound.timeline = read_timeline(sound.labels, len(sound.values))
        sound.report(closed[1])
        standard = standardise(sound.values)
    if len(stretches := filled.filled_stretches(standard)):
        rows, is_filled = sound.rows, filled.rows_of(stretches, len(standard))
        if is_left_out := sound.keep(~is_filled):
            sound.timeline = sound.timeline.take(~is_filled)
        if is_left_out and (idle := filled.idle_note(standard, stretches)):
            sound.report(idle)
        else:
            sound.report(filled.stretches_note(stretches, rows, sound.index, is_left_out), is_filled.mean() > _HARMLESS)


def _check_outliers(sound: Sound) -> None:
    mended = repair(sound.values, sound.labels)
    if mended.splits and all(
        sound.rows[at] - sound.rows[at - 1] > _LONG_ABSENCE * sound.stride for at in mended.splits
    ):
        mended = repair(sound.values, sound.labels, undoes_splits=False)
    if np.ptp(mended.values) <= TIE * np.ptp(sound.values):
        return
    sound.notes += mended.notes(sound.values, sound.rows, sound.index)
    sound.values = mended.values
    if len(mended.outliers) > max(_HARMLESS * len(sound.values), 12):
        # So many stand-ins would be a filling, which imitates memory.
        measured = np.delete(np.arange(len(sound.values)), mended.outliers)
        sound.doubts.append("outlier")
        if sound.keep(measured):
            sound.timeline = sound.timeline.take(measured)


def _check_zeros(sound: Sound) -> None:
    standard = standardise(sound.values)
    if (shares := filled.coarse_zeros(standard)) and shares[1] > _SOME_ZEROS:
        # Rounding leaves the mean size of a return as it is, but not its mean rank.
        sound.may_rank = shares[1] <= _MANY_ZEROS
        sound.report(remarks.on_zeros(*shares), not sound.may_rank)
    elif uneven := filled.uneven_zeros(standard):
        sound.may_rank = False
        sound.report(remarks.on_uneven_zeros(*uneven), True)


def _check_smoothing(sound: Sound) -> None:
    standard = standardise(sound.values)
    if cliff := smoothing.cliff(standard):
        sound.is_smoothed = True
        sound.report(remarks.on_filter(cliff[0] * sound.stride, cliff[1]), True)
    elif found := smoothing.overlap(standard):
        window, terms = found
        sound.report(remarks.on_overlap(window * sound.stride, terms is not None))
        if terms is None:
            sound.is_smoothed = True
        else:
            sound.values, sound.window = sound.values.mean() + sound.values.std() * terms, window
