"""The Scaling page, through Streamlit's AppTest."""

import pytest

from tests.ui.pages.test_pages import link, opened, ran, words

PAGE = "pages/Scaling.py"


def press(app, label):
    return ran(next(button for button in app.button if button.label == label).click())


def reproduced(app):
    """The names that the page's own Python leaves behind."""
    names = {}
    exec(app.session_state["page"].code, names)
    return names


def test_the_nile_shows_every_estimate_and_says_why_it_is_too_short_for_multifractality():
    app = opened(PAGE, example="nile_minima")
    assert "Other tools would put H at 0.73 to 0.85; ours is 0.91" in words(app)
    assert "The wavelet estimator gives H = 0.82 (0.63 to 1.01)" in words(app)
    assert ["at least 1,000" in error.value for error in app.error] == [True]
    charts = [block.title for block in app.session_state["page"].blocks.values() if block.figure]
    assert len(charts) == 10
    assert {"R/S", "Higuchi", "Wavelet log-scale diagram", "What each order keeps"} < set(charts)


def test_chosen_scales_reach_the_estimates_their_note_the_link_and_the_code():
    app = opened(PAGE, example="nile_minima", last_lag="99", longest_scale="300")
    app = ran(app.number_input("control_shortest_scale").set_value(200))
    assert "200 to 300, are too narrow a range" in words(app)
    assert link(app)["shortest_scale"] == "200"
    estimates = reproduced(app)["estimates"]
    assert estimates.hurst["lagged_differences"] == pytest.approx(0.848331425)
    assert f"over scales 200 to 300, so H = {estimates.hurst['dfa2']:.2f}." in words(app)
    app = ran(app.number_input("control_shortest_scale").set_value(300))
    assert "two different scales" in app.error[0].value
    assert "over scales 8 to 82" in words(press(app, "Reset the scales"))


def test_the_multifractal_test_runs_on_request_on_the_returns_of_prices():
    app = opened(PAGE, example="sp500", transform="abs_returns", surrogates="19")
    assert "Width" not in words(app)
    app = press(app, "Run the test")
    assert "Returns: a wider spectrum than chance gives" in words(app)
    assert "Width 0.32, against" in words(app)
    assert link(app)["multifractal"] == "True"
    assert reproduced(app)["spectrum"].figures in words(app)
    app = ran(app.radio("control_multifractal_as_analysed").set_value(True))
    assert "Width -0.23, against" in words(app)
    assert "Width" not in words(ran(app.selectbox("control_example").select("vix")))


def test_log_prices_are_differenced_and_the_result_can_be_analysed():
    app = opened(PAGE, example="sp500", transform="returns", difference_order="0.4", difference_filter="window")
    assert "order 0.4 does not make the series stationary" in words(app)
    assert "stops too early, at 0.2" in words(app)
    assert reproduced(app)["differenced"].iloc[-1] == pytest.approx(0.542682593)
    app = press(ran(app.radio("control_difference_filter").set_value("exact")), "Back to automatic")
    app = press(app, "Analyse the result")
    assert link(app)["transform"] == "log+fractional_difference"
    assert "order 0.55 is the smallest" in words(app)
    assert "Analyse the result" not in [button.label for button in app.button]


def test_a_season_that_differencing_leaves_is_removed_by_a_button():
    app = opened(PAGE, example="el_nino", transform="none", scaling="differencing", end="1969")
    assert "Differencing leaves the yearly season" in words(app)
    app = press(app, "Remove the season first")
    assert link(app)["transform"] == "deseasonalize"
    assert "Differencing leaves" not in words(app)


def test_a_short_series_is_refused_part_by_part():
    app = opened(PAGE, example="nile_flow")
    assert ["at least 256" in app.error[0].value, "at least 1,000" in app.error[1].value] == [True, True]
    assert "A stationary series has d below 0.5" in words(app)
