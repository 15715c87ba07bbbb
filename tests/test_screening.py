import io
import json

import joblib
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from distributed import Client, LocalCluster

from lmcore import analyze, example_bars
from lmcore.cli import main
from lmcore.core.errors import InputError
from lmcore.core.provenance import PRICE_NOTE
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.screening import MOMENTS, VARIANCE_SCALE, parse_periods, screen
from lmcore.sources.examples import example
from tests.support import log_returns, noise, outside_file
from tests.yahoo_server import bars as served
from tests.yahoo_server import loopback_yahoo

FU_PERIODS = [(2000, 2003), (2004, 2007), (2008, "2012-05-25")]
# Tables 4 and 5 of Fu (2012): N, mean, sd, min, max, skewness, kurtosis, F, f, SLmemory, df and the smaller tail.
FU_SP500 = [
    (1004, -0.0278, 1.3814, -6.0045, 5.5744, 0.1447, 1.2812, 0.4596, 1.0177, 66.4455, 65, 0.4269),
    (1006, 0.0276, 0.7612, -3.5343, 2.8790, -0.3088, 1.7889, 0.4239, 1.0046, 86.64281, 66, 0.0451),
    (1110, -0.0097, 1.7393, -9.4695, 10.9572, -0.2300, 6.3233, 0.5045, 0.6811, 63.36272, 68, 0.3633),
]
FU_SHANGHAI = [
    (957, 0.0095, 1.3666, -6.5437, 9.4014, 0.7929, 7.5504, 0.5093, 0.9752, 57.5542, 62, 0.3636),
    (968, 0.1298, 1.6209, -9.2562, 7.8903, -0.4333, 3.1152, 0.6379, 0.5831, 41.5572, 63, 0.0169),
    (1069, -0.0761, 1.9062, -8.0437, 9.0348, -0.1541, 2.8143, 0.5306, 0.9059, 59.4155, 65, 0.3279),
]


def gaps_from_fu(prices, published):
    table = screen({"index": prices}, "returns", FU_PERIODS)[["n", *MOMENTS, *VARIANCE_SCALE]].astype(float)
    table[["mean", "sd", "min", "max"]] *= 100
    table["slmemory_pvalue"] /= 2
    return (table - np.array(published)).abs()


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def test_fus_sp500_rows():
    gaps = gaps_from_fu(example("sp500"), FU_SP500)
    assert gaps.loc[1, "slmemory"] < 0.003  # One cent in one close moves it by about as much.
    assert (gaps.to_numpy() < 1e-4).sum() == 35


def test_fus_shanghai_rows():
    path = outside_file("replication/shanghai_netease_gbk_full.csv")
    closes = pd.read_csv(path, encoding="gbk", index_col=0, parse_dates=True)["收盘价"].sort_index().round(2)
    gaps = gaps_from_fu(closes, FU_SHANGHAI)
    assert (gaps[["n", "F", "slmemory_df", "slmemory_pvalue"]] < 1e-4).all(axis=None)
    # These closes come from another source than Fu's, and differ from his by cents.
    assert (gaps.drop(columns="excess_kurtosis") < 1e-3).all(axis=None)
    assert (gaps["excess_kurtosis"] < 5e-3).all()


def test_prices_get_two_rows_that_equal_the_single_analyses():
    table = screen({"index": example("sp500"), "river": example("nile_minima")}, "auto")
    assert table["transform"].tolist() == ["returns", "abs_returns", "none"]
    for row, x in zip(table.itertuples(), (log_returns(), np.abs(log_returns()), example("nile_minima")), strict=True):
        analysis = analyze(pd.Series(x, example("sp500").index[1:]) if len(x) > 5000 else x)
        estimate = analysis.headline
        assert row.plain_d == pytest.approx(exact_local_whittle(x).d)
        assert (row.reach, row.reach_words) == (analysis.verdict.reach, analysis.verdict.reach_words)
        assert (row.d, row.lower, row.upper) == pytest.approx((estimate.d, *estimate.interval()))
        assert (row.verdict, row.n, row.error) == (analysis.verdict.label, len(x), "")


def test_nothing_is_transformed_unless_asked():
    (row,) = screen(example("sp500")).itertuples()
    assert row.d > 0.9
    assert row.notes.count(PRICE_NOTE) == 1


