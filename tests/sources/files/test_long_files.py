"""The fast way through a long file gives just what splitting it cell by cell gives, or else steps aside."""

import numpy as np
import pandas as pd
import pytest

from lmcore.core.errors import InputError
from lmcore.sources.files.cells.parsed import ParsedSheet
from lmcore.sources.files.opening import open_document
from lmcore.sources.files.options import Options
from lmcore.sources.files.preview import preview
from lmcore.sources.files.table import clean
from tests.sources.files.tables import assert_series, european, read, rows
from tests.support import noise

N = 1300
DAYS = pd.date_range("1995-01-13", periods=N, unit="s")
VALUES = np.round(1000 * np.exp(np.cumsum(0.01 * noise(N))), 2)


def table(header, pattern, dates=DAYS, values=VALUES):
    return header + rows(pattern, dates, values)


def with_line(text, line, at=-200):
    lines = text.split("\n")
    lines[at] = line
    return "\n".join(lines)


PLAIN = table("Date,Open,Close\n", "{d:%F},{o},{v}")
LONE = table("x\n", "{v}")
COUNTS = table("t,count\n", "{i},{v:.0f}")
CLEAN = {
    "dates and prices": PLAIN,
    "Windows line ends": "\ufeff" + PLAIN.replace("\n", "\r\n") + "\r\n",
    "a title and accents": "Kurse seit 1995\n\n" + table("Datum;Eröffnung;Schluss\n", "{d:%F};{o};{v}"),
    "one column": LONE,
    "no header": table("", "{v:.18e}"),
    "spaces": table("", "{i} {v} {o}"),
    "whole numbers": COUNTS,
    "times": table("time,load\n", "{d:%FT%T.%f},{v:.0f}", pd.date_range("2020", periods=N, freq="1500ms")),
    "zones": table("time\tlevel\n", "{d:%F %T%z}\t{v}", pd.date_range("2020-03", periods=N, freq="h", tz="CET")),
    "epoch": table("timestamp,price\n", "{d.value},{v}"),
    "parts of dates": table("", "{d.year},{d.month},{d.day},{v}"),
    "decimal commas": european(table("Tag;Wert\n", "{d:%d,%m,%Y};{v}")),
    "three decimals": table("Date,x\n", "{d:%F},{o:.3f}"),
    "quotes": table('"","date","value"\n', '"{i}","{d:%F}",{v}'),
    "currency": table("Date,Close\n", '{d:%m/%d/%Y},"${v:,.2f}"'),
    "newest first": table("Date,Close\n", "{d:%F},{v}", DAYS[::-1]),
    "stacked": table("date,ticker,close\n", "{d:%F},A,{v}\n{d:%F},B,{o}"),
    "stacked by number": table("date,station,rain\n", "{d:%F},7,{v}\n{d:%F},9,{o}"),
    "bars": table("Date,Open,High,Low,Close,Volume\n", "{d:%F},{v},2{v},{o},{v},0"),
    "ages": table("Age (ka),d18O\n", "{i}.5,{o}"),
    "cut in the last value": table("Date,Close\n", "{d:%F},{v:.2f}")[:-3],
    "gaps": with_line(with_line(PLAIN, "1998-01-18,,NA"), "1995-01-15,1.5,", 3),
    "a missing code": with_line(LONE, "-999"),
    "a repeated date": with_line(PLAIN, "1995-01-20,1.5,2.5"),
}
FLAWS = [
    *("", " ", "# 5", "NA", "1,234", "1.5 p", "1.5%", "inf", "1e999", "NAN", "0x10", "+5", " 5 ", "5.", "1.5", "−1.5"),
    *('"1.5', '"1\n5"', '"1"5', "1\r5", "1\n", "1,2,3", "Close", "1_000", "1d2", "0000-01-01", "2001-02-30", "1995-01"),
]


def everything(content, **overrides):
    """Whether the fast way was taken, and all that a user can see of each column."""
    try:
        document = open_document(content, "long.csv", Options(**overrides))
    except InputError as error:
        return False, str(error)
    seen = []
    for entry in [document.find(), *document.entries]:
        try:
            reading = document.read(entry)
        except InputError as error:
            seen.append(str(error))
            continue
        series = reading.series
        seen += [series.name, entry.rank, series.tolist(), series.index.dtype, series.index.to_numpy().tobytes()]
        seen += [series.attrs, reading.remarks, reading.ends.to_dict()]
    return isinstance(document.table.sheet, ParsedSheet), seen


@pytest.fixture
def is_fast_and_equal(monkeypatch):
    def compare(text, **overrides):
        with monkeypatch.context() as patch:
            patch.setattr(clean, "LONG_BYTES", 0)
            patch.setattr(clean, "HEAD_BYTES", 2000)
            is_fast, seen = everything(text.encode(), **overrides)
        assert (False, seen) == everything(text.encode(), **overrides)
        return is_fast

    return compare


@pytest.mark.parametrize("name", CLEAN)
def test_a_clean_file_goes_the_fast_way_to_the_same_result(name, is_fast_and_equal):
    assert is_fast_and_equal(CLEAN[name])


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_far_down_is_treated_alike(flaw, is_fast_and_equal):
    is_fast_and_equal(with_line(PLAIN, f"1998-01-18,1.5,{flaw}"))
    is_fast_and_equal(with_line(PLAIN, f"{flaw},1.5,2.5"))
    is_fast_and_equal(with_line(COUNTS, f"1100,{flaw}"))
    is_fast_and_equal(with_line(LONE, flaw))


def test_a_footer_a_second_table_and_the_other_mark_go_the_careful_way(is_fast_and_equal):
    assert not is_fast_and_equal(PLAIN + "Total,1.5,2.5\n")
    assert not is_fast_and_equal(PLAIN + "\n" + PLAIN)
    assert not is_fast_and_equal(with_line(CLEAN["decimal commas"], "18.01.1998;1.5"))


@pytest.mark.parametrize(
    "overrides",
    [{"decimal": "comma"}, {"date_column": "none"}, {"date_order": "dmy"}, {"header_row": 3}, {"last_row": 900}],
    ids=str,
)
def test_overrides_act_alike(overrides, is_fast_and_equal):
    is_fast_and_equal(PLAIN, **overrides)


def test_a_file_of_several_pieces_reads_back():
    dates, values = pd.date_range("2020", periods=60_000, freq="min", unit="s"), noise(60_000)
    content = pd.Series(values, dates, name="x").to_csv().encode()
    assert isinstance(open_document(content, "long.csv", Options()).table.sheet, ParsedSheet)
    series = read(content)
    assert_series(series, dates, values)
    series.iloc[0] = 0  # The series is the user's own, and can be changed.


def test_the_preview_is_the_same(monkeypatch):
    def shown():
        document = open_document(CLEAN["gaps"].encode(), "long.csv", Options())
        return preview(document.sheet, document.find(), document.read(document.find()))

    careful = shown()
    monkeypatch.setattr(clean, "LONG_BYTES", 0)
    monkeypatch.setattr(clean, "HEAD_BYTES", 2000)
    assert shown().cells.equals(careful.cells)
    assert shown().marks.tolist() == careful.marks.tolist() == [[0, 0, 0], [1, 0, 2], [1, 0, 2], [0, 0, 0], [1, 0, 2]]
