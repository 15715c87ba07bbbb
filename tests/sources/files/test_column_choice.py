"""Which column is read, and how to ask for another."""

import io

import numpy as np
import pandas as pd
import pytest

from lmcore.core.errors import InputError
from lmcore.sources.files import load_columns
from tests.sources.files.tables import DAYS, PRICES, assert_series, notes, read, rows


@pytest.mark.parametrize(
    ("other", "wanted"),
    [
        *(("Close", name) for name in ("Adj Close", "adjClose", "adjusted_close", "Cierre ajustado", "調整後終値")),
        *(("Open", name) for name in ("CLOSE", "Close*", "4. close", "AAPL.Close", "Closing Price", "PX_LAST", "Last")),
        *(("Open", name) for name in ("Schlusskurs", "Dernier", "Fechamento", "Chiusura", "Цена", "Price (USD)")),
        *((name, "Close") for name in ("Prev Close", "pre_close", "Close change %", "前收盘", "Price", "Adj Open")),
        ("Close Price", "Adj. Close Price"),
        ("Last Price", "Close Price"),
    ],
)
def test_the_close_is_preferred(other, wanted):
    series = read(f"Date,{other},{wanted}\n" + rows("{d:%F},{o},{v}"))
    assert_series(series)
    assert (series.name, series.attrs["is_price"]) == (wanted, True)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *[("", "{i}"), ("Unnamed: 0", "{i}"), ("Day", "{i}"), ("Trial", "{i}"), ("Station", "72503"), ("Empty", "")],
        *[("Zip code", "1{o:.0f}"), ("Stock", "00{o:.0f}"), ("Stamp", "{d:%Y%m%d}"), ("Elapsed", "{i}.5")],
        *[("Volume", "{o:.0f}00"), ("Name", "A{i}"), ("Weekday", "{d.day_of_week}"), ("Latitude", "{o}")],
    ],
)
def test_row_numbers_dates_and_codes_are_passed_over(name, cell):
    series = read(f"{name},Date,Level\n" + rows(cell + ",{d:%F},{v}"))
    assert_series(series)
    assert series.attrs["is_price"] is None


@pytest.mark.parametrize(
    "values",
    [np.round(PRICES + 900), np.round(np.cumsum(PRICES) * 1e3 + 3e8), np.round(np.cumsum(PRICES) / 100 + 1500, 2)],
    ids=["like years", "like epoch times", "like decimal years"],
)
@pytest.mark.parametrize("name", ["Level", "Data"])
def test_a_series_is_not_taken_for_dates(name, values):
    assert_series(read(f"{name},Other\n" + rows("{v},{o}", values=values)), None, values)


@pytest.mark.parametrize("header", ["", "Päivä,Avaus,Ylin,Alin,Päätös\n"])
def test_the_close_shows_itself_without_a_known_name(header):
    opening = np.roll(PRICES, 1)
    bars = [f"{a},{max(a, b) + 1},{min(a, b) - 1},{b}" for a, b in zip(opening, PRICES, strict=True)]
    assert_series(read(header + rows("{d:%F},{v}", values=bars)))


def test_an_empty_close_is_not_passed_over_in_silence():
    assert '"Close" holds too few numbers' in notes(read("Date,Open,Close\n" + rows("{d:%F},{v},null")))


@pytest.mark.parametrize("labels", [("AAA", "BBB"), ("10107", "14593")])
@pytest.mark.parametrize("interleaved", [False, True])
def test_of_stacked_tickers_the_first_is_read(labels, interleaved):
    lines = (rows(f"{{d:%F}},{labels[0]},{{v}}") + rows(f"{{d:%F}},{labels[1]},{{o}}")).splitlines()
    text = "Date,Firm,Close\n" + "\n".join(sorted(lines) if interleaved else lines)
    assert_series(read(text))
    assert "stacks 2 series" in notes(read(text))
    assert read(text, labels[1]).max() < 60
    assert list(load_columns(io.StringIO(text))) == [f"{label} Close" for label in labels]


