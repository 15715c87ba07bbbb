"""The exercises of docs/teaching.md, done on the Lab: what it shows is what the answers say."""

import re
from urllib.parse import parse_qsl

from tests.support import ROOT
from tests.ui.pages.test_lab import charts
from tests.ui.pages.test_pages import opened, ran

_TASKS, _ANSWERS = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8").split("## Exercises")[1].split("###")
_VS = "Rescaled variance (V/S)"


def exercise(number):
    """The page that its link opens, and its answer."""
    query = re.findall(r"`/Lab\?(.*?)`", _TASKS)[number - 1]
    answer = re.split(r"^\d\. ", _ANSWERS, flags=re.MULTILINE)[number]
    return opened("pages/Lab.py", **dict(parse_qsl(query))), " ".join(answer.split())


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
