"""The spelling of dates, their order, duplicates and gaps."""

import numpy as np
import pandas as pd
import pytest

from lmcore.core.errors import InputError
from tests.sources.files.tables import DAYS, HOURS, MONTHS, PRICES, YEARS, assert_series, notes, read, rows

QUARTERS = pd.date_range("1990", periods=60, freq="QS")
WEEKS = pd.date_range("2019-11-04", periods=60, freq="W-MON")
SPELLINGS = [
    *((DAYS, f"{{d:{form}}}") for form in ("%F", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y")),
    *((DAYS, f"{{d:{form}}}") for form in ("%m/%d/%y", "%y-%m-%d", "%d-%b-%y", "%d%b%Y", "%B %d, %Y", "%A, %d %B %Y")),
    *((DAYS, f"{{d:{form}}}") for form in ("%Y年%m月%d日", "%F 16:00:00", "%FT00:00:00Z", "%F 00:00:00+08:00")),
    *(
        (DAYS, form)
        for form in ("{d.month}/{d.day}/{d.year}", "{d.day}. {d.month}. {d.year}", "{d:%b} {d.day}th {d:%Y}")
    ),
    *((HOURS, f"{{d:{form}}}") for form in ("%F %H:%M", "%m/%d/%Y %I:%M:%S %p", "%Y%m%d %H%M%S", "%Y%m%d%H", "%c")),
    *((HOURS, f"{{d:{form}}}") for form in ("%FT%T.000-05:00", "%d.%m.%Y %H.%M", "%F;%H:%M", "%Y%m%d;%T")),
    *((MONTHS, f"{{d:{form}}}") for form in ("%Y-%m", "%m/%Y", "%b %Y", "%b-%y", "%Y %b", "%Y%m", "%YM%m", "%Y.%m")),
    *((MONTHS, form) for form in ("{d:%d/%m/%Y}", "{d:%m/%d/%Y}", "{d.year}.{d.month}", "{d:%Y年%m月}")),
    *((QUARTERS, form) for form in ("{d.year}Q{d.quarter}", "Q{d.quarter} {d.year}", "{d.year}.{d.quarter}")),
    (WEEKS, "{d:%G-W%V}"),
    (YEARS, "{d:%Y}"),
]


@pytest.mark.parametrize("header", ["Date;Level\n", ""])
@pytest.mark.parametrize(("dates", "pattern"), SPELLINGS, ids=[pattern for _, pattern in SPELLINGS])
def test_spellings(dates, pattern, header):
    if header and ";" in pattern:
        header = "Date;Time;Level\n"
    lines = rows(pattern + ";{v}", dates).splitlines(keepends=True)
    assert_series(read(header + "".join(lines)), dates)
    assert_series(read(header + "".join(lines[::-1]).upper()), dates)


@pytest.mark.parametrize(
    "names",
    [
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    ],
)
def test_month_names(names):
    dates = [f"1 {names.split()[date.month - 1]} {date.year}" for date in MONTHS]
    assert_series(read(rows("{d};{v}", dates)), MONTHS)


@pytest.mark.parametrize("header", ["timestamp,Level\n", ""])
@pytest.mark.parametrize("scale", [1, 10**3, 10**6, 10**9])
def test_epoch_times(scale, header):
    assert_series(read(header + rows("{d},{v}", HOURS.asi8 * scale)), HOURS)


def test_days_as_a_spreadsheet_counts_them():
    assert DAYS[0] == pd.Timestamp("2019-11-04")  # Which Excel shows as 43773.
    assert_series(read("Date,Level\n" + rows("{d},{v}", 43773 + (DAYS - DAYS[0]).days)))


@pytest.mark.parametrize(("offset", "decimals"), [(0, 3), (0.5, 3), (0, 2)])
def test_decimal_years(offset, decimals):
    assert_series(read(rows("{d} {v}", np.round(1998 + (np.arange(60) + offset) / 12, decimals))), MONTHS)


def test_a_first_decimal_is_october():
    text = "Date,P\n" + rows("{d:g},{v}", MONTHS.year + MONTHS.month / 100)
    assert "1998.1," in text
    assert_series(read(text), MONTHS)
    assert read(text, date_numbers="year", duplicates="last").index[-1] < MONTHS[-1]


@pytest.mark.parametrize(
    ("dates", "header", "pattern"),
    [
        (MONTHS, "Year,Month,Level", "{d.year},{d.month},{v}"),
        (MONTHS, "Monat,Jahr,Level", "{d:%B},{d.year},{v}"),
        (MONTHS, "Series,Year,Period,Level", "A1,{d.year},M{d:%m},{v}"),
        (MONTHS, "", "{d.year},{d.month},{v}"),
        (DAYS, "YEAR,MO,DY,Level", "{d.year},{d.month},{d.day},{v}"),
        (DAYS, "YEAR,DOY,Level", "{d.year},{d.day_of_year},{v}"),
        (DAYS, "", "{d.year},{d.month},{d.day},{v}"),
        (DAYS, "", "{d.day},{d.month},{d.year},{v}"),
        (DAYS, "Date,Year,Month,Weekday,Level", "{d:%F},{d.year},{d.month},{d.day_of_week},{v}"),
        (DAYS, "Downloaded,Date,Level", "2024-05-01,{d:%F},{v}"),
        (DAYS, "Level,Date", "{v},{d:%F}"),
        (HOURS, "Date,Hour,Level", "{d:%F},{d.hour},{v}"),
        (HOURS, "<DATE>,<TIME>,<CLOSE>", "{d:%Y%m%d},{d:%H%M%S},{v}"),
        (HOURS, "#YY,MM,DD,hh,mm,Level", "{d:%Y,%m,%d,%H,%M},{v}"),
        (QUARTERS, "Year,Quarter,Level", "{d.year},Q{d.quarter},{v}"),
        (QUARTERS, "", "{d.year},{d.quarter},{v}"),
    ],
)
def test_dates_in_several_columns(dates, header, pattern):
    assert_series(read(header + "\n" + rows(pattern, dates)), dates)


def test_a_year_written_only_where_it_changes():
    cells = [f"{date.year if date.month == 1 else ''},{date:%b}" for date in MONTHS]
    assert_series(read("Year,Month,Level\n" + rows("{d},{v}", cells)), MONTHS)


def test_years_among_months_are_dropped_and_counted():
    series = read("Period,Level\n1998,5.5\n1999,6.5\n1998 Q1,5.5\n" + rows("{d:%Y %b},{v}", MONTHS))
    assert_series(series, MONTHS)
    assert "Dropped 3 rows without a usable date" in notes(series)


@pytest.mark.parametrize("pattern", ["{d},{v}", "{d:04}-01-01,{v}"])
def test_years_before_1677(pattern):
    assert list(read("Year,Level\n" + rows(pattern, range(622, 682))).index.year) == list(range(622, 682))


@pytest.mark.parametrize("form", ["{}-{:02}", "{}/20{:02}"])
def test_seasons_are_dated_by_their_first_year(form):
    text = rows("{d},{v}", [form.format(2000 + at, at + 1) for at in range(15)], PRICES[:15])
    assert list(read(text).index) == list(pd.date_range("2000", periods=15, freq="YS"))


def test_two_digit_years_run_on_through_the_century():
    dates = pd.date_range("1950-12-31", periods=60, freq="YE")
    text = rows("{d:%m/%d/%y},{v}", dates)
    assert_series(read(text), dates)
    assert read(text, century=1800).index[0].year == 1850


def test_offsets_keep_the_local_day_but_untangle_the_hour_that_repeats():
    assert_series(read(rows("{d},{v}", DAYS.shift(-20).tz_localize("Europe/Berlin"))), DAYS.shift(-20))
    hours = pd.date_range("2020-10-24", periods=60, freq="h", tz="UTC")
    for pattern in ("{d},{v}", "{d:%F %T %Z},{v}"):
        assert_series(read(rows(pattern, hours.tz_convert("Europe/Berlin"))), hours.tz_localize(None))


def test_fractions_of_a_second_are_kept():
    ticks = pd.date_range("2020", periods=60, freq="250ms")
    assert_series(read(rows("{d},{v}", ticks)), ticks)


def test_an_open_order_is_named_and_can_be_overridden():
    text = "01/02/2020,1.5\n01/03/2020,2.5\n01/04/2020,2.25\n"
    assert "date_order to dmy" in notes(read(text))
    assert list(read(text, date_order="dmy").index.month) == [2, 3, 4]
    assert not notes(read(text, date_order="mdy"))


def test_dates_swapped_by_a_spreadsheet_are_mended():
    cells = [f"{date:%Y-%d-%m}" if date.day <= 12 else f"{date:%d/%m/%Y}" for date in DAYS]
    series = read(rows("{d},{v}", cells))
    assert_series(series)
    assert "swapped" in notes(series)


def test_dates_in_both_orders_are_refused():
    with pytest.raises(InputError, match="mix day first and month first"):
        read(rows("{d},{v}", [*DAYS[:30].strftime("%d/%m/%Y"), *DAYS[30:].strftime("%m/%d/%Y")]))


@pytest.mark.parametrize("pattern", ["{d:%d-%b}", "{d:%d} Tammi {d:%Y}", "{d:%m/%d}"])
def test_dates_that_are_not_understood_never_reorder_the_rows(pattern):
    text = "Date,Level\n" + rows(pattern + ",{v}")
    assert_series(read(text), None)
    assert "row_order" in notes(read(text))
    assert_series(read(text, row_order="newest-first"), None, PRICES[::-1])


@pytest.mark.parametrize("form", ["%F", "%d/%m/%Y", "%m/%d/%y", "%Y%m%d"])
def test_shuffled_rows_are_sorted(form):
    order = np.random.default_rng(0).permutation(60)
    series = read("Date,Level\n" + rows(f"{{d:{form}}},{{v}}", DAYS[order], PRICES[order]))
    assert_series(series)
    assert "sorted" in notes(series)


@pytest.mark.parametrize("bad", ["2019-02-30", "2019-11-0x", ""])
@pytest.mark.parametrize("where", [0, 20, 59])
def test_a_bad_date_is_dropped_and_named(bad, where):
    cells = list(DAYS.strftime("%F"))
    cells[where] = bad
    series = read("Date,Close\n" + rows("{d},{v}", cells))
    assert_series(series, DAYS.delete(where), np.delete(PRICES, where))
    assert f'"{bad}" in row {where + 2}' in notes(series)
    assert series.name == "Close"


def test_duplicate_dates():
    text = rows("{d:%F},{v}")
    assert_series(read(text + text))
    assert "60 rows with a duplicate date and the same value" in notes(read(text + text))
    revised = text + f"{DAYS[-1]:%F},2000\n"
    assert "values differ" in notes(read(revised))
    kept = [read(revised, duplicates=keep).iloc[-1] for keep in (None, "first", "mean")]
    assert kept == pytest.approx([2000, PRICES[-1], (2000 + PRICES[-1]) / 2])


def test_many_values_a_date_need_a_choice():
    text = rows("{d:%F},{v}", DAYS[:20].repeat(3))
    with pytest.raises(InputError, match="option duplicates"):
        read(text)
    assert_series(read(text, duplicates="last"), DAYS[:20], PRICES[2::3])
    assert_series(read(text, date_column="none"), None)


def test_long_gaps_are_named():
    dates = DAYS[:30].append(DAYS[30:] + pd.Timedelta(days=70))
    assert "1 long gap, the longest from 2019-12-13 to 2020-02-24" in notes(read(rows("{d:%F},{v}", dates)))


def test_the_date_column_can_be_overridden():
    text = "Paid,A,B,Level\n" + rows("{d:%F},{d.year},{d.month},{v}", MONTHS + pd.Timedelta(days=9))
    assert_series(read(text, "Level", date_column="A+B"), MONTHS)
    assert_series(read(text, "Level", date_column=[2, 3]), MONTHS)
    with pytest.raises(InputError, match="is not a date"):
        read("Name,Level\n" + rows("x,{v}"), date_column="Name")