def test_a_failing_series_stops_no_other():
    def unreachable():
        raise InputError("No reply.")

    done, gap = [], np.r_[noise(50), np.nan, noise(50)]
    bad = {"flat": np.ones(99), "short": noise(5), "gap": gap, "text": ["a"], "lazy": unreachable, "empty": []}
    table = screen(bad | {"good": lambda: noise(200)}, progress=done.append).set_index("series")
    for name, cause in zip(
        bad, ("constant", "at least", "missing", "real numbers", "No reply", "no values"), strict=True
    ):
        assert cause in table.error[name]
    assert table.d.notna().tolist() == [False] * 6 + [True]
    assert (done, done[-1]) == (sorted(done), 1)


def test_columns_may_start_and_end_at_different_dates():
    frame = pd.DataFrame({"long": noise(300), "short": np.r_[[np.nan] * 80, noise(200), [np.nan] * 20]})
    table = screen(frame)
    assert table.n.tolist() == [300, 200]
    assert "two ends: 100" in table.notes[1]


def test_a_loader_that_breaks_in_an_unforeseen_way_costs_only_its_row():
    table = screen({"lost": lambda: {}["price"], "good": noise(200)})
    assert table.error.tolist() == ["KeyError: 'price'", ""]


def test_d_sets_a_season_aside_and_plain_d_does_not():
    months = pd.date_range("2000", periods=240, freq="MS")
    (row,) = screen(pd.Series(12 + 9 * np.sin(2 * np.pi * np.arange(240) / 12) + noise(240), months)).itertuples()
    assert row.lower < 0 < row.upper
    assert row.plain_d < -0.5


DAYS = pd.bdate_range("2010-01-01", periods=300)


@pytest.mark.parametrize(
    "dates",
    [DAYS, DAYS.date, DAYS.strftime("%Y-%m-%d"), DAYS.strftime("%d/%m/%Y"), DAYS.strftime("%Y%m%d").astype(int)],
)
def test_a_column_of_dates_is_the_dates_even_newest_first(dates):
    table = screen(pd.DataFrame({"x": noise(300), "Date": dates})[::-1])
    assert table[["series", "start", "end"]].to_numpy().tolist() == [["x", "2010-01-01", "2011-02-24"]]
    assert table.plain_d[0] == pytest.approx(exact_local_whittle(noise(300)).d)
    assert "unsorted" in table.note_codes[0]


@pytest.mark.parametrize(
    "reshape",
    [
        lambda long: long,
        lambda long: long.to_frame(),
        lambda long: long.swaplevel().sort_index(),
        lambda long: long.reset_index(),
    ],
)
def test_each_unit_of_a_long_table_gets_a_row(reshape):
    wide = pd.DataFrame(noise(300, 4), DAYS.rename("date"), pd.Index(list("ABCD"), name="ticker"))
    pd.testing.assert_frame_equal(screen(reshape(wide.unstack().rename("x"))), screen(wide))


def test_bars_stay_together_however_they_are_laid_out():
    bars = {name: example_bars(name).rename(columns=str.title) for name in ("sp500", "nasdaq")}
    for layout in (bars, pd.concat(bars), pd.concat(bars, axis=1).swaplevel(axis=1)):
        table = screen(layout, "range_volatility")
        assert table.series.tolist() == ["sp500", "nasdaq"]
        assert table.plain_d.tolist() == pytest.approx([0.565957, 0.551973], abs=1e-4)  # scaling_values.csv


def test_volatility_takes_ranges_where_they_are_usable_and_says_where_they_begin():
    bars = example_bars("sp500")[:1500]
    late, flat = bars.copy(), bars.assign(open=bars.close, high=bars.close, low=bars.close)
    late[:600] = flat[:600]
    table = screen({"a": bars, "late": late, "flat": flat, "closes": example("sp500"), "w": noise(99)}, "volatility")
    assert table["transform"].tolist() == ["range_volatility"] * 2 + ["abs_returns"] * 2 + ["none"]
    assert table.n.tolist()[:3] == [1499, 899, 1499]
    assert f"recorded from {bars.index[600]:%Y-%m-%d} on" in table.notes[1]


def test_processes_threads_and_a_dask_cluster_give_the_same_table():
    def small(**options):
        series = {"river": example("nile_minima"), "flat": np.ones(99), "lazy": lambda: example_bars("sp500")[:600]}
        return screen(series, "volatility", [(None, 1000), (1001, None)], **options)

    alone = small()
    assert alone.d.notna().sum() == 3
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster, Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            remote = small()
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > 0
    with joblib.parallel_config(backend="threading"):
        threaded = small(workers=2)
    for table in (remote, threaded, small(workers=2)):
        pd.testing.assert_frame_equal(table, alone, check_exact=True)


