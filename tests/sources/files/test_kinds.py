"""The files of climate, tree-ring, heartbeat and statistics users: read back whole, or else doubted."""

import numpy as np
import pandas as pd
import pytest

from lmcore.sources.files import load
from tests.sources.files.kinds import KINDS, frame, json_forms
from tests.sources.files.tables import assert_series, read
from tests.support import ROOT

LAYOUTS = ROOT / "tests" / "data" / "layouts"
EXPECTED = pd.read_csv(LAYOUTS / "expected.csv", keep_default_na=False)


def doubts(series):
    return {note.code for note in series.attrs["notes"] if note.code.startswith("doubt_")}


def assert_written(series, written):
    np.testing.assert_allclose(series.to_numpy(), written.values, rtol=1e-14)
    expected = np.arange(len(series)) if written.dates is None else written.dates.to_numpy()
    np.testing.assert_array_equal(series.index.to_numpy(), expected)


@pytest.mark.parametrize("row", list(EXPECTED.itertuples()), ids=lambda row: row.file)
def test_each_layout_gives_its_expected_series(row):
    series = load(LAYOUTS / row.file, row.ask_for or None)
    assert len(series) == row.n
    assert list(series.iloc[[0, -1]]) == pytest.approx([row.first_value, row.last_value], rel=1e-12)
    ends = [pd.Timestamp(row.first_date), pd.Timestamp(row.last_date)] if row.first_date else [0, row.n - 1]
    assert list(series.index[[0, -1]]) == ends


@pytest.mark.parametrize("kind", KINDS)
def test_a_known_series_reads_back_alike_at_ten_times_the_size(kind):
    for seed in range(4):
        for size in (40, 400):
            written = KINDS[kind](np.random.default_rng(seed), size)
            assert_written(read(written.content), written)


@pytest.mark.parametrize("form", json_forms(frame(np.random.default_rng(0), 2)[0]))
def test_each_form_of_json(form):
    table, dates, values = frame(np.random.default_rng(1), 50)
    assert_series(read(json_forms(table)[form]), dates, values)
