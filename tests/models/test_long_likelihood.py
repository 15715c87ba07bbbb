"""In a long series, a short-memory model's predictor may leave out the far past."""

import numpy as np
import pytest
from statsmodels.tsa.innovations.arma_innovations import arma_innovations

import lmcore
from lmcore.core.sample import Sample
from lmcore.models.likelihood import extrapolate, likelihood
from lmcore.models.parameters import Parameters

N = 60_000


@pytest.mark.parametrize(
    ("ar", "ma", "is_cut"), [([0.9], [], True), ([0.5, 0.3], [0.6], True), ([0.2], [-0.999], False)]
)
def test_mean_and_variance_are_those_of_the_innovations_algorithm(ar, ma, is_cut):
    x = 3 + np.asarray(lmcore.simulate("arma", N, 1, ar=ar, ma=ma))
    found = likelihood(Sample(x), Parameters("arma", ar=np.array(ar), ma=np.array(ma)), differenced=False)
    (errors, ones), variances = (
        [arma_innovations(column, ar, ma, normalize=True)[0] for column in (x, np.ones(N))],
        arma_innovations(x, ar, ma)[1],
    )
    mean = errors @ ones / (ones @ ones)
    variance = ((errors - mean * ones) ** 2).sum() / (N - 1)
    density = -((N - 1) * (np.log(2 * np.pi * variance) + 1) + np.log(variances).sum() + np.log(ones @ ones)) / 2
    assert (len(found.predictor) < N) == is_cut
    assert (found.mean, found.variance) == pytest.approx((mean, variance), rel=1e-7)
    assert found.value == pytest.approx(density, abs=1e-2)


def test_an_autoregression_forecasts_by_its_powers():
    x, model = Sample(np.asarray(lmcore.simulate("arma", N, 2, ar=0.9))), Parameters("arma", ar=np.array([0.9]))
    found = likelihood(x, model, differenced=False)
    path, _ = extrapolate(x, model, found, 5)
    assert path == pytest.approx(found.mean + (x.values[-1] - found.mean) * 0.9 ** np.arange(1, 6))
