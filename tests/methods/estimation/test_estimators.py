"""Exact local Whittle, Hou-Perron, local Whittle with noise and DFA."""

import re
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import lmcore
from lmcore.core.sample import as_sample
from tests.support import log_returns, noise, reference

SERIES = {
    "nile_min": lambda: lmcore.example("nile_minima").to_numpy(),
    "sp500_abs_logret": lambda: np.abs(log_returns()),
    "sp500_logret": log_returns,
    "sp500_logprice": lambda: np.log(lmcore.example("sp500").to_numpy()),
}
ROBUST = {"Hou-Perron": lmcore.hou_perron, "LWN": lmcore.local_whittle_noise}


def peer_rows(method, quantity, settings=""):
    table = reference("peer_values")
    rows = table[(table.method == method) & (table.quantity == quantity) & table.settings.str.contains(settings)]
    assert len(rows)
    return [(SERIES[row.dataset](), row.settings, float(row.value)) for row in rows.itertuples()]


def m_of(settings):
    return int(re.match(r"m=(\d+)", settings)[1])


def exact_objective(d, x, m):
    """Shimotsu's objective, by direct convolution."""
    weight = 1 if d <= 0.5 else 0 if d >= 0.75 else (1 + np.cos(4 * np.pi * d)) / 2
    weights = np.cumprod([1, *((k - 1 - d) / k for k in range(1, len(x)))])
    filtered = np.convolve(x - weight * x.mean() - (1 - weight) * x[0], weights)[: len(x)]
    frequencies = 2 * np.pi * np.arange(1, m + 1) / len(x)
    return np.log(np.mean(np.abs(np.fft.fft(filtered)[1 : m + 1]) ** 2)) - 2 * d * np.log(frequencies).mean()


def test_exact_local_whittle_matches_pyelw():
    for x, setting, d in peer_rows("two-step ELW", "d", "trend_order=0"):
        assert lmcore.exact_local_whittle(x, m_of(setting)).d == pytest.approx(d, abs=1e-5)


@pytest.mark.parametrize("d", [-0.6, 0.1, 0.45, 0.55, 0.65, 0.75, 1.0, 1.7])
def test_exact_local_whittle_is_the_first_minimum_downhill_from_local_whittle(d):
    for x in lmcore.simulate("arfima", 200, seed=1, replications=8, d=d):
        estimate, start = lmcore.exact_local_whittle(x, 30).d, lmcore.local_whittle(x, 30).d
        assert (np.diff([exact_objective(step, x, 30) for step in np.linspace(start, estimate, 12)]) < 1e-7).all()
        nearby = (estimate - 0.003, estimate + 0.003)
        exact = optimize.minimize_scalar(exact_objective, bounds=nearby, args=(x, 30), options={"xatol": 1e-8}).x
        assert estimate == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize("n", [500, 2000])
@pytest.mark.parametrize("d", [0.2, 0.4, 0.7])
def test_the_headline_interval_covers_the_truth(n, d):
    low, high = lmcore.exact_local_whittle(lmcore.simulate("arfima", n, seed=0, replications=2000, d=d)).interval()
    assert 0.90 <= np.mean((low <= d) & (d <= high)) <= 0.97


def test_exact_local_whittle_flags_the_edge_of_its_range():
    result = lmcore.exact_local_whittle(noise(500).cumsum().cumsum().cumsum())
    assert result.d == 2
    assert "edge" in result.notes[0]


@pytest.mark.parametrize(("n", "m"), [(5_000, 253), *product([20_000, 20_007, 20_011], [100, 2_000, 9_999])])
def test_local_whittle_on_a_long_bare_series_matches_the_whole_periodogram(n, m):
    stack = noise(2, n).cumsum(axis=-1)
    assert lmcore.local_whittle(stack, m).d == pytest.approx(lmcore.local_whittle(as_sample(stack), m).d, abs=1e-10)


@pytest.mark.parametrize("method", ROBUST)
def test_robust_fits_match_the_global_minima(method):
    for x, setting, d in peer_rows(method, "d", "global minimum"):
        assert ROBUST[method](x, m_of(setting)).d == pytest.approx(d, abs=1e-5)
    for x, setting, theta in peer_rows(method, "theta", "global minimum"):
        assert ROBUST[method](x, m_of(setting)).details["theta"] == pytest.approx(theta, rel=1e-4)


def test_hou_perron_matches_pyelw_where_it_found_the_minimum():
    for x, setting, d in peer_rows("Hou-Perron", "d", "^m=(?!391).*noise=False"):
        assert lmcore.hou_perron(x, m_of(setting)).d == pytest.approx(d, abs=1e-3)


def test_local_whittle_noise_matches_longmemoryts():
    for (x, setting, d), (*_, stderr) in zip(peer_rows("LWN", "d", "LPWN"), peer_rows("LWN", "se"), strict=True):
        result = lmcore.local_whittle_noise(x, m_of(setting))
        assert (result.d, result.details["asymptotic_stderr"]) == pytest.approx((d, stderr), abs=1e-4)


