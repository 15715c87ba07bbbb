"""The finder of cycles."""

import numpy as np
import pytest

from benchmarks.known_answers import add, arma, fi, seasons, steps, walk, white
from lmcore.prepare.judged import judge


def found(draw, n, runs):
    rng = np.random.default_rng(0)
    return [judge(draw(n, rng)).cycles for _ in range(runs)]


@pytest.mark.parametrize("draw", [white, walk, fi(0.4), arma((1.2, -0.5)), add(white, steps(9, -9))])
def test_cycles_are_rarely_seen_where_there_are_none(draw):
    assert sum(map(bool, found(draw, 500, 200))) <= 4


@pytest.mark.parametrize(
    ("draw", "periods"),
    [
        (add(walk, seasons(12, 4, 2, 1)), (12,)),
        (add(white, seasons(2, 9)), (2,)),
        (add(white, seasons(12, 0, 2, 2)), (12,)),
        (add(fi(0.3), seasons(30.44, 5, 2, 1)), (30.44,)),
        (add(white, seasons(365.25, 5), seasons(7, 2)), (365.25, 7)),
        (add(white, seasons(40.3, 1000)), (40.3,)),
    ],
    ids=["on a walk", "alternating", "no fundamental", "not whole", "year and week", "all but noiseless"],
)
def test_periods_are_found_without_their_harmonics(draw, periods):
    assert sum(each == pytest.approx(periods, rel=0.005) for each in found(draw, 3000, 20)) >= 18


def test_a_whole_period_is_exact():
    assert found(add(white, seasons(52, 3)), 1000, 10) == [(52,)] * 10
