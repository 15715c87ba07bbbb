"""The Lab, through Streamlit's AppTest."""

import base64

import numpy as np
import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.core.recent import Recent
from lmcore.figures import style
from lmcore.processes import OVERLAYS, PROCESSES, Recipe
from lmcore.report.teaching.lab_figures import study_figure
from lmcore.report.teaching.study import PRESETS
from lmcore.studies.designs import TRIALS
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.ui.shown import figures, page_code, tables

PAGE = "pages/Lab.py"


@pytest.fixture(autouse=True)
def _nothing_shared(monkeypatch):
    monkeypatch.setattr("lmcore.ui.pages.lab.running._FINISHED", Recent(20))


def study_page(**more):
    return opened(PAGE, **{"lab_section": "study", "study_replications": "100"} | more)


def charts(app):
    """Each chart's traces by name, with Plotly's packed arrays unpacked."""

    def unpacked(item):
        return np.frombuffer(base64.b64decode(item["bdata"]), item["dtype"]) if "bdata" in item else item

    return [{trace.get("name"): trace for trace in spec["data"]} for spec in figures(app, object_hook=unpacked)]


def trace_names(app):
    return {name for chart in charts(app) for name in chart}


def run_code(app):
    """The names that the page's Python leaves behind."""
    names = {}
    exec(page_code(app), names)
    return names


def press(app, label):
    return ran(next(button for button in app.button if button.label == label).click())


@pytest.mark.parametrize("process", PROCESSES)
def test_each_process_is_drawn_with_its_truth_where_known(process):
    app, recipe = opened(PAGE, lab=f"{process},n:250"), Recipe(process)
    assert not app.error
    assert app.subheader[0].value.startswith(f"True d = {recipe.true_d:.2f},")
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
    assert figures(app)
    assert not app.warning


def test_the_controls_edit_the_link_and_the_code():
    app = ran(opened(PAGE).slider(key="lab_d").set_value(0.45))
    app = ran(app.slider(key="lab_shift").set_value(1.0))
    app = press(app, "New shocks")
    assert link(app)["lab"] == "arfima,n:1000,seed:1,d:0.45,shift:1,shift_at:0.5"
    estimate = lmcore.exact_local_whittle(lmcore.simulate("arfima", seed=1, d=0.45, shift=1))
    assert app.subheader[0].value == f"True d = 0.45, estimated d = {estimate.d:.2f}"
    low, high = (estimate.d + z * estimate.stderr for z in (-1.96, 1.96))
    assert f"95% interval of {low:.2f} to {high:.2f} {'holds' if low < 0.45 < high else 'misses'}" in words(app)
    x = run_code(app)["x"]
    np.testing.assert_array_equal(charts(app)[0]["Series"]["y"], x)
    assert f"**{lmcore.diagnose(x).title}**" in words(app)
    app = ran(app.selectbox(key="lab_process").set_value("white_noise"))
    assert link(app)["lab"] == "white_noise,n:1000,seed:1,shift:1,shift_at:0.5"


def test_the_truth_drawn_for_an_autoregression_is_the_textbooks():
    _, periodogram, autocorrelations = charts(opened(PAGE, lab="arma,n:250,ar:0.6"))
    spectrum, true = periodogram["True spectrum"], autocorrelations["True autocorrelation"]
    np.testing.assert_allclose(true["y"], 0.6 ** true["x"], atol=1e-9)
    np.testing.assert_allclose(spectrum["y"], 1 / (2 * np.pi * (1.36 - 1.2 * np.cos(2 * np.pi * spectrum["x"]))))


def test_an_interval_far_from_the_truth_is_said_to_miss():
    assert "misses the truth. Added shifts" in words(opened(PAGE, lab="white_noise,shift:2"))


def test_a_cycle_is_set_aside_as_on_the_overview_and_the_page_says_so():
    app = opened(PAGE, lab="arfima,d:0.3,cycle:3,period:50")
    names = run_code(app)
    headline, plain = names["analysis"].headline.d, lmcore.exact_local_whittle(names["x"]).d
    assert headline == pytest.approx(0.3, abs=0.12)
    assert app.subheader[0].value == f"True d = 0.30, estimated d = {headline:.2f}"
    assert f"sets cycles aside. The values as they are give {plain:.2f}." in words(app)


def test_an_estimate_on_the_edge_of_the_search_is_not_quoted():
    app = opened(PAGE, lab="arfima,d:2,ar:0.999")
    assert app.subheader[0].value == "True d = 2.00, with no estimate"
    assert "2 or above" in words(app)


def test_an_impossible_move_is_refused_and_undone():
    app = ran(opened(PAGE, lab="garch").slider(key="lab_alpha").set_value(0.5))
    assert "must be below 1" in app.warning[0].value
    assert app.slider(key="lab_alpha").value == 0.1


