"""Random series in random layouts come back as they were, and random bytes never crash the reader."""

import csv
import io
from contextlib import suppress

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from lmcore.core.errors import InputError
from lmcore.sources.files import OVERRIDES, load_columns
from tests.sources.files.tables import assert_series, european, read
from tests.support import noise

DAY_FORMS = ["%F", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%b %d, %Y", "%d %B %Y"]
DATE_FORMS = {
    "B": [*DAY_FORMS, "%m/%d/%y", "%F 16:00:00", "%FT%T+01:00"],
    "W": DAY_FORMS,
    "MS": [*DAY_FORMS, "%Y-%m", "%Y%m", "%b %Y", "%Y.%m"],
    "h": ["%F %T", "%d.%m.%Y %H:%M", "%d-%b-%Y %I:%M %p"],
}
HEADERS = {
    "utf-8": ("Date", "Open", "Close"),
    "utf-8-sig": ("Data", "Máxima", "Último"),
    "utf-16": ("Datum", "Eröffnung", "Schluss"),
    "cp1252": ("Date", "Ouverture", "Clôture"),
    "cp1251": ("Дата", "Открытие", "Закрытие"),
    "gbk": ("日期", "开盘价", "收盘价"),
    "cp932": ("日付", "始値", "終値"),
}


@st.composite
def saved_series(draw):
    """The bytes of a file, with the dates and values that it holds."""

    def one(*options):
        return draw(st.sampled_from(options))

    n, step, decimals = draw(st.integers(32, 90)), one(*DATE_FORMS), one(1, 2, 4)
    # From the 12th, so that even hourly dates show which number is the day.
    dates = pd.date_range(f"{draw(st.integers(1965, 2015))}-{draw(st.integers(1, 12))}-12", periods=n, freq=step)
    shocks = noise(n, seed=draw(st.integers(0, 10**6)))
    values = np.round(one(5 * shocks, one(50, 1000, 1e6) * np.exp(np.cumsum(shocks) / 50)), decimals)
    spelling = one("{}", "{}", "${}", "{} %").format(f"{{:{one('', ',')}.{decimals}f}}")
    mark, encoding = one(str, european), one(*HEADERS)
    cells = [mark(spelling.format(value)) for value in values]
    gaps = draw(st.lists(st.integers(0, n - 1), max_size=4, unique=True))
    for gap in gaps:
        cells[gap] = one("", "NA", "null", ".", "#N/A")

    columns = [dates.strftime(one(*DATE_FORMS[step])), [mark(f"{other:.1f}") for other in 7 + noise(n)], cells]
    body, names = list(zip(*columns, strict=True))[:: one(1, -1)], [one(str, str.upper)(w) for w in HEADERS[encoding]]
    table, shape = [names, *body], one("whole", "numbered", "narrow", "headless")
    if shape == "numbered":
        table = [[at - 1 if at else "", *row] for at, row in enumerate(table)]
    elif shape != "whole":
        table = [[row[0], row[2]] for row in table[shape == "headless" :]]
    for at in draw(st.lists(st.integers(0, n), max_size=2)):
        table.insert(at, one([], [""] * len(names)))
    above = one([], [["Prices since 1990"]], [["# made on 2024-05-01"], []], [["Source", "us"], ["Unit", "USD"], []])
    below = one([], [[], ["Copyright 2024"]], [["Total", "", ""]])
    text = io.StringIO()
    quoting = one(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    writer = csv.writer(text, delimiter=one(*",;\t|"), quoting=quoting, lineterminator=one("\n", "\r\n"))
    writer.writerows([*above, *table, *below])
    return text.getvalue().encode(encoding), dates.delete(gaps), np.delete(values, gaps)


@settings(max_examples=200)
@given(saved_series())
def test_any_layout_reads_back(saved):
    content, dates, values = saved
    assert_series(read(content), dates, values)


def assert_series_or_refusal(content, **overrides):
    with suppress(InputError):
        for series in load_columns(io.BytesIO(content), **overrides).values():
            assert len(series)
            assert series.dtype == float
            assert np.isfinite(series).all()
            assert series.index.is_monotonic_increasing
            assert series.index.is_unique
            assert isinstance(series.name, str)


PIECES = [
    *("", "1", "0", "-1", "12", "31", "1.5", "1,234", "1.234", "1999", "2000", "2000.1", "200001", "20000101", "-999"),
    *("1e308", "-1e308", "1e-320", "9" * 30, "1600000000", "2020-01-01", "01/02/03", "0000-00-00", "9999-12-31 24:00"),
    *(
        "Jan",
        "Q1 2020",
        "12:30",
        "NA",
        "Date",
        "Year",
        "Month",
        "Day",
        "Hour",
        "Close",
        "Ticker",
        '"',
        "#",
        "é",
        "²",
        " ",
    ),
]
TABLES = st.builds(
    lambda table, separator: "\n".join(map(separator.join, table)).encode(),
    st.lists(st.lists(st.sampled_from(PIECES), max_size=5), max_size=12),
    st.sampled_from([",", ";", "\t", " ", "  "]),
)
SETTINGS = st.lists(
    st.one_of(
        st.tuples(st.just(option.name), st.sampled_from(option.choices or (0, 1, 2, 1900))) for option in OVERRIDES
    ),
    max_size=2,
).map(dict)


@settings(max_examples=200)
@given(st.binary(max_size=300) | st.text().map(str.encode))
def test_any_bytes_give_a_series_or_a_refusal(content):
    assert_series_or_refusal(content)


@settings(max_examples=300)
@given(TABLES, SETTINGS)
def test_any_jumble_of_cells_gives_a_series_or_a_refusal(content, overrides):
    assert_series_or_refusal(content, **overrides)
