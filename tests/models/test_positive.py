import numpy as np
import pytest
from scipy import stats

import lmcore
from tests.support import log_returns, noise


@pytest.mark.parametrize(("family", "order"), [("arfima", (0, 0)), ("arfima", (0, 1)), ("arma", (1, 1))])
@pytest.mark.parametrize("x", [np.abs(log_returns()), log_returns() ** 2, lmcore.example("vix")])
def test_a_positive_quantity_has_positive_intervals(x, family, order):
    table = lmcore.fit(x, family, order).forecast(250)
    assert ((table.lower > 0) & (table.lower < table.forecast) & (table.forecast < table.upper)).all()


def test_skewed_noise_gets_the_quantiles_of_its_own_law():
    law = stats.gamma(2)
    table = lmcore.fit(law.rvs(20_000, random_state=0), "white_noise").forecast(1)
    assert table[["lower", "upper"]].iloc[0].tolist() == pytest.approx(law.interval(0.95), rel=0.05)


@pytest.mark.parametrize("level", [0, 100])
def test_a_series_far_from_zero_or_across_it_keeps_normal_bounds(level):
    table = lmcore.fit(level + noise(500), "white_noise").forecast(3, 0.9)
    assert table.lower.tolist() == pytest.approx((table.forecast + stats.norm.ppf(0.05) * table.stderr).tolist())
