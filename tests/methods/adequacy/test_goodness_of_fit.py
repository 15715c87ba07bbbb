import re

import numpy as np
import pytest
from scipy import linalg, signal

from lmcore.core.errors import InputError
from lmcore.core.sample import Sample
from lmcore.methods.adequacy import goodness_of_fit as checks
from lmcore.methods.adequacy.goodness_of_fit import Whitened, goodness_of_fit
from lmcore.models import fit
from lmcore.models.parameters import Parameters
from lmcore.models.prediction import standardised_errors
from lmcore.models.whittle import whittle_fit
from lmcore.processes import simulate
from lmcore.spectral import theory
from tests.support import log_returns, noise, reference

VOLATILITY = np.abs(log_returns())
ROWS = reference("gof_two_sample_values").query("method in ('chen-deo', 'hong', 'milhoj')")


@pytest.mark.parametrize(("method", "settings"), ROWS.groupby(["method", "settings"]).groups)
def test_reference_values(method, settings):
    window = re.search(r"kernel=(\w+); p=(\d+)", settings)
    kernel, bandwidth = (window[1], int(window[2])) if window else ("bartlett", 20)
    if "d=0.2 given" in settings:
        results = checks.spectral_tests(Whitened(Sample(VOLATILITY), Parameters("arfima", 0.2)), kernel, bandwidth)
    else:
        family = "white_noise" if "white noise" in settings else "fgn" if "FGN" in settings else "arfima"
        results = goodness_of_fit(fit(VOLATILITY, family), kernel, bandwidth)
    result = results[method.replace("-", "_")]
    for row in ROWS[(ROWS.method == method) & (ROWS.settings == settings)].itertuples():
        assert {"z": result.statistic, **result.details}[row.quantity] == pytest.approx(row.value, rel=1e-6)


@pytest.mark.parametrize("n", [64, 65])
@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_the_fast_statistic_equals_the_papers_double_sum(n, kernel):
    x, bandwidth = noise(n), 9
    frequencies, lags = 2 * np.pi * np.arange(n) / n, np.arange(1, n)
    ratios = np.abs(np.fft.fft(x)[1:]) ** 2 / theory.arfima_spectrum(frequencies[1:], 0.3, [0.5], [0.2])
    gaps = frequencies[:, None] - frequencies[1:]
    window = (1 + 2 * np.cos(gaps[..., None] * lags) @ checks.kernel_weights(kernel, bandwidth, n)) / (2 * np.pi)
    smoothed = 2 * np.pi / n * window @ ratios
    printed = (2 * np.pi / n * (smoothed**2).sum()) / (2 * np.pi / n * smoothed.sum()) ** 2
    whitened = Whitened(Sample(x), Parameters("arfima", 0.3, np.array([0.5]), np.array([0.2])))
    assert checks.chen_deo(whitened, kernel, bandwidth).details["T"] == pytest.approx(printed, rel=1e-12)


def test_default_bandwidths_are_the_papers_headings():
    found = [checks.default_bandwidth(n, exponent) for n in (128, 512) for exponent in (0.2, 0.3, 0.4)]
    assert (found, checks.default_bandwidth(1024)) == ([8, 13, 21, 11, 20, 37], 24)


def test_the_size_under_ar1_is_that_of_the_papers_table():
    sample = Sample(simulate("arma", 128, 0, replications=3000, ar=0.8))
    result = checks.chen_deo(Whitened(sample, whittle_fit(sample, "arma", (1, 0)).parameters), "bartlett", 8)
    assert np.mean(result.pvalue < 0.05) == pytest.approx(0.0308, abs=0.012)  # Table I; three standard errors.


def test_arma_residuals_invert_the_filter():
    ar, ma, shocks = np.array([0.5, -0.2]), np.array([-1.2, 0.4, -0.1]), noise(777)
    x = signal.lfilter([1, *ma], [1, *-ar], shocks)
    assert Parameters("arma", 0.0, ar, ma).residuals(x) == pytest.approx(shocks, abs=1e-9)


