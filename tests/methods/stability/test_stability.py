import numpy as np
import pytest

import lmcore
from lmcore.headline import headline
from lmcore.methods.stability import paths as stability
from lmcore.methods.stability.paths import bandwidth_path, rolling_d, skip_path
from tests.support import log_returns, noise


def assert_row_is(row, result):
    assert row.to_dict() == pytest.approx(
        dict(zip(("d", "lower", "upper"), (result.d, *result.interval()), strict=True))
    )


@pytest.mark.parametrize(("x", "include"), [(np.abs(log_returns()), 2514), (noise(32).cumsum(), 4)])
def test_the_plain_bandwidth_path_is_exact_local_whittle_at_each_m(x, include):
    path = bandwidth_path(x, include, judged=False)
    assert include in path.index
    assert (np.diff(path.index) > 0).all()
    assert 10 <= len(path) <= 31
    for m, row in path.iterrows():
        assert_row_is(row, lmcore.exact_local_whittle(x, m))


@pytest.mark.parametrize("x", [np.abs(log_returns()), lmcore.example("el_nino")])
def test_the_bandwidth_path_passes_through_the_headline(x):
    estimate = headline(x)
    assert_row_is(bandwidth_path(x, estimate.settings["m"]).loc[estimate.settings["m"]], estimate)


def test_rolling_d_is_exact_local_whittle_in_each_window():
    x = lmcore.example("nile_minima")
    path = rolling_d(x)
    assert (len(path), path.index[0].year, path.index[-1].year) == (200, 622 + 249, 1284)
    for end, row in path.iloc[[0, 77, 199]].iterrows():
        assert_row_is(row, lmcore.exact_local_whittle(x[:end][-250:]))


def test_a_season_does_not_sway_rolling_d():
    x = noise(600) + 5 * np.sin(2 * np.pi * np.arange(600) / 12)
    assert rolling_d(x).d.to_numpy() == pytest.approx(rolling_d(noise(600)).d.to_numpy(), abs=0.1)
    assert rolling_d(x, deseasonalize=False).d.max() < rolling_d(noise(600)).d.min() - 0.1


def test_constant_and_straight_windows_leave_gaps():
    path = rolling_d(np.concatenate((np.full(300, 0.1), noise(300), 0.1 * np.arange(300))), 100, deseasonalize=False)
    assert path.d.isna().tolist() == ((path.index < 300) | (path.index >= 699)).tolist()
    assert path.lower.isna().tolist() == path.d.isna().tolist()


def test_long_windows_are_fewer(monkeypatch):
    monkeypatch.setattr(stability, "_ROLLING_VALUES", 1000)
    assert rolling_d(noise(1000)).index.tolist() == [249, 499, 749, 999]
    assert rolling_d(noise(1000), 1000).index.tolist() == [999]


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
