"""The spelling of numbers, and the codes for gaps."""

import numpy as np
import pytest

from lmcore.core.errors import InputError
from tests.sources.files.tables import DAYS, PRICES, assert_series, european, notes, read, rows
from tests.support import noise


def column(cells, name="Level", separator="\t"):
    return f"Date{separator}{name}\n" + rows("{d:%F}" + separator + "{v}", DAYS[: len(cells)], cells)


@pytest.mark.parametrize("swap", [str, european])
@pytest.mark.parametrize(
    "pattern",
    ["{:,.2f}", "${:,.2f}", "R$ {:,.2f}", "{:,.2f} €", "USD {:.2f}", "{:.2f}%", "{:+.2f}", "{:.5E}", "{:.2f}*", "'{}"],
)
def test_spellings(pattern, swap):
    assert_series(read(column([swap(pattern.format(value)) for value in PRICES])))


@pytest.mark.parametrize("mark", [" ", "\u00a0", "\u202f", "'", "\u2019"])
def test_thousands_marks(mark):
    assert_series(read(column([f"{value:,.2f}".replace(",", mark) for value in PRICES])))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((cell, -1234.5) for cell in ("(1,234.50)", "\u22121234.5", "1234.5-", "-$1,234.5", "$-1234.5", "($1,234.5)")),
        *[("1,23,456.7", 123456.7), ("1.5K", 1500), ("2.5M", 2.5e6), ("-.5", -0.5), ("1.5D+02", 150), ("5.", 5)],
        *[("1.5k", 1500), ("2.5B", 2.5e9), ("2.5T", 2.5e12), ("2.5万", 25_000), ("2.5亿", 2.5e8), ("2.5億", 2.5e8)],
        *[("１２．５", 12.5), ("7.5 (p)", 7.5), ("1e3", 1000), ('="12.5"', 12.5)],
    ],
)
def test_one_unusual_cell(cell, value):
    assert read(column(["1.5", "2.25", cell, "3.5"])).iloc[2] == value


WHOLE = np.round(PRICES * 100)


def test_another_column_settles_the_mark():
    text = "Data;Último;Var\n" + european(rows("{d:%F};{v:,.0f};{o}%", values=WHOLE))
    assert_series(read(text), values=WHOLE)
    assert not notes(read(text))


def test_a_leading_zero_settles_the_mark():
    assert list(read(column(['"0,950"', '"1,020"', '"1,100"'], separator=","))) == [0.95, 1.02, 1.1]


@pytest.mark.parametrize("swap", [str, european])
def test_values_on_both_sides_of_a_thousand_settle_the_mark(swap):
    series = read(column([swap(f"{value:,.0f}") for value in PRICES]))
    assert_series(series, values=[float(f"{value:.0f}") for value in PRICES])


def test_an_open_mark_is_named_and_can_be_overridden():
    text = column(["1,250", "1,300", "1,275"], separator=";")
    assert read(text).iloc[0] == 1.25
    assert "decimal to point" in notes(read(text))
    assert read(text, decimal=".").iloc[0] == 1250


def test_mixed_marks_and_units_are_doubted():
    series = read(column(["1.5", "2,25", "3.5"]))
    assert list(series) == [1.5, 2.25, 3.5]
    assert "mixes decimal marks" in notes(series)
    assert "different units" in notes(read(column(["$1.5", "€2.5", "$3.5"])))
    assert "different units" in notes(read(column(["1.5%", "0.025", "3.5%"])))


@pytest.mark.parametrize(
    "code", ["", "NA", "#N/A", "null", ".", "-", "***", "NaN", "#DIV/0!", "-999", "-99.99", "0", "-1"]
)
@pytest.mark.parametrize("where", [[0], [59], [7, 8, 30]])
def test_missing_codes_are_dropped_and_counted(code, where):
    cells = PRICES.astype(object)
    cells[where] = code
    series = read(column(cells))
    assert_series(series, DAYS.delete(where), np.delete(PRICES, where))
    assert f"Dropped {len(where)} row" in notes(series)


@pytest.mark.parametrize("code", [-99.9, -9999, 9999, 99.9, 1e20, -9.96921e36])
def test_codes_among_values_around_zero(code):
    values = np.round(noise(60), 2)
    assert_series(read(column([*values[:-1], code])), DAYS[:-1], values[:-1])


REAL = {
    "rain": np.maximum(np.round(5 * noise(60), 1), 0),
    "returns": np.round(noise(60), 1),
    "a rate that falls to zero": np.maximum(np.round(np.linspace(0.3, -0.1, 60) + 0.01 * noise(60), 2), 0),
    "a policy rate": np.repeat([1, 0.75, 0.5, 0.25, 0, 0.25], 10),
    "a total from zero": np.round(np.cumsum(np.append(0, 1 + noise(59) ** 2)), 2),
    "whole degrees": np.append(np.arange(59) % 15, -1),
    "a price of 99.99": np.append(np.round(PRICES[:59] / 10, 2), 99.99),
    "a high of 999": np.append(np.round(PRICES[:59] - PRICES.max() + 995), 999),
    "a walk down to -99": np.append(np.round(np.linspace(0, -97, 59) + noise(59)), -99),
}


@pytest.mark.parametrize("values", REAL.values(), ids=REAL)
def test_real_values_that_look_like_codes_stay(values):
    assert_series(read(column(values)), values=values)


def test_codes_that_are_small_beside_the_values():
    flows, balances = np.round(1e4 * np.exp(noise(60))), np.round(5000 * noise(60), 1)
    assert_series(read(column([*flows[:59], -999])), DAYS[:59], flows[:59])
    assert_series(read(column([*balances[:57], -999, -999, -999])), DAYS[:57], balances[:57])


def test_zeros_in_a_spread_that_changes_sign():
    spread = np.round(np.linspace(-3, 3, 60) + 0.02 * noise(60), 2)
    holidays = [3, 10, 50]
    coded = np.where(np.isin(np.arange(60), holidays), 0, spread)
    assert_series(read(column(coded)), DAYS.delete(holidays), np.delete(spread, holidays))


def test_a_stray_zero_in_a_steady_series_is_kept_and_doubted():
    series = read(column([*np.round(1013 + noise(59), 1), 0]))
    assert len(series) == 60
    assert "If 0 stands for a gap" in notes(series)


def test_missing_codes_can_be_overridden():
    text = column([*PRICES[:58], -999, 7])
    assert len(read(text)) == 59
    assert len(read(text, missing="none")) == 60
    assert len(read(text, missing="-999 7")) == len(read(text, missing=[-999, 7])) == 58
    with pytest.raises(InputError, match="no usable numbers"):
        read(column([1, 2, 2, 1]), missing="1 2")


@pytest.mark.parametrize("cell", ["12..5", "01. Mai", "<0.5", "1e999", "1,2,3"])
def test_an_unreadable_value_is_named_with_its_row(cell):
    assert f'"{cell}" in row 4' in notes(read(column([1.5, 2.5, cell, 3.5, 2.5])))


def test_a_price_that_lost_its_mark_is_doubted():
    assert "lost decimal mark" in notes(read(column([*PRICES[:30], 101234, *PRICES[31:]], "Close")))
