import numpy as np
import pytest

import lmcore
from lmcore.report import models as said
from lmcore.ui.pages.models import contest
from tests.support import reference
from tests.ui.pages.test_pages import link, opened, ran, words
from tests.ui.shown import figures

PAGE = "pages/Models.py"


def block(app, title):
    return next(block for block in app.session_state["page"].blocks.values() if block.title == title)


def run_code(app):
    names = {}
    exec(app.session_state["page"].code, names)
    return names


def test_an_index_opens_on_the_contest_with_forecasts_in_percent_a_year():
    app = opened(PAGE)
    assert app.subheader[0].value == "The long-memory model forecasts best at every horizon"
    rows = reference("volatility_values").query("dataset == 'sp500' and quantity == 'mse_h66'")
    errors = dict(zip(rows.method, rows.value.astype(float), strict=True))
    cell = block(app, "The forecast contest").table["ARMA(1,1)"][-1]
    assert cell.startswith(f"{errors['ARMA(1,1)'] / errors['ARFIMA(0,d,1)']:.2f} (p")
    assert "25% smaller for the next 66 days" in words(app)
    assert "A fast and a slow swing" in words(app)
    assert "A first model" not in words(app)
    end = lmcore.fit(lmcore.range_volatility(lmcore.example_bars("sp500")), order=(0, 1)).forecast(250).iloc[-1]
    low, middle, high = 100 * np.sqrt(252) * np.exp(end[["lower", "forecast", "upper"]])
    assert f"ARFIMA(0,d,1) gives {middle:.1f}% ({low:.1f}% to {high:.1f}%)" in words(app)
    figure = block(app, "The end of the series and the forecasts with their intervals").figure
    assert figure.data[3].y[-1] == pytest.approx(middle)


def test_a_long_series_enters_the_contest_with_its_latest_values_and_the_code_repeats_it(monkeypatch, capsys):
    monkeypatch.setattr(contest, "MAX_VALUES", 1000)
    app = opened(PAGE, example="sp500", start="2014-06")
    assert "took the latest 1,000 of the 1,154 values" in words(app)
    names = run_code(app)
    drawn = names["analysis"].plot("forecast_contest", latest=1000).data[1].y
    assert list(drawn) == list(block(app, "Each model's forecast error beside ARFIMA's").figure.data[1].y)
    assert f"{drawn[0]:.6f}" in capsys.readouterr().out
    assert min(block(app, "The end of the series and the forecasts with their intervals").figure.data[1].y) > 0


@pytest.mark.parametrize("name", ["nile_minima", "nile_flow", "us_cpi", "el_nino"])
def test_a_short_example_opens_on_the_librarys_ranking(name):
    app = opened(PAGE, example=name, criterion="aic")
    names = run_code(app)
    ranked = lmcore.rank_models(names["x"], "aic")
    assert app.subheader[0].value.startswith(ranked[0].name)
    behind = [f"{model.aic - ranked[0].aic:,.1f}" for model in ranked]
    assert block(app, "The ranking of twelve models").table["Points behind"] == behind
    assert f"needs 1,000 values, and this series has {len(names['x'])}" in words(app)
    assert len(figures(app)) == 5


def test_a_first_model_shows_before_any_other_is_ranked(monkeypatch):
    def interrupted(model):
        raise lmcore.InputError("Interrupted.")

    monkeypatch.setattr(said, "fit_pvalue", interrupted)
    app = opened(PAGE, example="nile_minima", start="623")
    d = lmcore.fit(lmcore.example("nile_minima")[1:]).d
    assert app.subheader[0].value == f"A first model: ARFIMA(0,d,0), with d = {d:.2f}"
    assert len(figures(app)) == 1


def test_a_chosen_order_shows_the_librarys_numbers_and_enters_the_link():
    app = opened(PAGE, example="nile_minima", model="arfima")
    app = ran(ran(app.selectbox("control_ar_order").select(3)).selectbox("control_kernel").select("qs"))
    model = lmcore.fit(lmcore.example("nile_minima"), "arfima", (3, 0))
    assert block(app, "The estimates").table["Estimate"][0] == f"{model.d:.3f}"
    tests = block(app, "Tests of fit").table
    assert tests["z"][0] == f"{lmcore.goodness_of_fit(model, 'qs')['chen_deo'].statistic:.2f}"
    assert tests["Reading"] == ["Does not reject"] * 3
    assert link(app).items() >= {"model": "arfima", "ar_order": "3", "kernel": "qs"}.items()


def test_volatility_warns_of_two_optima_and_of_clustering():
    text = words(opened(PAGE, model="arfima", ma_order="1"))
    assert "does not identify d" in text
    assert "volatility clustering" in text


def test_white_noise_is_rejected_on_the_nile_and_offers_random_signs():
    app = opened(PAGE, example="nile_minima", model="white_noise", draws="99")
    assert block(app, "Tests of fit").table["Random-sign p"] == ["0.010"] * 3
    assert block(app, "Tests of fit").table["Reading"] == ["Rejects the model"] * 3
    assert block(app, "The ranking of twelve models").table["Test of fit"][-1].startswith("fails")
    assert "Random-sign p" not in block(ran(app.toggle("control_signs").set_value(False)), "Tests of fit").table


def test_requests_beyond_the_caps_fall_back_with_a_message():
    app = opened(PAGE, example="nile_flow", model="arma", ar_order="9", bandwidth="99", steps="100000")
    assert len([warning for warning in app.warning if "default is used" in warning.value]) == 3
    assert not app.error
