import pickle

import numpy as np
import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.core.errors import InputError
from lmcore.core.result import Result
from lmcore.studies import study
from lmcore.studies.running import ELEVEN_TESTS, study_steps
from lmcore.studies.tally import NOMINAL_LEVELS, Tally, tally

# Percent rejected at 5% and n = 1,000, from an independent implementation with 5,000 replications.
INDEPENDENT = {
    "white_noise": [3.6, 3.6, 3.7, 4.3, 5.0, 5.0, 5.1, 4.6, 6.8, 6.0, 6.8],
    "arma,ar:0.5": [70.6, 3.9, 3.5, 4.7, 5.9, 5.5, 5.8, 5.5, 22.5, 21.6, 5.9],
    "arfima,d:0.3": [99.4, 68.0, 73.5, 63.7, 60.4, 63.7, 45.2, 73.6, 95.6, 93.5, 77.7],
}


@pytest.fixture(scope="module")
def eleven():
    return study(INDEPENDENT, 1000, replications=2000)


def test_rejection_rates_agree_with_an_independent_study(eleven):
    table = eleven.to_frame()
    assert list(table["method"]) == list(ELEVEN_TESTS) * 3
    expected = np.ravel(list(INDEPENDENT.values())) / 100
    error = np.sqrt(table["rejected_stderr"] ** 2 + expected * (1 - expected) / 5000)
    np.testing.assert_array_less(np.abs(table["rejected"] - expected), 3.5 * error)
    assert eleven.complete


def test_gph_on_white_noise_has_no_bias_and_its_theoretical_error():
    row = study("white_noise", 1000, "gph", 4000, m=100).to_frame().iloc[0]
    regressor = -2 * np.log(2 * np.sin(np.pi * np.arange(1, 101) / 1000))
    error = np.pi / np.sqrt(6 * 100 * regressor.var())
    assert abs(row["bias"]) < 3 * row["bias_stderr"]
    assert row["rmse"] == pytest.approx(error, rel=0.04)
    assert row["bias_stderr"] == pytest.approx(error / np.sqrt(4000), rel=0.04)
    assert row["coverage"] == pytest.approx(1 - row["rejected"])


def test_curves_use_boutahars_grid_and_pass_through_the_table(eleven):
    assert (len(NOMINAL_LEVELS), (NOMINAL_LEVELS <= 0.3).sum()) == (215, 68)
    rates = eleven.to_frame().set_index("process")["rejected"]
    np.testing.assert_array_equal(eleven.size_curves().query("nominal == 0.05")["rejected"], rates)
    at_five = eleven.size_power_curves("arma,ar:0.50", "arfima").query("nominal == 0.05")
    np.testing.assert_array_equal(at_five["size"], rates["arma,ar:0.5"])
    np.testing.assert_array_equal(at_five["power"], rates["arfima,d:0.3"])
    with pytest.raises(InputError, match="must be one of white_noise"):
        eleven.size_power_curves("garch", "arfima")


def test_a_tally_by_hand():
    d = np.array([0.5, -0.3, 0.1, np.nan])
    result = Result(d / 0.1, np.array([0.0001, 0.003, 0.3, np.nan]), d=d, stderr=np.full(4, 0.1))
    once = tally(CATALOG["gph"], result, true_d=0.2, level=0.05)
    total = Tally(undefined=5, note="why") + once + once
    assert (total.answered, total.undefined, total.note) == (6, 7, "why")
    assert (total.rejected, total.antipersistent, total.covered) == (4, 2, 2)
    assert (total.errors, total.squared_errors) == pytest.approx((-0.6, 0.7))


def test_every_method_of_the_catalogue_can_be_studied():
    table = study("arfima", 512, CATALOG, 6).to_frame().set_index("method")
    assert (table["replications"] == 6).all()
    for name, method in CATALOG.items():
        assert np.isfinite(table.loc[name, "rejected" if method.is_test else "rmse"])


def test_a_method_that_cannot_run_says_why_and_the_rest_go_on():
    short, fine = study("arfima", 50, ["fexp", "lo"], 300).to_frame().to_dict("records")
    assert (short["replications"], short["undefined"], fine["replications"]) == (0, 300, 300)
    assert "needs at least" in short["note"]
    assert np.isnan(short["bias"])


def test_a_stopped_study_reports_what_it_has():
    stopped = next(study_steps(["fgn", "garch"], 100, "lo", 1000, 0))
    assert not stopped.complete
    assert list(stopped.to_frame()["replications"]) == [250, 0]
    assert stopped.size_power_curves("garch", "fgn").empty


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"processes": []}, "at least one process"),
        ({"processes": "fgn,n:500"}, "sets n and the seed itself"),
        ({"methods": ["hurst"]}, "A method must be one of"),
        ({"n": [100, 10]}, "n must be"),
        ({"n": [100, 1000], "m": 200}, "m must be a whole number from 4 to 49"),
        ({"replications": 0}, "replications must be"),
        ({"draws": 99}, "A setting of a study must be one of"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        study(**{"processes": "fgn", **arguments})


@pytest.mark.parametrize(
    ("method", "nulls", "alternatives"),
    [
        ("lo", ["arma,ar:0.9", "white_noise,shift:1", "garch,absolute:1"], ["fgn", "random_walk"]),
        ("adf", ["random_walk"], ["white_noise", "arfima,d:0.4"]),
        ("kpss", ["arma,ar:0.5"], ["random_walk", "white_noise,trend:2"]),
        ("qu", ["arfima,d:0.3"], ["white_noise,jumps:5", "arfima,d:0.3,shift:1"]),
        ("skip_sampling", ["arfima,d:0.3"], ["arma,ar:0.9"]),
    ],
)
def test_rejections_are_false_alarms_where_the_tests_assumption_holds(method, nulls, alternatives):
    kinds = lmcore.study(nulls + alternatives, 250, [method, "dfa"], 2).to_frame()["rejections_are"].tolist()
    assert kinds == ["false_alarms", ""] * len(nulls) + ["power", ""] * len(alternatives)


def test_a_study_prints_a_summary_compares_by_value_and_pickles():
    study = lmcore.study(["white_noise", "arma,ar:0.5"], [100, 250], "lo", 10)
    assert repr(study).splitlines() == [
        "Study of 10 replications",
        "  process: white_noise | arma,ar:0.5",
        "  n: 100 | 250",
        "  method: lo",
    ]
    assert "white_noise | arma,ar:0.5" in study._repr_html_()
    assert pickle.loads(pickle.dumps(study)) == study
    assert study != lmcore.study(["white_noise", "arma,ar:0.5"], [100, 250], "lo", 10, seed=1)
