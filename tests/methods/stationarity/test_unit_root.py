import re

import numpy as np
import pytest
from arch.unitroot import ADF, PhillipsPerron
from statsmodels.tsa.adfvalues import mackinnonp

import lmcore
from lmcore.methods.stationarity.unit_root import dickey_fuller_cdf
from tests.support import PEER_SERIES, noise, reference_groups

# We offer no trend term, and our automatic q for KPSS is Schwert's rule, not Hobijn's.
OFFERED = [
    group for group in reference_groups("peer_values", "ADF", "KPSS", "Phillips-Perron") if "trend=ct" not in group.id
]


@pytest.mark.parametrize(("dataset", "method", "settings", "expected"), OFFERED)
def test_peers(dataset, method, settings, expected):
    fixed = re.match(r"lags=(\d+)", settings)
    lags = int(fixed[1]) if fixed else None if method == "ADF" else int(expected["lags"])
    function = {"ADF": lmcore.adf, "KPSS": lmcore.kpss, "Phillips-Perron": lmcore.phillips_perron}[method]
    result = function(PEER_SERIES[dataset], lags)
    assert result.statistic == pytest.approx(expected["stat"], abs=2e-3 if method == "Phillips-Perron" else 1e-6)
    if "lags" in expected:
        assert expected["lags"] in result.settings.values()


@pytest.mark.parametrize("n", [32, 100, 777])
@pytest.mark.parametrize("d", [0, 0.4, 1, 1.8])
def test_arch_agrees_at_other_lengths(n, d):
    x = lmcore.simulate("arfima", n=n, seed=n, d=d, ar=0.4)
    for ours, peer in (
        (lmcore.adf(x), ADF(x)),
        (lmcore.adf(x, 0), ADF(x, 0)),
        (lmcore.phillips_perron(x), PhillipsPerron(x)),
    ):
        assert ours.statistic == pytest.approx(peer.stat, abs=1e-6)
        assert peer.lags in ours.settings.values()


def test_pvalues_follow_mackinnon():
    statistics = np.linspace(-18, 2.7, 80)
    assert dickey_fuller_cdf(statistics) == pytest.approx([mackinnonp(tau) for tau in statistics], rel=1e-9, abs=0)


def test_an_exactly_predictable_series_is_refused():
    with pytest.raises(lmcore.InputError, match="deterministic"):
        lmcore.adf(np.sin(np.arange(200.0)))


def test_a_strong_drift_costs_no_accuracy():
    x = np.cumsum(1000 + noise(500))
    assert lmcore.adf(x).statistic == pytest.approx(ADF(x).stat, abs=1e-5)
