import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st

import lmcore
from lmcore.core.notes import codes
from lmcore.methods.trends.blocks import covariance
from lmcore.methods.trends.mean import mean_interval
from lmcore.methods.trends.shift import level_shift, sup_f_tail
from lmcore.methods.trends.slope import trend
from tests.methods.check_values import cases, one_series
from tests.support import noise

ALL = pytest.mark.parametrize("analysis", [mean_interval, trend, level_shift])


@pytest.mark.parametrize(("data", "expected"), cases("mean"))
def test_the_mean_matches_the_check_values(data, expected):
    mean = mean_interval(one_series(data), deseasonalize=False)
    found = {"weight_nonstationary": mean.nonstationary_weight}
    if mean.upper is not None:
        found |= {
            "mean": mean.estimate,
            "half_width": mean.upper - mean.estimate,
            "weighted_d": mean.d,
            "naive_half_width": mean.estimate - mean.ordinary_lower,
        }
    assert found == pytest.approx(expected, rel=1e-5)
    weight = expected["weight_nonstationary"]
    assert codes(mean.notes) == (["no_mean"] if weight > 0.95 else ["mean_in_doubt"] if weight > 0.5 else [])


@pytest.mark.parametrize(("data", "expected"), cases("trend"))
def test_the_trend_matches_the_check_values(data, expected):
    line = trend(one_series(data), deseasonalize=False)
    found = {
        "slope": line.estimate,
        "half_width": line.estimate - line.lower,
        "p": line.pvalue,
        "weighted_d": line.d,
        "naive_half_width": line.ordinary_upper - line.estimate,
        "naive_t": line.ordinary_statistic,
    }
    assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("data", "expected"), cases("level_shift"))
def test_the_shift_matches_the_check_values(data, expected):
    shift, expected = level_shift(one_series(data), deseasonalize=False), dict(expected)
    # Both p-values come from 999 draws, so they may differ by three standard errors of a difference.
    pvalue, label = expected.pop("p"), expected.pop("label")
    assert shift.pvalue == pytest.approx(pvalue, abs=3 * np.sqrt(2 * pvalue * (1 - pvalue) / 999))
    assert shift.date.year == label if isinstance(label, float) else str(shift.date).startswith(label)
    found = {
        "LR": shift.statistic,
        "position": shift.position,
        "size": shift.size,
        "d0": shift.d,
        "d1": shift.d_with_shift,
        "range_first": shift.first_position,
        "range_last": shift.last_position,
        "naive_supF": shift.ordinary_statistic,
    }
    assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("d", [-0.3, 0.01, 0.4])
def test_the_block_covariance_is_that_of_fractional_gaussian_noise(d):
    edges, lags = np.array([0, 3, 7, 10, 14, 20]), np.abs(np.subtract.outer(np.arange(20), np.arange(20)))
    power = 2 * d + 1
    values = ((lags + 1.0) ** power - 2 * lags**power + np.abs(lags - 1.0) ** power) / 2
    averaging = np.repeat(np.eye(5) / np.diff(edges), np.diff(edges), axis=1)
    contrasts = np.diff(averaging, axis=0)
    assert covariance(edges, d) == pytest.approx(contrasts @ values @ contrasts.T / values.mean())


def test_the_ordinary_trend_is_that_of_statsmodels():
    x = noise(150) + 0.003 * np.arange(150)
    line, fit = trend(x, 0.9), sm.OLS(x, sm.add_constant(np.arange(150))).fit()
    assert (line.intercept, line.estimate, line.ordinary_pvalue) == pytest.approx((*fit.params, fit.pvalues[1]))
    assert [line.ordinary_lower, line.ordinary_upper] == pytest.approx(fit.conf_int(0.1)[1])


def test_the_ordinary_shift_test_has_andrews_critical_values():
    """Andrews (1993), Table 1: one parameter, 15% trimming."""
    assert [sup_f_tail(value) for value in (7.17, 8.85, 12.35)] == pytest.approx([0.1, 0.05, 0.01], rel=0.1)


def test_the_interval_leaves_out_zero_exactly_when_the_test_rejects():
    x = noise(200) + 0.002 * np.arange(200)
    assert trend(x, 1 - trend(x).pvalue).lower == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("step", "expected"), [("YS", 1), ("MS", 12), ("B", 261), ("h", 8766)])
