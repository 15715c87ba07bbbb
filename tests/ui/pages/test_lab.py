"""The Lab, through Streamlit's AppTest."""

import json

import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.processes import OVERLAYS, PROCESSES, Recipe
from lmcore.ui.pages.lab.study_controls import PRESETS
from tests.ui.pages.test_pages import link, opened, ran, words

PAGE = "pages/Lab.py"


def study_page(**more):
    return opened(PAGE, **{"lab_section": "study", "study_replications": "100"} | more)


def trace_names(app):
    return {trace["name"] for chart in app.get("plotly_chart") for trace in json.loads(chart.proto.spec)["data"]}


@pytest.mark.parametrize("process", PROCESSES)
def test_each_process_is_drawn_with_its_truth_where_known(process):
    app, recipe = opened(PAGE, lab=f"{process},n:250"), Recipe(process)
    assert not app.error
    assert app.metric[0].value == f"{recipe.true_d:.2f}"
    assert ("True spectrum" in trace_names(app)) == (recipe.truth.spectrum is not None)
    assert ("True autocorrelation" in trace_names(app)) == (recipe.truth.autocovariances is not None)
    assert all(slider.help for slider in app.slider)


@pytest.mark.parametrize(
    "recipe",
    [
        "arfima,n:32,d:2,ar:0.999",
        "arfima,d:-1,ma:-1",
        "arma,ar:1.2/-0.5,ma:1",
        "pair,n:32",
        "lmsv,d:0.49,scale:1,absolute:1",
        "markov_mean,switch:0.5,level:0",
        "white_noise," + ",".join(f"{name}:{parameter.high}" for name, parameter in OVERLAYS.items()),
    ],
)
def test_extreme_links_are_drawn(recipe):
    app = opened(PAGE, lab=recipe)
    assert app.get("plotly_chart")
    assert not app.warning


def test_the_controls_edit_the_link_and_the_code():
    app = ran(opened(PAGE).slider(key="lab_d").set_value(0.45))
    app = ran(app.slider(key="lab_shift").set_value(1.0))
    app = ran(next(button for button in app.button if button.label == "New shocks").click())
    assert link(app)["lab"] == "arfima,n:1000,seed:1,d:0.45,shift:1,shift_at:0.5"
    estimate = lmcore.exact_local_whittle(lmcore.simulate("arfima", seed=1, d=0.45, shift=1))
    assert app.metric[1].value.startswith(f"{estimate.d:.2f}")
    app = ran(app.selectbox(key="lab_process").set_value("white_noise"))
    assert link(app)["lab"] == "white_noise,n:1000,seed:1,shift:1,shift_at:0.5"


def test_an_impossible_move_is_refused_and_undone():
    app = ran(opened(PAGE, lab="garch").slider(key="lab_alpha").set_value(0.5))
    assert "must be below 1" in app.warning[0].value
    assert app.slider(key="lab_alpha").value == 0.1


@pytest.mark.parametrize("bad", [{"lab": "arfima,n:1e9"}, {"lab_section": "study", "study": "![x](y)"}])
def test_a_bad_link_falls_back_with_a_notice(bad):
    assert "not valid" in opened(PAGE, **bad).warning[0].value


def test_one_click_sends_the_series_untransformed_to_the_other_pages():
    app = opened(PAGE, lab="fgn,hurst:0.9", transform="abs_returns", start="2008")
    app = ran(next(button for button in app.button if button.label == "Analyse on all pages").click())
    assert "true d = 0.40" in words(app)
    assert link(app)["sim"] == "fgn,n:1000,seed:0,hurst:0.9"
    assert not app.error


def test_the_lab_opens_on_the_series_that_the_other_pages_have():
    assert link(opened(PAGE, sim="estar"))["lab"] == str(Recipe("estar"))


def test_presets_are_written_as_a_study_names_them():
    assert [Recipe.parse(text).model for text in PRESETS] == list(PRESETS)


def test_the_table_holds_the_numbers_that_the_code_on_the_page_gives():
    app = study_page(study="arma,ar:0.7 fgn", study_n="250", study_methods="lo gph", study_q="3", study_seed="5")
    expected = eval(app.code[-1].value, {"lmcore": lmcore})
    shown = [float(cell.split()[0]) for cell in app.table[0].value.to_numpy().T.ravel()]
    assert shown == pytest.approx(list(100 * expected["rejected"]))


@pytest.mark.parametrize("view", ["rates", "estimates", "size", "power"])
@pytest.mark.parametrize("methods", [" ".join(CATALOG), "lo", "dfa"])
def test_each_view_draws_or_says_what_it_lacks(view, methods):
    app = study_page(study_view=view, study_methods=methods, study_n="250", study="garch fgn")
    lacking = methods == ("lo" if view == "estimates" else "dfa")
    assert (bool(app.info), bool(app.table or app.get("plotly_chart"))) == (lacking, not lacking)


def test_a_large_study_waits_and_a_huge_one_is_refused():
    app = study_page(study="white_noise", study_n="1000", study_replications="10000", study_methods="lo")
    assert not app.table
    assert ran(app.button[0].click()).table
    app = study_page(study_n="10000", study_replications="10000")
    assert "300,000,000 values" in app.warning[0].value
    assert not app.button


def test_settings_that_cannot_run_are_explained():
    assert "from 4 to 49" in study_page(study_m="200").error[0].value
    app = ran(study_page().multiselect(key="control_study").set_value([]))
    assert "at least one process" in app.error[0].value
