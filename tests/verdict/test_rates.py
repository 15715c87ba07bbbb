"""The verdict's error rates, on a small sample of what `python -m benchmarks.verdict` measures."""

import pandas as pd
import pytest
from scipy.stats import binomtest

from benchmarks.known_answers import CORE
from benchmarks.verdict import rates, real, targets
from benchmarks.verdict.lifelike import LIFELIKE
from tests.support import outside_file


def test_textbook_processes_meet_their_targets_at_2000_values():
    outcomes = rates.simulated(CORE, [2000], 12, seed=0)
    measured = rates.percentages(outcomes)
    assert measured["false"] <= 2
    assert measured["found"] >= 90
    assert measured["others"] >= 92
    assert rates.percentages(outcomes, "whittle")["false"] > 40


def test_lifelike_processes_meet_their_targets_within_sampling_error():
    outcomes = rates.simulated(LIFELIKE, [2000], 4, seed=0)
    long, others = outcomes[outcomes.is_long], outcomes[~outcomes.is_long]
    assert binomtest(others.long.sum(), len(others), 0.02, "greater").pvalue > 0.05
    assert binomtest(others.right.sum(), len(others), 0.92, "less").pvalue > 0.05
    assert binomtest(long.long.sum(), len(long), 0.85, "less").pvalue > 0.05


def test_real_series_with_an_accepted_answer():
    outcomes = rates.observed(real.accepted_cases(outside_file("")))
    assert len(outcomes) == 66
    assert outcomes.right.sum() >= 55
    assert outcomes.wrong.sum() <= 3
    assert not (outcomes.wrong & (outcomes.strength == "strong")).any()


def test_the_volatility_of_stock_indices_has_long_memory():
    assert set(rates.observed(real.volatilities(outside_file(""), "indices")).label) == {"long_memory"}


def test_rates_are_counted_as_their_names_say():
    rows = [
        ("noise", False, "short_memory", "strong"),
        ("noise", False, "short_memory", "strong"),
        ("shift", False, "long_memory", "strong"),
        ("shift", False, "undecided", "inconclusive"),
        ("FI", True, "long_memory", "weak"),
    ]
    outcomes = pd.DataFrame(rows, columns=["name", "is_long", "label", "strength"]).assign(
        n=500, right=[True, True, False, False, True], wrong=[False, False, True, False, False]
    )
    outcomes["long"] = outcomes.label == "long_memory"
    expected = {"false": 25, "worst": 50, "found": 100, "others": 50, "strong": 100 / 3}
    assert rates.percentages(outcomes).to_dict() == pytest.approx(expected)
    stored = {"wrong": 20, "undecided": 20, "strong": 33.3, "weak": 0}
    assert rates.error_rates(outcomes).loc[500].dropna().to_dict() == stored
    assert [target.row()[2:] for target in targets.rates("", outcomes, 500, false=8, found=50)] == [
        ["25", "at most 8", "no"],
        ["100", "at least 50", "yes"],
    ]
