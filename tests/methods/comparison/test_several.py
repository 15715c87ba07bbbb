import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lmcore
from lmcore.core.notes import codes
from lmcore.methods.cleaning import without_memory
from lmcore.methods.comparison.cointegration import cointegration, narrow_band, regression
from lmcore.methods.comparison.equality import equal_memory, evened
from lmcore.methods.comparison.joint import joint_whittle
from lmcore.methods.comparison.panel import as_panel
from tests.methods.check_values import cases, series_of
from tests.support import noise

BOTH = pytest.mark.parametrize("analysis", [equal_memory, cointegration])
DAYS = pd.date_range("2001", periods=300)


def numbered(name, values):
    """The table numbers a quantity only where there are several."""
    values = list(values)
    return {name: values[0]} if len(values) == 1 else {f"{name}_{k}": value for k, value in enumerate(values, 1)}


def panel_of(data):
    return as_panel(series_of(data), deseasonalize=False)


@pytest.mark.parametrize(("data", "expected"), cases("multivariate_whittle_core"))
def test_the_joint_estimate_of_unfiltered_series(data, expected):
    panel = panel_of(data)
    fit = joint_whittle(panel.values, panel.m)
    assert fit.wald == pytest.approx(expected["W"], abs=1e-2)
    found = numbered("d", fit.d) | numbered("se", np.sqrt(fit.covariance.diagonal()))
    assert found | {"W": expected["W"]} == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("data", "expected"), cases("joint_d"))
def test_the_joint_estimates(data, expected):
    result = equal_memory(series_of(data), deseasonalize=False)
    found = numbered("univariate_d", result.own_d) | numbered("d", result.d) | numbered("se", result.stderr)
    assert found | {"correlation_12": result.correlations.iloc[0, 1]} == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("data", "expected"), cases("equal_d"))
def test_the_test_of_equal_memory(data, expected):
    panel = panel_of(data)
    result, average = equal_memory(panel), panel.own_d.mean()
    assert result.statistic == pytest.approx(expected["W"], abs=1e-2)
    assert result.pvalue == pytest.approx(expected["p"], rel=1e-2)
    d = joint_whittle(evened(without_memory(panel.values, average)), panel.m).d + average
    assert d == pytest.approx([expected[name] for name in numbered("d", d)], abs=1e-4)
    assert result.is_cointegrated == ("cointegrated" in codes(result.notes)) == ("vix" in data)


@pytest.mark.parametrize(("data", "expected"), cases("cointegration"))
def test_cointegration(data, expected):
    result = cointegration(series_of(data), deseasonalize=False)
    table, count = result.candidates, len(result.own_d)
    pairs = [left * (left - 1) / 2 for left in range(count, 1, -1)]
    found = numbered("eigenvalue", [*table.eigenvalue, count - table.eigenvalue.sum()])
    found |= numbered("combination_d", table.d) | numbered("z", table.statistic) | numbered("p", table.pvalue / pairs)
    assert found | {"rank": result.rank} == pytest.approx(expected, rel=1e-3, abs=1e-5)
    assert (result.statistic, result.pvalue) == (table.statistic[1], table.pvalue[1])
    assert (result.coefficients is None) == (result.combination is None) == (expected["rank"] == 0)


@pytest.mark.parametrize(("data", "expected"), cases("narrow_band"))
def test_the_narrow_band_regression(data, expected):
    panel = panel_of(data)
    fit = regression(panel, narrow_band(panel))
    assert fit["residual_d"] == pytest.approx(expected["residual_d"], abs=1e-4)
    found = numbered("beta", fit["coefficients"])
    assert found | {"residual_d": expected["residual_d"]} == pytest.approx(expected, rel=1e-5)


def related(seed=0):
    """b is three times the random walk in a, and c goes its own way."""
    shocks = noise(4, 300, seed=seed)
    walk = shocks[0].cumsum()
    return pd.DataFrame({"a": walk + shocks[1], "b": 5 + 3 * walk + shocks[2], "c": shocks[3].cumsum()}, DAYS)