def test_steps_per_year_come_from_the_dates(step, expected):
    x = pd.Series(noise(200), pd.date_range("1900", periods=200, freq=step))
    assert trend(x).steps_per_year == pytest.approx(expected, rel=0.01)
    assert trend(x.to_numpy()).steps_per_year is None


def test_a_series_is_worth_fewer_values_by_the_squared_ratio_of_the_widths():
    assert mean_interval(lmcore.example("nile_minima")).effective_n == pytest.approx(663 * (6.767702 / 160.5218) ** 2)


@settings(max_examples=10)
@given(st.floats(-1e6, 1e6), st.sampled_from([-1e-3, -7.0, 1e9]), st.integers(0, 100))
def test_units_change_nothing(offset, factor, seed):
    x = noise(120, seed=seed)
    y = factor * (x + offset)
    assert mean_interval(y).effective_n == pytest.approx(mean_interval(x).effective_n, rel=1e-6)
    assert trend(y).pvalue == pytest.approx(trend(x).pvalue, rel=1e-6)
    assert level_shift(y, 19).size == pytest.approx(factor * level_shift(x, 19).size, rel=1e-6)


def test_a_season_is_set_aside_first():
    """It begins at its peak and ends in its trough, which tilts a line through it."""
    months = np.arange(126)
    x = pd.Series(noise(126) + 20 * np.sin(2 * np.pi * months / 12), pd.date_range("2000", periods=126, freq="MS"))
    plain, seasonal = mean_interval(noise(126)), mean_interval(x)
    assert codes(seasonal.notes) == ["seasons_set_aside"]
    assert seasonal.ordinary_upper - seasonal.estimate == pytest.approx(plain.ordinary_upper - plain.estimate, rel=0.2)
    assert seasonal.estimate == pytest.approx(0, abs=0.3)
    assert mean_interval(x, deseasonalize=False).estimate == pytest.approx(x.mean())


def test_the_bootstrap_repeats_with_its_seed():
    x = noise(200)
    assert level_shift(x, 199, seed=1) == level_shift(x, 199, seed=1)
    assert level_shift(x, 199, seed=1).pvalue != level_shift(x, 199, seed=2).pvalue


@ALL
def test_dates_are_put_in_order(analysis):
    x = lmcore.example("nile_flow")
    result = analysis(x[::-1])
    assert "unsorted" in codes(result.notes)
    assert replace(result, notes=()) == replace(analysis(x), notes=())


@ALL
def test_results_pickle_and_compare(analysis):
    result = analysis(noise(100))
    assert pickle.loads(pickle.dumps(result)) == result != analysis(noise(100, seed=1))
    assert "<table>" in result._repr_html_()


@ALL
@pytest.mark.parametrize(
    ("x", "cause"),
    [(noise(99), "at least 100 values"), (noise(2, 200), "one series"), (np.tile([1.0, -1.0], 50), "repeats exactly")],
)
def test_bad_input_is_refused_with_its_cause(analysis, x, cause):
    with pytest.raises(lmcore.InputError, match=cause):
        analysis(x)


def test_a_noiseless_step_is_refused():
    with pytest.raises(lmcore.InputError, match="nothing random"):
        level_shift(np.repeat([0.0, 1.0], [26, 74]), deseasonalize=False)


def test_a_slope_is_fitted_on_the_calendar_across_a_gap():
    months = np.r_[0:300, 800:1200]
    x = pd.Series(0.003 * months + noise(700), pd.date_range("1900", periods=1200, freq="MS")[months])
    ordinary, line = sm.OLS(x.to_numpy(), sm.add_constant(months)).fit(), trend(x)
    assert (line.estimate, line.ordinary_statistic) == pytest.approx((ordinary.params[1], ordinary.tvalues[1]))
    assert line.steps_per_year == pytest.approx(12, rel=1e-3)
    assert line.lower < 0.003 < line.upper


@ALL
def test_a_filled_stretch_is_not_passed_over_in_silence(analysis):
    assert "flaws_count" in codes(analysis(np.r_[noise(300), np.zeros(200), noise(300)[::-1]]).notes)
    assert "flaws_count" not in codes(analysis(noise(800)).notes)
