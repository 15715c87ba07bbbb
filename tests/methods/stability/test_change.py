import pickle

import numpy as np
import pytest

import lmcore
from lmcore.core.notes import codes
from lmcore.methods.stability.change import date_ratios, memory_change
from lmcore.methods.stability.change_law import change_tail, simulate_law
from lmcore.methods.stability.change_statistic import clean, wald_path
from tests.methods.check_values import cases, one_series
from tests.support import noise


@pytest.mark.parametrize(("data", "expected"), cases("change_in_d"))
def test_the_check_values(data, expected):
    x, expected = one_series(data), dict(expected)
    change, cleaned = memory_change(x, 0.2, deseasonalize=False), clean(x.to_numpy())
    positions, path = wald_path(cleaned.shocks)
    assert change.pvalue == pytest.approx(expected.pop("p"), abs=0.03)  # The simulated check value is no closer.
    found = {
        "d_filter": cleaned.d,
        "step_position": cleaned.step_position,
        "step_size": cleaned.step_size,
        "step_F": cleaned.step_statistic,
        "step_kept": float(cleaned.has_step),
        "supW": change.statistic,
        "supW_position": positions[path.argmax()],
    }
    if label := expected.pop("date_label", None):
        assert change.date.year == label if isinstance(label, float) else str(change.date).startswith(label)
        found |= {
            "date_position": change.position,
            "range_first": change.first_position,
            "range_last": change.last_position,
            "date_LR": date_ratios(cleaned.shocks)[1].max(),
            "d_before": change.d_before,
            "d_after": change.d_after,
        }
    else:
        assert change.position is change.date is change.d_before is None
    assert found == pytest.approx(expected, rel=1e-4, abs=1e-5)
    assert ("step_removed" in codes(change.notes)) == expected["step_kept"]


@pytest.mark.parametrize(
    ("n", "points"),
    [
        (100, (9.2, 11.5, 17.1)),
        (200, (8.7, 10.7, 15.9)),
        (500, (7.5, 9.5, 15.1)),
        (1000, (7.1, 8.6, 13.1)),
        (5000, (6.7, 7.8, 11.3)),
    ],
)
def test_the_stored_law_has_the_points_of_an_independent_simulation(n, points):
    """Those are good to about 0.5, and to 1.5 at 1%."""
    for level, point, error in zip((0.1, 0.05, 0.01), points, (0.5, 0.5, 1.5), strict=True):
        assert change_tail(point + error, n) < level < change_tail(point - error, n)


def test_the_stored_law_is_that_of_the_statistic():
    pvalues = np.array([change_tail(statistic, 140) for statistic in simulate_law(140, 400, seed=1)])
    assert np.abs(np.sort(pvalues) - np.linspace(0, 1, 400)).max() < 1.63 / np.sqrt(400)  # Kolmogorov's 1% point.


def test_the_tail_falls_beyond_the_table_and_keeps_the_last_length():
    tails = [change_tail(statistic, 5000) for statistic in (0.0, 5, 20, 50, 200)]
    assert 1 >= tails[0] > tails[1] > tails[2] > tails[3] > tails[4] > 0
    assert change_tail(5, 10**6) == tails[1]


def test_a_series_alone_and_in_a_stack_has_one_statistic():
    stack = noise(3, 150) + np.outer([0, 3, 0], np.arange(150) > 60)
    alone = [memory_change(row, deseasonalize=False).statistic for row in stack]
    assert wald_path(clean(stack).shocks)[1].max(axis=-1) == pytest.approx(alone, rel=1e-5)


def test_a_side_of_fewer_than_32_values_has_no_d():
    change = memory_change(np.concatenate((noise(28), noise(112, seed=1).cumsum())), level=0.5)
    assert change.first_position <= 28 <= change.last_position
    assert (change.d_before, change.d_after) == (None, pytest.approx(1, abs=0.3))


def test_no_change_in_a_short_series_says_little():
    assert codes(memory_change(noise(499)).notes) == ["low_power"]
    assert codes(memory_change(noise(500)).notes) == []


def test_units_change_nothing_and_the_result_pickles():
    x = lmcore.example("nile_minima")
    change = memory_change(x)
    assert memory_change(5 - 1e6 * x).statistic == pytest.approx(change.statistic)
    assert pickle.loads(pickle.dumps(change)) == change


@pytest.mark.parametrize(("x", "cause"), [(noise(99), "at least 100"), (np.repeat([0.0, 1.0], 100), "one step")])
def test_bad_input_is_refused_with_its_cause(x, cause):
    with pytest.raises(lmcore.InputError, match=cause):
        memory_change(x)


def test_one_mistyped_value_is_no_change_in_memory():
    x = np.asarray(lmcore.simulate("arfima", n=1200, seed=1, d=0.3))
    change = memory_change(np.where(np.arange(1200) == 600, 1e6, x))
    assert change.pvalue == pytest.approx(memory_change(x).pvalue, abs=0.05)
    assert "flaws_set_aside" in codes(change.notes)