def test_fgn_residuals_are_the_cholesky_innovations():
    factor, shocks = linalg.cholesky(linalg.toeplitz(theory.fgn_autocovariances(0.4, 299)), lower=True), noise(300)
    assert Parameters("fgn", 0.4).residuals(factor @ shocks) == pytest.approx(shocks, abs=1e-9)


@pytest.mark.parametrize("d", [-0.3, 0.45])
def test_a_truncated_filter_hardly_moves_hongs_statistic(d):
    n = 8000  # Cut to an eighth of the order that long series get, so the error here is the larger.
    x = Sample(simulate("fgn", n, 0, hurst=d + 0.5))
    exact, truncated = Whitened(x, Parameters("fgn", d)), Whitened(x, Parameters("fgn", d))
    truncated.residuals = Sample(standardised_errors(x.centred, theory.fgn_autocovariances(d, n - 1), 1024))
    z = [checks.hong(one, "bartlett", checks.default_bandwidth(n)).statistic for one in (exact, truncated)]
    assert z[1] == pytest.approx(z[0], abs=0.02)


def test_clustering_is_found_where_it_is_and_seldom_elsewhere():
    def warned(stack):
        return np.mean(
            [any("clustering" in note for note in goodness_of_fit(fit(x, "white_noise"))["hong"].notes) for x in stack]
        )

    assert warned(simulate("garch", 1000, 0, replications=100, alpha=0.1, beta=0.85)) > 0.9
    assert warned(simulate("student", 1000, 0, replications=200, degrees=3)) < 0.05
    assert warned(simulate("arma", 1000, 0, replications=200, ar=0.8)) < 0.05


def test_random_signs_restore_the_level_under_garch():
    stack = simulate("garch", 512, 0, replications=250, alpha=0.09, beta=0.9)
    results = [goodness_of_fit(fit(x, "white_noise"), draws=39, seed=k)["chen_deo"] for k, x in enumerate(stack)]
    assert np.mean([result.pvalue <= 0.05 for result in results]) > 0.2
    assert np.mean([result.calibrated_pvalue <= 0.05 for result in results]) == pytest.approx(0.05, abs=0.04)


def test_random_signs_repeat_and_keep_their_power():
    model, done = fit(simulate("arma", 500, 0, ar=0.3), "white_noise"), []
    first = goodness_of_fit(model, draws=199, progress=done.append)
    assert first == goodness_of_fit(model, draws=199)
    assert (first["chen_deo"].calibrated_pvalue, done[-1]) == (1 / 200, 1)


def test_the_misfit_points_at_a_cycle():
    x = noise(2000) + np.sin(2 * np.pi * np.arange(2000) / 25)
    misfit = checks.misfit(Whitened(Sample(x), Parameters("white_noise")))
    worst = np.argmax(misfit.ratio / misfit.upper)
    assert misfit.shortest[worst] <= 25 <= misfit.longest[worst]


def test_a_true_model_stays_within_all_bands():
    alarms = [checks.misfit(Whitened(Sample(x), Parameters("white_noise"))).outside.any() for x in noise(600, 500)]
    assert np.mean(alarms) == pytest.approx(0.05, abs=0.027)


def test_a_wide_bandwidth_gets_a_note():
    results = goodness_of_fit(fit(noise(128), "white_noise"), bandwidth=64)
    assert "n / 6" in results["chen_deo"].notes[0]
    assert not results["milhoj"].notes


@pytest.mark.parametrize(
    ("options", "message"),
    [({"bandwidth": 1}, "from 2 to 99"), ({"kernel": "daniell"}, "one of"), ({"draws": 99}, "white noise only")],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        goodness_of_fit(fit(noise(100)), **options)


def test_a_series_in_place_of_a_model_is_refused():
    with pytest.raises(InputError, match="fitted model"):
        goodness_of_fit(noise(100))
