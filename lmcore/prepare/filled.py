"""Find values that were not measured: filled stretches, values between knots, and the zeros of a coarse price."""

import numpy as np
import pandas as pd

from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.sample import MIN_LENGTH
from lmcore.core.wording import counted, format_position, format_share, listed
from lmcore.prepare.tails import TIE, commonest, has_moving_floor, roughness
from lmcore.prepare.timeline import SECONDS_A_DAY, Timeline, weekdays

_SHORTEST_STRETCH = 8  # Holidays and rounding make shorter ones.
_SHOWN = 3
_REGULAR = 0.8  # Knots at random would be evenly spaced in at most a quarter of their steps.


def resolution(standard: Array) -> float:
    """The smallest distance between two values: for rounded values, the unit of their last digit."""
    distances = np.diff(np.sort(standard))
    return float(distances[distances > TIE].min(initial=1.0))


def is_regular(rows: np.ndarray) -> bool:
    """Whether four or more rows are, for the most part, evenly spaced."""
    spacing = np.diff(rows)
    return len(rows) >= 4 and bool(np.mean(np.abs(spacing / np.median(spacing) - 1) <= 0.15) >= _REGULAR)


def knots(standard: Array) -> tuple[np.ndarray, Note] | None:
    """The measured rows of a series that was held or interpolated between evenly spaced values."""
    steps = np.diff(standard)
    bends = np.abs(np.diff(steps))
    for how, is_knot in (
        ("held", np.append(True, np.abs(steps) > TIE)),
        ("interpolated", np.append(False, bends > 100 * TIE)),
        ("interpolated", np.append(False, bends > 2.01 * resolution(standard))),
    ):
        rows = np.flatnonzero(is_knot)
        if not MIN_LENGTH <= len(rows) <= 0.51 * len(standard):
            continue
        spacing = np.diff(rows)
        usual = np.median(spacing)
        if usual >= 2 and is_regular(rows):
            if np.ptp(spacing % usual) == 0:  # Two measured values in a row may happen to be equal.
                rows = np.arange(rows[0], rows[-1] + 1, int(usual))
            text = (
                f"Only about one value in {usual:.0f} is new, and the rest are {how}. The verdict uses those "
                f"{len(rows):,} values. The tests take the others for memory, so analyse the series at its own step."
            )
            return rows, Note(text, "filled")
    return None


def filled_stretches(standard: Array) -> np.ndarray:
    """The first and last row of each straight or spline stretch that is too long for chance, shaped (stretches, 2)."""
    n, unit = len(standard), resolution(standard)
    lines, splines = (_stretches(standard, order, unit) for order in (2, 4))
    # Every line is a cubic too, but its ends are placed better as a line.
    stretches = splines if rows_of(splines, n).sum() > rows_of(lines, n).sum() + 4 * len(lines) else lines
    # Less its season, the dry spells of rain follow a smooth curve.
    rest = standard[~rows_of(stretches, n)]
    return stretches[:0] if MIN_LENGTH <= len(rest) < n and has_moving_floor(rest) else stretches


def _stretches(standard: Array, order: int, unit: float) -> np.ndarray:
    """Where the differences of this order vanish, but for rounding to `unit`."""
    n, bends = len(standard), np.abs(np.diff(standard, order))
    none = np.empty((0, 2), dtype=int)
    if np.count_nonzero(bends > TIE) < MIN_LENGTH:
        return none
    usual, rounding = np.median(bends[bends > TIE]), 1.005 * 2 ** (order - 1) * unit
    tolerance = max(1e-4 * usual, rounding if rounding < 0.15 * usual else TIE)
    starts, ends = np.flatnonzero(np.diff(bends <= tolerance, prepend=False, append=False)).reshape(-1, 2).T
    lengths = ends - starts

    # The runs that pass for chance set the rate of straight steps, and that rate sets how long chance can run.
    longest, chance = 0.0, _SHORTEST_STRETCH - 2.0
    while chance > longest:
        longest, is_long = chance, lengths >= chance
        rate = lengths[~is_long].sum() / (len(bends) - lengths[is_long].sum())
        chance = 4 * np.log(n) / -np.log(rate + 1e-12)
    stretches = np.column_stack((starts, ends + order - 1))[is_long]
    if not len(stretches):
        return none

    # A smooth curve fades into a straight line, whereas a fill ends abruptly.
    beside = np.hstack((stretches[:, :1] - [1, 2, 3], stretches[:, 1:] - order + [1, 2, 3]))
    stretches = stretches[bends[beside.clip(0, len(bends) - 1)].max(axis=1) > 4 * tolerance]
    # Dry spells of rain and idle spells of traffic last far longer than chance, at a floor that is often touched.
    rest = standard[~rows_of(stretches, n)]
    if not len(rest):
        return none  # A staircase: nothing lies between the stretches.
    for floor in (standard.min(), standard.max()):
        if np.mean(np.abs(rest - floor) <= TIE) > 0.01:
            is_spell = (np.abs(standard[stretches] - floor) <= TIE).all(axis=1) & (np.diff(stretches)[:, 0] < n / 4)
            stretches = stretches[~is_spell]
    # The ends of a sloping line were measured.
    is_sloping = np.abs(np.diff(standard[stretches])) > TIE
    return stretches + is_sloping * np.array([1, -1])


