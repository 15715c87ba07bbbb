import contextlib
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lmcore.core.errors import InputError
from lmcore.core.provenance import is_price, origin_of
from lmcore.processes import PROCESSES, Recipe, simulate

# Links that have been handed out must keep their series. The last value of each is pinned to catch a change;
# test_moments.py shows that the values are right.
LINKS = {
    "arfima,n:1000,seed:0,d:0.3": -0.3562,
    "arfima,n:64,seed:9,d:0,ar:0.5/-0.3,ma:3": 2.4470,
    "fgn,n:1000,seed:0,hurst:0.8": -0.4060,
    "white_noise,n:500,seed:1,shift:1,shift_at:0.25,jumps:5,jump_size:1,trend:-2,cycle:3,period:52,noise:0.5": -3.7125,
    "arma,n:1000,seed:0,ar:0.9": -2.0113,
    "random_walk,n:1000,seed:4294967295": -8.0222,
    "student,n:1000,seed:0,degrees:3": 1.4759,
    "squared_arfima,n:1000,seed:0,d:0.4": 0.0320,
    "garch,n:1000,seed:0,alpha:0.1,beta:0.85,absolute:1": 0.4372,
    "lmsv,n:1000,seed:0,d:0.4,scale:0.35": -1.1649,
    "bilinear,n:1000,seed:0,persistence:0.8,feedback:0.3": -0.8747,
    "estar,n:1000,seed:0,pull:1.5,gamma:0.01": -2.1647,
    "markov_mean,n:1000,seed:0,switch:0.05,level:1": 1.2129,
    "markov_ar,n:1000,seed:0,persistence:0.6,leave_walk:0.05,enter_walk:0.03": -5.3810,
    "pair,n:1000,seed:0,d1:0.3,d2:0.1,mixing:0.25,ar1:0.4,member:2": 0.6045,
}


@pytest.mark.parametrize("link", LINKS)
def test_a_link_reads_back_and_its_code_gives_its_series(link):
    recipe = Recipe.parse(link)
    assert str(recipe) == link
    series = recipe.series()
    np.testing.assert_array_equal(series, eval(recipe.code(), {"lmcore": SimpleNamespace(simulate=simulate)}))
    assert series.iloc[-1] == pytest.approx(LINKS[link], abs=1e-4)
    assert recipe.code() in origin_of(series)
    assert not is_price(series)


def test_every_process_has_a_pinned_link():
    assert {link.split(",")[0] for link in LINKS} == set(PROCESSES)


def test_equal_series_have_equal_recipes():
    spellings = {Recipe("arfima"), Recipe("arfima", ar=[], period=7), Recipe.parse(" arfima, d:0.30, ma:-0,n:1e3")}
    assert len(spellings) == 1


@given(st.floats(-1, 2), st.floats(-0.9, 0.9), st.floats(0, 100))
def test_no_digit_is_lost(d, ar, noise):
    recipe = Recipe("arfima", d=d, ar=ar, noise=noise)
    assert Recipe.parse(str(recipe)) == recipe


@pytest.mark.parametrize(
    "text",
    [
        "",
        "arfima,",
        "arfima,d",
        "arfima,d:0.1,d:0.2",
        "arfima,d:nan",
        "arfima,d:0.1/0.2",
        "arfima,n:100001",
        "arfima,n:31",
        "arfima,n:inf",
        "arfima,n:100/200",
        "arfima,seed:-1",
        "arfima,replications:5",
        "arfima,self:1",
        "arfima,process:1",
        "arfima,ar:0.6/0.6",
        "garch,alpha:0.5",
        "pair,member:3",
        "arfima" + " " * 1000,
        None,
    ],
)
def test_a_bad_link_is_refused(text):
    with pytest.raises(InputError):
        Recipe.parse(text)


@given(st.lists(st.tuples(st.sampled_from(["d", "ar", "ma", "n", "noise"]), st.text("0123.-/e", max_size=7))))
def test_any_link_gives_finite_values_or_a_refusal(pairs):
    with contextlib.suppress(InputError):
        recipe = Recipe.parse(",".join(["arfima", *map(":".join, pairs)]))
        assert np.isfinite(recipe.series()).all()
