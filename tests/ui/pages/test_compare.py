"""Compare's two to eight series, through Streamlit's AppTest."""

import pandas as pd
import pytest

import lmcore
from tests.support import noise
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.ui.pages.test_scaling import reproduced
from tests.yahoo_server import loopback_yahoo

PAGE = "pages/Compare.py"
MARKUP = "![x](x.png)"


def pasted(app, key, columns):
    table = pd.DataFrame(columns, pd.date_range("2001", periods=300, name="date"))
    return ran(app.text_area(f"{key}_text").set_value(table.to_csv()))


def names(app):
    return list(app.session_state["page"].blocks["table The estimates of d"].table["Series"])


def test_two_indices_and_the_code_that_repeats_them(capsys):
    app = opened(PAGE, example="sp500", transform="abs_returns")
    assert "(p = 0.291): 0.53 for S&P 500 against 0.51 for NASDAQ" in words(app)
    assert "p = 0.232, but do not rely on that" in words(app)
    reproduced(app)
    assert "0.291" in capsys.readouterr().out


def test_a_cointegrated_pair_shows_its_combination_and_the_dropped_dates():
    app = opened(PAGE, example="sp500", transform="abs_returns", second_example="vix", second_transform="log")
    assert "Equal memory is not tested" in words(app)
    assert "1,257 values from 2014-01-03 to 2018-12-31" in words(app)
    assert "chart The combination" in app.session_state["page"].blocks
    assert "different time steps" in ran(app.multiselect("control_second_example").select("us_cpi")).error[0].value


@pytest.mark.parametrize("name", ["vix", "el_nino", "us_cpi"])
def test_an_example_without_a_partner_opens_on_two_periods(name):
    app = opened(PAGE, example=name)
    assert (app.selectbox("control_against").value, len(names(app)), len(app.error)) == ("period", 2, 0)


def test_a_series_too_short_to_split_says_so():
    assert "needs at least 195 values" in opened(PAGE, example="nile_flow").error[0].value


def test_two_periods_meet_at_the_chosen_point():
    app = opened(PAGE, example="nile_minima", split="200", dependent="False")
    river = lmcore.example("nile_minima").to_numpy()
    assert f"statistic {lmcore.compare(river[:200], river[200:400], dependent=False).statistic:.3f}" in words(app)
    assert names(app) == list(reproduced(app)["series"]) == ["622 to 821", "822 to 1021"]


def test_columns_or_files_are_compared_and_their_names_stay_text():
    app = pasted(opened(PAGE, source="file"), "upload", {"a": noise(300), MARKUP: noise(300, seed=1)})
    assert names(app) == ["a", f"` {MARKUP} `"]
    app = pasted(ran(app.selectbox("control_against").select("file")), "second_upload", {"b": noise(300, seed=2)})
    assert names(app) == ["a", "b"]
    assert MARKUP not in str(link(app))


def test_uploaded_prices_are_not_set_against_their_own_opens():
    prices = {name: 100 + noise(300).cumsum() + noise(300, seed=k) for k, name in enumerate(("Open", "Close"), 1)}
    assert pasted(opened(PAGE, source="file"), "upload", prices).selectbox("control_against").value == "period"


def test_tickers_are_compared_and_a_failure_is_named():
    with loopback_yahoo():
        assert names(opened(PAGE, ticker="AAA", against="ticker", second_ticker="bbb")) == ["AAA", "BBB"]
        assert "UNKNOWN" in opened(PAGE, against="ticker", second_ticker="UNKNOWN").error[0].value


def test_the_sliders_stand_where_the_comparison_puts_them():
    app = opened(PAGE, example="nile_minima", split="200")
    river = lmcore.example("nile_minima").to_numpy()
    assert app.slider("control_m").value == int(200**0.65)
    assert app.slider("control_q").value == lmcore.compare(river[:200], river[200:400]).settings["q"]
    three = opened(PAGE, example="sp500", transform="abs_returns", second_example="nasdaq,vix")
    assert [slider.key for slider in three.sidebar.slider] == ["control_m"]


def test_an_m_that_the_periods_cannot_take_can_be_undone():
    app = opened(PAGE, example="nile_minima", split="200", m="300")
    assert "not 300" in app.error[0].value
    assert not ran(app.button("auto_m").click()).error
