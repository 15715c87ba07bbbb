"""Seasons of the calendar, with and without gaps, and the advice on them."""

import numpy as np
import pandas as pd
import pytest
from pandas.tseries.holiday import USFederalHolidayCalendar

import lmcore
from lmcore.core.notes import codes
from lmcore.core.sample import as_series, as_single
from lmcore.headline import headline
from lmcore.prepare.judged import judge
from lmcore.report.advice import notes_on
from tests.prepare.inputs import ar, assert_d, assert_mostly, dated, draws, fi, found, is_firm, note, wave
from tests.support import outside_file

YEAR = 365.25


def advice(series):
    sample = as_single(series)
    return notes_on(series, sample, lmcore.diagnose(sample))


def after_advice(series):
    return lmcore.transform(series, note(advice(series), "season").step)


def assert_seasons(samples, cycles, names):
    for sample in samples:
        assert (judge(sample).cycles, judge(sample).cycle_names) == (cycles, names)
        assert "cycle" not in found(sample)


@pytest.mark.parametrize("days", [730, 1461])
def test_a_yearly_season_is_found_from_two_years_on(days):
    samples = draws(lambda rng: dated(10 * wave(days, YEAR) + 2 * ar(0.7, days, rng)))
    assert_seasons(samples, (YEAR,), ("yearly season",))
    assert_mostly(samples, "short_memory")
    rest = lmcore.transform(as_series(samples[0]), "deseasonalize")
    assert np.corrcoef(rest, samples[0].values - 10 * wave(days, YEAR))[0, 1] > 0.95


def test_under_two_years_there_is_no_firm_verdict():
    for sample in draws(lambda rng: dated(10 * wave(490, YEAR) + 2 * ar(0.7, 490, rng)), 2):
        assert "16 months" in note(judge(sample).notes, "short_span")
        assert not is_firm(sample)


def test_a_spread_that_follows_the_season():
    n = 7305
    samples = draws(lambda rng: dated(10 * wave(n, YEAR) + (2 + wave(n, YEAR)) * fi(0.15, n, rng)))
    assert_d(samples, 0.15)
    assert {note(judge(sample).notes, "season").step for sample in samples} == {"standardize_seasons"}


def test_a_season_that_grows_with_the_level():
    def sales(rng):
        return dated(np.linspace(100, 500, 240) * (1 + 0.3 * wave(240, 12)) + 5 * rng.standard_normal(240), "MS")

    for sample in draws(sales):
        assert "grows with the level" in note(judge(sample).notes, "season")
        # The noise has a spread of 5, and a season of fixed size would leave about 25.
        assert np.std(judge(sample).original - np.linspace(100, 500, 240)) < 8


def test_holidays_and_harmonics_are_no_further_cycles():
    days = pd.date_range("2001", "2015-12-31")
    is_off = (days.day_of_week > 4) | days.isin(USFederalHolidayCalendar().holidays(days[0], days[-1]))
    means = np.where(is_off, 3, 15) * np.linspace(1, 1.5, len(days))
    samples = draws(lambda rng: pd.Series(rng.poisson(means), days))
    assert_seasons(samples, (7, YEAR), ("weekly season", "yearly season"))


def test_rain_has_short_memory_and_its_dry_spells_are_no_fills():
    def rain(rng):
        return dated((ar(0.5, 2000, rng) + 0.5 * wave(2000, YEAR) > 0.6) * rng.gamma(0.8, 5, 2000))

    samples = draws(rain, 7)
    cycles = [judge(sample).cycles for sample in samples]
    assert set(cycles) <= {(YEAR,), ()}  # Five years of a faint season can pass for chance.
    assert cycles.count(()) <= 1
    assert_mostly(samples, "short_memory")
    rests = [lmcore.transform(as_series(sample), "deseasonalize") for sample in samples if judge(sample).cycles]
    assert not any("filled" in found(x) for x in (*samples, *rests))


@pytest.mark.parametrize(("zone", "step", "period"), [("Europe/Berlin", "h", 24), ("Australia/Sydney", "30min", 48)])
def test_the_day_follows_the_local_clock(zone, step, period):
    times = pd.date_range("2021", periods=8760, freq=step, tz=zone)
    by_clock = 3 * np.sin(2 * np.pi * (times.hour + times.minute / 60) / 24)
    samples = draws(lambda rng: pd.Series(by_clock + ar(0.5, 8760, rng), times), 3)
    assert_seasons(samples, (period,), ("daily season",))
    rests = [as_single(lmcore.transform(as_series(sample), "deseasonalize")) for sample in samples]
    assert_seasons(rests, (), ())
    assert_d(rests, 0)


