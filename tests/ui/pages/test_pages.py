"""The shared sidebar and the pages that analyse one series, through Streamlit's AppTest."""

import re

import pytest
from streamlit.testing.v1 import AppTest

import lmcore
from lmcore.catalog import CATALOG, Method
from lmcore.figures import views
from lmcore.sources.examples import EXAMPLES
from lmcore.ui.pages import overview
from lmcore.ui.shared import charts, controls
from lmcore.ui.shared.text import inert
from tests.support import ROOT
from tests.ui.shown import around_tables, figures, tables

PAGES = ["app.py", "pages/Tests.py", "pages/Real_or_spurious.py"]


def opened(page="app.py", **link):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update({"draws": "0"} | link)
    return ran(app.switch_page(page) if page != "app.py" else app)


def ran(element):
    app = element.run()
    assert not app.exception
    return app


def words(app):
    said = [element.value for kind in ("subheader", "markdown", "caption") for element in app.get(kind)]
    return " ".join(said + around_tables(app))


def link(app):
    return {name: value if isinstance(value, str) else value[0] for name, value in app.query_params.items()}


def headline(app):
    return app.metric[0].value.split()[0]


def plain(cell):
    return cell.replace("\u00a0", " ")


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_page_draws_each_example(page, name):
    app = opened(page, example=name)
    assert app.header[0].value.startswith(EXAMPLES[name].title)
    assert figures(app)
    assert not app.error


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("end", ["653", "671"])
def test_the_shortest_series(page, end):
    assert not opened(page, example="nile_minima", end=end, draws="99").error


@pytest.mark.parametrize("key", CATALOG)
def test_each_method_in_depth(key):
    app = opened("pages/Tests.py", example="nile_minima", test=key, draws="99")
    assert CATALOG[key].misleads in words(app)
    assert figures(app) or not CATALOG[key].is_test


def test_the_slider_beside_one_test_shows_what_that_test_uses():
    for key, q in (("rescaled_variance", 5), ("kpss", 12)):  # For KPSS, 12 (n/100)^(1/4) at n = 100.
        app = opened("pages/Tests.py", example="nile_flow", test=key)
        assert [slider.value for slider in app.slider] == [q]
        assert f"q = {q}" in " ".join(tables(app)[0][1])


def test_a_row_that_leaves_the_sidebars_setting_says_why():
    app = opened(example="nile_minima")
    shown = {"q": app.slider("control_q").value, "m": app.slider("control_m").value}
    cells = [plain(cell) for table in tables(app) for cell in table.get("Setting used", [])]
    used = [match for cell in cells for match in re.findall(r"\b([qm]) = (\d+)( \()?", cell)]
    assert {bool(why) for *_, why in used} == {True, False}
    assert all((int(value) != shown[name]) == bool(why) for name, value, why in used)


@pytest.mark.parametrize(
    ("setting", "caution"),
    [({"m": "300"}, "With m above 180"), ({"m": "5"}, "more than a guess"), ({"q": "300"}, "explain real long memory")],
)
def test_an_untrustworthy_setting_says_so(setting, caution):
    assert caution in words(opened(example="nile_minima", **setting).sidebar)
    assert caution not in words(opened(example="nile_minima"))


def test_the_automatic_skip_period_can_be_trusted_on_a_short_series():
    assert "too few" not in words(opened("pages/Real_or_spurious.py", example="nile_flow"))


@pytest.mark.parametrize("steps", ["log", "difference", "returns deseasonalize", "returns+deseasonalize+ranks"])
def test_steps_in_a_link(steps):
    expected = lmcore.analyze(lmcore.transform(lmcore.example("us_cpi"), steps)).headline.d
    assert headline(opened(example="us_cpi", transform=steps)) == f"{expected:.2f}"


def test_advice_is_a_button_and_is_gone_once_followed():
    app = opened(example="el_nino", transform="detrend")
    assert "has a yearly season" in words(app)
    ran(next(button for button in app.button if "Remove it" in button.label).click())
    assert link(app)["transform"] == "detrend+deseasonalize"
    assert "has a yearly season" not in words(app)
    assert not [button for button in app.button if "Remove it" in button.label]
    assert link(ran(app.button("step_0").click()))["transform"] == "deseasonalize"
    assert link(ran(app.menu_button("add_step").click("ranks")))["transform"] == "deseasonalize+ranks"


def test_an_impossible_step_names_the_cause_and_offers_a_way_out():
    app = opened(example="el_nino", transform="difference+log")
    assert "log cannot follow difference" in app.error[0].value
    assert not ran(next(button for button in app.button if "usual steps" in button.label).click()).error


def test_prices_open_on_range_volatility_one_click_from_absolute_returns():
    app = opened()
    assert (app.header[0].value, app.button_group("price_view").value) == ("S&P 500 volatility", "range_volatility")
    for part in ("he volatility has long memory", "**Returns:** almost no memory", "look-alike"):
        assert part in words(app)
    assert figures(app)[0]["layout"]["yaxis"]["ticksuffix"] == "%"
    assert link(ran(app.button_group("price_view").set_value("abs_returns")))["transform"] == "abs_returns"
    ran(app.button_group("price_view").set_value("returns"))
    assert app.header[0].value == "S&P 500 returns"
    assert "**Volatility:** long memory, felt for" in words(app)
    assert "can pass for long memory" in words(app)


