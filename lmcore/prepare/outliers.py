"""Find mistyped values and unadjusted splits, and work out what should stand in their place."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.wording import format_position, listed
from lmcore.prepare.filled import is_regular
from lmcore.prepare.tails import TIE, WANDERS, roughness, standardise

_NEAR = 7  # The median of so many values withstands three bad ones in a row.
_AROUND = 41  # Two months of trading days: a scale that follows turbulent spells.
_TAIL = 30  # The next so many deviations show how heavy the tail is.
_SHOWN = 3
# Those of share splits, and of changes of unit.
_RATIOS = np.array([1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 200, 1000])
_SMALLEST_SPLIT = 0.37  # A little under log 1.5. The S&P 500 lost 0.23 on 19 October 1987.
_LARGEST_USUAL_RETURN = 0.08  # Bitcoin's is 0.06 a day.
_LOG_SIZE_STEP = 0.9  # Log absolute returns change by 1.5 a day, and log ranges, which no split touches, by 0.5.
_WILD = 0.04  # A daily spread that an index has only in a crisis.
_SIDE = 20  # A month of trading days on each side of a jump.
_APART = 3  # Times the range of all other values.
_LONGEST_PATCH = 12  # A longer run of far values is a level shift.


@dataclass(frozen=True)
class Repair:
    """Mended values, the rows of the outliers, and the ratio of each split by the first row after it."""

    values: Array
    outliers: np.ndarray
    splits: dict[int, float]

    def notes(self, given: Array, rows: np.ndarray, index: pd.Index | None) -> list[Note]:
        """What was found. `rows` gives the place in `index` of each of the `given` values."""
        notes = []
        if len(self.outliers):
            places = [f"{given[at]:.6g} at {format_position(index, rows[at])}" for at in self.outliers[:_SHOWN]]
            more = [f"{len(self.outliers) - _SHOWN:,} more"] if len(self.outliers) > _SHOWN else []
            found = "One value lies" if len(self.outliers) == 1 else f"{len(self.outliers):,} values lie"
            text = f"{found} far from all the others nearby, as a typing error or a rare shock would"
            notes.append(Note(f"{text}: {listed(places + more)}. {_SET_ASIDE}", "outlier", "repair"))
        if self.splits:
            places = [f"{ratio:g} at {format_position(index, rows[at])}" for at, ratio in self.splits.items()]
            text = f"The price jumps by a factor of {listed(places)}, as at an unadjusted split or a change of unit."
            notes.append(Note(f"{text} {_SET_ASIDE}", "split", "repair"))
        return notes

    def account(self, given: Array, index: pd.Index | None) -> str:
        """Every value that was changed. Before a split of a price that is a whole stretch, by one factor."""
        changes = [
            f"{given[at]:.6g} at {format_position(index, at)} became {self.values[at]:.6g}" for at in self.outliers
        ]
        is_changed = self.values != given
        is_changed[self.outliers] = False
        for at, ratio in self.splits.items():
            date = format_position(index, at)
            if is_changed.sum() <= len(self.splits) and is_changed[at]:
                changes.append(f"{given[at]:.6g} at {date} became {self.values[at]:.6g}, for a split of {ratio:g} to 1")
            else:
                changes.append(
                    f"all {at:,} values before {date} were adjusted for a split of {ratio:g} to 1, so that the last of "
                    f"them, {given[at - 1]:.6g}, became {self.values[at - 1]:.6g}"
                )
        return f"Repaired: {'; '.join(changes)}." if changes else "No outlier or split was found, so nothing changed."


_SET_ASIDE = "The verdict and its d are not swayed, but the tests are, until the series is repaired."


def repair(values: Array, index: pd.Index | None = None, undoes_splits: bool = True) -> Repair:
    """Undo each split, and put the median of its neighbours in place of each outlier."""
    values, splits = _undo_splits(values) if undoes_splits else (values, {})
    if len(far := _far_group(values)) and not _recur(far, index):
        others = np.delete(np.arange(len(values)), far)
        values = values.copy()
        values[far] = np.interp(far, others, scipy.ndimage.median_filter(values[others], _NEAR, mode="mirror"))
    else:
        far = far[:0]
    middle = scipy.ndimage.median_filter(values, _NEAR, mode="mirror")
    outliers = _outliers(standardise(values), (values - middle) / values.std()) if values.std() else np.arange(0)
    if _recur(outliers, index):
        outliers = outliers[:0]
    if len(outliers):
        values = values.copy()
        values[outliers] = middle[outliers]
    return Repair(values, np.union1d(far, outliers), dict(sorted(splits.items())))


def _far_group(values: Array) -> np.ndarray:
    """The rows of up to a fifth of the values, if they lie far from all others: a code such as -999, or a bad patch.

    Neighbours cannot judge these, being often as bad themselves.
    """
    ordered, none = np.sort(values), np.arange(0)
    cut = int(np.diff(ordered).argmax()) + 1
    bulk, group = sorted((ordered[:cut], ordered[cut:]), key=len, reverse=True)
    is_apart = ordered[cut] - ordered[cut - 1] > _APART * np.ptp(bulk)
    if not (is_apart and 4 <= len(group) <= len(values) / 5 and np.count_nonzero(np.diff(bulk)) >= 10):
        return none
    is_far = (values >= group[0]) & (values <= group[-1])
    starts, ends = np.flatnonzero(np.diff(is_far, prepend=False, append=False)).reshape(-1, 2).T
    is_shift = (ends - starts).max() > _LONGEST_PATCH and np.ptp(group) > 0
    return none if is_shift or is_regular(starts) else np.flatnonzero(is_far)


def _outliers(standard: Array, deviations: Array) -> np.ndarray:
    """The few largest deviations, in units of the steps nearby, if a wide gap parts them from the rest.

    In a tail of any weight the k-th log spacing, times k, is exponential with one mean (Hill 1975). So a heavy tail
    raises the bar by itself.
    """
    steps = np.abs(np.diff(standard, append=standard[-2]))
    moves = steps[steps > TIE]
    if len(moves) < _TAIL:
        return np.arange(0)
    scale = scipy.ndimage.percentile_filter(steps, 75, _AROUND, mode="mirror")
    if len(moves) < 0.8 * len(steps) or scale.min() <= TIE:
        scale = np.maximum(scale, np.quantile(moves, 0.75))
    sizes = np.abs(deviations) / scale
    wanders = roughness(standard - deviations * (sizes > 4)) < WANDERS
    most = min(max(24, len(sizes) // 50), len(sizes) // 10)
    tail = min(_TAIL, len(sizes) // 4)
    top = np.argpartition(-sizes, most + tail)[: most + tail + 1]
    top = top[np.argsort(-sizes[top])]
    logs = np.log(np.maximum(sizes[top], 0.1))
    gaps = -np.diff(logs)
    spacings = gaps * np.arange(1, len(logs))
    usual = np.convolve(spacings[1:], np.ones(tail) / tail, "valid")
    is_edge = (
        (sizes[top[:most]] > (10 if wanders else 4))
        & (gaps[:most] > np.log(1.4))
        & (spacings[:most] > 6 * np.minimum(usual, 0.6))
    )
    rows = np.sort(top[: np.flatnonzero(is_edge).max(initial=-1) + 1])
    # A bad day in a calm year is no outlier if turbulent years have its like.
    return rows if wanders else rows[np.abs(deviations[rows]) > 1.2 * np.abs(np.delete(deviations, rows)).max()]


def _recur(rows: np.ndarray, index: pd.Index | None) -> bool:
    """Spikes that keep to one spacing, time of day or day of the year are a season."""
    if len(rows) < 4:
        return False
    if isinstance(index, pd.DatetimeIndex):
        dates = index[rows]
        days = np.unique(dates.month * 32 + dates.day, return_counts=True)[1]
        is_daily = index[:50].normalize().has_duplicates and len(set(dates.time)) == 1
        if is_daily or (index[:50].day.nunique() > 8 and days[days >= 3].sum() >= 0.8 * len(rows)):
            return True
    return len(rows) > 12 and np.ptp(np.diff(rows)) <= 1


def _undo_splits(values: Array) -> tuple[Array, dict[int, float]]:
    """A split is a ratio, so this alone depends on the units: the values must be prices or returns."""
    if values.min() > 0 and (jumps := _price_splits(np.log(values))):
        return values * np.exp(_later_jumps(jumps, len(values))), _ratios(jumps, 1)
    if jumps := _price_splits(values):
        return values + _later_jumps(jumps, len(values)), _ratios(jumps, 1)
    for returns, back in _as_returns(values):
        if jumps := _splits(returns, is_signed=returns.min() < 0):
            mended, rows = values.copy(), list(jumps)
            rest = returns[rows] - list(jumps.values())
            # What is left of a size may be next to zero, whose logarithm would be an outlier in turn.
            mended[rows] = back(rest if returns.min() < 0 else np.maximum(np.abs(rest), np.median(returns)))
            return mended, _ratios(jumps, 0)
    return values, {}


def _price_splits(logs: Array) -> dict[int, float]:
    """Splits, if the other steps add up as a walk's do. In noise around a level, a jump is a true level shift."""
    steps = np.diff(logs)
    if not (jumps := _splits(steps, is_signed=True)):
        return {}
    steps = steps[np.abs(steps) <= _SMALLEST_SPLIT]
    horizon = int(np.clip(len(steps) // 10, 2, 64))
    walk = steps.cumsum()
    is_walk = np.var(walk[horizon:] - walk[:-horizon]) > 0.22 * horizon * steps.var() and roughness(walk) < 0.15
    return jumps if is_walk and abs(1 - roughness(steps)) < 0.25 + 2 / np.sqrt(len(steps)) else {}


def _as_returns(values: Array) -> Iterator[tuple[Array, Callable[[Array], Array]]]:
    """The log returns that the values could stand for, each with the way back: plain, squared or log absolute."""
    if roughness(values) < 0.3:
        return
    if values.min() >= 0 and np.median(values) < 0.3 * values.mean():
        yield np.sqrt(values), np.square
    yield values, np.positive
    if values.max() < 3 and np.median(values) < -3 and np.diff(values).std() > _LOG_SIZE_STEP:
        yield np.exp(values), np.log


def _splits(returns: Array, is_signed: bool) -> dict[int, float]:
    """The returns that are the logarithm of a simple ratio, give or take a usual move, amid calm on both sides."""
    sizes = np.abs(returns)
    large = np.flatnonzero(sizes > _SMALLEST_SPLIT)
    if len(sizes) < _SIDE or not 0 < len(large) <= max(12, len(sizes) // 200):
        return {}
    found, usual = {}, np.sqrt(np.mean(np.minimum(sizes, _SMALLEST_SPLIT) ** 2))
    for at in large.tolist() if usual < _LARGEST_USUAL_RETURN else ():
        sides = [sizes[max(at - _SIDE, 0) : at], sizes[at + 1 : at + 1 + _SIDE]]
        if np.count_nonzero(np.abs(large - at) <= _NEAR // 2) > 1 or at in (0, len(sizes) - 1):
            continue  # There and back again, or one price at either end: an outlier.
        calm = [side[side <= _SMALLEST_SPLIT] for side in sides]
        spreads = [np.sqrt(np.mean(side**2)) for side in calm if len(side) >= 5]
        if not spreads or not min(spreads) > 0:
            continue
        jump = np.log(_RATIOS)[np.abs(np.log(_RATIOS) - sizes[at]).argmin()]
        # A price can halve or double in a wild market, or on news that leaves it wild.
        could_be_real = jump < np.log(3) and max(spreads) > _WILD
        is_lone = sizes[at] > max(12 * max(spreads), 8 * usual)
        if is_lone and not could_be_real and abs(sizes[at] - jump) < 3.5 * np.mean(spreads):
            found[at] = float(jump * np.sign(returns[at]) if is_signed else jump)
    return found


def _later_jumps(jumps: dict[int, float], n: int) -> Array:
    """For each row, the sum of the jumps after it. Adding it brings the past to today's unit."""
    steps = np.zeros(n)
    steps[list(jumps)] = list(jumps.values())
    return steps[::-1].cumsum()[::-1]


def _ratios(jumps: dict[int, float], offset: int) -> dict[int, float]:
    return {at + offset: round(float(np.exp(abs(jump))), 1) for at, jump in jumps.items()}
