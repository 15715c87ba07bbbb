import re

import numpy as np
import pytest

import lmcore
from lmcore.core.sample import as_sample
from lmcore.methods.detection.long_run_variance import long_run_variance
from tests.support import SP500, noise, reference_groups

TESTS = {
    "modified_RS": lmcore.lo,
    "K": lmcore.kolmogorov,
    "L": lmcore.partial_sum_mean,
    "CVM": lmcore.cramer_von_mises,
    "AD": lmcore.anderson_darling,
    "Q": lmcore.rescaled_variance,
}


def options(settings):
    window, q = re.match(r"window=(\w+); q=(\d+|auto)", settings).groups()
    return {"window": window, "q": None if q == "auto" else int(q)}


def offered(*methods):
    """The rows for the printed rules (43) and (44) rest on a misprint, and we do not offer those rules."""
    return [group for group in reference_groups("boutahar_fu_values", *methods) if "printed" not in group.id]


@pytest.mark.parametrize(("dataset", "method", "settings", "expected"), offered(*TESTS, "classical_RS"))
def test_reference_values(dataset, method, settings, expected):
    x = SP500[dataset]
    result = lmcore.rescaled_range(x) if method == "classical_RS" else TESTS[method](x, **options(settings))
    assert result.statistic == pytest.approx(expected["statistic"], rel=1e-8)
    assert result.pvalue == pytest.approx(expected["p_value"], rel=1e-7, abs=0)


@pytest.mark.parametrize(("dataset", "method", "settings", "expected"), offered("long_run_variance"))
def test_long_run_variance(dataset, method, settings, expected):
    estimate = long_run_variance(as_sample(SP500[dataset]), **options(settings))
    assert (estimate.q, estimate.value) == pytest.approx((expected["q"], expected["value"]), rel=1e-8)


def test_the_two_modified_ranges_differ_only_in_their_window():
    x = SP500["sp500_log_returns"]
    assert lmcore.lo_quadratic(x) == lmcore.lo(x, window="quadratic") != lmcore.lo(x)


def test_a_negative_quadratic_variance_is_refused_and_the_panel_uses_bartlett():
    x = lmcore.simulate("arma", n=1000, seed=0, ar=-0.9)
    with pytest.raises(lmcore.InputError, match="Bartlett"):
        lmcore.rescaled_variance(x)
    row = lmcore.analyze(x).results["rescaled_variance"]
    assert row.statistic == lmcore.rescaled_variance(x, window="bartlett").statistic
    assert row.settings["window"] == "bartlett"
    assert "Bartlett" in row.notes[0]


def test_in_a_stack_only_the_undefined_series_is_lost():
    stack = np.stack([lmcore.simulate("arma", n=1000, seed=0, ar=-0.9), noise(1000)])
    statistics = lmcore.rescaled_variance(stack).statistic
    assert np.isnan(statistics[0])
    assert statistics[1] == pytest.approx(lmcore.rescaled_variance(stack[1]).statistic)
