import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.core.errors import InputError
from lmcore.core.notes import codes
from lmcore.figures.units import drawn, value_axis
from lmcore.sources.choice import from_example, from_file
from lmcore.sources.ranges import annualised
from tests.support import reference
from tests.yahoo_server import bars as simulated

INDICES = ["sp500", "nasdaq"]


def expected(name, method):
    rows = reference("volatility_values").query("dataset == @name and method == @method")
    return dict(zip(rows.quantity, rows.value.astype(float), strict=True))


def said(series):
    return {note.code: str(note) for note in series.attrs["notes"]}


def flattened(bars, rows):
    bars = bars.copy()
    bars.iloc[rows] = bars.iloc[rows].assign(**dict.fromkeys(("open", "high", "low"), bars.close.iloc[rows]))
    return bars


@pytest.fixture
def bars():
    return simulated("A")[:1001].copy()


@pytest.mark.parametrize(("measure", "method"), [("garman_klass", "Garman-Klass"), ("parkinson", "Parkinson")])
@pytest.mark.parametrize("name", INDICES)
def test_the_check_values(name, measure, method):
    x, values = lmcore.range_volatility(lmcore.example_bars(name), measure), expected(name, method)
    variance = np.exp(2 * x)
    assert variance["1999-01-05"] == pytest.approx(values["variance_1999_01_05"], rel=1e-8, abs=0)
    assert variance.mean() == pytest.approx(values["mean_variance"], rel=1e-8, abs=0)
    assert x.mean() == pytest.approx(values["mean"], rel=1e-8)
    assert lmcore.exact_local_whittle(x).d == pytest.approx(values["exact_local_whittle_d"], abs=1e-4)
    assert lmcore.diagnose(x).label == "long_memory"
    assert x.index.equals(lmcore.transform(lmcore.example(name), "returns").index)


def test_stale_opens_are_counted_where_they_are_many():
    sp500, nasdaq = (lmcore.range_volatility(lmcore.example_bars(name)) for name in INDICES)
    assert f"on {expected('sp500', 'stale opens')['count']:,.0f} of 5,030 bars (40%)" in said(sp500)["stale_opens"]
    assert "stale_opens" not in said(nasdaq)


def test_flat_and_bad_bars_are_dropped_and_counted_and_change_no_other(bars):
    spoiled = flattened(bars, [10, 20, 30])
    spoiled.iloc[[40, 50, 60], 1] = np.nan, 0, spoiled.low.iloc[60] / 2
    x = lmcore.range_volatility(spoiled)
    assert x.equals(lmcore.range_volatility(bars).drop(bars.index[10:61:10]))
    assert f"3, the first at {bars.index[10]:%Y-%m-%d}" in said(x)["flat_bars"]
    assert f"3, the first at {bars.index[40]:%Y-%m-%d}" in said(x)["bad_bars"]


def test_over_a_tenth_of_flat_bars_is_refused_with_a_start_that_works(bars):
    assert len(lmcore.range_volatility(flattened(bars, slice(1, 101)))) == 900
    late, start = flattened(bars, slice(0, 102)), f"{bars.index[102]:%Y-%m-%d}"
    with pytest.raises(InputError, match=f"101 of 1,000 bars .* Start at {start}"):
        lmcore.range_volatility(late)
    assert len(lmcore.range_volatility(late[start:])) == 898


@pytest.mark.parametrize(("misplaced", "code", "length"), [(10, "bad_bars", 990), (11, "parkinson", 1000)])
def test_a_few_closes_outside_the_range_are_dropped_and_more_bring_parkinson_for_all(bars, misplaced, code, length):
    whole = lmcore.range_volatility(bars, "parkinson" if code == "parkinson" else "garman_klass")
    bars.iloc[1 : 1 + misplaced, 3] = bars.high.iloc[1 : 1 + misplaced] * 1.001
    x = lmcore.range_volatility(bars)
    assert list(said(x)) == [code]
    assert x.equals(whole[-length:])


def test_a_close_rounded_past_the_high_is_clipped(bars):
    x = lmcore.range_volatility(bars.assign(close=bars.high * 1.00005))
    assert x.equals(lmcore.range_volatility(bars.assign(close=bars.high)))


def test_an_adjusted_close_never_meets_raw_highs(bars, tmp_path):
    plain, factor = lmcore.range_volatility(bars).to_numpy(), np.linspace(0.8, 1, len(bars))
    assert lmcore.range_volatility(bars.mul(factor, axis=0)).to_numpy() == pytest.approx(plain)
    download = bars.rename(columns=str.title).assign(**{"Adj Close": bars.close * factor}).rename_axis("Date")
    download.to_csv(tmp_path / "a.csv")
    for table in (download, download[::-1], lmcore.load_bars(tmp_path / "a.csv")):
        assert lmcore.range_volatility(table).to_numpy() == pytest.approx(plain)
    mislabelled = lmcore.range_volatility(bars.assign(close=bars.close * factor))
    assert mislabelled.equals(lmcore.range_volatility(bars, "parkinson"))
    assert codes(mislabelled.attrs["notes"]) == codes(lmcore.range_volatility(bars[["high", "low"]]).attrs["notes"])


def test_the_dashboard_takes_ranges_where_they_are_usable_and_an_old_link_what_it_took(bars, tmp_path):
    example = from_example("sp500")
    assert (example.preselection, example.link_transform) == (("range_volatility", ""), "abs_returns")
    for table, preselection in (
        (bars, ("range_volatility", "")),
        (flattened(bars, slice(0, 400)), ("range_volatility", f"{bars.index[400]:%Y-%m-%d}")),
        (flattened(bars, slice(0, None, 3)), ("abs_returns", "")),
        (bars[["close"]], ("abs_returns", "")),
    ):
        table.rename_axis("date").to_csv(tmp_path / "a.csv")
        source = from_file(str(tmp_path / "a.csv"))
        assert (source.preselection, source.link_transform) == (preselection, "returns")


@pytest.mark.parametrize(("frequency", "bars_a_year"), [("B", 252), ("D", 365), ("W", 52), ("MS", 12)])
def test_a_percent_a_bar_is_annualised_by_the_calendar(frequency, bars_a_year):
    index = pd.date_range("2001", periods=100, freq=frequency)
    assert annualised(np.log(0.01), index) == pytest.approx(np.sqrt(bars_a_year))


def test_axes_are_in_percent_a_year_only_while_the_values_are_log_volatility():
    x = lmcore.transform(lmcore.example_bars("sp500"), "range_volatility")
    assert np.sqrt(np.mean(drawn(x.to_numpy(), x) ** 2)) == pytest.approx(
        100 * np.sqrt(252 * expected("sp500", "Garman-Klass")["mean_variance"])
    )
    assert value_axis(x)["title"]["text"] == "Volatility within the trading day, % a year"
    assert value_axis(x - x.mean())["title"]["text"] == ""


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda bars: bars.close, "this is a single series"),
        (lambda bars: bars.drop(columns="low"), "a column called low"),
        (lambda bars: bars.rename(columns={"high": "low", "low": "high"}), "swapped"),
        (lambda bars: pd.concat({"a": bars, "b": bars}, axis=1), "one market at a time"),
    ],
)
def test_unfit_tables_are_refused_with_the_cause(bars, spoil, message):
    with pytest.raises(InputError, match=message):
        lmcore.range_volatility(spoil(bars))
