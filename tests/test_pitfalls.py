"""What users of long-memory tools trip over."""

import re

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.catalog import CATALOG, Settings
from lmcore.core.sample import as_sample
from lmcore.methods.stability.paths import rolling_d
from tests.support import noise

w = noise(1000)


def test_prices_passed_as_they_are():
    prices = 100 * np.exp(np.cumsum(0.01 * w))
    analysis = lmcore.analyze(prices)
    assert analysis.headline.d == pytest.approx(1, abs=0.15)
    for notes in (analysis.notes, lmcore.local_whittle(prices).notes):
        assert any("price level" in note and "returns" in note for note in notes)
    assert not any("price level" in note for note in lmcore.analyze(w + 1000).notes)


def test_a_random_walk_is_not_clipped_and_its_h_is_explained():
    analysis = lmcore.analyze(w.cumsum())
    assert analysis.verdict.label == "unit_root"
    assert analysis.headline.d == pytest.approx(1, abs=0.15)
    for notes in (analysis.notes, lmcore.local_whittle(w.cumsum()).notes, lmcore.dfa(w.cumsum()).notes):
        assert any("non-stationary" in note and "H is" in note for note in notes)


@pytest.mark.parametrize("same", [w + 1000, w * 1e-10, w * 1e10])
def test_level_and_scale(same):
    found, expected = (lmcore.analyze(x).to_frame()[["statistic", "pvalue", "d"]] for x in (same, w))
    pd.testing.assert_frame_equal(found, expected, rtol=1e-6, atol=1e-6)


# Percent of white noise rejected at 5% with n = 1,000, from independent simulations of 1,000 runs or more. The last
# five were not simulated on white noise: they are the middle of the range found on pure fractional noise, or nominal.
SIZES = {
    **{"rescaled_range": 3.6, "lo": 3.6, "lo_quadratic": 3.7, "kolmogorov": 4.3, "cramer_von_mises": 5.0},
    **{"anderson_darling": 5.0, "partial_sum_mean": 5.1, "rescaled_variance": 4.6, "gph": 6.8, "gph_trimmed": 6.0},
    **{"local_whittle": 6.8, "slmemory": 5.5, "wnoise": 0.9, "skip_sampling": 5, "bandwidth_contrast": 4.5},
    **{"aggregation": 5, "kpss": 5, "qu": 2.5},
}


@pytest.mark.parametrize("key", SIZES)
def test_white_noise_is_rejected_about_as_often_as_documented(key):
    rate, expected = np.mean(CATALOG[key].run(as_sample(noise(500, 1000)), Settings()).pvalue <= 0.05), SIZES[key] / 100
    assert abs(rate - expected) <= 3 * np.sqrt(expected * (1 - expected) * (1 / 500 + 1 / 1000))


def test_no_estimator_takes_white_noise_for_memory():
    for estimator in (lmcore.dfa, lmcore.variance_scale, lmcore.exact_local_whittle):
        assert estimator(noise(200, 1000)).d.mean() == pytest.approx(0, abs=0.02)


def test_the_same_input_twice():
    first, second, other = (lmcore.analyze(w, draws=39, seed=seed).to_json() for seed in (3, 3, 4))
    assert first == second != other


def test_a_cycle_is_named():
    assert any("52" in note for note in lmcore.analyze(w + 3 * np.sin(2 * np.pi * np.arange(1000) / 52)).notes)


def test_differenced_noise_is_antipersistent():
    analysis = lmcore.analyze(np.diff(w), draws=39)
    assert analysis.verdict.label == "antipersistent"
    assert "anti-persistence" in analysis.to_frame().reading["local_whittle"]


@pytest.mark.parametrize("key", ["analyze", "diagnose", *CATALOG])
def test_bad_series_are_refused_alike(key):
    function = getattr(lmcore, key)
    for x, words in (
        (np.full(100, 0.1), "constant"),
        (3 + 0.1 * np.arange(100), "deterministic"),
        (np.where(np.arange(1000) == 17, np.nan, w), r"NaN\) at position 17"),
        (np.where(np.arange(1000) == 17, np.inf, w), "infinite value at position 17"),
        *((w[:n], f"^An analysis needs at least 32 values, and the series has {n}\\.") for n in range(21)),
    ):
        with pytest.raises(lmcore.InputError, match=words):
            function(x)


def test_a_gap_in_a_file_is_dropped_and_reported(tmp_path):
    pd.DataFrame({"day": pd.date_range("2001", periods=100), "x": [*w[:50], None, *w[:49]]}).to_csv(
        tmp_path / "a.csv", index=False
    )
    analysis = lmcore.analyze(lmcore.load(tmp_path / "a.csv"))
    assert len(analysis.series) == 99
    assert any(re.search(r"\b(1|one)\b", note, re.IGNORECASE) and "dropped" in note.lower() for note in analysis.notes)


def test_fifty_values_run_with_a_caution():
    analysis = lmcore.analyze(w[:50])
    low, high = analysis.headline.interval()
    assert high - low > 0.6
    assert any("50 values" in note for note in analysis.notes)
    assert "at least 97" in analysis.results["fexp"].notes[0]


def test_logarithms_refuse_a_zero_with_its_date():
    prices = pd.Series([5.0, 6, 0, 7], pd.date_range("2020-03-01", periods=4))
    for name in ("log", "returns", "abs_returns", "squared_returns", "log_abs_returns"):
        with pytest.raises(lmcore.InputError, match=r"2020-03-03.*differences"):
            lmcore.transform(prices, name)


def test_zero_returns_get_a_stated_offset_that_scales_with_the_data():
    prices = np.exp(np.cumsum(np.round(w)) / 100)
    small, large = (lmcore.transform(x, "log_abs_returns") for x in (prices, prices**3))
    assert (large - small).to_numpy() == pytest.approx(np.log(3))
    assert any("offset" in note for note in lmcore.analyze(small).notes)


def test_adf_and_kpss_both_rejecting_is_explained():
    results = lmcore.analyze(lmcore.example("nile_minima")).results
    assert max(results["adf"].pvalue, results["kpss"].pvalue) < 0.05
    assert "fractional d" in results["kpss"].notes[-1]


def test_kpss_beyond_the_table():
    result = lmcore.kpss(lmcore.transform(lmcore.example("sp500"), "abs_returns"), q=10)
    assert result.pvalue == pytest.approx(2.31423e-8, rel=1e-5)


def test_a_pvalue_never_reads_zero():
    text = lmcore.analyze(w.cumsum()).to_text()
    assert "< 0.001" in text
    assert "0.000" not in text


@pytest.mark.parametrize(("setting", "valid"), [("q", "0 to 998"), ("m", "4 to 499"), ("skip", r"2 to \d+")])
@pytest.mark.parametrize("value", [5000, -1, 7.5, "8", float("nan")])
def test_a_bad_setting_names_the_valid_range(setting, valid, value):
    with pytest.raises(lmcore.InputError, match=f"{setting} must be a whole number from {valid}"):
        lmcore.analyze(w, **{setting: value})


def test_an_estimate_on_the_edge_is_flagged():
    result = lmcore.local_whittle(w.cumsum(), bounds=(-0.5, 0.5))
    assert result.d == 0.5
    assert "edge" in result.notes[0]


def test_a_million_points_and_rolling_windows_finish():
    """How long they take is for the benchmarks; anything quadratic would never get here."""
    analysis = lmcore.analyze(noise(1_000_000))
    assert all(result.available for result in analysis.results.values())
    assert analysis.headline.d == pytest.approx(0, abs=0.02)
    assert np.median(rolling_d(noise(5000), 1000).d) == pytest.approx(0, abs=0.1)
