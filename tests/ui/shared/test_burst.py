from streamlit.testing.v1 import AppTest


def held_page(patience, ending):
    import streamlit as st
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    from lmcore.ui.shared import burst

    context, usual, sent = get_script_run_ctx(), burst.PATIENCE, []
    send = context._enqueue
    context._enqueue = lambda message: (send(message), sent.append(message))
    burst.PATIENCE = patience
    try:
        with burst.at_once():
            st.text("first")
            while not (patience or sent):
                st.session_state.get("anything")  # Where a test that has run out of time is stopped.
            st.text(f"{len(sent)} sent so far")
            if ending == "stop":
                st.stop()
            if ending == "fault":
                raise ValueError
            st.text("last")
    finally:
        burst.PATIENCE = usual


def texts(patience=3600, ending=None):
    app = AppTest.from_function(held_page, args=(patience, ending), default_timeout=60).run()
    assert len(app.exception) == (ending == "fault")
    return [text.value for text in app.text]


def test_a_quick_page_is_sent_whole_and_in_order_at_its_end():
    assert texts() == ["first", "0 sent so far", "last"]


def test_a_slow_page_sends_what_it_has():
    assert texts(patience=0) == ["first", "1 sent so far", "last"]


def test_a_page_that_stops_or_fails_ends_there_and_loses_nothing():
    assert texts(ending="stop") == texts(ending="fault") == ["first", "0 sent so far"]
