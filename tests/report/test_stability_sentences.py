import numpy as np
import pytest

import lmcore
from lmcore.core.sample import as_sample
from lmcore.figures.style import thinned
from lmcore.methods.stability.paths import across_bandwidths, skip_path, through_time
from lmcore.report import stability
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


def test_rolling():
    changing = np.concatenate((noise(2500), lmcore.simulate("arfima", n=2500, seed=0, d=0.45)))
    for x, words in ((PURE, "chance alone"), (changing, "may have changed")):
        assert words in stability.read_rolling(through_time(as_sample(x), 1000), as_sample(x), 1000)


def test_skips():
    assert "drops below" in stability.read_skips(skip_path(AR))
    assert "no clear sign" in stability.read_skips(skip_path(PURE))


def test_thinning_keeps_the_extremes_and_the_ends():
    x = noise(100_003)
    shown = thinned(x)
    assert len(shown) <= 2002
    assert {0, len(x) - 1, x.argmin(), x.argmax()} <= set(shown)
