"""Encodings, separators, and where the table lies."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from lmcore.core.errors import InputError
from lmcore.sources.files import load, load_columns
from tests.sources.files.tables import DAYS, HOURS, MONTHS, PRICES, YEARS, assert_series, european, notes, read, rows

BODY = rows("{d:%F},{v}")
PLAIN = "Date,Close\n" + BODY


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        *((name, "Fecha,Máximo,Último") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *((name, "Date,Début,Clôture") for name in ("utf-32", "cp1252", "mac_roman", "cp850")),
        *((name, "Дата,Открытие,Закрытие") for name in ("cp1251", "koi8_r", "cp866")),
        ("cp1250", "Data,Otwarcie,Zamknięcie"),
        ("gbk", "日期,开盘价,收盘价"),
        ("big5", "日期,開盤價,收盤價"),
        ("cp932", "日付,始値,終値"),
        ("euc_jp", "日付,始値,終値"),
        ("cp949", "날짜,시가,종가"),
    ],
)
def test_encodings(encoding, header):
    series = read((header + "\n" + rows("{d:%F},{o},{v}")).encode(encoding))
    assert_series(series)
    assert series.name == header.split(",")[-1]
    assert series.attrs["is_price"]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1252", "Größe in €"), ("cp1251", "Уровень воды в реке"), ("cp932", "かわの みずの たかさ")],
)
def test_a_code_page_guessed_without_a_known_word_is_named(encoding, name):
    series = read(f"Date,{name}\n{BODY}".encode(encoding))
    assert series.name == name
    assert "option encoding" in notes(series)


LAYOUTS = {
    "no header": BODY,
    "tabs": PLAIN.replace(",", "\t"),
    "pipes": PLAIN.replace(",", "|"),
    "markdown": "| Date | Close |\n|---|---|\n" + rows("| {d:%F} | {v} |"),
    "semicolons": european(PLAIN.replace(",", ";")),
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "single spaces": "Date Open Adj Close\n" + rows("{d:%F} {o} {v}"),
    "spaces and spaced dates": "Date Close\n" + rows("{d:%b %d, %Y} {v}"),
    "spaces and a time": "Date Close\n" + rows("{d:%F} 16:00 {v}"),
    "aligned": "Date          Open   Adj Close\n" + rows("{d:%F}  {o:6.2f}  {v:10.2f}"),
    "printed by pandas": pd.DataFrame({"Open": 7.5, "Close": PRICES}, DAYS.rename("Date")).to_string(),
    "printed series": pd.Series(PRICES, DAYS, name="x").to_string(dtype=True, name=True),
    "written by R": '"Open" "Close"\n' + rows('"{d:%F}" {o} {v}'),
    "R with row numbers": '"Date","Open","Close"\n' + rows('"{i}",{d:%F},{o},{v}'),
    "unnamed pandas series": ",0\n" + BODY,
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "doubled line ends": PLAIN.replace("\n", "\r\r\n"),
    "empty rows": "\n\n" + PLAIN.replace("\n", "\n,\n") + "\n\n",
    "empty columns": ",,Date,,Close,\n" + rows(",,{d:%F},,{v},"),
    "trailing separators": "Date,Open,Close\n" + rows("{d:%F},{o},{v},"),
    "title": "Prices, daily, 2019\nSource: us\n\n" + PLAIN,
    "title touching the header": "Prices, daily\n" + PLAIN,
    "title without a header": "Prices of 2019\n" + BODY,
    "date as a title": "2024-05-01\n" + PLAIN,
    "date as a title without a header": "2024-05-01\n" + BODY,
    "facts above": "latitude,longitude\n52.5,13.4\n\n" + PLAIN,
    "facts in pairs": "Updated,2024-05-01\nScale,1\nDecimals,2\n" + PLAIN,
    "comments": "# 1,2,3\n# Date,Close\n" + BODY.replace("\n", "\n# checked\n", 1) + "# end, 2024",
    "row of units": "Date,Open,Close\n,(USD),(USD)\n" + rows("{d:%F},{o},{v}"),
    "bare units": "Date,Open,Close\nyyyy-mm-dd,USD,USD\n" + rows("{d:%F},{o},{v}"),
    "remark under the header": "Date,Open,Close\nAll in dollars\n" + rows("{d:%F},{o},{v}"),
    "header of two lines": 'Date,Open,"Adj\nClose"\n' + rows("{d:%F},{o},{v}"),
    "numbers as names": "Date,7203,6758\n" + rows("{d:%F},{v},{o}"),
    "stray quotes": 'The "best\nDate,Note,Close\n' + rows('{d:%F},5" disk,{v}'),
    "quoted notes": "Date,Note,Close\n" + rows('{d:%F},"a, ""b""\nc",{v}'),
    "whole rows in quotes": '"Date,Close"\n' + rows('"{d:%F},""{v}"""'),
    "unquoted comma in dates": "Date,Close\n" + rows("{d:%b %d, %Y},{v}"),
    "footer": PLAIN + "\nSource: us, 2024\nTotal,61234.5\n\x1a",
    "second table": PLAIN + "\nYearly\nDate,Close\n" + rows("{d:%Y},{o}", YEARS),
    "second table of the same dates": PLAIN + "\nOther shares\nDate,Close\n" + rows("{d:%F},{o}"),
    "second table of later dates": PLAIN + "Date,Rain\n" + rows("{d:%F},{o}", DAYS + pd.Timedelta(days=400)),
    "pages": PLAIN.replace("\n2019-12-02", "\n\nPage 2\nDate,Close\n2019-12-02"),
    "yfinance": "Price,High,Close\nTicker,A,A\nDate,,\n" + rows("{d:%F},{o},{v}"),
    "yfinance by ticker": "Ticker,A,A,B,B\nPrice,Open,Close,Open,Close\nDate,,,,\n" + rows("{d:%F},{o},{v},{o},{o}"),
    "merged cells": ",A,,B,\nDate,Open,Close,Open,Close\n" + rows("{d:%F},{o},{v},{o},{o}"),
    "along rows": "Name," + ",".join(DAYS.strftime("%F")) + "\nA," + ",".join(map(str, PRICES)),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text):
    assert_series(read(text))


