"""The notes that every estimator of d adds to its result."""

from lmcore.core.notes import Note
from lmcore.core.numeric import Value
from lmcore.core.provenance import PRICE_NOTE, looks_like_prices
from lmcore.core.sample import Sample

NON_STATIONARY_NOTE = Note(
    "A d of 0.5 or more points to a non-stationary series, one with no fixed level; H is then 1 or more.",
    "non_stationary",
)
_WANDERING_D = 0.75  # Halfway from stationarity to a random walk, which prices follow.


def estimate_notes(
    sample: Sample,
    d: Value,
    bounds: tuple[float, float] | None = None,
    theory: tuple[float, float] | None = None,
) -> tuple[Note, ...]:
    """Flag a d on the edge of the search `bounds`, outside the range that `theory` covers, or non-stationary.

    A stack gets no notes, since they would differ by series.
    """
    if sample.is_stack:
        return ()
    notes = []
    if bounds and min(d - bounds[0], bounds[1] - d) < 1e-4:
        edge = f"The estimate is on the edge of its search range, {bounds[0]:g} to {bounds[1]:g}"
        notes.append(Note(f"{edge}; the true d may lie beyond it.", "at_bound"))
    if theory and not theory[0] <= d <= theory[1]:
        covers = f"This method's theory covers d from {theory[0]:g} to {theory[1]:g}"
        notes.append(Note(f"{covers}, so its interval is unreliable here.", "outside_theory"))
    if d >= 0.5:
        notes.append(NON_STATIONARY_NOTE)
    if d > _WANDERING_D and looks_like_prices(sample.values):
        notes.append(PRICE_NOTE)
    return tuple(notes)
