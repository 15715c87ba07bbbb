"""The ways to write a number. A shape is a cell with every digit turned to 0, such as "$0,000.00"."""

import re
from dataclasses import dataclass, replace

from lmcore.sources.files.vocabulary import MONTHS

_CURRENCY = (
    r"(?:[A-Z]{0,3}[$€£¥￥₹₽₩₺₪₫฿¢]|USD|EUR|GBP|GBp|JPY|CNY|RMB|CHF|CAD|AUD|NZD|HKD|SGD|INR|BRL|MXN|RUB|SEK|NOK|DKK"
    r"|PLN|CZK|HUF|TRY|ZAR|KRW|[Kk]r\.?|Fr\.|Rs\.?|Rp|TL|Ft|zł|Kč|руб\.?|р\.|元|円|원)"
)
_UNIT = r"(?:%|‰|°[CF]?|[mck]?m|kg|ppm|pts?|bps?|hPa)"
_NUMBER = re.compile(
    rf"""(?:="|')?(?P<before>[-+(△▲]?\ ?(?P<currency>{_CURRENCY})?\ ?[-+(]?\ ?)
    (?P<digits>[.,]?0(?:[0.,'\ ]*0)?\.?)(?P<exponent>[eEdD][-+]?0{{1,3}})?
    (?P<scale>[kKMBT万亿億])?(?P<after>\)?\ ?(?P<unit>{_CURRENCY}|{_UNIT})?[-)]?)\*{{0,2}}'?""",
    re.VERBOSE,
)
# Statistics offices flag a figure as provisional, estimated, after a break and so on: 7.0 p, 7.0ep, 7.0 (E), 7.0[b].
_FLAGGED = re.compile(
    r"(?P<number>.*0%?)(?: ?[(\[](?P<enclosed>[A-Za-z]{1,3})[)\]]| {0,3}(?P<bare>[a-z]{1,3}|[A-Z]{1,2}))"
)
_NO_FLAGS = {"am", "pm", "st", "nd", "rd", "th", "yr", "yrs", "mo", "wk", "hr", "min", "sec", *MONTHS}
_SCALES = {"k": 1e3, "K": 1e3, "M": 1e6, "B": 1e9, "T": 1e12, "万": 1e4, "亿": 1e8, "億": 1e8}
# Groups of three, or of two and then three as in India.
_WITH_POINT = re.compile(r"(?:0*|0{1,3}(?:([,' ])000)(?:\1(?:000))*|0{1,2}(?:,00)+,000)(?:\.0*)?")
_WITH_COMMA = re.compile(r"(?:0*|0{1,3}(?:([.' ])000)(?:\1(?:000))*)(?:,0+)?")


@dataclass(frozen=True)
class NumberShape:
    marks: frozenset[str]
    """The decimal marks under which it is a number: "point", "comma" or both."""
    is_whole: bool
    is_plain: bool
    """Nothing but a sign, digits, one mark and an exponent."""
    factor: float
    unit: str
    decimals: int
    flag: str = ""
    scale: str = ""


def number_shape(shape: str) -> NumberShape | None:
    number, match = _unflagged(shape), _FLAGGED.fullmatch(shape)
    flag = match["enclosed"] or match["bare"] if match else ""
    if number:  # "bp" is a unit, and also two flags. The column tells which.
        return replace(number, flag=flag) if number.unit == flag and f" {flag.lower()}" in shape else number
    if match and flag.lower() not in _NO_FLAGS and (number := _unflagged(match["number"])):
        return replace(number, flag=flag, is_plain=False)
    return None


def _unflagged(shape: str) -> NumberShape | None:
    match = _NUMBER.fullmatch(shape)
    if not match or ("(" in match["before"]) != (")" in match["after"]):
        return None
    digits = match["digits"]
    marks = {name for name, form in (("point", _WITH_POINT), ("comma", _WITH_COMMA)) if form.fullmatch(digits)}
    if match["exponent"] and len(marks) == 2 and digits.strip("0"):
        marks = {"point" if "." in digits else "comma"}  # Nobody groups the thousands of a mantissa.
    signs = len(re.findall("[-(△▲]", match["before"])) + match["after"].count("-")
    if not marks or signs > 1:
        return None
    return NumberShape(
        marks=frozenset(marks),
        is_whole=not re.search("[.,]", digits),
        is_plain=bool(re.fullmatch(r"-?0*[.,]?0+(?:[eE][-+]?0+)?", shape)),
        factor=(-1) ** signs * _SCALES.get(match["scale"], 1.0),
        unit=match["currency"] or match["unit"] or "",
        scale=match["scale"] or "",
        decimals=len(digits) - len(digits.rstrip("0")) if digits.strip("0") else 0,
    )
