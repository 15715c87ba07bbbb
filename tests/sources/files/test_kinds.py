"""The files of climate, tree-ring, heartbeat and statistics users: read back whole, or else doubted."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from lmcore.core.errors import InputError
from lmcore.sources.files import load, load_columns
from lmcore.sources.files.opening import open_document
from lmcore.sources.files.options import Options
from lmcore.sources.files.preview import DATE, VALUE, preview
from tests.sources.files.kinds import KINDS, frame, json_forms
from tests.sources.files.tables import PRICES, assert_series, european, notes, read, rows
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
    for seed in range(3):
        for size in (40, 400):
            written = KINDS[kind](np.random.default_rng(seed), size)
            assert_written(read(written.content), written)


@pytest.mark.parametrize("form", json_forms(frame(np.random.default_rng(0), 2)[0]))
def test_each_form_of_json(form):
    table, dates, values = frame(np.random.default_rng(1), 50)
    assert_series(read(json_forms(table)[form]), dates, values)


@pytest.mark.parametrize("kind", KINDS)
def test_a_cut_or_garbled_file_is_refused_or_doubted_unless_its_values_are_still_true(kind):
    for seed in range(3):
        rng = np.random.default_rng(seed)
        content = KINDS[kind](rng, 80).content
        content = content if isinstance(content, bytes) else content.encode()
        whole, at = read(content), int(len(content) * rng.uniform(0.5, 0.9))
        with suppress(InputError):
            cut = read(content[:at])
            # A cut at the end of a row, or in the last decimal of a ragged column, leaves no trace.
            assert doubts(cut) - doubts(whole) or np.isin(cut, whole).sum() >= len(cut) - 1
        with suppress(InputError):
            garbled = read(content[:at] + b"7?x7" + content[at + 4 :])
            is_told = set(garbled.attrs["notes"]) - set(whole.attrs["notes"])
            assert is_told or garbled.equals(whole) or kind in ("parquet", "stata")  # These have no checksums.


@pytest.mark.parametrize("row", list(EXPECTED.itertuples()), ids=lambda row: row.file)
def test_each_layout_cut_in_the_middle_of_a_row_is_refused_or_doubted(row):
    content = (LAYOUTS / row.file).read_bytes()
    lines = content[: len(content) * 9 // 10].splitlines(keepends=True)
    cut = b"".join(lines[:-2]) + lines[-2][: len(lines[-2]) // 2] if len(lines) > 2 else content[:-20]
    with suppress(InputError):
        assert doubts(read(cut)) - doubts(read(content))


@pytest.mark.parametrize(("ending", "is_cut"), [("1234.50", False), ("1234.5", True), ("1234.", True), ("12", True)])
def test_a_last_row_without_a_line_end_is_doubted_only_if_it_stops_short(ending, is_cut):
    text = "Date,Close\n" + rows("{d:%F},{v:.2f}") + f"2020-01-27,{ending}"
    assert ("doubt_cut_short" in doubts(read(text))) == is_cut
    assert "doubt_cut_short" not in doubts(read(text + "\n"))


def test_the_first_of_several_is_doubted_and_the_others_are_named():
    series = load(LAYOUTS / "first_of_many.txt")
    assert doubts(series) == {"doubt_column"}
    assert all(f'"{name}"' in notes(series) for name in load_columns(LAYOUTS / "first_of_many.txt"))
    assert not doubts(load(LAYOUTS / "first_of_many.txt", "TEMP"))


def test_a_clock_without_its_values_is_doubted():
    assert "only column of numbers" in notes(read("Time (s)\n" + "\n".join(map(str, PRICES.cumsum().round(2)))))


def test_a_clock_with_decimal_commas_or_a_late_start_is_not_the_series():
    beats = np.round(PRICES * 0.8)
    lines = [f"{time:g};{beat:g}\n" for time, beat in zip(200 + beats.cumsum() / 1000, beats, strict=True)]
    for mark in (str, european):
        assert_series(read("Beat_Time;Beat\n" + mark("".join(lines))), None, beats)


@pytest.mark.parametrize("form", ["```json\n{}\n```\n", "// saved 2024-05-01\n{}", "/* prices */ {}"])
def test_json_that_was_copied_with_its_surroundings(form):
    table, dates, values = frame(np.random.default_rng(1), 50)
    assert_series(read(form.format(json_forms(table)["records"])), dates, values)


def test_labels_may_follow_the_years():
    table = pd.read_csv(LAYOUTS / "year_labels_wide.csv")
    series = read(table.iloc[:, ::-1].to_csv(index=False), "Aaland")
    assert series.equals(load(LAYOUTS / "year_labels_wide.csv"))


def test_the_days_of_hourly_values_follow_one_another():
    hours = pd.date_range("2000-06-05", periods=60, freq="h")
    for form in ("%d/%m/%Y", "%m/%d/%Y"):
        assert_series(read(rows(f"{{d:{form} %H:%M}},{{v}}", hours)), hours)


@pytest.mark.parametrize(
    ("file", "dates", "values"),
    [
        ("code_column.txt", ["19710301"], ["92"]),
        ("grid_range_line.data", ["1961"], ["19.54"]),
        ("decade_rows.rwl", ["1600"], ["123"]),
        ("records.json", ["2022-01-01"], ["39.96"]),
        ("year_labels_wide.csv", [], ["4.09", "5.09"]),
    ],
)
def test_the_preview_marks_the_cells_that_were_taken(file, dates, values):
    document = open_document((LAYOUTS / file).read_bytes(), file, Options())
    reading = document.read(entry := document.find())
    shown = preview(document.sheet, entry, reading)
    taken = shown.cells.to_numpy()[shown.marks == VALUE]
    assert list(taken[: len(values)]) == values
    assert list(map(float, taken)) == reading.series.tolist()[: len(taken)]
    assert list(shown.cells.to_numpy()[shown.marks == DATE][: len(dates)]) == dates


def test_a_list_of_numbers_that_never_closes_is_refused():
    with pytest.raises(InputError, match="cut short"):
        read(str(PRICES.tolist())[:-4])