UNDATED = {
    "bare": rows("{v}"),
    "named": "x\n" + rows("{v}"),
    "titled": "Prices\n2024\nClose\n" + rows("{v}"),
    "decimal commas": "Close\n" + european(rows("{v}")),
    "thousands": rows("{v:,.2f}"),
    "spaced thousands": european(rows("{v:,.2f}")).replace(".", " "),
    "row numbers": rows("{i} {v}"),
    "pandas": ",0\n" + rows("{i},{v}"),
    "numbered names": "0,1\n" + rows("{v},{o}"),
    "one row": ", ".join(map(str, PRICES)),
    "one spaced row": " ".join(map(str, PRICES)),
    "a list": str(PRICES.tolist()),
    "a printed array": str(PRICES),
    "printed by R": "".join(
        f"[{6 * at + 1}] {' '.join(map(str, row))}\n" for at, row in enumerate(PRICES.reshape(10, 6))
    ),
    "totals": "Label,Level\n" + rows("row,{v}") + "Total,61234.5",
    "summary below": rows("{v}") + "\nMean\n1003.5",
}


@pytest.mark.parametrize("text", UNDATED.values(), ids=UNDATED)
def test_layouts_without_dates(text):
    assert_series(read(text), None)


def test_a_year_and_a_count_are_not_a_decimal_comma():
    counts = np.round(PRICES).astype(int)
    assert_series(read(rows("{d:%Y},{v}", YEARS, counts)), YEARS, counts)


@pytest.mark.parametrize("header", ["level,gauge\n", "level, gauge\n", ""])
def test_three_decimals_beside_a_whole_number_are_two_columns(header):
    values = np.round(PRICES / 20, 3)
    assert_series(read(header + rows("{v},7", values=values)), None, values)
    padded = read(header + rows("{v:.3f},7", values=values))
    assert padded.name == "level" or "separator to comma" in notes(padded)


def test_a_decimal_comma_after_a_date_is_not_an_hour():
    values = np.round(PRICES / 100 + 2, 1)
    assert_series(read("Date Level\n" + european(rows("{d:%F} {v}", values=values))), values=values)
    assert "separator to comma" in notes(read(european(rows("{d:%F} {v}", values=values))))
    assert_series(read("Date,Count\n" + rows("{d:%F %H},{v:.0f}", HOURS, np.round(PRICES))), HOURS, np.round(PRICES))


def test_a_bare_column_of_decimal_commas_names_the_other_reading():
    series = read(european(rows("{v:.2f}")))
    assert_series(series, None)
    assert "separator to comma" in notes(series)
    assert_series(read(european(rows("{v:.2f}")), separator="comma"), None, np.floor(PRICES))


@pytest.mark.parametrize("body", [rows("{d:%F},{v:,.2f}"), rows("{d:%F},{v:.2f}").replace(".", ",")])
@pytest.mark.parametrize("header", ["Date,Close\n", "Stichtag,Stand\n"])
def test_numbers_cut_by_commas_are_refused(header, body):
    with pytest.raises(InputError, match="commas had cut a number"):
        read(header + body)


def test_a_gap_in_aligned_columns_does_not_shift_its_neighbour():
    lines = rows("{d:%F}  {v:8.2f}  {o:6.2f}").splitlines()
    lines[5] = lines[5][:12] + " " * 8 + lines[5][20:]
    assert_series(read("\n".join(lines)), DAYS.delete(5), np.delete(PRICES, 5))


def test_short_rows_are_doubted():
    assert "row 2" in notes(read("Date Open Close\n2019-11-01 5.5\n" + rows("{d:%F} {o} {v}")))


