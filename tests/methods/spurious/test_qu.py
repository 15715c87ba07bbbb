import re

import numpy as np
import pytest
from scipy import optimize, signal

import lmcore
from lmcore.core.sample import Sample, as_sample
from lmcore.methods.spurious import prewhitening
from lmcore.methods.spurious.qu import qu
from lmcore.methods.spurious.qu_law import TRIMS, qu_tail, simulate_law
from tests.support import log_returns, noise, reference


def peer_rows(method):
    table = reference("peer_values")
    return list(table[table.method == method].itertuples())


def best_by_aic(x):
    """The AR and MA coefficients of Qu's rule, from a general optimiser with several starts."""
    m = (len(x) - 1) // 2
    ordinates, lag = np.abs(np.fft.fft(x)[1 : m + 1]) ** 2, np.exp(-2j * np.pi * np.arange(1, m + 1) / len(x))

    def deviance(point):
        d, ar, ma = point
        shape = np.abs(1 - lag) ** (-2 * d) * np.abs((1 + ma * lag) / (1 - ar * lag)) ** 2
        return 2 * m * (np.log(np.mean(ordinates / shape)) + np.mean(np.log(shape)))

    fits = []
    for p, q in ((0, 0), (1, 0), (0, 1), (1, 1)):
        bounds = [(0, 0.5), (-0.999 * p, 0.999 * p), (-0.999 * q, 0.999 * q)]
        for root in (-0.8, 0, 0.8):
            fit = optimize.minimize(deviance, (0.2, root * p, -root * q), bounds=bounds)
            fits.append((fit.fun + 2 * (p + q), fit.x[1:].tolist()))
    coefficients = np.array(min(fits)[1])
    return coefficients * (np.abs(coefficients).max() < 0.99)


@pytest.mark.parametrize("row", peer_rows("Qu W"), ids=lambda row: str(row.Index))
def test_it_matches_qus_script(row):
    x = lmcore.example("nile_minima") if row.dataset == "nile_min" else np.abs(log_returns())
    prewhiten = "ARFIMA" in row.settings
    if prewhiten and row.dataset != "nile_min":
        # The script's likelihood is not Whittle's, so its own coefficient goes through our filter.
        x, prewhiten = prewhitening.remove_arma(x - x.mean(), 0.0, -0.4961831066), False
    result = qu(x, int(re.match(r"m=(\d+)", row.settings)[1]), 0.05 if "0.05" in row.quantity else 0.02, prewhiten)
    assert (result.d if row.quantity == "d" else result.statistic) == pytest.approx(float(row.value), abs=1e-4)


def test_prewhitening_picks_the_scripts_model_for_sp500_volatility():
    assert qu(np.abs(log_returns())).details == pytest.approx({"ar": 0, "ma": -0.496183}, abs=0.02)


@pytest.mark.parametrize("short_run", [{}, {"ar": 0.6}, {"ma": -0.5}, {"ar": -0.5, "ma": -0.4}, {"noise": 2}])
def test_prewhitening_finds_the_model_that_scipy_finds(short_run):
    stack = lmcore.simulate("arfima", 501, seed=0, replications=6, d=0.3, **short_run)
    expected = np.array([best_by_aic(x) for x in stack])
    assert np.column_stack(prewhitening.short_run_coefficients(Sample(stack))) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("truth", [{"ar": 0.7, "ma": 0.4}, {"ar": -0.5, "ma": -0.4}])
def test_prewhitening_agrees_with_the_general_search(truth):
    sample = as_sample(lmcore.simulate("arfima", 20_000, seed=0, d=0.2, **truth))
    general = lmcore.fit(sample, "arfima", (1, 1))
    # They differ by the term mean(log g), which is of order log(n) / n.
    assert prewhitening.short_run_coefficients(sample) == pytest.approx((*general.ar, *general.ma), abs=0.01)


def test_pooling_a_long_series_barely_moves_the_coefficients(monkeypatch):
    sample = as_sample(lmcore.simulate("arfima", 80_000, seed=0, d=0.3, ar=0.5, ma=0.3))
    pooled = prewhitening.short_run_coefficients(sample)
    monkeypatch.setattr(prewhitening, "EXACT_UP_TO", sample.n)
    assert pooled == pytest.approx(prewhitening.short_run_coefficients(sample), abs=1e-4)


def test_the_filter_is_the_recursion():
    x, ar, ma = noise(3, 2000), np.array([0, 0.6, -0.3]), np.array([0, 0.985, -0.5])
    expected = [signal.lfilter([1, -a], [1, b], row) for row, a, b in zip(x, ar, ma, strict=True)]
    assert prewhitening.remove_arma(x, ar, ma) == pytest.approx(np.array(expected), abs=1e-10)


@pytest.mark.parametrize("row", peer_rows("Qu W critical values"), ids=lambda row: f"{row.settings} {row.quantity}")
def test_published_critical_values_have_their_levels(row):
    level = float(row.quantity.removeprefix("cv")) / 100
    assert qu_tail(float(row.value), float(row.settings.removeprefix("eps="))) == pytest.approx(level, rel=0.1)


def test_the_stored_table_is_what_its_script_simulates():
    for trim, draws in zip(TRIMS, simulate_law(2000, 10_000, seed=1).T, strict=True):
        assert np.quantile(qu_tail(draws, trim), [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.03)


def test_the_tail_falls_steadily_beyond_both_ends_of_the_table():
    tail = qu_tail(np.linspace(0.2, 6, 500), 0.02)
    assert (np.diff(tail) < 0).all()
    assert tail[0] > 0.9999
    assert 0 < tail[-1] < 1e-20


def test_prewhitening_repairs_the_size_and_keeps_the_power():
    true_memory = Sample(lmcore.simulate("arfima", 2000, seed=0, replications=300, d=0.3, ar=0.6))
    assert np.mean(qu(true_memory, prewhiten=False).pvalue < 0.05) > 0.12
    assert np.mean(qu(true_memory).pvalue < 0.05) < 0.06
    assert np.mean(qu(lmcore.simulate("white_noise", 2000, seed=0, replications=100, jumps=6)).pvalue < 0.05) > 0.8


def test_the_trim_follows_the_length_and_is_checked():
    assert [qu(noise(n)).settings["trim"] for n in (500, 501)] == [0.05, 0.02]
    with pytest.raises(lmcore.InputError, match=r"0\.02 or 0\.05"):
        qu(noise(500), trim=0.1)
