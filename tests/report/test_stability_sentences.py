import numpy as np
import pytest

import lmcore
from lmcore.core.result import Result
from lmcore.core.sample import as_sample
from lmcore.figures.paths import estimators_plot
from lmcore.figures.style import thinned
from lmcore.methods.stability.paths import Path, across_bandwidths
from lmcore.report import spurious, stability
from tests.support import SP500, noise

VOLATILITY = SP500["sp500_abs_log_returns"]
AR = lmcore.simulate("arma", n=5000, seed=0, ar=0.9)
PURE = lmcore.simulate("arfima", n=5000, seed=0, d=0.3)


@pytest.mark.parametrize(("x", "words"), [(VOLATILITY, "d falls"), (AR, "d rises"), (PURE, "hardly matters")])
def test_bandwidth(x, words):
    assert words in stability.read_bandwidth(across_bandwidths(as_sample(x)))


def test_estimators_disagree_on_volatility_at_a_wide_bandwidth():
    sentence = stability.read_estimators(stability.estimates(lmcore.analyze(VOLATILITY, m=914)))
    assert "from -0.06 (Hou-Perron) to 0.77 (Local Whittle with noise)" in sentence
    assert "more than chance" in sentence


def test_a_very_wide_interval_does_not_flatten_the_others():
    results = {"a": Result(d=0.3, stderr=0.05), "b": Result(d=0.4, stderr=0.05), "c": Result(d=0.2, stderr=0.5)}
    assert "from 0.30 (a) to 0.40 (b), leaving out c as too uncertain" in stability.read_estimators(results)
    figure = estimators_plot(results, stability.vague(results))
    assert figure.layout.xaxis.range == pytest.approx((-0.05, 0.4 + 1.96 * 0.05 + 0.05), abs=1e-3)


def test_skips():
    assert "drops below the band" in spurious.skips(lmcore.analyze(AR)).text
    assert "that fits a real d" in spurious.skips(lmcore.analyze(PURE)).text


def test_thinning_keeps_the_extremes_and_the_ends():
    x = noise(100_003)
    shown = thinned(x)
    assert len(shown) <= 2002
    assert {0, len(x) - 1, x.argmin(), x.argmax()} <= set(shown)


@pytest.mark.parametrize(
    ("d", "words"),
    [
        ([0.1, 0.1, 0.1, 0.3, np.nan], "d drops below the band at 3 of 4 periods"),
        ([0.5, 0.5, 0.5, 0.3, 0.1], "d rises above the band at 3 of 5 periods"),
        ([0.1, 0.3, 0.3, 0.3, 0.5], "d stays in the band at 3 of 5 periods"),
    ],
)
def test_the_periods_on_each_side_of_the_band_are_counted(d, words):
    path = Path(np.arange(2, 7), np.array(d), np.full(5, 0.2), np.full(5, 0.4))
    assert spurious.read_skips(path, lmcore.analyze(PURE[:500])).startswith(words)
