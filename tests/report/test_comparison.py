"""What Compare says of several series."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.figures.compare import combination_plot, periodograms_plot
from lmcore.report.comparison import answers
from lmcore.report.comparison.several import compare_several
from tests.support import noise


def sizes(name):
    return lmcore.transform(lmcore.example(name), "abs_returns")


@cache
def indices():
    return compare_several({"S&P": sizes("sp500"), "NASDAQ": sizes("nasdaq")})


@cache
def with_vix():
    return compare_several({"S&P": sizes("sp500"), "VIX": np.log(lmcore.example("vix"))})


@cache
def unequal():
    shocks = {"plain": noise(1000), "long": lmcore.simulate("arfima", 1000, 1, d=0.4)}
    return compare_several({name: pd.Series(x) for name, x in shocks.items()})


def test_the_joint_test_leads_where_lavanciers_theory_fails():
    """The check values are W = 1.1167 and z = 0.4093."""
    equality, relations = answers.leading(indices())
    assert equality.title == "No difference in memory is found"
    assert "(p = 0.291): 0.53 for S&P against 0.51 for NASDAQ" in equality.text
    assert "Lavancier" not in equality.text
    assert "(p = 0.341)" in relations.text
    assert "p = 0.232, but do not rely on that" in answers.read_two_sample(indices()).text
    assert "beyond its theory" in answers.read_two_sample(indices()).text


def test_lavanciers_test_leads_within_its_theory_and_a_disagreement_is_said():
    found = unequal()
    assert answers.read_equality(found).title == "The memory differs"
    assert answers.read_equality(found).text.startswith("Lavancier's test")
    weak = replace(found, two_sample=replace(found.two_sample, pvalue=0.3))
    assert "(p = 0.300) has less power" in answers.read_equality(weak).text
    alone = replace(found, equality=replace(found.equality, pvalue=0.3))
    assert answers.read_equality(alone).title == "The two tests of equal memory disagree"


def test_only_a_d_without_the_verdict_of_long_memory_is_apparent():
    table = answers.estimates_table(unequal())
    assert [cell.endswith("apparent") for cell in table["Joint d (95% interval)"]] == [True, False]


def test_cointegration_withholds_the_test_of_equal_memory():
    found = with_vix()
    relations, equality = answers.leading(found)
    assert "cointegrated with rank 1" in relations.text
    assert equality.title == "Equal memory is not tested"
    assert "p " not in equality.text
    assert list(answers.estimates_table(found)) == ["Series", "Own d (95% interval)", "Verdict"]
    assert "+ 0.0115 × VIX" in answers.relation_details(found.relation)
    assert not found.two_sample_holds


def test_the_combination_that_is_drawn_is_the_one_that_was_found():
    found = with_vix()
    lead, match, gap = (
        np.array(trace.y) for trace in combination_plot(found.panel, found.relation.weights.loc[1]).data
    )
    assert gap == pytest.approx((found.relation.combination - found.relation.combination.mean()).to_numpy())
    assert lead - match == pytest.approx(gap)


def test_each_line_has_the_slope_of_its_d():
    lines = [trace for trace in periodograms_plot(indices().panel, indices().d).data if trace.mode == "lines"]
    slopes = [np.diff(np.log(line.y)).item() / np.diff(np.log(line.x)).item() for line in lines]
    assert slopes == pytest.approx([-2 * 0.5289, -2 * 0.5097], abs=1e-3)


def test_a_formula_begins_with_the_series_of_weight_one():
    assert answers.formula(pd.Series({"a": -1 / 3, "b": 1.0, "c": 2.0})) == "b − 0.333 × a + 2 × c"


def test_a_joint_estimate_far_from_every_series_own_is_withheld():
    """Like neighbouring weather stations: a loud common part with no memory, and a faint own part with much."""
    own = lmcore.simulate("arfima", 2000, 0, d=0.45, replications=4)
    found = compare_several({str(k): pd.Series(20 * noise(2000, seed=1) + part) for k, part in enumerate(own)})
    assert found.equality.d.min() > 0.2
    assert found.d.tolist() == pytest.approx([0] * 4, abs=0.1)
    assert answers.read_equality(found).title == "Equal memory is not tested"
    apart = replace(found, equality=replace(found.equality, own_d=found.d + np.array([0.5, 0, 0, 0])))
    assert "intervals do not overlap" in answers.read_equality(apart).text


def test_a_series_with_little_memory_is_said_to_hide_a_relation_only_among_three():
    first, second = (pd.Series(lmcore.simulate("arfima", 1000, seed, d=0.4)) for seed in (1, 2))
    three = compare_several({"plain": pd.Series(noise(1000)), "first": first, "second": second})
    assert "plain has less memory than the rest" in answers.read_relations(three).text
    assert "than the rest" not in answers.read_relations(unequal()).text
