"""Dates and shapes of what is passed from Python."""

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.core.notes import codes
from lmcore.core.provenance import is_declared_price, notes_of
from lmcore.prepare.judged import judge
from tests.prepare.inputs import SP500, ar, dated, draws, fi, found, is_firm, note
from tests.support import noise

ORDERED = dated(fi(0.3, 400, np.random.default_rng(0)))
SHUFFLED = ORDERED.sample(frac=1, random_state=0)


@pytest.mark.parametrize("name", [*CATALOG, "wavelet", "tapered_whittle"])
def test_every_method_sorts_by_date_and_says_so(name):
    result, expected = (getattr(lmcore, name)(x) for x in (SHUFFLED, ORDERED))
    assert (result.statistic, result.d) == (expected.statistic, expected.d)
    assert codes(result.notes).count("unsorted") == 1
    assert "unsorted" not in codes(expected.notes)


@pytest.mark.parametrize(
    ("function", "number"),
    [
        (lmcore.analyze, lambda result: result.headline.d),
        (lmcore.diagnose, lambda result: result.rivals),
        (lmcore.fit, lambda result: result.d),
        (lmcore.trend, lambda result: result.estimate),
        (lmcore.mean_interval, lambda result: result.lower),
        (lmcore.level_shift, lambda result: result.pvalue),
        (lmcore.memory_change, lambda result: result.pvalue),
        (lmcore.rolling_d, lambda result: result.d.to_dict()),
        (lmcore.bandwidth_path, lambda result: result.d.to_dict()),
        (lambda x: lmcore.hurst_estimates(x, draws=39), lambda result: result.hurst.to_dict()),
        (lmcore.fractional_difference, pd.Series.to_dict),
        (lmcore.between, pd.Series.to_dict),
        (lambda x: lmcore.transform(x, "difference"), pd.Series.to_dict),
        (lambda x: lmcore.compare(x, dated(noise(400))), lambda result: result.statistic),
        (lambda x: lmcore.equal_memory({"a": x, "b": dated(noise(400))}), lambda result: result.pvalue),
        (lambda x: lmcore.cointegration({"a": x, "b": dated(noise(400))}), lambda result: result.pvalue),
    ],
)
def test_so_does_every_other_function(function, number):
    result = function(SHUFFLED)
    assert number(result) == number(function(ORDERED))
    assert codes(notes_of(result) if hasattr(result, "attrs") else result.notes).count("unsorted") == 1


def test_newest_first_keeps_the_sign_of_returns_the_start_of_forecasts_and_the_way_of_a_shift():
    assert lmcore.transform(SP500[::-1], "returns").iloc[-1] == pytest.approx(np.log(SP500.iloc[-1] / SP500.iloc[-2]))
    assert np.ravel(lmcore.fit(SP500[-500:][::-1]).forecast(1))[0] == pytest.approx(SP500.iloc[-1], rel=0.02)
    nile = lmcore.example("nile_flow")
    backwards = lmcore.diagnose(nile[::-1])
    assert (backwards.sentence, backwards.shifts) == (lmcore.diagnose(nile).sentence, (28,))
    assert "newest to oldest" in note(backwards.notes, "unsorted")


def test_a_missing_date_is_refused():
    with pytest.raises(lmcore.InputError, match="date at position 7"):
        lmcore.gph(ORDERED.set_axis(ORDERED.index.where(np.arange(400) != 7)))


@pytest.mark.parametrize(("rows", "count"), [(slice(None), "400 rows"), (slice(100, 250), "150 rows")])
def test_repeated_rows_are_counted_and_left_out(rows, count):
    twice = pd.concat([ORDERED, ORDERED[rows]])
    said = note(lmcore.diagnose(twice).notes, "repeated_dates")
    assert count in said
    assert "duplicated()" in said
    assert judge(twice).standard == pytest.approx(judge(ORDERED).standard)


@pytest.mark.parametrize(
    ("first", "second", "change"),
    [
        (pd.date_range("1980", periods=300, freq="MS"), pd.date_range("2005", periods=700), "2005-01"),
        (pd.bdate_range(end="1992-12-31", periods=700), pd.date_range("1993", periods=400, freq="W"), "1992-12-31"),
    ],
    ids=["monthly, then daily", "daily, then weekly"],
)
def test_a_change_of_step_is_dated_and_leaves_no_firm_verdict(first, second, change):
    dates = first.append(second)
    days = (dates - dates[0]).days
    for sample in draws(lambda rng: pd.Series(ar(0.95, days[-1] + 1, rng)[days], dates), 2):
        assert f"changes at {change}" in note(judge(sample).notes, "uneven_dates")
        assert not is_firm(sample)


def test_weekends_and_holidays_are_no_gaps():
    assert not found(SP500)


def test_absent_dates_are_gaps_with_their_share_and_the_longest():
    said = note(judge(ORDERED.drop(ORDERED.index[[50, *range(100, 139)]])).notes, "gaps")
    assert "40 of 400 values (10%)" in said
    assert "39 values, follows 2001-04-10" in said


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "America/Los_Angeles"])
def test_between_goes_by_local_dates(zone):
    assert lmcore.between(dated(noise(90), tz=zone), "2001-02", "2001-02").index.day.tolist() == list(range(1, 29))


def test_between_takes_periods():
    months = pd.Series(np.arange(36.0), pd.period_range("2000-01", periods=36, freq="M"))
    assert lmcore.between(months, 2001, "2001-03").tolist() == [12, 13, 14]


def test_what_attrs_claims_is_checked_against_the_values():
    returns = np.log(SP500).diff().dropna()
    assert returns.attrs["is_price"]
    assert [is_declared_price(x) for x in (SP500, returns, returns.abs())] == [True, False, False]
    assert "price_level" not in codes(lmcore.analyze(returns[:500]).notes)


def test_several_tickers_in_one_index_are_refused_by_level_and_screened_one_by_one():
    rng = np.random.default_rng(0)
    long = pd.concat({name: dated(ar(0.5, 100, rng)) for name in "ABCD"}, names=["ticker", "date"])
    for x in (long, long.swaplevel().sort_index()):
        with pytest.raises(lmcore.InputError, match=r"4 series.*'ticker'"):
            lmcore.analyze(x)
    assert lmcore.screen(long).series.tolist() == list("ABCD")


@pytest.mark.parametrize("dates", [ORDERED.index, ORDERED.index.strftime("%Y%m%d").astype(int)])
def test_screen_takes_a_date_column_for_the_dates(dates):
    table = lmcore.screen(pd.DataFrame({"Date": dates, "x": ORDERED.to_numpy()}))
    assert table[["series", "start"]].to_numpy().tolist() == [["x", "2001-01-01"]]


def test_masked_values_are_refused_in_a_list_too():
    masked = np.ma.array(noise(100), mask=np.arange(100) == 9)
    for x in (masked, [masked, masked]):
        with pytest.raises(lmcore.InputError, match=r"missing value .* position 9"):
            lmcore.gph(x)


def test_an_array_with_time_down_the_rows_is_told_its_axis():
    assert "1,000 series of 40 values" in note(lmcore.gph(noise(1000, 40)).notes, "axis")
    assert "axis" not in codes(lmcore.gph(noise(40, 1000)).notes)
    with pytest.raises(lmcore.InputError, match=r"last axis.*\(2000, 2\).*transpose"):
        lmcore.gph(noise(2000, 2))