def test_an_old_link_keeps_the_preselection_of_its_release():
    assert opened(example="sp500").button_group("price_view").value == "abs_returns"
    assert "Returns:" not in words(opened(example="nile_minima"))


def test_a_date_range_in_one_click_and_a_name():
    app = ran(opened(example="sp500").button_group("date_range").set_value("5y"))
    assert "1,257 days, 2014-01-03 to 2018-12-31" in words(app)
    ran(app.text_input("control_name").set_value("Wall Street"))
    assert (app.header[0].value, link(app)["name"]) == ("Wall Street volatility", "Wall Street")


def test_calibrated_pvalues_fill_in_by_themselves():
    assert "Calibrated\u00a0p" in tables(opened(example="nile_minima", draws="99"))[1]


def test_a_slider_has_a_box_and_a_way_back_to_automatic():
    app = ran(opened(example="nile_minima").slider("control_m").set_value(25))
    assert (headline(app), app.number_input("exact_m").value, link(app)["m"]) == ("0.45", 25, "25")
    assert ran(app.number_input("exact_m").set_value(331)).slider("control_m").value == 331
    ran(app.button("auto_m").click())
    assert (headline(app), app.slider("control_m").value) == ("0.41", 68)
    assert "m" not in link(app)


@pytest.mark.parametrize(("name", "place"), [("skip", 0), ("m", 1), ("q", 2)])
def test_a_slider_redraws_its_own_picture_and_no_other(name, place, monkeypatch):
    overview._SHARED.clear()
    app = opened(example="nile_minima")
    before, drawn = figures(app)[:4], []
    compact = views._compact
    monkeypatch.setattr(views, "_compact", lambda *parts, **layout: drawn.append(parts) or compact(*parts, **layout))
    after = figures(ran(app.slider(f"control_{name}").set_value(13)))[:4]
    assert [new != old for new, old in zip(after, before, strict=True)] == [k == place for k in range(4)]
    assert len(drawn) == 1


def test_visitors_who_open_one_link_share_its_pictures(monkeypatch):
    first = figures(opened(example="nile_minima"))
    monkeypatch.setattr(views, "_compact", lambda *_, **__: pytest.fail("a picture was made again"))
    assert figures(opened(example="nile_minima")) == first


@pytest.mark.parametrize(
    "setting",
    ["m=30", "q=3", "skip=3", "level=0.01", "scale=20", "trim=4", "window=bartlett", "stderr=asymptotic", "name=Roda"],
)
def test_no_visitor_gets_a_picture_that_was_made_for_other_settings(setting):
    def shown(app):
        return figures(app), words(app)

    link = dict([setting.split("=")], example="nile_minima")
    overview._SHARED.clear()
    alone = shown(opened(**link))
    overview._SHARED.clear()
    opened(example="nile_minima")
    assert shown(opened(**link)) == alone


def test_the_answer_and_its_pictures_do_not_wait_for_the_panel(monkeypatch):
    events = []
    for owner, name, event in ((Method, "run", lambda method: method.id), (charts, "draw", lambda _: "chart")):
        real = getattr(owner, name)

        def spy(first, *more, real=real, event=event, **options):
            events.append(event(first))
            return real(first, *more, **options)

        monkeypatch.setattr(owner, name, spy)
    opened(sim="arfima,n:300,seed:1,d:0.3")
    assert set(events[:7]) == {"exact_local_whittle", "lo", "variance_scale", "chart"}
    assert events[3:7] == ["chart"] * 4
    assert "adf" in events[7:]


@pytest.mark.parametrize(
    "name", ["example", "transform", "q", "m", "skip", "start", "sim", "exponent", "seed", "source"]
)
@pytest.mark.parametrize("value", ["![x](y)", "-5", "nan", "9" * 30])
def test_a_bad_parameter_falls_back_with_a_notice(name, value):
    app = opened(**{name: value})
    assert name in app.warning[0].value
    assert app.header[0].value == "S&P 500 volatility"
    assert "Verdict: Long memory" in words(app)


def test_a_simulation_shows_its_true_d_and_says_when_the_verdict_misses_it():
    text = words(opened(sim="arfima,n:2000,seed:1,d:0.3"))
    assert "true d = 0.30" in text
    assert "misses" not in text
    assert "misses the true d of 0.01" in words(opened(sim="arfima,n:500,seed:1,d:0.01"))


@pytest.mark.parametrize("page", PAGES)
def test_a_random_walk_whose_automatic_q_is_the_whole_series(page):
    app = opened(page, example="sp500", transform="none", start="2016")
    assert app.header[0].value == "S&P 500"
    assert figures(app)


def test_the_bootstrap_of_a_long_series_is_capped_with_a_message(monkeypatch):
    monkeypatch.setattr(controls, "MAX_SIMULATED_VALUES", 70_000)
    assert "gets 99 draws" in words(opened(example="nile_minima", draws="999"))


@pytest.mark.parametrize(
    "text", ["![a](b)", "www.example.com", "a@b.c", "http://a", "<b>", "$x$", ":red[a]", "**a**", "`a`"]
)
def test_markup_goes_in_a_code_span(text):
    assert inert(f"say {text} now").startswith("say `")
    assert inert("S&P 500 (d = -0.25), p < 0.001: fine.") == "S&P 500 (d = -0.25), p < 0.001: fine."
