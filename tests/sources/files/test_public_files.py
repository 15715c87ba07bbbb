"""Downloads as users bring them. They are not part of the project: see `outside_file`."""

import numpy as np
import pandas as pd
import pytest

from lmcore.sources.files import load
from tests.support import outside_file


def test_every_public_file_gives_its_expected_series():
    folder = outside_file("layouts")
    expected = pd.read_csv(folder / "expected.csv", keep_default_na=False)
    assert len(expected) >= 40
    for row in expected.itertuples():
        series = load(folder / row.file, row.ask_for or None)
        assert len(series) == row.n, row.file
        assert list(series.iloc[[0, -1]]) == pytest.approx([row.first_value, row.last_value], rel=1e-12), row.file
        ends = [pd.Timestamp(row.first_date), pd.Timestamp(row.last_date)] if row.first_date else [0, row.n - 1]
        assert list(series.index[[0, -1]]) == ends, row.file
        assert series.index.is_monotonic_increasing, row.file


def test_every_real_series_loads_as_pandas_reads_it():
    folder = outside_file("real")
    for name in pd.read_csv(folder / "expected.csv")["name"].unique():
        table, series = pd.read_csv(folder / f"{name}.csv", dtype={"date": str}), load(folder / f"{name}.csv")
        expected = table.drop_duplicates(table.columns[0], keep="last")
        np.testing.assert_allclose(series, expected["value"], rtol=1e-12, err_msg=name)
        dates = np.array(expected["date"].str.zfill(4), "datetime64[s]") if "date" in table else range(len(table))
        np.testing.assert_array_equal(series.index, dates, err_msg=name)
        assert [note.code for note in series.attrs["notes"]] == ["doubt_duplicates"] * (len(expected) < len(table))
