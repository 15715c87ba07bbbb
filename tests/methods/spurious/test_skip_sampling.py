"""The skip-sampling test, its bootstrap, and the two companion tests."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, special

import lmcore
from lmcore.core.sample import as_sample
from lmcore.methods.detection import resampling
from lmcore.methods.spurious.skip_sampling import checked_design, max_skip, skip_periodogram, skip_sampling
from lmcore.methods.spurious.skip_statistic import skip_estimates
from tests.support import log_returns, noise, outside_file, reference


def series(dataset):
    if dataset.startswith("sp500"):
        return np.abs(log_returns())
    dividends = pd.read_csv(outside_file("replication/shiller_real_dividend_vintage_2012_11.csv"), index_col=0)
    growth = np.log(dividends["real_dividend"]).diff()
    return growth.loc["1946-01" if "1946" in dataset else "1871-02" : "2012-06"].to_numpy()


def cases(method):
    table = reference("skip_values")
    groups = table[table.method == method].groupby(["dataset", "settings"])
    expected = [(*key, dict(zip(rows.quantity, rows.value, strict=True))) for key, rows in groups]
    return pytest.mark.parametrize(("dataset", "settings", "expected"), expected)


@cases("skip_recommended")
def test_skip_sampling_matches_the_reference(dataset, settings, expected):
    x, skip = series(dataset), int(re.match(r"N=(\d+)", settings)[1])
    result = skip_sampling(x, skip)
    assert f"M={result.settings['m']}; M_N={result.settings['skip_m']}" in settings
    found = {
        "d": result.details["d_full"],
        "d_N": result.details["d_skip"],
        "d_N_uncorrected": result.details["d_skip_uncorrected"],
        "B": skip_estimates(as_sample(x), checked_design(len(x), skip, 0.7)).sensitivity - 1,
        "se": result.details["difference_stderr"],
        "statistic": result.statistic,
        "asymptotic_p": result.pvalue,
        "composite_p_delta_0.1": result.details["composite_pvalue"],
    }
    assert found == pytest.approx(expected, rel=1e-6)


@cases("gph")
def test_the_narrow_band_matches_the_reference(dataset, settings, expected):
    x = series(dataset)
    result = lmcore.gph(x, int(settings.split("M=")[1])) if "minus one" in settings else skip_sampling(x)
    wald = result.details.get("wald_pvalue", special.ndtr(-result.statistic))
    assert {"d": result.d, "se": result.stderr, "wald_p": wald} == pytest.approx(expected, rel=1e-6)


@cases("bandwidth_contrast")
def test_the_bandwidth_contrast_matches_the_reference(dataset, settings, expected):
    result = lmcore.bandwidth_contrast(series(dataset))
    assert settings == "m1={m1}; m2={m2}".format(**result.settings)
    assert {"statistic": result.statistic, "asymptotic_p": result.pvalue} == pytest.approx(expected, rel=1e-6)


@cases("aggregation")
def test_aggregation_matches_the_reference(dataset, settings, expected):
    result = lmcore.aggregation(series(dataset))
    found = {"statistic": result.statistic, "asymptotic_p": result.pvalue, **result.details}
    assert found == pytest.approx({**expected, "df": 3}, rel=1e-6)


@pytest.mark.parametrize("method", [skip_sampling, lmcore.bandwidth_contrast, lmcore.aggregation])
def test_true_memory_is_rejected_about_as_often_as_the_level_says(method):
    stack = lmcore.simulate("arfima", 1000, seed=0, replications=1000, d=0.4)
    assert 0.025 < np.mean(method(stack).pvalue < 0.05) < 0.08


@pytest.mark.parametrize(
    ("bootstrap", "low", "high"), [("iid", 0.85, 1), ("stationary", 0.45, 0.8), ("sieve", 0.1, 0.4)]
)
def test_each_bootstrap_has_its_known_power_against_ar(bootstrap, low, high):
    """An independent implementation rejected AR(0.9) about 95%, 63% and 25% of the time."""
    stack = lmcore.simulate("arma", 1000, seed=0, replications=80, ar=0.9)
    pvalues = [skip_sampling(x, draws=39, bootstrap=bootstrap, seed=i).calibrated_pvalue for i, x in enumerate(stack)]
    assert low <= np.mean(np.array(pvalues) <= 0.05) <= high


@pytest.mark.parametrize("bootstrap", resampling.BOOTSTRAPS)
def test_a_bootstrap_repeats_and_gives_a_stack_the_same_draws(bootstrap):
    stack, done = lmcore.simulate("arfima", 3000, seed=0, replications=2, d=0.6), []
    alone = skip_sampling(stack[1], draws=49, bootstrap=bootstrap, progress=done.append)
    together = skip_sampling(stack, draws=49, bootstrap=bootstrap)
    draws = alone.details["bootstrap_statistics"]
    assert together.details["bootstrap_statistics"][1] == pytest.approx(draws, abs=1e-6)
    assert together.calibrated_pvalue[1] == alone.calibrated_pvalue == (1 + np.sum(draws >= alone.statistic)) / 50
    assert done == sorted(done)
    assert done[0] < done[-1] == 1
    other_seed = skip_sampling(stack[1], draws=49, bootstrap=bootstrap, seed=1)
    assert not np.allclose(other_seed.details["bootstrap_statistics"], draws)


@pytest.mark.parametrize("d", [-0.9, -0.5, 0, 0.2, 0.499])
def test_the_presample_term_completes_the_stationary_covariance(d):
    n, lags = 150, np.arange(1, 150)
    ratios = np.cumprod([1, *((lags - 1 + d) / (lags - d))])
    stationary = linalg.toeplitz(special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2 * ratios)
    truncated = np.tril(linalg.toeplitz(np.cumprod([1, *((lags - 1 + d) / lags)])))
    factors = resampling.presample_factors(d, n)
    assert len(factors) < 12
    assert np.abs(truncated @ truncated.T + factors.T @ factors - stationary).max() < 1e-6


@pytest.mark.parametrize("bootstrap", resampling.BOOTSTRAPS)
def test_resampled_shocks_have_the_stated_long_run_deviation(bootstrap):
    shocks = lmcore.simulate("arma", 500, seed=0, ar=0.6)
    resampler = resampling.resampler(shocks - shocks.mean(), bootstrap, block=5)
    sums = resampler.draw(np.random.default_rng(0), 4000).sum(axis=-1)
    assert sums.std() / np.sqrt(500) == pytest.approx(resampler.long_run_deviation, rel=0.04)


@given(n=st.integers(32, 3000), exponent=st.floats(0.5, 0.79))
def test_max_skip_is_the_end_of_the_valid_periods(n, exponent):
    def valid(skip):
        frequencies = int((n // skip) ** exponent + 1e-9)
        return frequencies >= 3 and 2 * frequencies < n // skip

    largest = max_skip(n, exponent)
    assert all(valid(skip) for skip in range(2, largest + 1))
    if largest > 1:
        assert checked_design(n, largest, exponent).skip == largest
    with pytest.raises(lmcore.InputError, match="needs at least"):
        checked_design(n, largest + 1, exponent)


def test_the_skip_periodogram_keeps_a_slow_wave_and_folds_noise_onto_it():
    wave = np.cos(2 * np.pi * 5 * np.arange(4000) / 4000)
    frequencies, ordinates = skip_periodogram(wave, 8)
    assert frequencies[4] == pytest.approx(2 * np.pi * 5 / 4000)
    assert ordinates[4] == pytest.approx(4000 / (8 * np.pi))
    assert skip_periodogram(noise(4000), 8)[1].mean() == pytest.approx(8 / (2 * np.pi), rel=0.05)


def test_the_notes_never_confirm_long_memory_and_hint_at_shifts():
    notes = skip_sampling(noise(4000) + np.repeat([0, 2, 1, 3], 1000)).notes
    assert "does not confirm" in notes[0]
    assert "hints at level shifts" in notes[1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: skip_sampling(x, skip=1), "at least 2"),
        (lambda x: skip_sampling(x, skip=100), "from 2 to"),
        (lambda x: skip_sampling(x, exponent=0.8), "from 0.5 to 0.79"),
        (lambda x: skip_sampling(x, draws=-1), "draws"),
        (lambda x: skip_sampling(x, bootstrap="wild"), "iid, stationary, sieve"),
        (lambda x: skip_sampling(x * (np.arange(400) % 8 > 0)), "8 apart is constant"),
        (lambda x: lmcore.bandwidth_contrast(x, 50, 50), "from 4 to 49"),
        (lambda x: lmcore.aggregation(x[:100]), "at least 128"),
        (lambda x: lmcore.aggregation(x, (2, 1)), "rising"),
        (lambda x: lmcore.aggregation(x, (20, 21)), "same number of frequencies"),
    ],
)
def test_bad_settings_are_refused_with_the_remedy(call, message):
    with pytest.raises(lmcore.InputError, match=message):
        call(noise(400))