def test_a_daily_season_in_the_spread_is_no_weekly_one():
    samples = draws(lambda rng: dated(ar(0.5, 4000, rng) * (1.2 + wave(4000, 24)), "h"), 3)
    assert_seasons(samples, (24,), ("daily season",))


def test_the_nights_of_solar_power_are_idle_and_not_filled():
    samples = draws(lambda rng: dated(wave(4000, 24).clip(0) * np.exp(0.3 * ar(0.7, 4000, rng)), "h"), 3)
    assert_seasons(samples, (24,), ("daily season",))
    assert all(found(sample) == {"season", "idle"} and not judge(sample).doubts for sample in samples)


@pytest.mark.parametrize("zone", ["America/New_York", "UTC"])
def test_a_trading_session_is_one_pattern_with_its_first_bar(zone):
    days = pd.bdate_range("2023-01-02 09:30", periods=120, normalize=False)
    lengths = np.where(np.arange(120) % 30 == 17, 42, 78)
    bar = np.concatenate([np.arange(length) for length in lengths])
    times = (days.repeat(lengths) + pd.to_timedelta(5 * bar, "min")).tz_localize("America/New_York").tz_convert(zone)
    spread = 0.001 * (1 + 6 * (bar / 77 - 0.5) ** 2) * np.where(bar == 0, 5, 1)
    samples = draws(lambda rng: pd.Series(np.abs(spread * rng.standard_normal(len(bar))), times), 3)
    assert_seasons(samples, (78,), ("daily season",))
    assert found(samples[0]) == {"season"}
    assert_d(samples, 0)
    rest = after_advice(as_series(samples[0]))
    assert not found(rest)
    assert rest[bar == 0].std() == pytest.approx(rest[bar > 0].std(), rel=0.3)


@pytest.mark.parametrize(
    ("step", "period", "share"), [("MS", 12, 0.05), ("MS", 12, 0.2), ("D", 7, 0.3), ("h", 24, 0.1)]
)
def test_seasons_are_removed_on_the_true_calendar(step, period, share):
    def holed(rng):
        return dated(fi(0.3, 1000, rng) + 2 * wave(1000, period), step, "1900")[rng.random(1000) > share]

    samples = draws(holed)
    assert all(judge(sample).cycles == (period,) and "gaps" in found(sample) for sample in samples)
    assert_d(samples, 0.3)


def test_rows_that_the_reader_dropped_keep_their_place_without_dates(tmp_path):
    rng = np.random.default_rng(0)
    cells = np.where(rng.random(1000) < 0.05, "NA", (fi(0.3, 1000, rng) + 2 * wave(1000, 12)).astype(str))
    (tmp_path / "a.csv").write_text("\n".join(["x", *cells]))
    assert judge(lmcore.load(tmp_path / "a.csv")).cycles == (12,)


def test_a_season_with_white_noise_has_a_headline_near_zero():
    samples = draws(lambda rng: dated(12 + 9 * wave(240, 12) + rng.standard_normal(240), "MS"))
    assert_d(samples, 0)
    assert all(headline(sample).available for sample in samples)


def test_advice_adds_a_step_and_is_then_gone():
    inflation = lmcore.transform(lmcore.example("us_cpi"), "returns")
    step = note(advice(inflation), "season").step
    followed = lmcore.transform(lmcore.example("us_cpi"), f"returns+{step}")
    assert followed.attrs["transforms"] == ("returns", step)
    assert not {"season", "season_left", "cycle"} & set(codes(advice(followed)))


@pytest.mark.parametrize(
    ("name", "steps"),
    [("cet_monthly", "none"), ("irish_wind", "none"), ("cpi_us", "returns"), ("ftse", "abs_returns")],
)
def test_real_seasons_have_their_names_and_the_advice_goes(name, steps):
    series = lmcore.transform(lmcore.load(outside_file(f"real/{name}.csv"), "value"), steps)
    assert judge(series).cycle_names == ("yearly season",)
    followed = after_advice(series)
    assert not any(each.code == "season" or each.step == followed.attrs["transforms"][-1] for each in advice(followed))


def test_the_irregular_cycle_of_sunspots_is_not_named_as_two():
    assert judge(lmcore.load(outside_file("real/sunspot_year.csv"), "value")).cycles == ()
