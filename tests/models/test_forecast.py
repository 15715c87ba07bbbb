import numpy as np
import pytest
from scipy import linalg

from lmcore.core.errors import InputError
from lmcore.core.sample import Sample
from lmcore.models import fit
from lmcore.models.expected import expected_autocorrelations
from lmcore.processes import simulate
from lmcore.spectral import theory
from tests.support import noise


@pytest.mark.parametrize(
    ("family", "order"), [("arfima", (1, 1)), ("arma", (2, 1)), ("fgn", (0, 0)), ("white_noise", (0, 0))]
)
def test_forecasts_equal_kriging_with_an_unknown_mean(family, order):
    n, steps = 300, 40
    x = 5 + simulate("arfima", n, 0, d=0.3)
    model = fit(x, family, order)
    covariance = model.sigma**2 * linalg.toeplitz(model.parameters.autocovariances(n + steps - 1))
    system = np.block([[covariance[:n, :n], np.ones((n, 1))], [np.ones((1, n)), np.zeros((1, 1))]])
    targets = np.vstack((covariance[:n, n:], np.ones(steps)))
    weights = np.linalg.solve(system, targets)
    table = model.forecast(steps)
    assert table.forecast.to_numpy() == pytest.approx(x @ weights[:n], rel=1e-7)
    assert table.stderr.to_numpy() ** 2 == pytest.approx(covariance[0, 0] - (weights * targets).sum(axis=0), rel=1e-7)


def test_arma_forecasts_agree_with_statsmodels():
    from statsmodels.tsa.arima.model import ARIMA

    x = simulate("arma", 2000, 0, ar=0.8, ma=0.3)
    model = fit(x, "arma", (1, 1))
    theirs = ARIMA(x, order=(1, 0, 1)).filter([model.mean, *model.ar, *model.ma, model.sigma**2]).get_forecast(20)
    assert model.forecast(20).forecast.to_numpy() == pytest.approx(theirs.predicted_mean, abs=1e-7)
    assert model.forecast(20).stderr.to_numpy() == pytest.approx(theirs.se_mean, rel=0.005)  # They know the mean.


@pytest.mark.parametrize(
    ("process", "truth", "order"),
    [
        ("arfima", {"d": 0.4}, (0, 0)),
        ("arfima", {"d": 0.8}, (0, 0)),
        ("fgn", {"hurst": 0.8}, (0, 0)),
        ("arma", {"ar": 0.8}, (1, 0)),
    ],
)
def test_intervals_cover_the_future(process, truth, order):
    n, steps, inside = 300, 30, []
    for x in simulate(process, n + steps, 0, replications=250, **truth):
        table = fit(x[:n], process, order).forecast(steps)
        inside.append((table.lower <= x[n:]) & (x[n:] <= table.upper))
    assert np.mean(inside, axis=0)[[0, 9, 29]] == pytest.approx(0.95, abs=0.042)  # Three standard errors.


def test_a_drift_is_kept_only_where_there_is_one():
    flat, rising = fit(np.cumsum(noise(1000))), fit(np.cumsum(0.5 + noise(1000)))
    assert flat.mean == 0
    assert np.diff(rising.forecast(100).forecast)[-1] == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize("d", [0.35, 0.8])
def test_expected_autocorrelations_match_simulated_ones(d):
    n = 400
    model = fit(simulate("arfima", n, 1, d=d))
    simulated = Sample(simulate("arfima", n, 2, replications=4000, d=model.d)).autocovariances(50).mean(axis=0)
    assert expected_autocorrelations(model, 50) == pytest.approx(simulated[1:] / simulated[0], abs=0.015)


def test_the_spectrum_is_on_the_scale_of_the_periodogram():
    x = 3 * simulate("arfima", 4000, 0, d=0.3)
    sample = Sample(x)
    for family in ("arfima", "fgn"):
        assert np.mean(sample.periodogram / fit(x, family).spectrum(sample.frequencies)) == pytest.approx(1, abs=0.01)
    assert fit(x).spectrum([1.0]) == pytest.approx(9 * theory.arfima_spectrum(np.ones(1), 0.3), rel=0.1)


@pytest.mark.parametrize("arguments", [(0,), (1001,), (2.5,), (5, 1.0)])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError, match="must be"):
        fit(noise(100)).forecast(*arguments)
