import numpy as np
import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.core.sample import as_sample
from lmcore.methods.detection.calibration import best_short_memory_model, calibrate
from tests.support import noise

EVIDENCE = {key: CATALOG[key].evidence for key in ("rescaled_range", "rescaled_variance", "gph", "local_whittle")}


def rejection_rates(runs, process, **parameters):
    stack = lmcore.simulate(process, 1000, seed=0, replications=runs, **parameters)
    found = [calibrate(x, EVIDENCE, 39, seed=1 + run).pvalues for run, x in enumerate(stack)]
    return {key: np.mean([pvalues[key] <= 0.05 for pvalues in found]) for key in EVIDENCE}


@pytest.mark.parametrize(
    ("process", "parameters"),
    [("arma", {"ar": 0.9}), ("arma", {"ar": 0.9, "ma": -0.7}), ("garch", {"alpha": 0.1, "beta": 0.85})],
)
def test_the_size_holds_where_the_textbook_pvalues_fail(process, parameters):
    assert all(0.02 <= rate <= 0.09 for rate in rejection_rates(400, process, **parameters).values())


def test_long_memory_is_still_found():
    rates = rejection_rates(400, "arfima", d=0.3)
    assert rates.pop("gph") >= 0.3
    assert min(rates.values()) >= 0.5


@pytest.mark.parametrize(
    ("ar", "ma", "name"), [((), (), "white noise"), ((0.5, 0.3), (), "AR(2)"), ((0.9,), (-0.7,), "ARMA(1,1)")]
)
def test_the_true_model_is_chosen(ar, ma, name):
    sample = as_sample(lmcore.simulate("arma", 10_000, seed=0, ar=ar, ma=ma))
    model = best_short_memory_model(sample)
    assert calibrate(sample, {"variance": lambda drawn: drawn.variance}, draws=1).model == name
    assert [*model.ar, *model.ma] == pytest.approx([*ar, *ma], abs=0.04)


def test_the_seed_alone_fixes_the_draws_which_come_in_batches():
    x, sizes, done = noise(20_000), [], []

    def first_value(sample):
        sizes.append(sample.values.size)
        return sample.values[..., 0]

    alone = calibrate(x, {"first": first_value}, 19, 3, done.append)
    among_others = calibrate(x, {**EVIDENCE, "first": first_value}, 19, 3)
    assert alone.draws["first"].tolist() == among_others.draws["first"].tolist()
    assert alone.pvalues["first"] == (1 + np.sum(alone.draws["first"] >= x[0])) / 20
    assert max(sizes) <= 100_000
    assert done[0] < done[-1] == 1


def test_level_and_scale_do_not_matter():
    x = lmcore.simulate("arfima", 500, seed=0, d=0.2)
    assert calibrate(1e-9 * (x + 1000), EVIDENCE, 99).pvalues == calibrate(x, EVIDENCE, 99).pvalues


def test_a_test_that_cannot_run_has_no_pvalue_and_spares_the_others():
    evidence = {"too wide": lambda sample: lmcore.gph(sample, m=500).d, **EVIDENCE}
    pvalues = calibrate(noise(100), evidence, 19).pvalues
    assert pvalues.pop("too wide") is None
    assert all(0.05 <= pvalue <= 1 for pvalue in pvalues.values())
