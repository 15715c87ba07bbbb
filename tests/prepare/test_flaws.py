"""Flaws in the values are named, and sway neither the verdict nor the headline. Clean series are left alone."""

import numpy as np
import pandas as pd
import pytest
import scipy

import lmcore
from benchmarks.checks import false_notes
from benchmarks.verdict.real import panel
from lmcore.core.notes import codes
from lmcore.core.sample import as_series
from lmcore.headline import headline
from lmcore.prepare.judged import judge
from lmcore.sources.choice import from_file
from tests.prepare.inputs import SP500, assert_d, dated, draws, fi, found, is_firm, note, prices, scaled, wave
from tests.support import noise, outside_file

SOUND_D = {step: headline(lmcore.transform(SP500, step)).d for step in ("none", "returns", "abs_returns")}


@pytest.mark.parametrize("step", SOUND_D)
@pytest.mark.parametrize(
    ("rows", "factor", "code"),
    [
        ([3000], 100, "outlier"),
        ([3000], 0.1, "outlier"),
        (slice(3000), 4, "split"),
        (slice(3000), 2, "split"),
        (slice(3000), 0.1, "split"),
    ],
)
def test_a_mistyped_price_or_a_split_is_dated_and_sways_nothing(rows, factor, code, step):
    series = lmcore.transform(scaled(SP500, rows, factor), step)
    said = note(judge(series).notes, code)
    assert str(SP500.index[3000].date()) in said
    assert said.step == "repair"
    assert headline(series).d == pytest.approx(SOUND_D[step], abs=0.01)
    assert not found(lmcore.transform(series, "repair"))


@pytest.mark.parametrize(("rows", "factor"), [([3000], 100), (slice(3000), 4), (slice(200, None, 500), 2)])
def test_the_verdict_on_volatility_stands_where_the_plain_estimate_falls(rows, factor):
    analysis = lmcore.analyze(lmcore.transform(scaled(SP500, rows, factor), "abs_returns"))
    assert analysis.verdict.label == "long_memory"
    assert analysis.headline.d == pytest.approx(SOUND_D["abs_returns"], abs=0.02)
    assert analysis.results["exact_local_whittle"].d < 0.3


@pytest.mark.parametrize("row", [0, 700, -1])
def test_one_price_of_a_walk_leaves_its_returns_without_memory(row):
    samples = draws(lambda rng: lmcore.transform(scaled(prices(2000, rng), [row], 100), "returns"), 3)
    assert all(found(sample) == {"outlier"} for sample in samples)
    assert_d(samples, 0)
    assert lmcore.diagnose(samples[0]).label == "short_memory"


@pytest.mark.parametrize(
    "spoil",
    [
        lambda x, rng: np.where(rng.random(2000) < 0.05, -999, x),
        lambda x, rng: scaled(x, slice(700, 706), 100),
        lambda x, rng: scaled(x, rng.choice(2000, 10), 2),
    ],
    ids=["a code for missing", "six bad values in a row", "ten doubled"],
)
def test_many_outliers_hide_no_memory(spoil):
    samples = draws(lambda rng: spoil(20 + fi(0.3, 2000, rng), rng))
    assert all(found(sample) == {"outlier"} for sample in samples)
    assert_d(samples, 0.3)


@pytest.mark.parametrize(
    "x",
    [noise(1000) + 100 * (np.arange(1000) > 900), noise(1000) + 100 * (np.arange(1000) % 24 == 0)],
    ids=["a large late shift", "a regular spike"],
)
def test_shifts_and_seasons_are_no_outliers(x):
    assert not {"outlier", "split"} & found(x)


def test_no_index_has_a_split():
    """They hold October 1987, and the day in 1992 on which Shanghai's index doubled."""
    for case in panel(outside_file(""), "indices"):
        for step in SOUND_D:
            assert "split" not in found(lmcore.transform(case.series, step)), (case.name, step)


