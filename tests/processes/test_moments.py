"""Simulated moments against closed forms that are written out here, and against published figures."""

import numpy as np
import pytest
from scipy import special, stats
from statsmodels.tsa.arima_process import arma_acovf

from lmcore.core.sample import Sample
from lmcore.methods.estimation.log_periodogram import gph
from lmcore.processes import PROCESSES, simulate, simulate_pair

LAGS = np.array([0, 1, 2, 5, 20, 63])


def assert_mean(draws, expected):
    """Within four standard errors, along the first axis."""
    error = draws.std(axis=0, ddof=1) / np.sqrt(len(draws))
    np.testing.assert_array_less(np.abs(draws.mean(axis=0) - expected), 4 * error)


def products(x, y=None, lags=LAGS):
    y = x if y is None else y
    return np.stack([(x[:, : x.shape[1] - lag] * y[:, lag:]).mean(axis=1) for lag in lags], axis=1)


def fractional(d, lags, earlier_d=None):
    """Cov(x_t, y_(t+lag)) for x and y that integrate the same shocks earlier_d and d times (Sowell 1992)."""
    other = d if earlier_d is None else earlier_d
    ratio = special.poch(d, lags) / special.poch(1 - other, lags)
    return special.gamma(1 - d - other) / (special.gamma(1 - d) * special.gamma(1 - other)) * ratio


@pytest.mark.parametrize("d", [-0.9, -0.3, 0.2, 0.45])
def test_arfima_has_hoskings_autocovariances(d):
    assert_mean(products(simulate("arfima", 64, replications=20_000, d=d)), fractional(d, LAGS))


@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.8, 0.97])
def test_fgn_has_the_autocovariances_of_self_similar_steps(hurst):
    expected = (np.abs(LAGS + 1) ** (2 * hurst) - 2 * LAGS ** (2 * hurst) + np.abs(LAGS - 1) ** (2 * hurst)) / 2
    assert_mean(products(simulate("fgn", 64, replications=20_000, hurst=hurst)), expected)


@pytest.mark.parametrize(
    ("ar", "ma"), [([0.97], []), ([0.5, 0.3], []), ([0.4], [3.0]), ([], [-1.0]), ([-0.9], [0.5, 1])]
)
def test_arma_is_stationary_from_its_first_value(ar, ma):
    x = simulate("arma", 64, replications=4000, ar=ar, ma=ma)
    expected = arma_acovf(np.r_[1, -np.array(ar)], np.r_[1, ma], 64)
    assert_mean(x[:, :1] * x[:, LAGS], expected[LAGS])
    assert_mean(products(x), expected[LAGS])


def test_arfima_with_an_ar_part_matches_a_direct_sum():
    offsets = np.arange(-100, 101)
    expected = [0.6 ** np.abs(offsets) @ fractional(0.35, np.abs(lag + offsets)) / (1 - 0.36) for lag in LAGS]
    assert_mean(products(simulate("arfima", 64, replications=20_000, d=0.35, ar=0.6)), expected)


@pytest.mark.parametrize(("d", "order"), [(0.5, 1), (0.7, 1), (1.0, 1), (1.3, 1), (1.8, 2)])
def test_differences_of_a_non_stationary_series_are_stationary_arfima(d, order):
    steps = np.diff(simulate("arfima", 64 + order, replications=10_000, d=d), order)
    assert_mean(products(steps), fractional(d - order, LAGS))


@pytest.mark.parametrize(
    ("process", "parameters"),
    [
        ("white_noise", {}),
        ("student", {"degrees": 8}),
        ("garch", {}),
        ("lmsv", {"d": 0.3}),
        ("markov_mean", {"switch": 0.02, "level": 1.5}),
        ("arfima", {"d": 0.3, "ar": -0.4, "ma": 0.5, "noise": 2}),
        ("fgn", {"hurst": 0.3, "noise": 0.5}),
        ("pair", {"d1": 0.1, "d2": 0.4, "ar2": 0.5, "member": 2}),
    ],
)
def test_the_registrys_autocovariances_and_spectrum_are_those_of_the_draws(process, parameters):
    truth = PROCESSES[process].truth(**parameters)
    x = simulate(process, 512, replications=2000, **parameters)
    assert_mean(products(x), truth.autocovariances(63)[LAGS])
    sample, some = Sample(x), [40, 100, 200]
    assert_mean(sample.periodogram[:, some], truth.spectrum(sample.frequencies[some]))


