"""The two estimators that a linear trend cannot move: wavelet and tapered local Whittle."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import lmcore
from lmcore.core.notes import codes
from lmcore.methods.estimation.tapered_whittle import tapered_whittle
from lmcore.methods.estimation.wavelet import wavelet
from tests.methods.scaling.series import SERIES
from tests.support import noise, reference_groups

both = pytest.mark.parametrize("estimator", [wavelet, tapered_whittle])


@pytest.mark.parametrize(("dataset", "method", "settings", "values"), reference_groups("scaling_values", "wavelet"))
def test_wavelet_check_values(dataset, method, settings, values):
    result = wavelet(SERIES[dataset])
    found = {
        "d": result.d,
        "stderr": result.stderr,
        "fit_pvalue": result.details["fit_pvalue"],
        "count_octave3": result.details["counts"][2],
        "mean_square_octave3": result.details["mean_squares"][2],
    }
    assert {name: found[name] for name in values} == pytest.approx(values, rel=1e-6)
    assert "db2; octaves {} to {}".format(*result.settings["octaves"]).startswith(settings)


@pytest.mark.parametrize(
    ("dataset", "method", "settings", "values"), reference_groups("scaling_values", "Hurvich-Chen")
)
def test_tapered_whittle_matches_pyelw(dataset, method, settings, values):
    result = tapered_whittle(SERIES[dataset])
    assert {"d": result.d, "stderr": result.stderr} == pytest.approx(values, abs=1e-6)
    assert settings == f"m={result.settings['m']}"


@pytest.mark.parametrize(("n", "m"), [(100, 10), (100, 49), (101, 50), (101, 49), (332, 40)])
def test_the_taper_is_the_papers_sum_up_to_the_widest_band(n, m):
    x = noise(n).cumsum()
    t, j = np.arange(1, n), np.arange(1, m + 1)
    tapered = np.diff(x) * (1 - np.exp(2j * np.pi * (t - 0.5) / (n - 1)))
    ordinates, frequencies = np.abs(np.exp(2j * np.pi * np.outer(j, t) / (n - 1)) @ tapered) ** 2, j + 0.5

    def objective(d):
        return np.log(np.mean(frequencies ** (2 * d) * ordinates)) - 2 * d * np.log(frequencies).mean()

    assert tapered_whittle(x, m).d == pytest.approx(1 + minimize_scalar(objective, (-1, 1)).x, abs=1e-6)


@both
@given(slope=st.floats(-100, 100), n=st.integers(256, 700))
def test_a_linear_trend_changes_nothing(estimator, slope, n):
    x = noise(n)
    assert estimator(x + slope * np.arange(n)).d == pytest.approx(estimator(x).d, abs=1e-6)


@both
@pytest.mark.parametrize("d", [0, 0.3])
def test_intervals_cover_under_a_trend(estimator, d):
    # An independent 300 runs found a bias within 0.01, an RMSE of 0.07 to 0.08, and 93% to 96% coverage.
    stack = np.stack([lmcore.simulate("arfima", 1000, seed, d=d) for seed in range(300)]) + np.linspace(0, 3, 1000)
    result = estimator(stack)
    low, high = result.interval()
    assert result.d.mean() == pytest.approx(d, abs=0.025)
    assert result.d.std() == pytest.approx(0.075, abs=0.015)
    assert np.mean((low < d) & (d < high)) == pytest.approx(0.945, abs=0.04)


def test_the_diagrams_line_is_the_weighted_fit_from_the_chosen_octave():
    result = wavelet(SERIES["sp500 abs returns"], first_octave=2)
    octaves, heights, errors = (result.details[name] for name in ("octaves", "heights", "errors"))
    fit = np.polyfit(octaves[1:], heights[1:], 1, w=1 / errors[1:])
    assert result.details["line"] == pytest.approx(np.polyval(fit, octaves))
    assert result.d == pytest.approx(fit[0] / 2)
    assert "bent_diagram" in codes(result.notes)
    assert "bent_diagram" not in codes(wavelet(SERIES["nile_minima"]).notes)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wavelet(noise(255)), "at least 256"),
        (lambda: wavelet(noise(256), first_octave=4), "from 1 to 3"),
        (lambda: wavelet(np.tile([1.0, -1], 200)), "repeats exactly"),
        (lambda: tapered_whittle(noise(100), m=50), "to 49"),
        (lambda: tapered_whittle(np.tile([1.0, -1], 200)[:-1]), "repeats exactly"),
    ],
)
def test_what_cannot_be_estimated_is_refused_with_its_cause(call, message):
    with pytest.raises(lmcore.InputError, match=message):
        call()
