"""Polars and xarray series give what the same pandas Series gives, and neither library is needed."""

import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import lmcore
from lmcore.core.sample import as_series
from tests.support import noise

DATES = pd.date_range("2000", periods=120, freq="MS", name="time")
SERIES = pd.Series(10 + noise(120) + 3 * np.sin(np.arange(120) * np.pi / 6), DATES, name="flow")
TABLE = pl.DataFrame({"day": DATES.date.tolist(), "flow": SERIES.to_numpy()})
ARRAY = xr.DataArray(SERIES.to_numpy(), {"time": DATES}, name="flow")


@pytest.mark.parametrize(
    "x",
    [
        TABLE,
        TABLE.select("flow", "day"),
        TABLE.reverse(),
        ARRAY,
        ARRAY[::-1],
        ARRAY.to_dataset(),
        ARRAY.expand_dims("site"),
    ],
)
def test_dates_and_names_come_along(x):
    series = as_series(x)
    assert (series.name, series.to_dict()) == ("flow", SERIES.to_dict())
    assert lmcore.transform(x, "returns").tolist() == lmcore.transform(SERIES, "returns").tolist()
    assert len(lmcore.between(x, 2001, 2002)) == 24


@pytest.mark.parametrize("x", [TABLE, ARRAY])
def test_an_analysis_finds_the_season_by_them(x):
    analysis = lmcore.analyze(x)
    assert analysis.to_json() == lmcore.analyze(SERIES).to_json()
    assert "yearly season" in analysis.notes[0]


@pytest.mark.parametrize("x", [TABLE["flow"], xr.DataArray(SERIES.to_numpy())])
def test_without_dates(x):
    assert lmcore.gph(x) == lmcore.gph(SERIES.to_numpy())


def test_a_polars_time_zone_is_kept():
    times = pd.date_range("2020-01-31", periods=72, freq="h", tz="Asia/Tokyo")
    table = pl.DataFrame({"time": times.tz_localize(None).to_numpy(), "x": noise(72)})
    table = table.with_columns(pl.col("time").dt.replace_time_zone("Asia/Tokyo"))
    assert lmcore.between(table, end="2020-01").index.tolist() == times[:24].tolist()


def test_time_is_found_on_any_axis_of_an_xarray():
    grid = xr.DataArray(noise(120, 3), {"time": DATES}, ("time", "site"))
    assert lmcore.gph(grid).d == pytest.approx(lmcore.gph(noise(120, 3).T).d)


def test_a_polars_table_of_several_series():
    table = TABLE.with_columns(other=noise(120, seed=1))
    frame = pd.DataFrame({"flow": SERIES, "other": noise(120, seed=1)})
    pd.testing.assert_frame_equal(lmcore.screen(table), lmcore.screen(frame))
    assert lmcore.equal_memory(table).pvalue == lmcore.equal_memory(frame).pvalue


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (pl.Series([*noise(50), None]), "missing value .* position 50"),
        (pl.Series(["a"] * 50), "real numbers"),
        (TABLE.with_columns(other=1.0), "3 columns. Choose one"),
        (ARRAY.where(ARRAY.time != DATES[3]), "missing value .* 2000-04"),
        (xr.Dataset({"a": ARRAY, "b": ARRAY}), "2 variables. Choose one"),
    ],
)
def test_bad_input_names_the_cause(x, words):
    with pytest.raises(lmcore.InputError, match=words):
        lmcore.gph(x)


def test_neither_is_imported():
    code = "import sys; sys.modules.update(polars=None, xarray=None); import lmcore as m; m.gph(m.example('vix'))"
    subprocess.run([sys.executable, "-c", code], check=True)


def _as_tables(frame):
    """The same table in Polars, as an xarray dataset, and in pandas with its dates in a column or as text."""
    frame = frame.rename_axis("time")
    in_text = frame.set_axis(frame.index.strftime("%Y-%m-%d"))
    return pl.from_pandas(frame.reset_index()), frame.to_xarray(), frame.reset_index(), frame[::-1], in_text[::-1]


def test_bars_come_in_any_table():
    bars = lmcore.example_bars("sp500")[:100]
    for table in _as_tables(bars):
        assert lmcore.range_volatility(table).to_dict() == lmcore.range_volatility(bars).to_dict()


def test_several_series_come_in_any_table_and_keep_their_dates():
    frame = pd.DataFrame(noise(2, 120).T, DATES, ["a", "b"])
    differenced = lmcore.fractional_difference(frame, 0.4)
    for table in (*_as_tables(frame), frame.rename_axis("time").to_xarray().to_dataarray()):
        result = lmcore.fractional_difference(table, 0.4)
        assert result.to_numpy() == pytest.approx(differenced.to_numpy())
        assert list(pd.to_datetime(result.index)) == list(DATES)
        assert lmcore.equal_memory(table).pvalue == pytest.approx(lmcore.equal_memory(frame).pvalue)
        assert lmcore.screen(table).d.tolist() == pytest.approx(lmcore.screen(frame).d.tolist())
