import pytest

import lmcore
from lmcore.sources.examples import EXAMPLES
from tests.ui.pages.test_pages import link, opened, ran, words

PAGE = "pages/Models.py"


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_opens_on_a_ranking_with_its_charts(name):
    app = opened(PAGE, example=name)
    assert not app.error
    assert len(app.dataframe[0].value) == 12
    assert len(app.get("plotly_chart")) == 5
    assert "ranks first" in words(app)


def test_a_chosen_order_shows_the_librarys_numbers_and_enters_the_link():
    app = opened(PAGE, example="nile_minima", model="arfima")
    app = ran(ran(app.selectbox("control_ar_order").select(3)).selectbox("control_kernel").select("qs"))
    model = lmcore.fit(lmcore.example("nile_minima"), "arfima", (3, 0))
    assert app.table[0].value["Estimate"][0] == f"{model.d:.3f}"
    assert app.table[1].value["z"][0] == f"{lmcore.goodness_of_fit(model, 'qs')['chen_deo'].statistic:.2f}"
    assert link(app).items() >= {"model": "arfima", "ar_order": "3", "kernel": "qs"}.items()


def test_volatility_warns_of_two_optima_and_of_clustering():
    warnings = " ".join(warning.value for warning in opened(PAGE, model="arfima", ma_order="1").warning)
    assert "does not identify d" in warnings
    assert "volatility clustering" in warnings


def test_white_noise_offers_random_signs():
    app = opened(PAGE, transform="returns", model="white_noise", draws="99")
    assert "Random-sign p" in app.table[0].value
    assert "Random-sign p" not in ran(app.toggle("control_signs").set_value(False)).table[0].value


def test_requests_beyond_the_caps_fall_back_with_a_message():
    app = opened(PAGE, example="nile_flow", model="arma", ar_order="9", bandwidth="99", steps="100000")
    assert len([warning for warning in app.warning if "default is used" in warning.value]) == 3
    assert not app.error