def test_the_combination_is_the_planted_one():
    frame = related()
    result = cointegration(frame)
    weights = result.weights.loc[1]
    assert result.rank == 1
    assert (weights / weights["a"]).tolist() == pytest.approx([1, -1 / 3, 0], abs=0.03)
    pd.testing.assert_series_equal(result.combination, frame @ weights)
    assert result.coefficients.tolist() == pytest.approx([1 / 3, 0], abs=0.03)


@settings(max_examples=8)
@given(st.permutations("abc"), st.sampled_from([-2.0, 1e-6, 1e8]), st.integers(0, 100))
def test_neither_order_nor_units_matter(order, factor, seed):
    frame = related(seed)
    other = (frame * [factor, 1, 1] + [0, 100, 0])[order]
    for analysis in (equal_memory, cointegration):
        assert analysis(other, deseasonalize=False).statistic == pytest.approx(
            analysis(frame, deseasonalize=False).statistic, rel=1e-3, abs=1e-3
        )


@BOTH
def test_series_meet_on_their_common_dates_and_the_loss_is_named(analysis):
    frame = related()
    result = analysis({"a": frame.a[20:], "c": frame.c[:-30][::-1]})
    assert result.statistic == analysis(frame[["a", "c"]][20:-30]).statistic
    assert "250 values from 2001-01-21 to 2001-09-27. That dropped values: 30 of a, 20 of c" in " ".join(result.notes)


@BOTH
def test_results_pickle_compare_and_keep_names_as_text(analysis):
    result = analysis(related().rename(columns={"a": "<b>a</b>"}))
    assert pickle.loads(pickle.dumps(result)) == result != analysis(related(1))
    assert "<b>" not in result._repr_html_()


@BOTH
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda f: f.assign(total=f.a + 2 * f.c + 7), "a, c and total are exact combinations"),
        (lambda f: {"a": f.a, "copy": -f.a}, "a and copy are exact combinations"),
        (lambda f: {"a": f.a[:150], "b": f.b[60:]}, "90 dates in common, and 100 are needed: a has 150 values"),
        (lambda f: f[["a"]], "from 2 to 8 series"),
        (lambda f: noise(9, 300), "from 2 to 8 series"),
        (lambda f: f.a, "two or more series"),
        (lambda f: f.assign(c=1.0), "c: The series is constant"),
        (lambda f: f.assign(c="text"), "c: .* real numbers"),
        (lambda f: [noise(200), noise(201)], "lengths differ"),
        (lambda f: {"a": f.a, "m": f.b.set_axis(pd.date_range("2001", periods=300, freq="MS"))}, "m every month"),
    ],
)
def test_bad_input_is_refused_with_its_cause(analysis, make, cause):
    with pytest.raises(lmcore.InputError, match=cause):
        analysis(make(related()))


def test_many_short_series_are_not_searched_for_relations():
    with pytest.raises(lmcore.InputError, match="8 series needs 1,000 common dates"):
        cointegration(noise(8, 300))
    assert "short_series" in codes(equal_memory(noise(8, 300)).notes)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (DAYS.tz_localize("Asia/Tokyo"), DAYS.tz_localize("America/New_York")),
        (DAYS, DAYS + pd.Timedelta(hours=16)),
        *(
            [pd.date_range("1700", periods=300, freq=step) for step in steps]
            for steps in (("MS", "ME"), ("QS", "QE"), ("YS", "YE"))
        ),
    ],
)
def test_series_meet_on_the_same_day_month_or_year(first, second):
    a, b = noise(2, 300)
    x, y = pd.Series(a, first), pd.Series(b, second)
    assert equal_memory({"a": x, "b": y}).pvalue == pytest.approx(equal_memory({"a": a, "b": b}).pvalue)
    assert lmcore.compare(x, y).pvalue == pytest.approx(lmcore.compare(a, b).pvalue)


def test_one_mistyped_value_makes_no_difference_in_memory():
    a, b = noise(2, 600).cumsum(axis=1)
    found = equal_memory({"a": np.where(np.arange(600) == 200, 1e4, a), "b": b})
    assert found.own_d.tolist() == pytest.approx(equal_memory({"a": a, "b": b}).own_d.tolist(), abs=0.02)
