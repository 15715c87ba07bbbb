import numpy as np
import pytest

import lmcore
from lmcore.methods.stability import paths as stability
from lmcore.methods.stability.paths import bandwidth_path, rolling_d, skip_path
from tests.support import log_returns, noise


def assert_point_is(path, place, result):
    assert (path.d[place], path.low[place], path.high[place]) == pytest.approx((result.d, *result.interval()))


@pytest.mark.parametrize(("x", "include"), [(np.abs(log_returns()), 2514), (noise(32).cumsum(), 4)])
def test_the_bandwidth_path_is_the_headline_estimate_at_each_m(x, include):
    path = bandwidth_path(x, include)
    assert include in path.at
    assert (np.diff(path.at) > 0).all()
    assert 10 <= len(path.at) <= 31
    for place, m in enumerate(path.at):
        assert_point_is(path, place, lmcore.exact_local_whittle(x, m))


def test_rolling_d_is_the_headline_estimate_of_each_window():
    x = np.abs(log_returns())
    path = rolling_d(x, 2000)
    assert (len(path.at), path.at[0], path.at[-1]) == (200, 1999, len(x) - 1)
    for place in (0, 77, 199):
        assert_point_is(path, place, lmcore.exact_local_whittle(x[: path.at[place] + 1][-2000:]))


def test_constant_and_straight_windows_leave_gaps():
    path = rolling_d(np.concatenate((np.full(300, 0.1), noise(300), 0.1 * np.arange(300))), 100)
    assert np.isnan(path.d).tolist() == ((path.at < 300) | (path.at >= 699)).tolist()
    assert np.isnan(path.low).tolist() == np.isnan(path.d).tolist()


def test_long_windows_are_fewer(monkeypatch):
    monkeypatch.setattr(stability, "_ROLLING_VALUES", 1000)
    assert rolling_d(noise(1000), 200).at.tolist() == [199, 399, 599, 799, 999]
    assert rolling_d(noise(1000), 1000).at.tolist() == [999]


def test_the_skip_path_leaves_its_band_where_the_test_rejects():
    x = lmcore.simulate("arma", 1000, seed=0, ar=0.8)
    path = skip_path(x, 0.7)
    results = [lmcore.skip_sampling(x, skip) for skip in range(2, 33)]
    assert path.at.tolist() == list(range(2, 33))
    assert path.d == pytest.approx([result.details["d_skip"] for result in results])
    rejects = [result.pvalue < 0.05 for result in results]
    assert (path.d < path.low).tolist() == rejects
    assert len(set(rejects)) == 2


def test_a_period_with_a_constant_offset_series_leaves_a_gap():
    path = skip_path(noise(300) * (np.arange(300) % 7 > 0))
    assert path.at[np.isnan(path.d)].tolist() == [skip for skip in path.at if skip % 7 == 0]


def test_bad_settings_are_refused():
    with pytest.raises(lmcore.InputError, match="from 32 to 100"):
        rolling_d(noise(100), 101)
    with pytest.raises(lmcore.InputError, match="from 4 to 49"):
        bandwidth_path(noise(100), 50)