def rows_of(stretches: np.ndarray, n: int) -> np.ndarray:
    """Flag the rows within stretches."""
    opened, closed = (np.bincount(ends, minlength=n + 1)[:n] for ends in (stretches[:, 0], stretches[:, 1] + 1))
    return np.cumsum(opened - closed) > 0


def stretches_note(stretches: np.ndarray, rows: np.ndarray, index: pd.Index | None, is_left_out: bool) -> Note:
    """Name the longest stretches. `rows` gives the place in `index` of each row that was searched."""
    longest = np.sort(np.argsort(-np.diff(stretches)[:, 0], kind="stable")[:_SHOWN])
    places = [" to ".join(format_position(index, rows[end]) for end in stretch) for stretch in stretches[longest]]
    if len(stretches) > _SHOWN:
        places.append(f"{len(stretches) - _SHOWN:,} more")
    count = int(rows_of(stretches, len(rows)).sum())
    done = "The verdict leaves them out" if is_left_out else "Too few others remain to judge"
    return Note(
        f"{counted(count, 'value')} ({format_share(count / len(rows))}) are constant or lie on a smooth line, as if "
        f"filled in: {listed(places)}. {done}. The tests take them for memory, so drop them if they were not measured.",
        "filled",
    )


def idle_note(standard: Array, stretches: np.ndarray) -> Note | None:
    """For stretches that come back at one spacing and one value, as the nights of solar power do."""
    if len(stretches) < 2 * _SHORTEST_STRETCH or np.ptp(standard[stretches]) > TIE or not is_regular(stretches[:, 0]):
        return None
    share, spacing = rows_of(stretches, len(standard)).mean(), np.median(np.diff(stretches[:, 0]))
    return Note(
        f"Once in every {spacing:,.0f} values the series rests at one level, {format_share(share)} of the time. "
        "The verdict leaves those spells out, but the tests do not.",
        "idle",
    )


def closed_days(standard: Array, timeline: Timeline) -> tuple[np.ndarray, Note] | None:
    """Flag the days of the week on which nothing is measured: the value is always the same, or carried forward."""
    if timeline.clock is None or timeline.step != 1 or timeline.open_days < 7:
        return None
    day = weekdays(timeline.clock // SECONDS_A_DAY)
    counts = np.maximum(np.bincount(day, minlength=7), 1)
    repeats = np.append(False, np.abs(np.diff(standard)) <= TIE)
    carried = np.bincount(day, repeats, 7) / counts
    is_closed = carried > 0.98
    if not is_closed.any() or np.median(carried) > 0.3 or counts.min() < 8:
        return None
    # The returns of a carried price are zero from the first closed day on.
    is_zero = np.abs(standard - commonest(standard)[0]) <= TIE
    is_closed |= np.bincount(day, is_zero, 7) / counts > 0.98
    names = ("Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays", "Sundays")
    days = listed([name for name, closed in zip(names, is_closed, strict=True) if closed])
    text = f"Nothing changes on {days}, as if those days were filled in. The verdict leaves them out."
    return is_closed[day], Note(text, "filled")


def coarse_zeros(standard: Array) -> tuple[float, float] | None:
    """For returns of a price with a coarse tick: the share of zeros, overall and in the worst tenth of the series.

    Rain also has many zeros, but its other values come close to zero. Counts keep away from it, but stay on one
    grid. Only the smallest move of a price both keeps away from zero and drifts, since it is the tick over the price.
    """
    zero, share = commonest(standard)
    sizes = np.abs(standard - zero)
    moves = sizes[sizes > TIE]
    if share < 0.05 or len(moves) < MIN_LENGTH or roughness(standard) < 0.3:
        return None
    if _is_on_grid(moves):
        return None
    worst = max(np.array_split(sizes, 10), key=lambda part: np.mean(part <= TIE) * (np.sum(part > TIE) >= 8))
    moves = worst[worst > TIE]
    pairs = np.abs(np.diff(np.log(moves)))
    if len(moves) < 8 or np.mean(pairs < 0.15) < 0.4 or np.mean(moves < np.median(moves) / 4) > 0.02:
        return None
    return share, float(np.mean(worst <= TIE))


def uneven_zeros(standard: Array) -> tuple[float, float, float] | None:
    """For returns of a price that is stale in some years only: the share of zeros, and its most and least in a tenth.

    Rain is dry in every part of a record, and the idle spells of traffic or a river make neighbours alike.
    """
    if len(standard) < 10 * MIN_LENGTH or roughness(standard) < 0.7:
        return None
    zero, share = commonest(standard)
    sizes = np.abs(standard - zero)
    tenths = [float(np.mean(part <= TIE)) for part in np.array_split(sizes, 10)]
    if max(tenths) < 0.4 or min(tenths) > max(tenths) / 4 or _is_on_grid(sizes[sizes > TIE]):
        return None
    return share, max(tenths), min(tenths)


def _is_on_grid(moves: Array) -> bool:
    units = moves / moves.min()
    return bool(np.mean(np.abs(units - np.rint(units)) < 1e-6) > 0.9)