@pytest.mark.parametrize("bad", [{"lab": "arfima,n:1e9"}, {"lab_section": "study", "study": "![x](y)"}])
def test_a_bad_link_falls_back_with_a_notice(bad):
    assert "not valid" in opened(PAGE, **bad).warning[0].value


def test_one_click_sends_the_series_untransformed_to_the_other_pages():
    app = opened(PAGE, lab="fgn,hurst:0.9", transform="abs_returns", start="2008")
    app = press(app, "Analyse on all pages")
    assert "true d = 0.40" in words(app)
    assert link(app)["sim"] == "fgn,n:1000,seed:0,hurst:0.9"
    assert not app.error


def test_the_lab_opens_on_the_series_that_the_other_pages_have():
    app = opened(PAGE, sim="estar")
    assert app.selectbox(key="lab_process").value == "estar"
    assert link(ran(app))["lab"] == str(Recipe("estar"))


def test_presets_are_written_as_a_study_names_them():
    assert [Recipe.parse(text).model for text in PRESETS] == list(PRESETS)


SMALL = {"study": "arma,ar:0.7 fgn", "study_n": "100 250", "study_methods": "lo gph", "study_q": "3", "study_seed": "5"}


@pytest.mark.parametrize("n", [100, 250])
def test_false_alarms_and_power_stand_apart_with_the_numbers_that_the_pages_code_gives(n):
    app = study_page(**SMALL, study_length=str(n))
    frame = run_code(app)["study"].to_frame()
    short, long = (frame[(frame["true_d"] > 0) == has_memory] for has_memory in (False, True))
    left, right = charts(app)
    for bars, rows, colour in ((left["False alarms"], short, style.REJECT), (right["Found"], long, style.LONG)):
        assert bars["y"] == [CATALOG["lo"].title, CATALOG["gph"].title]
        assert (bars["x"].tolist(), bars["marker"]["color"]) == (rows["rejected"][rows["n"] == n].tolist(), colour)
    assert f"with {left['False alarms']['x'].max():.0%}." in words(app)
    for table, rows in zip(tables(app), (short, long), strict=True):
        shown = [[float(part) for part in cell.split("±")] for cell in table.iloc[:, 1:].to_numpy().T.ravel()]
        expected = [(100 * rate, 10 * np.sqrt(rate * (1 - rate))) for rate in rows["rejected"]]
        np.testing.assert_allclose(shown, expected, atol=0.051)


def test_power_is_not_praised_in_a_test_that_cries_wolf():
    said = words(study_page(study="arma,ar:0.6 fgn", study_n="1000", study_methods="rescaled_range lo"))
    assert "1 of 2 tests is clearly above the 5% promised. The worst is Classical R/S" in said
    assert "without too many false alarms, Lo's modified R/S finds most" in said


def test_a_unit_root_tests_false_alarms_are_those_on_the_random_walk():
    app = study_page(study="white_noise random_walk", study_n="250", study_methods="adf")
    assert [box.value for box in app.main.selectbox] == ["random_walk", "white_noise"]
    left, right = charts(app)
    assert left["False alarms"]["x"][0] < 0.12
    assert right["Found"]["x"][0] > 0.95


def test_a_study_without_a_null_says_that_its_power_is_unchecked():
    app = study_page(study="fgn", study_n="250", study_methods="lo")
    assert "false alarms are not measured" in app.info[0].value
    assert "says little until its false alarms are known" in words(app)


def test_bias_and_error_are_those_of_the_chosen_process():
    app = study_page(**SMALL, study_view="estimates", study_process="arma,ar:0.7")
    row = run_code(app)["study"].to_frame().query("true_d == 0 and n == 250 and method == 'gph'").iloc[0]
    assert [trace["x"][0] for chart in charts(app) for trace in chart.values()] == [row["bias"], row["rmse"]]
    assert f"is off by {row['bias']:+.3f}" in words(app)
    assert f"lands {row['rmse']:.3f} from" in words(app)


def test_one_click_adds_the_estimators_and_those_that_ignore_a_trend_keep_their_aim():
    app = study_page(study="arfima,d:0.3,trend:5", study_n="1000", study_methods="lo", study_view="estimates")
    app = press(app, "Add the other estimators")
    assert "Add the other estimators" not in [button.label for button in app.button]
    assert {"lo", "wavelet", "tapered_whittle"} <= set(link(app)["study_methods"].split())
    bars = charts(app)[0]["Bias in d"]
    bias = dict(zip(bars["y"], bars["x"], strict=True))
    assert [bias["Wavelet"], bias["Tapered local Whittle"]] == pytest.approx([0, 0], abs=0.03)
    assert bias["Exact local Whittle"] > 0.2
    short = words(app).partition("These fall clearly short:")[2].partition(".")[0]
    assert " 0% for Exact local Whittle" in short
    assert "Tapered" not in short


