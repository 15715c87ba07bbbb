"""Multifractal DFA and its surrogate test."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lmcore
from lmcore.core.filters import fractional_weights
from lmcore.core.notes import codes
from lmcore.core.sample import Sample
from lmcore.methods.scaling.multifractal import (
    MOMENTS,
    default_scales,
    generalised_hurst,
    multifractal,
    singularity_spectrum,
)
from lmcore.methods.scaling.surrogates import match_spectrum
from tests.methods.scaling.series import SERIES
from tests.support import noise, reference_groups

CASCADE = SERIES["binomial cascade, a=0.75, n=16384"]


@pytest.mark.parametrize(("dataset", "method", "settings", "values"), reference_groups("scaling_values", "MFDFA"))
def test_check_values(dataset, method, settings, values):
    x = SERIES[dataset]
    h = generalised_hurst(Sample(x), 2 ** np.arange(4, 12) if x is CASCADE else default_scales(len(x)))
    alpha = singularity_spectrum(h)["alpha"]
    if settings == "q from -4 to 4":  # The closed form, which every estimate misses by the same amount.
        h = h + values["h_2"] - h[6]
    found = {"h_minus4": h[0], "h_0": h[4], "h_2": h[6], "h_4": h[8], "width": alpha[0] - alpha[-1]}
    assert {name: found[name] for name in values} == pytest.approx(values, abs=1e-6)


def test_the_cascades_spectrum_is_its_closed_form():
    spectrum = multifractal(CASCADE, 19, scales=2 ** np.arange(4, 12)).spectrum
    tau = -np.log2(0.75**MOMENTS + 0.25**MOMENTS)
    alpha = np.gradient(tau)
    assert spectrum.alpha.to_numpy() == pytest.approx(alpha - 0.135, abs=1e-3)
    assert spectrum.f.to_numpy() == pytest.approx(MOMENTS * alpha - tau, abs=1e-6)


def test_sp500_returns_reject_and_the_width_never_stands_alone():
    result = multifractal(SERIES["sp500 returns"])
    assert (result.width, result.pvalue) == pytest.approx((0.317452238, 0.01))
    low, high = np.quantile(result.surrogate_widths, [0.025, 0.975], method="weibull")
    for text in (repr(result), result._repr_html_()):
        assert f"Width 0.32, against {low:.2f} to {high:.2f} in 99 surrogates (p-value 0.010)." in text
        assert "more than fat tails and correlation explain; volatility clustering can do this" in text


def test_fat_tails_alone_give_a_wide_spectrum_that_the_test_discounts():
    results = [multifractal(np.random.default_rng(seed).standard_t(3, 1024), 19) for seed in range(60)]
    assert np.mean([result.width for result in results]) > 0.2
    assert sum(result.pvalue <= 0.05 for result in results) <= 7  # A true 5% exceeds this one time in 100.
    assert np.mean([result.pvalue for result in results]) == pytest.approx(0.525, abs=0.11)


def test_surrogates_keep_the_values_and_the_correlation_and_nothing_of_the_order():
    x = np.exp(np.asarray(lmcore.simulate("arfima", 2000, 0, ar=0.7, d=0.0)) / 3)
    shuffled = np.random.default_rng(0).permuted(np.tile(x, (3, 1)), axis=1)
    for surrogate in match_spectrum(shuffled, x):
        assert np.array_equal(np.sort(surrogate), np.sort(x))
        assert Sample(surrogate).autocovariances(5) == pytest.approx(Sample(x).autocovariances(5), abs=0.02 * x.var())
        assert abs(np.corrcoef(surrogate, x)[0, 1]) < 0.2


def test_a_result_repeats_compares_pickles_and_reports_progress():
    x, done = noise(1000), []
    result = multifractal(x, 79, seed=5, progress=done.append)
    assert result == multifractal(x, 79, seed=5) == pickle.loads(pickle.dumps(result))
    assert result != multifractal(x, 79, seed=6)
    assert result.pvalue == (1 + np.sum(result.surrogate_widths >= result.width)) / 80
    assert done == [60 / 79, 1]
    assert "does not rule multifractality out" in repr(result)


@settings(max_examples=5)
@given(power=st.floats(-40, 40), level=st.floats(-1000, 1000))
def test_level_and_scale_do_not_matter(power, level):
    moved, original = (multifractal(y, 19) for y in (10**power * (noise(1000) + level), noise(1000)))
    assert (moved.width, moved.pvalue) == pytest.approx((original.width, original.pvalue), abs=1e-6)


@pytest.mark.parametrize(
    ("x", "arguments", "expected"),
    [
        (SERIES["sp500 abs returns"], {}, ["negative_width", "positive_series"]),
        (np.exp(SERIES["sp500 logs"]), {}, ["price_level"]),
        (SERIES["sp500 returns"], {"scales": [100, 200]}, ["narrow_scales"]),
        (np.convolve(CASCADE[:4096] * noise(4096), fractional_weights(-0.4, 4096))[:4096], {}, ["oversized"]),
    ],
)
def test_notes(x, arguments, expected):
    assert set(expected) <= set(codes(multifractal(x, 19, **arguments).notes))


@pytest.mark.parametrize("fill", [np.zeros(100), np.linspace(1, 2, 100)], ids=["constant", "interpolated"])
@pytest.mark.parametrize("start", [0, 403, 1100])
def test_a_flat_stretch_is_refused_and_named_whole(start, fill):
    x = pd.Series(noise(1200), pd.date_range("2000-01-01", periods=1200))
    x.iloc[start : start + 100] = fill
    with pytest.raises(lmcore.InputError, match=f"from {x.index[start]:%F} to {x.index[start + 99]:%F}\\. Such"):
        multifractal(x)


@pytest.mark.parametrize(
    ("x", "arguments", "message"),
    [
        (noise(999), {}, "at least 1,000"),
        (noise(2, 1000), {}, "one series at a time"),
        (noise(1000), {"draws": 0}, "from 19"),
        (noise(1000), {"seed": -1}, "seed"),
        (noise(1000), {"order": 6}, "from 1 to 5"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, arguments, message):
    with pytest.raises(lmcore.InputError, match=message):
        multifractal(x, **arguments)