@pytest.mark.parametrize(("method", "power", "low"), [("Hou-Perron", -2, -0.49), ("LWN", 0, 0.01)])
@pytest.mark.parametrize("overlay", [{}, {"jumps": 5}, {"noise": 2}, {"ar": 0.8}, {"cycle": 1, "period": 40}])
def test_no_point_of_a_fine_grid_beats_a_robust_fit(method, power, low, overlay):
    n, m = 600, 60
    frequencies = 2 * np.pi * np.arange(1, m + 1) / n
    rival = frequencies**power / (n if power else 1)
    grid = (
        frequencies ** (-2 * np.linspace(low, 0.99, 60)[:, None, None]) + np.geomspace(1e-4, 1e7, 90)[:, None] * rival
    )
    for x in lmcore.simulate("arfima", n, seed=2, replications=10, d=0.2, **overlay):
        ordinates, result = np.abs(np.fft.fft(x)[1 : m + 1]) ** 2, ROBUST[method](x, m)
        found = frequencies ** (-2 * result.d) + result.details["theta"] * rival
        ours, others = (np.log((ordinates / g).mean(axis=-1)) + np.log(g).mean(axis=-1) for g in (found, grid))
        # A fit that gains nothing on the rival term alone is reported at the edge of the range.
        assert ours <= others.min() + (1e-9 if low < result.d < 0.99 else 0.01)


@pytest.mark.parametrize(("method", "d", "overlay"), [("Hou-Perron", 0.2, {"jumps": 5}), ("LWN", 0.4, {"noise": 2})])
def test_robust_intervals_cover_the_truth_under_their_own_nuisance(method, d, overlay):
    low, high = ROBUST[method](lmcore.simulate("arfima", 2000, seed=0, replications=400, d=d, **overlay)).interval()
    assert 0.90 <= np.mean((low <= d) & (d <= high)) <= 0.99


def test_a_fit_with_no_signal_sits_on_the_edge_and_says_so():
    result = lmcore.local_whittle_noise(np.diff(noise(1000)))
    assert result.d == 0.01
    assert "says almost nothing" in result.notes[0]
    assert "edge" in result.notes[1]


def test_dfa_matches_nolds():
    for x, setting, alpha in peer_rows("DFA", "alpha"):
        result = lmcore.dfa(x, [int(scale) for scale in re.match(r"scales=([\d ]+)", setting)[1].split()])
        assert result.hurst == pytest.approx(alpha, abs=1e-8)
        assert result.stderr is None


@pytest.mark.parametrize(
    ("x", "scales", "message"),
    [
        (noise(100), None, "at least 128 values"),
        (noise(100), [8, 8], "two different scales"),
        (noise(100), [8, 51], "from 4 to 50"),
        (np.repeat(noise(40), 8), None, "constant within every block"),
    ],
)
def test_dfa_refuses_what_it_cannot_measure(x, scales, message):
    with pytest.raises(lmcore.InputError, match=message):
        lmcore.dfa(x, scales)


@pytest.mark.parametrize("method", [lmcore.exact_local_whittle, *ROBUST.values(), lmcore.qu])
def test_a_series_with_no_low_frequencies_is_refused_alone_and_a_gap_in_a_stack(method):
    alternating, good = np.tile([1.0, -1], 200), noise(400).cumsum()
    with pytest.raises(lmcore.InputError, match="periodogram is zero"):
        method(alternating)
    d = method(np.array([[alternating, good]] * 3)).d
    assert d.shape == (3, 2)
    assert np.isnan(d[:, 0]).all()
    assert d[:, 1] == pytest.approx(method(good).d)


@settings(max_examples=15)
@given(seed=st.integers(0, 10**6), d=st.floats(-0.4, 1.5), m=st.integers(4, 149))
def test_the_sign_of_the_series_does_not_matter(seed, d, m):
    x = lmcore.simulate("arfima", 300, seed, d=d)
    for method in (lmcore.exact_local_whittle, *ROBUST.values()):
        assert method(-x, m).d == pytest.approx(method(x, m).d, abs=1e-9)


@pytest.mark.parametrize("d", [0.1, 0.6, 1.0])
def test_exact_local_whittle_does_not_depend_on_the_bandwidths_asked_for_before(d):
    """One series keeps its transforms for later bandwidths, and a stack keeps none."""
    x = lmcore.simulate("arfima", n=700, seed=1, d=d)
    sample = as_sample(x)
    for m in (20, 349, 8, 100):
        fresh = lmcore.exact_local_whittle(np.stack([x, x]), m=m).d[0]
        assert lmcore.exact_local_whittle(sample, m=m).d == pytest.approx(fresh, abs=1e-10)
