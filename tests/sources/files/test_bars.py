"""Open, high, low and close, and the places of dropped rows."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest

from lmcore.core.dropped import dropped_before
from lmcore.core.errors import InputError
from lmcore.core.notes import codes
from lmcore.sources.files import load, load_bars
from tests.sources.files.tables import DAYS, PRICES, european, read, rows
from tests.support import outside_file

OPENS = np.append(1000, PRICES[:-1] + 0.5)
BARS = pd.DataFrame(
    {"open": OPENS, "high": np.maximum(OPENS, PRICES) + 2, "low": np.minimum(OPENS, PRICES) - 3, "close": PRICES},
    DAYS.rename("date"),
).round(2)


def table(header, pattern):
    """In the pattern, o, h, l and c are the prices, and O, H, L and C are half of them."""
    lines = [
        pattern.format(d=f"{day:%F}", **dict(zip("ohlcOHLC", [*bar, *bar / 2], strict=True)))
        for day, bar in zip(DAYS, BARS.to_numpy(), strict=True)
    ]
    return header + "\n" + "\n".join(lines)


def bars_of(text, column=None):
    return load_bars(io.StringIO(text), column)


PLAIN = "{d},{o},{h},{l},{c}"
TWO_TICKERS = table(
    "Price,Close,Close,High,High,Low,Low,Open,Open\nTicker" + ",C,LOW" * 4 + "\nDate",
    "{d},{c},{C},{h},{H},{l},{L},{o},{O}",
)
STACKED = table("Date,Ticker,Open,High,Low,Close", "{d},A,{o},{h},{l},{c}\n{d},B,{O},{H},{L},{C}")
LAYOUTS = {
    "an adjusted close beside raw prices": table("Date,Open,High,Low,Close,Adj Close", PLAIN + ",{C}"),
    "all four adjusted too": table(
        "date,close,high,low,open,adjClose,adjHigh,adjLow,adjOpen", "{d},{C},{H},{L},{O},{c},{h},{l},{o}"
    ),
    "the price first": table("Date,Price,Open,High,Low", "{d},{c},{o},{h},{l}"),
    "last": table("Date,Close/Last,Open,High,Low", "{d},${c},${o},${h},${l}"),
    "decoys": table(
        "Date,Prev Close,52W High,Open Price,High Price,Low Price,Last Price,Close Price",
        "{d},{C},{H},{o},{h},{l},{L},{c}",
    ),
    "numbered": table("date,1. open,2. high,3. low,4. close,5. adjusted close", PLAIN + ",{C}"),
    "quantmod": table("Index,A.Open,A.High,A.Low,A.Close,A.Adjusted", PLAIN + ",{C}"),
    "German": european(table("Datum,Schluss,Tief,Hoch,Eröffnung", "{d},{c},{l},{h},{o}").replace(",", ";")),
    "Chinese": table("日期,收盘价,最高价,最低价,开盘价,前收盘", "{d},{c},{h},{l},{o},{C}"),
    "Japanese": table("日付,始値,高値,安値,終値,調整後終値", PLAIN + ",{C}"),
    "an unknown language": table("Päivä,Avaus,Ylin,Alin,Päätös", PLAIN),
    "no header": table("", PLAIN + ",{C}"),
    "two tickers": TWO_TICKERS,
    "stacked": STACKED,
    "newest first": BARS[::-1].to_csv(),
    "along rows": BARS.T.to_csv(),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_bars_read_back(text):
    pd.testing.assert_frame_equal(bars_of(text), BARS, check_freq=False)


@pytest.mark.parametrize(("text", "column"), [(TWO_TICKERS, "Close LOW"), (STACKED, "B")])
def test_each_market_has_its_own_bars(text, column):
    pd.testing.assert_frame_equal(bars_of(text, column), BARS / 2, check_freq=False)


def test_an_adjusted_close_never_stands_beside_raw_highs():
    bars = bars_of(table("Date,Open,High,Low,Adj Close", "{d},{o},{h},{l},{C}"))
    assert bars["close"].isna().all()
    assert list(bars["high"]) == list(BARS["high"])
    assert codes(bars.attrs["notes"]) == ["bars"]


def test_a_bad_price_is_nan_and_its_row_stays():
    bars = bars_of(BARS.assign(high=BARS["high"].mask(DAYS[5] == DAYS, -999)).to_csv())
    assert list(bars.index[bars.isna().any(axis=1)]) == [DAYS[5]]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (table("Date,Open,Close", "{d},{o},{c}"), None),
        (table("Date,Open,High,Low,Close,Volume", PLAIN + ",{C}"), "Volume"),
        (table("Date,High A,Low A,Close A,Close B", "{d},{h},{l},{c},{C}"), "Close B"),
    ],
)
def test_a_column_without_a_high_and_low_has_no_bars(text, column):
    with pytest.raises(InputError, match="No high and low"):
        bars_of(text, column)


def test_public_downloads_give_bars_that_hold_together():
    prefixes = (
        "yfinance_3",
        "yahoo_null",
        "investing",
        "stooq",
        "nasdaq",
        "wsj",
        "market",
        "binance",
        "meta",
        "net",
        "tush",
    )
    files = [file for file in outside_file("layouts").iterdir() if file.name.startswith(prefixes)]
    assert len(files) == 20
    for file in files:
        bars = load_bars(file)
        assert bars.index.equals(load(file).index), file.name
        assert (bars["high"] >= bars["low"]).all(), file.name
        for price in ("open", "close"):  # As published, a few closes lie just outside their day's range.
            assert bars[price].between(0.998 * bars["low"], 1.002 * bars["high"]).mean() > 0.99, file.name


HOLES = [0, 7, 8, 30, 59]
BEFORE = np.bincount([6, 6, 27], minlength=55)


@pytest.mark.parametrize("code", ["", "NA", "-999"])
@pytest.mark.parametrize("pattern", ["{v}", "{i},{v}", "{d:%F},{v}"])
def test_dropped_rows_keep_their_places(pattern, code):
    cells = PRICES.astype(object)
    cells[HOLES] = code
    series = read(rows(pattern, values=cells))
    assert list(dropped_before(series)) == list(BEFORE)
    assert list(dropped_before(pickle.loads(pickle.dumps(series[10:] * 2)))) == list(BEFORE[10:])
    assert dropped_before(series[27:]) is None


def test_dropped_rows_are_counted_in_the_order_of_time():
    cells = PRICES.astype(object)
    cells[HOLES] = "NA"
    assert list(dropped_before(read(rows("{d:%F},{v}", DAYS[::-1], cells[::-1])))) == list(BEFORE)
    assert list(dropped_before(read(rows("{v}", values=cells[::-1]), row_order="newest-first"))) == list(BEFORE)


@pytest.mark.parametrize("text", [rows("{v}\n"), STACKED, rows("{d:%F},{v}\n{d:%F},{v}")])
def test_double_spacing_other_tickers_and_repeats_are_no_gaps(text):
    assert dropped_before(read(text)) is None