def test_curves_show_one_test_and_on_request_a_second():
    app = study_page(**SMALL, study_view="size", study_test="gph")
    rates = run_code(app)["study"].to_frame().query("n == 250 and method == 'gph'")["rejected"].tolist()
    title = CATALOG["gph"].title
    assert trace_names(app) == {title, "Claim kept exactly"}
    curve = charts(app)[0][title]
    assert curve["y"][curve["x"] == 0.05] == rates[0]
    assert f"rejects {rates[0]:.1%} of the series, all false alarms" in words(app)
    app = study_page(**SMALL, study_view="power", study_test="gph", study_other_test="lo")
    assert trace_names(app) == {title, CATALOG["lo"].title, "No better than chance"}
    curve = charts(app)[0][title]
    assert tuple(rates) in set(zip(curve["x"], curve["y"], strict=True))


@pytest.mark.parametrize("view", ["rates", "estimates", "size", "power"])
@pytest.mark.parametrize("methods", ["lo", "dfa"])
def test_each_view_draws_or_says_what_it_lacks(view, methods):
    app = study_page(study_view=view, study_methods=methods, study_n="250", study="garch fgn")
    lacking = methods == ("lo" if view == "estimates" else "dfa")
    assert (bool(app.info), bool(figures(app))) == (lacking, not lacking)


def test_every_view_takes_the_whole_catalogue():
    for view in ("rates", "estimates", "size", "power"):
        app = study_page(study_view=view, study_methods=" ".join(CATALOG), study_n="250", study="garch fgn")
        assert figures(app)
        assert not app.info


@pytest.mark.parametrize("analysis", TRIALS)
def test_each_analysis_has_a_study(analysis):
    app = opened(PAGE, lab_section="analyses", analysis=analysis, analysis_n="100", analysis_replications="20")
    left, right = charts(app)
    assert left["Allowing for memory"]["y"] == list(TRIALS[analysis].nulls)
    assert f"in {left['Allowing for memory']['x'].max():.0%} of the series" in words(app)
    assert ("Ordinary method" in left) == (analysis in ("mean_interval", "trend", "level_shift"))
    if analysis == "mean_interval":
        widening = right["Allowing for memory"]["x"] / right["Ordinary method"]["x"]
        assert f"to {widening.max():.1f} times (d = 0.4) as wide" in words(app)
    else:
        assert right["Found"]["y"] == list(TRIALS[analysis].alternatives)
        assert f"at worst in {right['Found']['x'].min():.0%}" in words(app)
    if analysis == "trend":
        rates = run_code(app)["rates"]
        assert [*left["Allowing for memory"]["x"], *right["Found"]["x"]] == rates["alarms"].tolist()
        assert left["Ordinary method"]["x"].tolist() == rates["ordinary_alarms"][:6].tolist()
        shares = np.concatenate([bars["x"] for bars in (*left.values(), *right.values())])
        assert f"at most {100 * np.sqrt(shares * (1 - shares) / 20).max():.1f} percentage" in words(app)


@pytest.mark.parametrize(
    "address",
    [
        {"lab": "arma,n:250,ar:0.6"},
        {"lab_section": "analyses", "analysis": "mean_interval", "analysis_n": "100", "analysis_replications": "20"},
        *(
            SMALL | {"lab_section": "study", "study_replications": "100", "study_length": "100", "study_view": view}
            for view in ("rates", "estimates", "size", "power")
        ),
    ],
)
def test_the_pages_python_draws_the_pages_charts(address):
    app = opened(PAGE, **address)
    figures = run_code(app)["figures"]
    figures = list(figures.values()) if isinstance(figures, dict) else figures
    for chart, figure in zip(charts(app)[-2:], figures, strict=True):
        trace = figure.data[0 if "study_view" in address else -1]
        np.testing.assert_array_equal(chart[trace.name]["x"], trace.x)
        np.testing.assert_array_equal(chart[trace.name]["y"], trace.y)


@pytest.mark.parametrize(
    ("name", "more", "cause"),
    [("pie", {}, "rmse"), ("power", {}, "nothing"), ("size", {}, "tests"), ("size_power", {"tests": ["lo"]}, "altern")],
)
def test_a_chart_that_a_study_lacks_is_refused_with_the_cause(name, more, cause):
    with pytest.raises(lmcore.InputError, match=cause):
        study_figure(lmcore.study("white_noise", 100, "lo", 10), name, "white_noise", 100, **more)


def test_a_large_study_waits_and_a_huge_one_is_refused():
    app = study_page(study="white_noise", study_n="1000", study_replications="10000", study_methods="lo")
    assert not tables(app)
    assert tables(press(app, "Run the study"))
    assert not figures(opened(PAGE, lab_section="analyses", analysis_n="2000"))
    app = study_page(study_n="10000", study_replications="10000")
    assert "300,000,000 values" in app.warning[0].value
    assert "Run the study" not in [button.label for button in app.button]


def test_settings_that_cannot_run_are_explained():
    assert "from 4 to 49" in study_page(study_m="200").error[0].value
    app = ran(study_page().multiselect(key="control_study").set_value([]))
    assert "at least one process" in app.error[0].value
