"""Find the numbers that stand for a gap. A usual code counts only where it stands apart from the real values."""

import re

import numpy as np

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.core.provenance import looks_like_prices
from lmcore.core.wording import counted
from lmcore.sources.files.remarks import Remarks, quoted

_NINES = [
    float(f"{'9' * whole}.{'9' * decimals}") for whole in range(1, 10) for decimals in range(5) if whole + decimals > 1
]
_CODES = np.array([*_NINES, *(-code for code in _NINES), -888, -8888, -7777, -32768, -32767, 32767, -2147483648])
_FILL_VALUE = 1e20  # From here up lie the fill values of netCDF and GRIB.


def coded_gaps(values: Array, given: str | None, is_price: bool, preamble: str, remarks: Remarks) -> np.ndarray:
    """Flag the values, which are in time order, that are codes."""
    codes = _guess_codes(values, is_price, preamble, remarks) if given is None else _parse_codes(given)
    for code in codes:
        if count := int((values == code).sum()):
            remedy = "" if given else " If it is a real value, set the option missing to none."
            is_sure = given or count > 1 or _is_declared(code, preamble)
            (remarks.note if is_sure else remarks.doubt)(
                "missing_code", f"Dropped {counted(count, 'row')} where {code:.12g} stands for a missing value.{remedy}"
            )
    remarks.choices["missing"] = " ".join(f"{code:.12g}" for code in codes) or "none"
    return np.isin(values, codes)


def _parse_codes(given: str) -> list[float]:
    """Words need no naming, as they are never numbers."""
    codes = []
    for word in re.split(r"[\s;]+|,(?=[-\s])", given):
        if re.fullmatch(r"[-+]?[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?", word):
            codes.append(float(word.replace(",", ".")))
        elif re.search("[0-9]", word):
            raise InputError(f"missing must be numbers parted by spaces, as in -999 0, or none; not {quoted(given)}.")
    return codes


def _guess_codes(values: Array, is_price: bool, preamble: str, remarks: Remarks) -> list[float]:
    is_suspect = np.abs(values) >= _FILL_VALUE
    for code in _CODES[(values.min(initial=0) <= _CODES) & (values.max(initial=0) >= _CODES)]:
        is_suspect |= values == code
    suspects, counts = np.unique(values[is_suspect], return_counts=True)
    rest = np.sort(values[~is_suspect]) if len(suspects) else values
    if len(rest) < 3 or max(-rest.min(), rest.max()) > _FILL_VALUE / 1e3:
        return []
    codes = [
        float(code)
        for code, count in zip(suspects[:50], counts, strict=False)
        if _stands_apart(code, count > 1 or _is_declared(code, preamble), rest) or _recurs_oddly(code, count, rest)
    ]
    rest = values[~np.isin(values, codes)] if codes else values
    if _minus_one_is_code(rest):
        codes.append(-1.0)
        rest = rest[rest != -1]
    if _leap_to_zero(rest) > (2 if is_price else 6):
        if is_price or _wanders(rest[rest != 0], (rest == 0).sum()):
            return [*codes, 0.0]
        remarks.doubt(
            "missing_code",
            f"The value is 0 in {counted((rest == 0).sum(), 'row')}, far from all its neighbours, and was kept. "
            "If 0 stands for a gap, add it to the option missing.",
        )
    return codes


def _is_declared(code: float, preamble: str) -> bool:
    return bool(re.search(rf"(?<![\d.-]){re.escape(f'{code:.12g}')}(?:\.?0*)(?!\d|\.\d)", preamble))


def _stands_apart(code: float, is_likely: bool, rest: Array) -> bool:
    """Whether the code lies well beyond the rest, which is sorted. Less is asked of one that recurs or is declared."""
    low, lower, upper, high = rest[[0, len(rest) // 10, -1 - len(rest) // 10, -1]]
    if code < 0 <= low and code <= -9:
        return bool(is_likely or code <= -99 or low - code > upper - lower)
    distance = max(low - code, code - high)
    if abs(code) < 90 and not is_likely:  # 9.9 and 9.99 are everyday values.
        return bool(distance > 2 * (high - low) and code < 0)
    if code > 0:
        return bool(code - high > (0.25 if is_likely else 1) * (high - low))
    return bool(distance > (0.5 if is_likely else 2) * (upper - lower))


def _recurs_oddly(code: float, count: int, rest: Array) -> bool:
    """Amid the real values, -999 is still a code if it recurs far more than any of them does."""
    return bool(code <= -99 and count >= 3 and count > 2 * np.unique(rest, return_counts=True)[1].max())


def _minus_one_is_code(values: Array) -> bool:
    """In a series that is otherwise never negative, -1 is a code unless it is the natural tail of small integers."""
    if not (count := np.count_nonzero(values == -1)):
        return False
    rest = values[values != -1]
    if not len(rest) or rest.min() < 0 or len(np.unique(rest)) < 10:
        return False
    near = ((rest > 0) & (rest <= 2)).sum()
    return bool(count > 2 * near or (count > 1 and (rest % 1 != 0).mean() > 0.2))


def _leap_to_zero(values: Array) -> float:
    """How many usual steps lie between a zero and its neighbours. Rain, rates and counts get there in one or two."""
    if not len(zeros := np.flatnonzero(values == 0)):
        return 0.0
    rest, steps = np.abs(values[values != 0]), np.abs(np.diff(values[values != 0]))
    if len(rest) < 3 or not steps.any():
        return 0.0
    following = np.minimum(zeros - np.arange(len(zeros)), len(rest) - 1)[:: len(zeros) // 1000 + 1]
    nearby = np.clip(following[:, None] + np.arange(-5, 5), 0, len(steps) - 1)
    usual_step = np.maximum(steps[nearby].mean(axis=1), max(steps[steps > 0].min(), 1e-100))
    return float(np.median(np.minimum(rest[following], rest[np.maximum(following - 1, 0)]) / usual_step))


def _wanders(rest: Array, zeros: int) -> bool:
    """Like a price, or, given several zeros as evidence, like a spread or an oil price that may go negative."""
    return looks_like_prices(rest) or bool(zeros >= 3 and np.diff(rest).var() < 0.1 * rest.var())
