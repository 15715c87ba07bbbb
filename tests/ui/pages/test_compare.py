import pandas as pd
import pytest

import lmcore
from lmcore.sources.examples import EXAMPLES
from tests.support import noise
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.yahoo_server import loopback_yahoo

PAGE = "pages/Compare.py"
HOSTILE = "![x](http://127.0.0.1:9/x.png)"


def pasted(app, key, columns):
    table = pd.DataFrame(columns, pd.date_range("2001", periods=300, name="date"))
    return ran(app.text_area(f"{key}_text").set_value(table.to_csv()))


def test_the_page_opens_on_two_indices():
    app = opened(PAGE)
    assert "p-value 0.232" in words(app)
    assert "little power" in words(app)
    assert [metric.label for metric in app.metric] == ["Apparent d: S&P 500", "Apparent d: NASDAQ"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_opens_on_a_result(name):
    app = opened(PAGE, example=name)
    if name == "nile_flow":
        assert "needs at least 195 values" in app.error[0].value
    else:
        assert (len(app.metric), len(app.error)) == (2, 0)


def test_two_periods_meet_at_the_chosen_point():
    app = opened(PAGE, example="nile_minima", split="200", dependent="False")
    river = lmcore.example("nile_minima").to_numpy()
    assert f"statistic {lmcore.compare(river[:200], river[200:400], dependent=False).statistic:.3f}" in words(app)
    assert app.metric[1].label == "Apparent d: 822 to 1021"


def test_dropped_dates_and_mismatched_steps_are_reported():
    app = opened(PAGE, second_example="vix")
    assert "common dates" in words(app)
    assert "same step" in ran(app.selectbox("control_second_example").select("us_cpi")).error[0].value


def test_two_columns_or_two_files_are_compared_and_their_names_stay_text():
    app = pasted(opened(PAGE, source="file"), "upload", {"a": noise(300), HOSTILE: noise(300, seed=1)})
    assert app.metric[1].label == f"Apparent d: ` {HOSTILE} `"
    app = pasted(ran(app.selectbox("control_against").select("file")), "second_upload", {"b": noise(300, seed=2)})
    assert app.metric[1].label == "Apparent d: b"
    assert HOSTILE not in str(link(app))


def test_tickers_are_compared_and_screened_and_a_failure_stops_no_other():
    with loopback_yahoo():
        assert len(opened(PAGE, ticker="AAA", against="ticker", second_ticker="bbb").metric) == 2
        assert opened(PAGE, against="ticker", second_ticker="UNKNOWN").error
        app = opened(PAGE, view="screen", screen="ticker", tickers="aaa, UNKNOWN bbb")
    table = app.dataframe[0].value
    assert table["Series"].tolist() == ["AAA", "AAA", "UNKNOWN", "BBB", "BBB"]
    assert (table["Verdict"] == "Not analysed").sum() == len(app.error) == 1


def test_the_screen_opens_on_the_examples_and_splits_by_period():
    app = ran(opened(PAGE).segmented_control("control_view").set_value("screen"))
    assert len(app.dataframe[0].value) == 7
    app = ran(
        ran(app.multiselect[0].set_value(["sp500"])).text_input("control_periods").set_value("2000:2003, 2004:2007")
    )
    assert app.dataframe[0].value["Values"].tolist() == ["1,004", "1,006"] * 2
    assert link(app).items() >= {"view": "screen", "examples": "sp500", "periods": "2000:2003, 2004:2007"}.items()


def test_every_column_of_a_file_is_screened():
    app = opened(PAGE, view="screen", screen="file")
    assert "Choose the series" in app.info[0].value
    app = pasted(app, "upload", {"a": noise(300), "b": noise(300, seed=1)})
    assert app.dataframe[-1].value["Series"].tolist() == ["a", "b"]


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"screen": "ticker", "tickers": " ".join(f"T{k}" for k in range(21))}, "at most 20 tickers"),
        ({"periods": ",".join(map(str, range(2000, 2013)))}, "at most 12 periods"),
        ({"periods": "soon"}, "not a date"),
        ({"periods": "1500"}, "No values"),
    ],
)
def test_bad_or_outsize_screens_get_a_message(request_, message):
    with loopback_yahoo() as yahoo:
        assert message in opened(PAGE, view="screen", **request_).error[0].value
        assert not yahoo.requests