def test_stacked_tickers_whose_dates_do_not_overlap_stay_apart():
    text = "Date,Ticker,Close\n" + rows("{d:%F},AAA,{v}") + rows("{d:%F},BBB,{o}", DAYS.shift(60))
    assert_series(read(text))


WIDE = "Price,Open,Open,Close,Close\nTicker,A,B,A,B\nDate,,,,\n" + rows("{d:%F},{o},{o},{o},{v}")


@pytest.mark.parametrize("column", ["Close B", "close b", "B Close", "B", 5, "5"])
def test_ways_to_ask_for_a_column(column):
    assert_series(read(WIDE, column))


def test_a_wrong_column_lists_the_right_ones():
    with pytest.raises(InputError, match=r'no column "Shut". Choose from "Open A", "Open B"'):
        read(WIDE, "Shut")
    with pytest.raises(InputError, match="holds dates or text"):
        read(WIDE, "Date")


def test_every_real_series_has_its_own_gaps():
    text = "id,Date,Name,A,A,Peg\n" + rows("{i},{d:%F},x,{v},{o},1.5").replace(f",{PRICES[3]},", ",,")
    columns = load_columns(io.StringIO(text))
    assert {name: len(series) for name, series in columns.items()} == {"A": 59, "A (column 5)": 60}
    assert_series(columns["A"], DAYS.delete(3), np.delete(PRICES, 3))


def test_the_close_is_found_among_bars_named_by_letters_in_any_order():
    opens = np.roll(PRICES, 1)
    bars = {"v": 1e6 + opens, "o": opens, "c": PRICES, "h": np.maximum(opens, PRICES), "l": np.minimum(opens, PRICES)}
    assert_series(read(pd.DataFrame(bars, DAYS).to_csv()))


@pytest.mark.parametrize("unit", ["D", "M", "Q", "Y"])
def test_the_periods_of_a_parquet_file_are_its_dates(unit):
    periods = pd.period_range("1950-01-01", periods=len(PRICES), freq=unit)
    series = read(pd.DataFrame({"flow": PRICES}, periods).to_parquet())
    assert list(series.index) == list(periods.to_timestamp())
    assert list(series) == list(PRICES)


def test_columns_in_unlike_units_are_not_taken_for_bars():
    series = read("Depth,Ice age,deut,delta\n" + rows("{i},{i}00,-4{o},{v}"))
    assert (series.name, bool(series.attrs["is_price"])) == ("deut", False)
    assert '"delta"' in notes(series)


@pytest.mark.parametrize("n", [120, 1200])
@pytest.mark.parametrize("clock", ["reset", "misplaced", "time of day", "full counter"])
def test_an_unnamed_clock_that_starts_again_is_not_the_series(clock, n):
    steps, values = np.arange(n), np.resize(PRICES, n)
    elapsed = (1 + 0.3 * np.sin(steps**2)).cumsum().round(3)
    clocks = {
        "reset": np.r_[elapsed[: n // 2], elapsed[: n // 2]],
        "misplaced": np.r_[elapsed[:30], elapsed[28], elapsed[31:]],
        "time of day": steps % 24 * 100,
        "full counter": (60_000 + 137 * steps) % 65_536,
    }
    series = read(pd.DataFrame({"a": clocks[clock], "b": values}).to_csv(sep="\t", header=False, index=False))
    assert list(series) == list(values)


def test_a_finely_sampled_wave_is_no_clock():
    wave = np.sin(np.arange(3000) / 200).round(6)
    assert list(read(pd.DataFrame({"a": wave, "b": np.resize(PRICES, 3000)}).to_csv(index=False))) == list(wave)


@pytest.mark.parametrize("name", ["cal yr B.P.", "years b.p.", "Years B.C."])
def test_an_age_may_be_written_with_full_stops(name):
    assert list(read(f"{name},Level\n" + rows("{i}7,{v}"))) == list(PRICES[::-1])
