"""The ways to write a date or a time. A shape is a cell with every digit turned to 0, such as "00 Jan 0000"."""

import re
from dataclasses import dataclass, field
from typing import TypeAlias

from lmcore.sources.files.vocabulary import DATE_FILLERS, MONTHS, QUARTER_MARKS, fold

Span: TypeAlias = tuple[int, int]

_ZONE = r"\ ?(?P<zone>[a-z]{1,5})?\ ?(?:(?P<sign>[-+])(?P<zone_hour>00?):?(?P<zone_minute>00)?)?(?:\ ?[(\[].*[)\]])?"
_CLOCKS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?:(?P<early_half>上午|下午|午前|午後|오전|오후) ?)?(?<!0)(?P<hour>00?)[:h](?P<minute>00)(?!0)"
        r"(?::(?P<second>00)(?:[.,:](?P<fraction>0{1,6})0*)?)? ?(?P<half>[ap]\.? ?m\b\.?)?" + _ZONE,
        r"(?<=^0{8}[T _-])(?P<hour>00)(?P<minute>00)(?P<second>00)?(?P<fraction>000)?" + _ZONE + "$",
        r"(?<=[-./]0{4} )(?P<hour>00?)\.(?P<minute>00)(?:\.(?P<second>00))?$",
        r"(?<=^0000-00-00[T ])(?P<hour>00)Z?$",
        r"(?<= )(?P<hour>00?) ?(?P<half>[ap]m)$",
    )
]
_CLOCK_FIELDS = ("hour", "minute", "second", "fraction", "zone_hour", "zone_minute")
_AFTERNOON = ("p", "P", "下午", "午後", "오후")
# Only zones that switch in summer: a fixed offset changes neither order nor spacing.
_ZONE_HOURS = {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_ZONE_HOURS |= {"BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "AEST": 10, "AEDT": 11}


@dataclass(frozen=True)
class DateShape:
    spans: dict[str, Span] = field(default_factory=dict)
    """Where the digits of each field lie, in bytes."""
    fixed: dict[str, int] = field(default_factory=dict)
    """The fields that words and signs give: month, half (1 before noon, 2 after), zone and zone_sign."""

    @property
    def grain(self) -> str:
        fields = self.spans.keys() | self.fixed.keys()
        return next((name for name in ("day", "week", "month", "quarter", "year") if name in fields), "clock")


def date_shape(shape: str, order: str = "dmy") -> DateShape | None:
    """Locate the fields of a date, a time or both. `order` matters only where the shape leaves it open."""
    spans: dict[str, Span] = {}
    fixed: dict[str, int] = {}
    if span := re.fullmatch(r"(.{4,}?0) (?:-|~|to) (.{3,}0.*)", shape):  # A period is dated by its start.
        return date_shape(span[2]) and date_shape(span[1], order)
    rest = shape
    if clock := next(filter(None, (pattern.search(shape) for pattern in _CLOCKS)), None):
        found = clock.groupdict()
        spans = {name: clock.span(name) for name in _CLOCK_FIELDS if found.get(name)}
        if half := found.get("half") or found.get("early_half"):
            fixed["half"] = 1 + half.startswith(_AFTERNOON)
        fixed["zone"] = _ZONE_HOURS.get((found.get("zone") or "").upper(), 0)
        fixed["zone_sign"] = -1 if found.get("sign") == "-" else 1
        rest = shape[: clock.start()] + " " * len(clock[0]) + shape[clock.end() :]
    if rest.strip() or not clock:
        day = _calendar_fields(rest, order, has_clock=bool(clock))
        if day is None:
            return None
        spans, fixed = spans | day.spans, fixed | day.fixed
    in_bytes = {name: (len(shape[:start].encode()), len(shape[:end].encode())) for name, (start, end) in spans.items()}
    return DateShape(in_bytes, fixed)


def _calendar_fields(text: str, order: str, has_clock: bool) -> DateShape | None:
    if re.search(r"[^\w\s./,:'()=\"-]|0,0", text):
        return None
    numbers = [match.span() for match in re.finditer("0+", text)]
    sizes = "".join(str(min(end - start, 9)) for start, end in numbers)
    words = [fold(word) for word in re.findall(r"[^\W\d_]+", text)]
    months = [MONTHS[word] for word in words if word in MONTHS]
    if not all(word in MONTHS or word in DATE_FILLERS or word in QUARTER_MARKS or word == "w" for word in words):
        return None
    if sizes == "8" and has_clock:
        at = numbers[0][0]
        return DateShape({"year": (at, at + 4), "month": (at + 4, at + 6), "day": (at + 6, at + 8)})
    if re.fullmatch("0000[-/]0000", text):  # A season or a financial year.
        return DateShape({"year": numbers[0]})
    if months:  # The last, as "mar" in front is a Tuesday.
        layouts = {"[24]": "y", "[12]4": "dy", "4[12]": "yd", "22": "yd" if order == "ymd" else "dy", "12": "dy"}
    elif len(numbers) == 2 and QUARTER_MARKS.intersection(words):
        layouts = {"[24]1": "yq", "1[24]": "qy"}
    elif "w" in words:
        layouts = {"4[12]": "yw"}
    elif "年" in words or "년" in words:
        layouts = {"4": "y", "[24][12]": "ym", "[24][12][12]": "ymd"}
    elif re.fullmatch(r"0+ 0+", text.strip()):
        return None
    else:
        day_or_month = "mdy" if order == "mdy" else "dmy"
        layouts = {"[34][12][12]": "ymd", "[12][12]4": day_or_month, "4[12]": "ym", "[12]4": "my"}
        layouts |= {"2[12]2": order, "1[12]2": day_or_month, "2[12]1": "ymd"}
    layout = next((letters for pattern, letters in layouts.items() if re.fullmatch(pattern, sizes)), None)
    if layout is None:
        return None
    names = {"y": "year", "q": "quarter", "m": "month", "w": "week", "d": "day"}
    spans = {names[letter]: span for letter, span in zip(layout, numbers, strict=True)}
    return DateShape(spans, {"month": months[-1]} if months else {})