@pytest.mark.parametrize(
    ("process", "parameters", "mean"),
    [
        ("squared_arfima", {"d": 0.3}, fractional(0.3, 0)),
        ("lmsv", {"d": 0.4, "absolute": True}, np.sqrt(2 / np.pi) * np.exp(0.35**2 * fractional(0.4, 0) / 2)),
    ],
)
def test_functions_of_gaussian_series_have_the_registrys_autocovariances(process, parameters, mean):
    x = simulate(process, 64, replications=20_000, **parameters)
    assert_mean(x.mean(axis=1), mean)
    assert_mean(products(x - mean), PROCESSES[process].truth(**parameters).autocovariances(63)[LAGS])


def test_garch_squares_have_bollerslevs_autocovariances():
    alpha, beta, lags = 0.08, 0.8, np.array([1, 2, 10])
    kurtosis = 3 * (1 - (alpha + beta) ** 2) / (1 - (alpha + beta) ** 2 - 2 * alpha**2)
    first = alpha * (1 - alpha * beta - beta**2) / (1 - 2 * alpha * beta - beta**2)
    squares = simulate("garch", 1000, replications=2000, alpha=alpha, beta=beta) ** 2
    assert_mean(products(squares - 1, lags=lags), (kurtosis - 1) * first * (alpha + beta) ** (lags - 1))


def test_heavy_tailed_noise_follows_students_law():
    assert stats.kstest(simulate("student", 20_000, degrees=3), stats.t(3).cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("process", "published"), [("bilinear", 0.164), ("estar", 0.276), ("markov_mean", 0.297), ("markov_ar", 0.523)]
)
def test_impostors_give_the_mean_d_of_davidson_and_rambaccussing(process, published):
    """Their Table 4, at 1,000 values and floor(1000^0.55) frequencies."""
    assert_mean(gph(simulate(process, 1000, replications=1000), m=44).d, published)


def test_a_pair_with_equal_memory_has_the_cross_covariances_of_mixed_shocks():
    x, y = simulate_pair(64, replications=10_000, d1=0.3, d2=0.3, mixing=0.45)
    assert_mean(products(x, y), 2 * 0.45 * 0.55 * fractional(0.3, LAGS))


@pytest.mark.parametrize(("d1", "d2"), [(0.0, 0.4), (0.3, 0.1)])
def test_with_unequal_memory_they_are_within_the_documented_error(d1, d2):
    x, y = simulate_pair(256, replications=4000, d1=d1, d2=d2, mixing=0.45)
    lags, shared = np.array([0, 1, 2, 10]), 2 * 0.45 * 0.55
    np.testing.assert_allclose(products(x, y, lags).mean(axis=0), shared * fractional(d2, lags, d1), atol=0.01)
    np.testing.assert_allclose(products(y, x, lags).mean(axis=0), shared * fractional(d1, lags, d2), atol=0.01)


def test_random_shifts_have_the_variance_of_a_compound_process():
    plain, shifted = (simulate("white_noise", 200, replications=5000, jumps=j, jump_size=2) for j in (0, 5))
    assert_mean((shifted - plain)[:, [99, 199]] ** 2, [2.5 * 4, 5 * 4])


@pytest.mark.parametrize(
    ("process", "parameters", "d"),
    [
        ("fgn", {"hurst": 0.8}, 0.3),
        ("random_walk", {}, 1),
        ("arma", {"ar": 0.99, "shift": 3}, 0),
        ("arma", {"ma": -1}, -1),
        ("arfima", {"d": 0.3, "ma": (-2, 1)}, -1.7),
        ("arfima", {"d": -0.3, "noise": 1}, 0),
        ("squared_arfima", {"d": 0.3}, 0.1),
        ("squared_arfima", {"d": 0.2}, 0),
        ("lmsv", {"d": 0.4}, 0),
        ("lmsv", {"d": 0.4, "absolute": 1}, 0.4),
        ("garch", {"absolute": 1}, 0),
    ],
)
def test_true_d(process, parameters, d):
    assert PROCESSES[process].truth(**parameters).d == pytest.approx(d)
