"""DFA's order, and the notes on a range of scales."""

import numpy as np
import pytest

import lmcore
from lmcore.core.notes import codes
from tests.methods.scaling.series import SERIES
from tests.support import noise, reference_groups


@pytest.mark.parametrize(("dataset", "method", "settings", "values"), reference_groups("scaling_values", "DFA-2"))
def test_order_two_matches_nolds(dataset, method, settings, values):
    assert lmcore.dfa(SERIES[dataset], order=2).hurst == pytest.approx(values["H"], abs=1e-6)


@pytest.mark.parametrize("order", range(1, 6))
def test_each_order_removes_that_polynomial_from_each_block(order):
    x, expected = noise(500), []
    for length in (8, 30, 125):
        blocks = (x - x.mean()).cumsum()[: 500 // length * length].reshape(-1, length)
        squares = np.polyfit(np.linspace(-1, 1, length), blocks.T, order, full=True)[1]
        expected.append(np.sqrt(squares.mean() / length))
    assert lmcore.dfa(x, [8, 30, 125], order).details["fluctuations"] == pytest.approx(expected)


def test_order_two_ignores_a_linear_trend_and_order_one_does_not():
    x, trend = noise(2000), np.arange(2000) / 50
    assert lmcore.dfa(x + trend, order=2).d == pytest.approx(lmcore.dfa(x, order=2).d, abs=1e-8)
    assert lmcore.dfa(x + trend).d > 0.4


@pytest.mark.parametrize(
    ("n", "scales", "order", "expected"),
    [
        (2000, None, 1, []),
        (2000, None, 2, []),
        (2000, range(200, 301, 10), 1, ["narrow_scales"]),
        (200, None, 1, ["narrow_scales", "short_scales"]),
        (2000, [6, 12, 24], 1, ["narrow_scales", "short_scales"]),
        (2000, [4, 16, 64], 1, ["short_blocks"]),
        (2000, None, 4, ["short_blocks"]),
        (2000, [10, 100, 1000], 1, ["few_blocks"]),
    ],
)
def test_a_range_too_narrow_or_too_short_gets_a_note(n, scales, order, expected):
    found = codes(lmcore.dfa(noise(n), scales, order).notes)
    assert [code for code in found if code.endswith(("_scales", "_blocks"))] == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"order": 0}, "from 1 to 5"), ({"order": 1.5}, "whole number"), ({"order": 3, "scales": [5, 50]}, "from 6 to")],
)
def test_a_bad_order_is_refused(arguments, message):
    with pytest.raises(lmcore.InputError, match=message):
        lmcore.dfa(noise(500), **arguments)
