import pandas as pd
import pytest

from lmcore.core.errors import InputError
from tests.sources.files.tables import DAYS, HOURS, PRICES, assert_series, notes, read, rows, workbook

TABLE = [["Date", "Close"], *zip(DAYS, PRICES.tolist(), strict=True)]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_the_table_is_found_on_the_right_sheet(kind):
    about = [["Prices"], ["Version", 2], ["Updated", pd.Timestamp("2024-05-01")]]
    data = [[], ['Daily "prices'], [], *([None, *row] for row in TABLE), [], ["Source: us"]]
    series = read(workbook(kind, Blank=[], About=about, Data=data))
    assert_series(series)
    assert series.name == "Close"


def test_another_sheet_is_named_and_can_be_read():
    content = workbook("xlsx", First=[[value, 2 * value] for value in PRICES], Second=TABLE)
    assert_series(read(content))
    assert '"First", set the option sheet' in notes(read(content))
    for sheet in ("first", 1):
        assert_series(read(content, sheet=sheet), None)
    with pytest.raises(InputError, match='Choose from "First", "Second"'):
        read(content, sheet="Third")


def test_a_column_is_sought_on_every_sheet():
    content = workbook("xlsx", Rain=[["Date", "Rain"], *zip(DAYS, PRICES % 7, strict=True)], Prices=TABLE)
    assert_series(read(content, "Close"))


def test_a_stored_number_is_never_taken_for_thousands():
    values = [1.234, 2.345, 1.001, 3.0]
    table = [["Level", "Text"], *([value, "0,5"] for value in values)]
    assert_series(read(workbook("xlsx", Data=table)), None, values)


def test_numbers_and_dates_stored_as_text():
    table = [[f"{date:%d.%m.%Y}", f"{value:.2f}".replace(".", ",")] for date, value in TABLE[1:]]
    assert_series(read(workbook("xlsx", Data=table)))


def test_a_column_of_times():
    table = [[hour.date(), hour.time(), value] for hour, value in zip(HOURS, PRICES, strict=True)]
    assert_series(read(workbook("xlsx", Data=table)), HOURS)


def test_lines_of_text_in_one_column():
    assert_series(read(workbook("xlsx", Data=[[line] for line in rows("{d:%F},{v}").split()])))


def test_a_workbook_without_numbers_is_refused():
    with pytest.raises(InputError, match=r'Sheet "Notes": No column of numbers'):
        read(workbook("xlsx", Notes=[["Nothing", "here"]]))
