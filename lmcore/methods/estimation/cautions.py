"""The notes that every estimator of d adds to its result."""

from lmcore.core.numeric import Value
from lmcore.core.provenance import PRICE_NOTE, looks_like_prices
from lmcore.core.sample import Sample

NON_STATIONARY_NOTE = (
    "A d of 0.5 or more points to a non-stationary series, one with no fixed level; H is then 1 or more."
)


def estimate_notes(
    sample: Sample,
    d: Value,
    bounds: tuple[float, float] | None = None,
    theory: tuple[float, float] | None = None,
) -> tuple[str, ...]:
    """Flag a d on the edge of the search `bounds`, outside the range that `theory` covers, or non-stationary.

    A stack gets no notes, since they would differ by series.
    """
    if sample.is_stack:
        return ()
    notes = []
    if bounds and min(d - bounds[0], bounds[1] - d) < 1e-4:
        notes.append(
            f"The estimate is on the edge of its search range, {bounds[0]:g} to {bounds[1]:g}; "
            "the true d may lie beyond it."
        )
    if theory and not theory[0] <= d <= theory[1]:
        notes.append(
            f"This method's theory covers d from {theory[0]:g} to {theory[1]:g}, so its interval is unreliable here."
        )
    if d >= 0.5:
        notes.append(NON_STATIONARY_NOTE)
    if d > 0.75 and looks_like_prices(sample.values):
        notes.append(PRICE_NOTE)
    return tuple(notes)
