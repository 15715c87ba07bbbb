"""The Compare page's screen of many series."""

from html import unescape

import pandas as pd
import pytest

import lmcore
from lmcore.report import html
from lmcore.sources.markets import LISTS
from tests.support import noise
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.yahoo_server import bars, loopback_yahoo

PAGE = "pages/Compare.py"
HOSTILE = "![x](http://127.0.0.1:9/x.png) <b>"


def shown(app):
    """The table of rows, and the chart."""
    blocks = app.session_state["page"].blocks
    return pd.DataFrame(blocks["table The rows"].table), blocks["chart Each series' d, verdict and reach"].figure


def repeated(app):
    names = {}
    exec(app.session_state["page"].code, names)
    return names["table"]


def test_a_click_leads_to_volatility_and_an_old_link_to_its_two_rows():
    assert len(shown(opened(PAGE, view="screen"))[0]) == 7
    app = ran(opened(PAGE, example="nile_minima").segmented_control("control_view").set_value("screen"))
    assert link(app)["screen_transform"] == "volatility"
    assert app.subheader[0].value == "Long memory in 4 of 5, a level shift in 1"
    assert "A fast and a slow swing" in words(app)
    figure, table = shown(app)[1], repeated(app).sort_values("d", ascending=False)
    assert [unescape(name).partition(",")[0] for name in figure.layout.yaxis.ticktext] == table.series.tolist()
    for reading, row in zip(figure.layout.yaxis2.ticktext, table.itertuples(), strict=True):
        assert reading.startswith(row.title)
        assert reading.endswith(row.reach_words)
    (shift,) = (trace for trace in figure.data if trace.name == "shifts or trend")
    low, high = lmcore.analyze(lmcore.example("nile_flow"), draws=0).headline.interval()
    assert shift.y == ("Nile flow",)
    assert (shift.x[0] - shift.error_x.array[0], shift.x[0] + shift.error_x.array[0]) == pytest.approx((low, high))


def test_a_ready_list_is_screened_by_name():
    with loopback_yahoo():
        table, _ = shown(opened(PAGE, view="screen", screen="sectors", screen_transform="volatility"))
    assert table["Series"].tolist() == [market.name for market in LISTS["sectors"].markets]
    assert table["d"][3] == f"{lmcore.diagnose(lmcore.range_volatility(bars('XLE'))).estimate.d:.2f}"


def test_names_become_tickers_and_a_failure_costs_only_its_row():
    with loopback_yahoo():
        app = opened(PAGE, view="screen", screen="ticker")
        app = ran(app.text_input("control_tickers").set_value("dax, UNKNOWN bbb"))
        app = ran(app.selectbox("added_market").select("GC=F"))
        table = shown(app)[0]
        assert repeated(app).d.dropna().map("{:z.2f}".format).tolist() == [d for d in table["d"] if d]
    assert link(app)["tickers"] == "^GDAXI, UNKNOWN, BBB, GC=F"
    assert table["Series"].tolist() == ["DAX", "DAX", "UNKNOWN", "BBB", "BBB", "Gold", "Gold"]
    assert (table["Verdict"] == "Not analysed").sum() == len(app.error) == 1
    assert "1 row could not be analysed" in words(app)


@pytest.mark.parametrize(
    ("request_", "row", "values"),
    [
        ({"examples": "nasdaq,sp500", "periods": "2000:2003, 2004:2007"}, 7, "1,006"),
        ({"examples": "sp500", "periods": "2004:2007", "screen_transform": "volatility"}, 0, "1,005"),
        ({"examples": "nile_minima", "periods": "700:999"}, 0, "300"),
        ({"screen": "ticker", "tickers": "UNKNOWN,LATE", "screen_transform": "volatility"}, 0, "965"),
    ],
)
def test_a_row_opens_in_the_overview_with_its_own_values(request_, row, values):
    with loopback_yahoo() as yahoo:
        yahoo.bars["LATE"] = late = bars("LATE").copy()
        late[:600] = late.assign(open=late.close, high=late.close, low=late.close)[:600]
        app = opened(PAGE, view="screen", **request_)
        cells = shown(app)[0].query("d != ''").iloc[row]
        app = ran(app.selectbox("row_menu").select(row))
    assert app.session_state["page"].title == "Overview"
    assert app.header[0].value.startswith(cells["Series"])
    assert cells["Values"] == values
    assert f"[{values} " in words(app)
    assert cells["d"] in app.metric[0].value


def test_every_column_of_a_file_gets_a_row_whose_name_stays_text_and_opens():
    app = opened(PAGE, view="screen", screen="file")
    assert "Choose the series" in app.info[0].value
    columns = {"a": noise(300), HOSTILE: noise(300, seed=1).cumsum(), "line": range(300)}
    table = pd.DataFrame(columns, pd.date_range("2001", periods=300, name="date"))
    app = ran(app.text_area("upload_text").set_value(table.to_csv()))
    cells, figure = shown(app)
    assert cells["Series"].tolist()[:2] == ["a", "` ![x](http://127.0.0.1:9/x.png) ` ` <b> `"]
    assert "<b>" not in figure.layout.yaxis.ticktext[0]
    assert "x.png) <b>" not in html.page_to_html("Screen", app.session_state["page"])
    app = ran(app.selectbox("row_menu").select(1))
    assert cells["d"][1] in app.metric[0].value
    assert "x.png" in app.header[0].value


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
