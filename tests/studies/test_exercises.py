"""The exercises of docs/teaching.md, done on the dashboard: what it shows is what the answers say."""

import re
from urllib.parse import parse_qsl

import numpy as np
from scipy.stats import sem, t

import lmcore
from tests.support import ROOT
from tests.ui.pages.test_lab import charts
from tests.ui.pages.test_pages import opened, ran, words

_TASKS, _ANSWERS = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8").split("## Exercises")[1].split("###")
_VS = "Rescaled variance (V/S)"


def exercise(number):
    """The page that its link opens, and its answer."""
    page, query = re.findall(r"`/(\w+)\?(.*?)`", _TASKS)[number - 1]
    answer = re.split(r"^\d+\. ", _ANSWERS, flags=re.MULTILINE)[number]
    return opened(f"pages/{page}.py", **dict(parse_qsl(query))), " ".join(answer.split())


def estimate(app):
    return app.subheader[0].value.rpartition(" ")[2]


def bar(app, trace, name, chart=0):
    bars = charts(app)[chart][trace]
    return f"{bars['x'][bars['y'].index(name)]:.0%}"


def test_slow_is_not_long():
    app, answer = exercise(1)
    short, long = estimate(app), estimate(ran(app.select_slider(key="lab_n").set_value(100_000)))
    assert f"d = {short} at n = 1,000 and {long} at 100,000" in answer


def test_noise_hides_memory():
    app, answer = exercise(2)
    assert f"from {estimate(app)} to {estimate(ran(app.slider(key='lab_noise').set_value(3.0)))}." in answer


def test_power_has_a_price():
    app, answer = exercise(3)
    power = charts(app)[1]["Found"]
    best = power["y"][power["x"].argmax()]
    assert f"{best} finds {power['x'].max():.0%}, but it also rejects {bar(app, 'False alarms', best)}" in answer


def test_more_data_more_error():
    app, answer = exercise(4)
    long = bar(app, "False alarms", _VS)
    short = bar(ran(app.segmented_control(key="control_study_length").set_value(100)), "False alarms", _VS)
    assert f"from {short} to {long}." in answer


def test_returns_and_their_sizes():
    app, answer = exercise(5)
    sizes = bar(app, "False alarms", _VS)
    returns = bar(ran(app.main.selectbox[0].set_value("garch,alpha:0.1,beta:0.85")), "False alarms", _VS)
    assert f"{returns} of the returns and {sizes} of their sizes" in answer


def test_how_well_a_mean_is_known():
    app, answer = exercise(6)
    ordinary, ours = (bar(app, name, "d = 0.4") for name in ("Ordinary method", "Allowing for memory"))
    worst = bar(app, "Allowing for memory", "d = 0.4 under noise")
    assert f"misses {ordinary} of the time, and lmcore's {ours}. Under noise lmcore's misses {worst}" in answer


def test_no_trend_found():
    app, answer = exercise(7)
    assert f"only {bar(app, 'Found', 'Rise of 1, d = 0.4', chart=1)} of such series" in answer


def test_a_trend_in_the_way():
    app, answer = exercise(8)
    bars = charts(app)[0]["Bias in d"]
    bias = dict(zip(bars["y"], bars["x"], strict=True))
    assert f"too high by {bias.pop('Exact local Whittle'):.2f}." in answer
    assert len(bias) == 2
    assert f"within {np.ceil(100 * max(map(abs, bias.values()))) / 100} of the truth" in answer


def test_the_niles_mean():
    app, answer = exercise(9)
    nile = lmcore.example("nile_minima")
    mean = lmcore.mean_interval(nile)
    ordinary, ours = t.ppf(0.975, len(nile) - 1) * sem(nile), round(mean.upper - mean.estimate, -1)
    assert f"{nile.mean():,.0f} ± {ours:.0f}, where the ordinary interval says ± {ordinary:.0f}." in answer
    assert f"{nile.mean():,.0f} ± {ours:.0f}" in words(app)


def test_a_hurst_exponent_of_noise():
    app, answer = exercise(10)
    hurst = lmcore.hurst_estimates(lmcore.simulate("white_noise", 1000)).loc["rescaled_range"]
    assert f"{hurst['hurst']:.2f}" in words(app)
    assert "It gives {hurst:.2f}, and {shuffled_low:.2f} to {shuffled_high:.2f} for".format(**hurst) in answer


def test_the_lectures_step_in_noise_fools_the_tests_and_not_the_verdict():
    analysis = lmcore.analyze(lmcore.simulate("white_noise", 1000, shift=0.8, shift_at=0.5), draws=0)
    assert round(analysis.headline.d, 1) == 0.3
    assert analysis.results["rescaled_variance"].pvalue < 0.001
    assert analysis.verdict.label == "shifts_or_trend"
