"""The upload box, the paste box and the overrides, through Streamlit's AppTest."""

import pytest
from streamlit.testing.v1 import AppTest

import lmcore
from lmcore.ui.shared import upload
from tests.sources.files.tables import DAYS, MONTHS, PRICES, assert_series, rows, workbook

TWO_COLUMNS = ("Date,Open,Close\n" + rows("{d:%F},{o},{v}")).encode()


def script():
    import streamlit as st

    from lmcore.ui.shared import upload

    if not st.session_state.get("away"):  # As on a page without the picker, where Streamlit forgets its widgets.
        st.session_state["series"] = upload.file_picker("own")
        st.session_state["columns"] = upload.picked_sources("own")
        st.session_state["code"] = getattr(upload.picked_source("own"), "code", "")
        upload.show_reading("own")


def ran(element):
    app = element.run()
    assert not app.exception
    return app


@pytest.fixture
def app():
    return ran(AppTest.from_function(script, default_timeout=60))


def send(app, content, name="prices.csv"):
    return ran(app.file_uploader[0].set_value((name, content, "text/csv")))


def test_nothing_is_loaded_at_first(app):
    assert app.session_state["series"] is None
    assert app.session_state["columns"] == {}


def test_a_file_is_parsed_once_and_its_series_stays_the_same_object(app, monkeypatch):
    calls, parse = [], upload.open_document
    monkeypatch.setattr(upload, "open_document", lambda *arguments: calls.append(1) or parse(*arguments))
    series = send(app, TWO_COLUMNS).session_state["series"]
    assert_series(series)
    assert ran(app).session_state["series"] is series
    assert ran(app.selectbox("own_column").select("Open")).session_state["series"].name == "Open"
    assert list(app.session_state["columns"]) == ["Open", "Close"]
    assert len(calls) == 1


def test_what_was_understood_is_shown(app):
    send(app, TWO_COLUMNS + b"2020-03-02,1,null\n")
    ends = app.dataframe[1].value
    assert list(ends["Row"]) == [2, 3, 4, 59, 60, 61]
    assert list(ends.iloc[-1])[1:] == [f"{DAYS[-1]:%F}"] * 2 + [str(PRICES[-1])] * 2
    assert any("Dropped 1 row with a missing value" in text.value for text in app.markdown)
    assert not app.warning


def test_a_doubt_is_shown_until_its_option_is_set(app):
    send(app, b"01/02/2020,1.5\n01/03/2020,2.5\n01/04/2020,2.25\n")
    assert "date_order" in app.warning[0].value
    ran(app.selectbox("own_option_date_order").select("dmy"))
    assert list(app.session_state["series"].index.month) == [2, 3, 4]
    assert not app.warning


def click(app, label):
    return ran(next(button for button in app.button if button.label == label).click())


def test_the_other_readings_are_one_click_away(app):
    content = b"Date,wind,rain\n01/02/2020,1.5,7\n01/03/2020,2.5,0\n01/04/2020,2.25,3\n"
    assert '"wind" was taken as the first of 2' in send(app, content).warning[0].value
    assert app.dataframe[0].value.loc[2].tolist() == ["01/02/2020", "1.5", "7"]
    assert click(app, 'Read "rain"').session_state["series"].tolist() == [7, 0, 3]
    series = click(app, "Read dates day first").session_state["series"]
    assert (series.name, list(series.index.month)) == ("rain", [2, 3, 4])
    assert not app.warning


def test_keeping_the_column_ends_the_doubt(app):
    send(app, ("Date,wind,rain\n" + rows("{d:%F},{v},{o}")).encode())
    assert_series(click(app, 'Keep "wind"').session_state["series"])
    assert not app.warning


def test_a_reading_that_is_kept_takes_its_doubt_under_the_fold(app):
    send(app, b"01/02/2020,1.5\n01/03/2020,2.5\n01/04/2020,2.25\n")
    assert not click(app, "Keep this reading").warning
    assert any("date_order" in text.value for text in app.expander[-1].markdown)


def test_a_bad_file_gets_its_cause_and_the_series_stays(app):
    series = send(app, TWO_COLUMNS).session_state["series"]
    assert "PDF" in send(app, b"%PDF-1.7", "paper.pdf").error[0].value
    assert app.session_state["series"] is series
    assert not ran(app.button("own_back").click()).error
    assert app.selectbox("own_column").value == "Close"
    assert app.session_state["series"] is series


def test_a_bad_option_can_be_taken_back(app):
    send(app, TWO_COLUMNS)
    assert "No numbers lie" in ran(app.number_input("own_option_header_row").set_value(500)).error[0].value
    assert_series(app.session_state["series"])
    assert not ran(app.number_input("own_option_header_row").set_value(None)).error


def test_the_file_and_choices_survive_a_page_switch_but_not_a_new_file(app):
    send(app, TWO_COLUMNS)
    ran(app.selectbox("own_column").select("Open"))
    ran(app.number_input("own_option_last_row").set_value(41))
    for away in (True, False):
        app.session_state["away"] = away
        ran(app)
    assert (app.selectbox("own_column").value, app.number_input("own_option_last_row").value) == ("Open", 41)
    assert len(app.session_state["series"]) == 40
    assert_series(send(app, TWO_COLUMNS, "again.csv").session_state["series"])


def test_another_sheet_and_the_code_that_repeats_it(app, tmp_path, monkeypatch):
    sheets = {"Days": [*zip(DAYS, PRICES, strict=True)], "Months": [*zip(MONTHS, PRICES, strict=True)]}
    content = workbook("xlsx", **sheets)
    send(app, content, "it's.xlsx")
    assert_series(ran(app.selectbox("own_option_sheet").select("Months")).session_state["series"], MONTHS)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's.xlsx").write_bytes(content)
    assert_series(eval(app.session_state["code"], {"lmcore": lmcore}), MONTHS)


def test_pasted_cells(app):
    assert_series(ran(app.text_area[0].set_value(rows("{d:%d/%m/%Y}\t{v:,}"))).session_state["series"])


def test_a_pasted_path_is_not_opened(app, tmp_path):
    (path := tmp_path / "prices.csv").write_bytes(TWO_COLUMNS)
    for text in (str(path), path.as_uri()):
        assert ran(app.text_area[0].set_value(text)).error
        assert app.session_state["series"] is None


def test_visitors_share_nothing(app):
    send(app, TWO_COLUMNS)
    assert ran(AppTest.from_function(script, default_timeout=60)).session_state["series"] is None