@pytest.mark.parametrize(
    "fill",
    [
        pd.Series.interpolate,
        pd.Series.ffill,
        lambda x: x.fillna(x.mean()),
        lambda x: x.interpolate("cubic"),
        lambda x: (3 * x).interpolate().round(1),
    ],
    ids=["straight", "carried forward", "mean", "spline", "rounded"],
)
def test_filled_gaps_are_named_and_left_out(fill):
    is_measured = ~np.isin(np.arange(1000) // 100, [1, 4, 7])
    samples = draws(lambda rng: fill(pd.Series(rng.standard_normal(1000)).where(is_measured)))
    for sample in samples:
        assert is_measured[judge(sample).positions].mean() > 0.99
        assert len(judge(sample).positions) > 680
        assert note(judge(sample).notes, "filled").count(" to value ") == 3
    assert_d(samples, 0)
    assert not is_firm(samples[0])


def test_nothing_advises_filling():
    with pytest.raises(lmcore.InputError, match="Drop") as refusal:
        lmcore.analyze([*noise(50), np.nan])
    assert "fill" not in str(refusal.value).lower()


def test_a_record_that_starts_with_zeros():
    samples = draws(lambda rng: np.append(np.zeros(900), rng.standard_normal(100)))
    assert all("value 1 to value 900" in note(judge(sample).notes, "filled") for sample in samples)
    assert_d(samples, 0)
    assert not is_firm(samples[0])


def test_prices_carried_over_weekends():
    carried = dated(prices(1000, np.random.default_rng(0)), "B").asfreq("D").ffill()
    series = judge(lmcore.transform(carried, "abs_returns"))
    assert "Saturdays and Sundays" in note(series.notes, "filled")
    assert (len(series.standard), series.cycles) == (999, ())


def test_months_interpolated_to_days_are_read_at_the_months():
    series = judge(dated(noise(100), "MS").asfreq("D").interpolate())
    assert "interpolated" in note(series.notes, "filled")
    assert np.isin(series.original.round(9), noise(100).round(9)).all()


@pytest.mark.parametrize(
    "spoiled",
    [
        lambda rng: np.maximum(prices(2000, rng, 0.15, 0.02).round(2), 0.01),
        lambda rng: pd.Series(prices(2000, rng)).where(rng.random(2000) > np.linspace(0, 0.7, 2000)).ffill(),
    ],
    ids=["rounded to cents", "ever more stale"],
)
def test_many_zero_returns_are_named_and_leave_no_firm_verdict(spoiled):
    for sample in draws(lambda rng: lmcore.transform(spoiled(rng), "abs_returns"), 3):
        share = float(note(judge(sample).notes, "many_zeros").partition("%")[0])
        assert share == pytest.approx(100 * np.mean(sample.values == 0), abs=3)
        assert not is_firm(sample)


@pytest.mark.parametrize(
    ("overlapping", "window", "d"),
    [
        (lambda rng: pd.Series(rng.standard_normal(2000)).rolling(63).sum(), 63, 0),
        (lambda rng: pd.Series(rng.standard_normal(1000)).rolling(5).mean(), 5, 0),
        (lambda rng: pd.Series(fi(0.3, 2000, rng)).rolling(21).sum(), 21, 0.3),
        (lambda rng: dated(prices(500, rng), "MS").pct_change(12), 12, 0),
    ],
    ids=["sums", "means", "sums with memory", "year on year"],
)
def test_an_overlap_is_named_with_its_window_and_no_cycles(overlapping, window, d):
    samples = draws(lambda rng: overlapping(rng).dropna())
    for sample in samples:
        assert f"last {window} steps" in note(judge(sample).notes, "overlap")
        assert judge(sample).cycles == ()
    assert_d(samples, d)


@pytest.mark.parametrize(
    ("n", "band", "kind", "missing"),
    [(20_000, (1, 100), "bandpass", "shorter"), (2000, 200, "lowpass", "shorter"), (5000, 20, "highpass", "longer")],
)
def test_a_filtered_recording_leaves_no_firm_verdict(n, band, kind, missing):
    sections = scipy.signal.butter(4, band, kind, fs=2000, output="sos")
    samples = draws(lambda rng: scipy.signal.sosfiltfilt(sections, fi(0.4, n, rng)), 3)
    assert all(f"waves {missing} than" in note(judge(sample).notes, "filtered") for sample in samples)
    assert not is_firm(samples[0])


@pytest.mark.parametrize(("order", "word"), [(1, "grows"), (-1, "shrinks")])
def test_a_growing_spread_is_not_called_turbulence(order, word):
    notes = lmcore.diagnose((noise(1000) * np.arange(1, 1001))[::order]).notes
    assert f"spread {word}" in note(notes, "growing_spread")
    assert "too narrow" in note(notes, "growing_spread")
    assert "turbulent" not in codes(notes)


def test_shape_alone_earns_the_price_note_and_only_a_heading_preselects(tmp_path):
    sales = dated(100 + np.arange(240) + 10 * wave(240, 12) + 3 * noise(240), "MS").rename_axis("Date")
    assert note(lmcore.analyze(sales).notes, "price_level").step == "returns"
    for heading, step in (("Sales", "none"), ("Close", "abs_returns")):
        sales.rename(heading).to_csv(tmp_path / f"{heading}.csv")
        assert from_file(str(tmp_path / f"{heading}.csv")).transform == step
    assert from_file(str(outside_file("real/co2.csv"))).transform == "none"


def test_the_checks_change_nothing_in_the_series_that_is_analysed():
    (sample,) = draws(lambda rng: scaled(dated(20 + fi(0.3, 300, rng)), [99], 100), 1)
    pd.testing.assert_series_equal(lmcore.analyze(as_series(sample)).series, as_series(sample))


def test_at_most_one_clean_series_in_twenty_gets_a_note():
    assert np.mean([bool(each) for runs in false_notes(1000, 5).values() for each in runs]) <= 0.05


def test_a_mistyped_high_is_an_outlier_and_no_split():
    bars = lmcore.example_bars("sp500").copy()
    bars.loc[bars.index[1000], "high"] *= 10
    found = [note.code for note in lmcore.diagnose(lmcore.range_volatility(bars)).notes]
    assert ("outlier" in found, "split" in found) == (True, False)