def test_the_second_table_is_named_and_can_be_read():
    text = "Date,Rain\n" + rows("{d:%F},{o}") + "\n" + PLAIN
    assert "header_row to 63" in notes(read(text))
    assert_series(read(text, header_row=63))
    assert_series(read(PLAIN, last_row=11), DAYS[:10], PRICES[:10])


def grid(header, separator=",", tail=""):
    lines = [separator.join([str(1998 + at), *map(str, year)]) + tail for at, year in enumerate(PRICES.reshape(5, 12))]
    return "\n".join([header, *lines])


@pytest.mark.parametrize(
    "text",
    [
        grid("Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual", tail=",1.5"),
        grid("Año;Ene;Feb;Mar;Abr;May;Jun;Jul;Ago;Sep;Oct;Nov;Dic", ";"),
        grid("JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC", " "),
        grid("year,1,2,3,4,5,6,7,8,9,10,11,12"),
        grid(",1,2,3,4,5,6,7,8,9,10,11,12"),
        grid("1998 2002", " ") + "\n-99.99\nAn index",
    ],
)
def test_grids_of_years_by_months(text):
    assert_series(read(text), MONTHS)


def test_a_grid_with_its_columns_reversed():
    lines = grid("Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,DJF", tail=",1.5").split()
    assert_series(read("\n".join(",".join(line.split(",")[::-1]) for line in lines)), MONTHS)


def test_a_grid_of_months_by_years():
    table = pd.DataFrame(PRICES.reshape(10, 6).repeat(2, axis=1).T, MONTHS[:12].strftime("%b"), range(1998, 2008))
    assert_series(read(table.to_csv()), pd.date_range("1998", periods=120, freq="MS"), PRICES.repeat(2))


def test_a_grid_of_months_by_days():
    dates = pd.date_range("2021-01-01", "2021-03-01")
    cells = pd.Series(PRICES, [dates.year, dates.month, dates.day]).unstack().rename_axis(["Year", "Month"])
    assert_series(read(cells.to_csv()), dates)


def test_the_columns_of_a_grid_can_be_read_too():
    text = grid("Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec")
    assert_series(read(text, "Feb", layout="columns"), MONTHS[::12], PRICES[1::12])


def test_tables_side_by_side_keep_their_own_dates():
    later = DAYS + pd.Timedelta(days=700)
    pairs = zip(rows("{d:%F},{o},,").split(), rows("{d:%F},{v}", later).split(), strict=True)
    assert_series(read("Date,A,,Date,B\n" + "\n".join(map("".join, pairs)), "B"), later)


def test_one_file_in_an_archive():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("prices.csv", PLAIN)
    assert_series(read(file.getvalue()))
    assert_series(read(gzip.compress(PLAIN.encode())))


def test_the_origin_is_the_name_without_the_folder(tmp_path):
    (path := tmp_path / "prices.xls").write_text(PLAIN)
    with path.open() as file:
        for source in (path, str(path), file, file):
            assert load(source).attrs == {"origin": "prices.xls", "notes": (), "is_price": True}
    assert list(load_columns(path)) == ["Close"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"Date,Close\n", "No column of numbers"),
        (b"Dear reader,\nhello.", "No column of numbers"),
        (rows("{d:%F}").encode(), "No series"),
        (b"%PDF-1.7", "PDF"),
        (b"<!DOCTYPE html><p>429", "web page"),
        (b'{"error": "too many requests"}', "JSON holds no list"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged"),
        (bytes(range(256)), "neither text nor a workbook"),
    ],
)
def test_a_useless_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_what_is_not_a_file_is_refused(tmp_path):
    sources = {tmp_path / "no.csv": "not found", tmp_path: "cannot be opened", "http://127.0.0.1/a": "Web", 3: "path"}
    for source, cause in sources.items():
        with pytest.raises(InputError, match=cause):
            load(source)


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"colour": "red"}, "must be one of sheet"),
        ({"decimal": "dot"}, "point, comma"),
        ({"header_row": -1}, "whole number"),
        ({"header_row": 99}, "No numbers lie between"),
        ({"century": 19}, "round hundred"),
        ({"encoding": "klingon"}, "not a known encoding"),
        ({"encoding": "utf-32"}, "not in the encoding"),
        ({"missing": "1-2"}, "parted by spaces"),
        ({"date_column": "When"}, 'no column "When"'),
        ({"layout": "grid"}, "No grid"),
    ],
)
def test_a_bad_override_is_refused(overrides, cause):
    with pytest.raises(InputError, match=cause):
        read(PLAIN.encode(), **overrides)


@pytest.mark.parametrize("per_line", [7, 1000])
def test_a_pasted_list_of_prices_that_could_pass_for_years(per_line):
    values = [round(1500 + 7.13 * (k * k % 17), 2) for k in range(60)]
    lines = [", ".join(map(str, values[start : start + per_line])) for start in range(0, 60, per_line)]
    assert read(",\n".join(lines)).to_list() == values
