"""The rule of agreement, against closed forms and against its own false alarms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lmcore.studies.replication.agreement import OurFigure, agrees, margin


def rate(hits, replications, percent=False):
    return OurFigure.of(np.arange(replications) < hits, percent)


def test_a_rates_margin_is_three_pooled_standard_errors_and_the_rounding():
    pooled = (100 + 250) / 5000
    expected = 3 * math.sqrt(pooled * (1 - pooled) * (1 / 4000 + 1 / 1000)) + 0.0005
    assert margin(rate(250, 4000), "0.100", 1000) == pytest.approx(expected)


def test_a_means_margin_takes_our_variance_for_both_sides():
    ours = OurFigure.of(np.array([1.0, 3.0, 5.0, 7.0]), percent=True)
    assert ours.value == 4
    assert margin(ours, "4.2", 12) == pytest.approx(3 * math.sqrt(20 / 3 * (1 / 4 + 1 / 12)) + 0.05)


def test_a_calculation_must_match_to_the_printed_digits():
    assert agrees(OurFigure(0.42694), "0.4269", 1000)
    assert not agrees(OurFigure(0.42696), "0.4269", 1000)
    assert not agrees(OurFigure(1005), "1004", 1000)
    assert agrees(OurFigure(0.36), "0.350", 1000, stderr=0.004)


def test_rates_of_never_and_always():
    assert agrees(rate(0, 200), "0.000", 1000)
    assert agrees(rate(200, 200, percent=True), "100.0", 1000)
    assert agrees(rate(0, 200), "0.010", 1000)
    assert not agrees(rate(0, 200), "0.100", 1000)


@given(st.integers(0, 500), st.integers(0, 1000))
def test_the_margin_is_the_same_in_percent_and_for_the_complement(ours, theirs):
    plain = margin(rate(ours, 500), f"{theirs / 1000:.3f}", 1000)
    assert margin(rate(ours, 500, percent=True), f"{theirs / 10:.1f}", 1000) == pytest.approx(100 * plain, abs=1e-6)
    assert margin(rate(500 - ours, 500), f"{1 - theirs / 1000:.3f}", 1000) == pytest.approx(plain, abs=1e-8)


@pytest.mark.parametrize(("theirs", "low", "high"), [(0.05, 0, 0.005), (0.10, 0.97, 1)])
def test_equal_rates_seldom_differ_and_a_doubled_rate_nearly_always_does(theirs, low, high):
    counts = np.random.default_rng(0).binomial([5000, 1000], [0.05, theirs], (10_000, 2))
    differs = [not agrees(OurFigure(a / 5000, 5000, whole=1), f"{b / 1000:.3f}", 1000) for a, b in counts]
    assert low < np.mean(differs) <= high