def test_periods_are_read_from_text():
    assert parse_periods(" 2000:2003,2008-09: , :1999, 2005,") == [
        ("2000", "2003"),
        ("2008-09", None),
        (None, "1999"),
        ("2005", "2005"),
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"series": {}}, "at least one"),
        ({"series": noise(100)}, "at least one"),
        ({"series": noise(1000, 40)}, "which axis is time"),
        ({"workers": 0}, "every core"),
        ({"transform": "cubes"}, "one of"),
        ({"periods": (2000, 2003)}, "pair"),
        ({"periods": [(2003, 2000)]}, "ends before"),
        ({"periods": [("soon", None)]}, "not a date"),
        ({"m": 1}, "at least 4"),
    ],
)
def test_a_bad_request_is_refused_as_a_whole(options, message):
    with pytest.raises(InputError, match=message):
        screen(**{"series": {"x": noise(100)}} | options)


@pytest.fixture
def two_columns(tmp_path):
    frame = pd.DataFrame({"=1+1": noise(400), "walk": noise(400, seed=1).cumsum()}, pd.date_range("2001", periods=400))
    frame.to_csv(tmp_path / "two.csv", index_label="date")
    return tmp_path / "two.csv", frame


def test_the_command_screens_every_column_and_survives_a_missing_file(two_columns):
    path, frame = two_columns
    table = pd.read_csv(io.StringIO(run("screen", path, "--format", "csv").stdout))
    assert table.series.tolist() == ["'=1+1", "walk"]
    assert table.d.tolist() == pytest.approx(screen(frame).d.tolist())
    rows = json.loads(run("screen", path, path.with_name("gone.csv"), "--format", "json").stdout)["rows"]
    assert [(row["d"] is None, bool(row["error"])) for row in rows] == [(False, False), (False, False), (True, True)]


def test_the_command_screens_a_ready_list_on_every_core_and_a_failed_ticker_costs_its_row(monkeypatch):
    asked, parallel = [], joblib.Parallel
    monkeypatch.setattr(joblib, "Parallel", lambda n_jobs: asked.append(n_jobs) or parallel(1))
    arguments = "screen --list sectors --market dax --ticker UNKNOWN --transform volatility --format json"
    with loopback_yahoo() as yahoo:
        rows = json.loads(run(*arguments.split()).stdout)["rows"]
    assert asked == [-1]
    assert [row["series"] for row in rows[:3]] == ["UNKNOWN", "DAX", "Communication services"]
    assert [bool(row["error"]) for row in rows] == [True] + [False] * 12
    assert yahoo.requests.count("^GDAXI") == 2
    o, h, low, c = np.log(served("^GDAXI")[1:]).to_numpy().T
    by_hand = np.log((h - low) ** 2 / 2 - (2 * np.log(2) - 1) * (c - o) ** 2) / 2
    assert (rows[1]["transform"], rows[1]["mean"]) == ("range_volatility", pytest.approx(by_hand.mean()))


def test_the_four_prices_of_a_file_make_one_row_with_the_look_alike(tmp_path):
    example_bars("sp500").rename(columns=str.title).to_csv(tmp_path / "bars.csv")
    heading, row, _, notes = run("screen", tmp_path / "bars.csv", "--transform", "volatility").stdout.splitlines()
    assert heading.split()[:4] == ["Series", "Verdict", "Evidence", "d"]
    assert row.split()[:3] == ["Close", "Long", "memory"]
    assert "A fast and a slow swing" in notes


def test_the_command_screens_by_period():
    text = run(
        "screen", "--example", "sp500", "--transform", "returns", "--period", "2000:2003", "--period", "1950"
    ).stdout
    assert "1,004" in text
    assert "S&P 500, returns, 1950: No values" in text


def test_the_command_compares_two_series_columns_or_periods(two_columns):
    examples = run(
        "compare", "--example", "sp500", "--example", "nasdaq", "--transform", "abs_returns", "--format", "json"
    )
    assert json.loads(examples.stdout)["pvalue"] == pytest.approx(0.2318471706, rel=1e-6)
    assert "from 400 pairs" in run("compare", two_columns[0], "--column", "=1+1", "--column", "walk").stdout
    assert "300 pairs" in run("compare", "--example", "nile_minima", "--period", ":921", "--period", "922:").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("screen", "at least one"),
        ("screen gone.csv", "No series could be analysed"),
        ("screen --example vix --period soon", "not a date"),
        ("screen --example vix --column a", "files only"),
        ("screen --market dollar", "Name one of them"),
        ("compare --example vix", "two series"),
        ("compare --example sp500 --period 2000:2005 --period 2004:2009", "overlap"),
    ],
)
def test_bad_commands_exit_with_one_message(arguments, message):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
