"""The studies of the analyses outside the catalogue."""

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.report.teaching.analyses import TOPICS
from lmcore.studies import analysis_study
from lmcore.studies.analyses import analysis_steps
from lmcore.studies.designs import TRIALS

# Shares at n = 200 from a second implementation, 400 runs each: ours, and the ordinary method's.
SECOND_IMPLEMENTATION = {
    "mean_interval": {"No memory": (0.04, 0.06), "d = 0.2": (0.03, 0.50), "d = 0.4": (0.07, 0.85)},
    "trend": {"AR(0.6)": (0.01, 0.31), "d = 0.4": (0.04, 0.64), "Random walk": (0.06, 0.92)},
    "level_shift": {"d = 0.4": (0.04, 0.87), "Step of 1, no memory": (0.77,), "Step of 1, d = 0.4": (0.10,)},
    "memory_change": {"Step of 1, no memory": (0.06,), "d from 0 to 0.4": (0.25,), "d from 0 to 1": (0.96,)},
    "equal_memory": {"Both 1, correlation 0.9": (0.07,), "0.2 and 0.4, correlation 0.8": (0.89,)},
    "cointegration": {"1 and 1, correlation 0.9": (0.04,), "d = 0.4, their gap 0": (0.70,)},
}


@pytest.mark.parametrize("analysis", TRIALS)
def test_rates_agree_with_a_second_implementation(analysis, monkeypatch):
    expected, trial, count = SECOND_IMPLEMENTATION[analysis], TRIALS[analysis], 40
    for designs in (trial.nulls, trial.alternatives):
        for name in designs.keys() - expected.keys():
            monkeypatch.delitem(designs, name)
    rates = analysis_study(analysis, 200, count).set_index("design")
    for design, shares in expected.items():
        for column, share in zip(("alarms", "ordinary_alarms"), shares, strict=False):
            margin = 3 * np.sqrt(share * (1 - share) * (1 / count + 1 / 400))
            assert rates.loc[design, column] == pytest.approx(share, abs=margin), (design, column)


def test_the_ordinary_margin_of_white_noise_is_the_textbooks():
    rates = analysis_study("mean_interval", 100, 20, level=0.1).set_index("design")
    assert rates.loc["No memory", "ordinary_margin"] == pytest.approx(1.66 / 10, rel=0.06)
    assert (rates["kind"] == "false_alarms").all()
    variances = rates["alarms"] * (1 - rates["alarms"]) / rates["replications"]
    np.testing.assert_allclose(rates["alarms_stderr"], np.sqrt(variances))
    assert (rates["replications"] + rates["undefined"] == 20).all()


def test_a_study_grows_to_the_same_table_for_the_same_seed():
    steps = list(analysis_steps("trend", 100, 3, 1))
    assert [len(step) for step in steps] == list(range(1, 10))
    pd.testing.assert_frame_equal(steps[-1], analysis_study("trend", 100, 3, 1))
    assert steps[-1]["kind"].tolist() == ["false_alarms"] * 6 + ["power"] * 3


def test_each_analysis_has_its_words_and_its_function():
    assert list(TOPICS) == list(TRIALS)
    assert set(TRIALS) <= set(lmcore.__all__)


@pytest.mark.parametrize(
    ("arguments", "cause"), [(["hurst"], "cointegration"), (["trend", 50], "100"), (["trend", 200, 0], "replications")]
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(lmcore.InputError, match=cause):
        analysis_study(*arguments)
