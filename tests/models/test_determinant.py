import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, special

from lmcore.models.determinant import log_determinant
from lmcore.spectral import theory


@pytest.mark.parametrize(
    "autocovariances",
    [
        theory.arfima_autocovariances(2499, 0.49, [0.999], []),
        theory.arfima_autocovariances(2499, -0.49, [0.5], [-0.99]),
        theory.arfima_autocovariances(2499, 0.0, [0.999], [-0.99]),
        theory.arfima_autocovariances(2499, 0.0, [], []),
        theory.fgn_autocovariances(-0.49, 2499),
        np.where(np.arange(2500) == 0, 1, 0.4 * (np.arange(2500) == 700)),
    ],
    ids=["AR root near 1", "MA root near 1", "cancelling roots", "white noise", "FGN", "one distant lag"],
)
def test_slowly_settling_models_agree_with_cholesky(autocovariances):
    factor = np.linalg.cholesky(linalg.toeplitz(autocovariances))
    assert log_determinant(autocovariances) == pytest.approx(2 * np.log(factor.diagonal()).sum(), abs=1e-5)


@given(st.integers(2, 600), st.floats(-0.45, 0.45), st.floats(-0.9, 0.9), st.floats(-0.9, 0.9))
def test_any_length_agrees_with_a_dense_determinant(n, d, ar, ma):
    autocovariances = theory.arfima_autocovariances(n - 1, d, [ar], [ma])
    expected = np.linalg.slogdet(linalg.toeplitz(autocovariances)).logabsdet
    assert log_determinant(autocovariances) == pytest.approx(expected, abs=1e-7)


def test_a_long_fractional_noise_has_hoskings_prediction_variances():
    n, d = 60_000, 0.4
    t = np.arange(1, n + 1)
    logs = special.gammaln(t) + special.gammaln(t - 2 * d) - 2 * special.gammaln(t - d)
    assert log_determinant(theory.arfima_autocovariances(n - 1, d, [], [])) == pytest.approx(logs.sum(), abs=1e-5)


@pytest.mark.parametrize(
    "model",
    [
        {"d": 0.49, "ar": [0.5], "ma": [0.3]},
        {"d": -0.3, "ar": [0.999], "ma": [-0.99]},
        {"ar": [0.5], "ma": [-0.99]},
        {"ma": [-1.2, 0.9998]},  # Its partials swing for tens of thousands of lags.
    ],
)
def test_continuing_the_far_partials_of_a_long_series_is_as_good_as_computing_them(model, monkeypatch):
    autocovariances = theory.arfima_autocovariances(30_000, **model)
    exact = log_determinant(autocovariances)
    monkeypatch.setattr("lmcore.models.determinant.EXACT_UP_TO", 10_000)
    assert log_determinant(autocovariances) == pytest.approx(exact, abs=1e-3)


def test_a_million_values_of_fractional_noise_have_hoskings_determinant():
    n, d = 10**6, 0.45
    autocovariances, lag = theory.fractional_autocovariances(d, n - 1), np.arange(1, n)
    expected = n * np.log(autocovariances[0]) + (n - lag) @ np.log1p(-((d / (lag - d)) ** 2))
    assert log_determinant(autocovariances) == pytest.approx(expected, abs=1e-3)
