"""The Hurst exponents of other tools, and their ranges on the shuffled series."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lmcore
from lmcore.core.sample import Sample
from lmcore.methods.scaling.rescaled_ranges import rescaled_ranges
from lmcore.methods.scaling.surrogates import central_range
from tests.methods.scaling.series import SERIES
from tests.support import noise, reference_groups

ROWS = {
    "R/S slope": "rescaled_range",
    "R/S slope, Anis-Lloyd": "anis_lloyd",
    "aggregated variance": "aggregated_variance",
    "lagged differences": "lagged_differences",
    "Higuchi": "higuchi",
    "DFA-2": "dfa2",
}


@pytest.mark.parametrize(("dataset", "method", "settings", "values"), reference_groups("scaling_values", *ROWS))
def test_check_values(dataset, method, settings, values):
    table = lmcore.hurst_estimates(SERIES[dataset], last_lag=99 if settings == "lags 2 to 99" else 19, draws=39)
    assert table.hurst[ROWS[method]] == pytest.approx(values["H"], abs=1e-6)


def test_the_tutorials_recipe_on_log_prices_is_our_row_for_the_returns():
    path, lags = SERIES["sp500 logs"], range(2, 20)
    spreads = [np.sqrt(np.std(path[lag:] - path[:-lag])) for lag in lags]
    theirs = 2 * np.polyfit(np.log(lags), np.log(spreads), 1)[0]
    assert lmcore.hurst_estimates(np.diff(path), draws=39).hurst["lagged_differences"] == pytest.approx(
        theirs, abs=1e-10
    )


@pytest.mark.parametrize("m", [None, 40])
@pytest.mark.parametrize("name", ["nile_minima", "el_nino"])
def test_the_last_row_is_the_headline(name, m):
    x = lmcore.example(name)
    table = lmcore.hurst_estimates(x, m=m, draws=39)
    assert list(table.index) == [*ROWS.values(), "headline"]
    assert table.hurst["headline"] == pytest.approx(lmcore.analyze(x, m=m).headline.hurst)
    assert list(table.index[table.expects == "path"]) == ["lagged_differences", "higuchi"]


def test_shuffling_a_persistent_series_shows_each_methods_bias_on_noise():
    # Bias and RMSE on white noise of this length, from an independent 300 runs.
    known = dict(
        zip(
            ROWS.values(), [(0.1, 0.104), (0, 0.03), (-0.03, 0.09), (-0.01, 0.03), (0, 0.03), (0.02, 0.04)], strict=True
        )
    )
    table = lmcore.hurst_estimates(lmcore.simulate("arfima", 1000, 0, d=0.3), draws=399)
    for key, (bias, rmse) in (known | {"headline": (0, 0.06)}).items():
        low, high = table.loc[key, ["shuffled_low", "shuffled_high"]]
        assert (low + high) / 2 == pytest.approx(0.5 + bias, abs=0.025), key
        assert (high - low) / 3.92 == pytest.approx(np.sqrt(rmse**2 - bias**2), abs=0.012), key
    assert table.loc["rescaled_range", ["shuffled_low", "shuffled_high"]].tolist() == pytest.approx(
        [0.55, 0.65], abs=0.015
    )


def test_the_range_of_39_draws_is_their_extremes():
    assert central_range(np.arange(39.0)) == pytest.approx((0, 38))


def test_a_seed_repeats_and_progress_reaches_the_end():
    x, done = noise(300), []
    first = lmcore.hurst_estimates(x, seed=3, progress=done.append)
    pd.testing.assert_frame_equal(first, lmcore.hurst_estimates(x, seed=3))
    assert not first.shuffled_low.equals(lmcore.hurst_estimates(x, seed=4).shuffled_low)
    assert done == sorted(done)
    assert done[-1] == pytest.approx(1)


@settings(max_examples=8)
@given(seed=st.integers(0, 999), power=st.floats(-30, 30), level=st.floats(-1000, 1000))
def test_level_and_scale_do_not_matter(seed, power, level):
    x = noise(300, seed=seed)
    moved, original = (lmcore.hurst_estimates(y, draws=39).select_dtypes(float) for y in (10**power * (x + level), x))
    assert moved.to_numpy() == pytest.approx(original.to_numpy(), abs=1e-6)


@pytest.mark.parametrize(
    "x",
    [
        noise(1000),
        np.concatenate((np.zeros(333), noise(667))),
        np.concatenate((1e7 + noise(500), noise(500, seed=1))),
        noise(1000) * np.geomspace(1e6, 1, 1000),
        (noise(1000) > 1.5) * 1.0,
    ],
    ids=["noise", "constant blocks", "a huge shift", "a shrinking spread", "rare events"],
)
def test_running_sums_give_the_definition_of_the_rescaled_range(x):
    scales, expected = [5, 8, 99, 100, 333], []
    for length in scales:
        blocks = [block for block in x[: 1000 // length * length].reshape(-1, length) if np.ptp(block)]
        expected.append(np.mean([np.ptp((b - b.mean()).cumsum()) / b.std(ddof=1) for b in blocks]))
    assert rescaled_ranges(Sample(x), scales) == pytest.approx(expected, rel=1e-6)


def test_scales_that_cannot_be_trusted_get_a_note():
    usual, narrow = (lmcore.hurst_estimates(noise(2000), scales=scales, draws=39) for scales in (None, [200, 250, 300]))
    assert list(usual.index[usual.note != ""]) == ["lagged_differences", "higuchi"]
    assert "stop at 19 steps" in usual.note["lagged_differences"]
    assert "200 to 300, are too narrow" in narrow.note["rescaled_range"]
    assert narrow.scales["dfa2"] == "200 to 300"


@pytest.mark.parametrize(
    "x",
    [np.tile([1.0, -1], 150), np.repeat(noise(40), 8), np.eye(1, 300, 299)[0], np.arange(300.0) ** 2],
    ids=["alternating", "stairs", "one spike", "parabola"],
)
def test_degenerate_data_gives_each_row_a_value_or_a_reason(x):
    table = lmcore.hurst_estimates(x, draws=39)
    assert (np.isfinite(table.hurst) | (table.note != "")).all()


@pytest.mark.parametrize(
    ("x", "arguments", "message"),
    [
        (noise(255), {}, "at least 256"),
        (noise(2, 300), {}, "one series at a time"),
        (noise(300), {"scales": [4, 30]}, "from 5 to 150"),
        (noise(300), {"scales": [30]}, "two different scales"),
        (noise(300), {"last_lag": 2}, "from 3 to 150"),
        (noise(300), {"draws": 10}, "from 39"),
        (noise(300), {"seed": None}, "seed"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, arguments, message):
    with pytest.raises(lmcore.InputError, match=message):
        lmcore.hurst_estimates(x, **arguments)
