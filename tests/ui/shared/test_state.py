"""Nothing that a visitor chose is lost, through Streamlit's AppTest. The address and Back need a browser."""

import numpy as np
import pandas as pd
import pytest

from lmcore.ui.shared.export import is_local
from tests.support import noise
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.yahoo_server import bars, loopback_yahoo

DAYS = pd.date_range("2010-01-01", periods=500, name="Date")
GAUGES = pd.DataFrame(50 + noise(500, 2), DAYS, ["North", "South"]).to_csv()
CHOSEN = {"start": "2010-03", "end": "2011-03", "transform": "log+detrend", "m": "30", "q": "4"}


def send(app, text, name="gauges.csv"):
    return ran(app.file_uploader[0].set_value((name, text.encode(), "text/csv")))


def assert_kept(app):
    assert CHOSEN.items() <= link(app).items()
    assert "396 days, 2010-03-01 to 2011-03-31" in words(app)
    assert (app.slider("control_m").value, app.slider("control_q").value) == (30, 4)


def test_choices_outlive_the_upload_that_a_link_asks_for_a_column_a_file_and_a_page():
    app = opened(source="file", **CHOSEN)
    assert "Upload it again" in app.warning[0].value
    assert not app.metric
    assert_kept(send(app, GAUGES))
    assert_kept(ran(app.selectbox("upload_column").select("South")))
    assert app.header[0].value == "South"
    assert_kept(send(app, GAUGES.replace("North", "East"), "others.csv"))
    ran(app.switch_page("pages/Learn.py"))
    assert_kept(ran(app.switch_page("app.py")))


def test_each_example_has_choices_of_its_own():
    app = ran(opened(example="sp500", q="90", start="2015").selectbox("control_example").select("nile_flow"))
    assert link(app) == {"draws": "0", "example": "nile_flow", "transform": "none"}
    assert not app.warning
    ran(app.selectbox("control_example").select("sp500"))
    assert link(app) == {"draws": "0", "example": "sp500", "transform": "abs_returns", "q": "90", "start": "2015"}


def test_a_failed_ticker_keeps_its_link_until_it_works():
    given = {"ticker": "ACME", "start": "2018", "transform": "returns", "m": "30"}
    with loopback_yahoo() as yahoo:
        yahoo.failure = "outage"
        app = opened(**given)
        assert app.warning
        assert not app.metric
        yahoo.failure = None
        ran(app.button("retry_first").click())
    assert link(app) == given | {"draws": "0"}
    assert (app.header[0].value, app.slider("control_m").value) == ("ACME returns", 30)


def test_a_refused_file_says_what_the_verdict_is_about():
    app = send(send(opened(source="file"), GAUGES), "no numbers here\nnor here\n", "letter.txt")
    assert "The file was not read**, so the page still shows North." in app.main.warning[0].value
    assert app.header[0].value == "North"


@pytest.mark.parametrize(
    ("columns", "view"), [(["open", "high", "low", "close"], "range_volatility"), (["close"], "abs_returns")]
)
def test_uploaded_prices_open_as_a_ticker_does(columns, view):
    app = ran(opened(example="nile_flow").button_group("control_source").set_value("file"))
    send(app, bars("ACME")[columns].rename(columns=str.title).rename_axis("Date").to_csv(), "Acme.csv")
    assert (app.header[0].value, app.button_group("price_view").value) == ("Acme volatility", view)
    assert "**Returns:**" in words(app)


def test_a_split_is_named_on_each_page_and_repaired_by_a_click():
    closes = bars("ACME")["close"].rename("Close").rename_axis("Date")
    closes *= np.where(closes.index < "2018-06-01", 4, 1)
    app = send(opened(source="file", transform="abs_returns"), closes.to_csv())
    assert "2018-06-01" in words(app)
    assert app.button("urgent_0").label == ":small[Repair]"
    assert "Faulty values can sway this page" in words(ran(app.switch_page("pages/Tests.py")))
    ran(app.button("flaws").click())
    assert link(app)["transform"] == "abs_returns+repair"
    assert ":small[Repair]" not in [button.label for button in app.button]


@pytest.mark.parametrize("host", ["127.0.0.1:8501", "localhost", "a.localhost", "[::1]:80", "0.0.0.0"])
def test_which_links_work_on_one_computer_only(host):
    assert is_local(f"http://{host}/?m=9")
    assert not is_local(f"https://class.example/{host}")


def test_a_link_from_another_page_brings_its_parameters():
    app = opened("pages/Tests.py", example="nile_flow", test="lo")
    ran(app.switch_page("app.py"))
    app.switch_page("pages/Tests.py").query_params = {"test": "kpss"}
    assert ran(app).selectbox("control_test").value == "kpss"
    assert link(app)["example"] == "nile_flow"
