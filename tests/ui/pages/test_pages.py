"""The shared sidebar and the pages that analyse one series, through Streamlit's AppTest."""

import pytest
from streamlit.testing.v1 import AppTest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.sources.examples import EXAMPLES
from lmcore.steps import TRANSFORMS
from lmcore.ui.shared import controls
from lmcore.ui.shared.text import inert
from tests.support import ROOT

PAGES = ["app.py", "pages/Tests.py", "pages/Real_or_spurious.py", "pages/Stability.py"]


def opened(page="app.py", **link):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update({"draws": "0"} | link)
    return ran(app.switch_page(page) if page != "app.py" else app)


def ran(element):
    app = element.run()
    assert not app.exception
    return app


def words(app):
    return " ".join(element.value for kind in ("subheader", "markdown", "caption") for element in app.get(kind))


def link(app):
    return {name: value if isinstance(value, str) else value[0] for name, value in app.query_params.items()}


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_page_draws_each_example(page, name):
    app = opened(page, example=name)
    assert app.header[0].value == EXAMPLES[name].title
    assert app.get("plotly_chart")
    assert not app.error


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("end", ["653", "671"])
def test_the_shortest_series(page, end):
    assert not opened(page, example="nile_minima", end=end, draws="99").error


@pytest.mark.parametrize("key", CATALOG)
def test_each_method_in_depth(key):
    app = opened("pages/Tests.py", example="nile_minima", test=key, draws="99")
    assert CATALOG[key].misleads in words(app)
    assert len(app.get("plotly_chart")) == CATALOG[key].is_test


@pytest.mark.parametrize("name", TRANSFORMS)
def test_each_transform(name):
    expected = lmcore.exact_local_whittle(lmcore.transform(lmcore.example("us_cpi"), name)).d
    assert opened(example="us_cpi", transform=name).metric[0].value == f"{expected:.2f}"


def test_prices_get_both_lines_and_a_stated_preselection():
    text = words(opened(example="sp500"))
    for part in ("**Returns:**", "**Volatility", "preselect absolute returns", "Verdict"):
        assert part in text
    assert "**Returns:**" not in words(opened(example="nile_minima"))


def test_calibrated_pvalues_fill_in_by_themselves():
    assert "Calibrated p" in opened(example="nile_minima", draws="99").table[1].value


def test_a_slider_turns_auto_off_and_the_box_turns_it_on():
    app = ran(opened(example="nile_minima").slider("control_m").set_value(25))
    assert (app.metric[0].value, app.checkbox("auto_m").value, link(app)["m"]) == ("0.45", False, "25")
    app = ran(app.checkbox("auto_m").check())
    assert (app.metric[0].value, app.slider("control_m").value) == ("0.41", 68)
    assert "m" not in link(app)


def test_a_new_series_resets_what_does_not_suit_it():
    app = ran(opened(example="sp500", m="900", start="2005").selectbox("control_example").select("nile_flow"))
    assert link(app) == {"draws": "0", "example": "nile_flow", "transform": "none"}
    assert "from 4 to 49" in app.warning[0].value
    assert app.slider("control_m").max == 49


@pytest.mark.parametrize(
    "name", ["example", "transform", "q", "m", "skip", "start", "sim", "exponent", "seed", "source"]
)
@pytest.mark.parametrize("value", ["![x](y)", "-5", "nan", "9" * 30])
def test_a_bad_parameter_falls_back_with_a_notice(name, value):
    app = opened(**{name: value})
    assert name in app.warning[0].value
    assert app.metric[0].value == "0.56"  # S&P 500 absolute returns, as pyelw estimates them.


def test_a_simulation_shows_its_true_d():
    assert "true d = 0.30" in words(opened(sim="arfima,n:500,seed:1,d:0.3"))


def test_the_bootstrap_of_a_long_series_is_capped_with_a_message(monkeypatch):
    monkeypatch.setattr(controls, "MAX_SIMULATED_VALUES", 70_000)
    assert "gets 99 draws" in words(opened(example="nile_minima", draws="999"))


@pytest.mark.parametrize(
    "view",
    [
        {
            "example": "sp500",
            "start": "2003",
            "end": "2009-06",
            "m": "90",
            "q": "3",
            "skip": "4",
            "draws": "99",
            "seed": "5",
        },
        {"sim": "fgn,n:400,seed:2,hurst:0.8", "window": "bartlett", "level": "0.1"},
    ],
)
def test_the_code_shown_gives_the_numbers_shown(view):
    app, names = opened(**view), {}
    exec(next(block.value for block in app.code if "import lmcore" in block.value), names)
    results = names["analysis"].results
    assert app.metric[0].value == f"{results['exact_local_whittle'].d:.2f}"
    shown = app.table[1].value.set_index("Test")
    for key in ("lo", "rescaled_variance", "gph"):
        row = shown.loc[CATALOG[key].title]
        assert row["Statistic"] == f"{results[key].statistic:.3f}"
        assert results[key].calibrated_pvalue is None or row["Calibrated p"] == f"{results[key].calibrated_pvalue:.3f}"


@pytest.mark.parametrize(
    "text", ["![a](b)", "www.example.com", "a@b.c", "http://a", "<b>", "$x$", ":red[a]", "**a**", "`a`"]
)
def test_markup_goes_in_a_code_span(text):
    assert inert(f"say {text} now").startswith("say `")
    assert inert("S&P 500 (d = -0.25), p < 0.001: fine.") == "S&P 500 (d = -0.25), p < 0.001: fine."
