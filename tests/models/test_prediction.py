"""The solver's starting point, against SciPy's Levinson recursion."""

import numpy as np
import pytest
from scipy import linalg

from lmcore.models.parameters import Parameters
from lmcore.models.prediction import near_predictor, solve_toeplitz

ORDER = 2000


def by_levinson(model):
    covariances = model.autocovariances(ORDER)
    return linalg.solve_toeplitz(covariances[:-1], covariances[1:])[::-1]


@pytest.mark.parametrize("d", [-0.4, 0.1, 0.49])
def test_the_guess_is_exact_for_fractional_noise(d):
    model = Parameters("arfima", d)
    assert near_predictor(d, model.ar, model.ma, ORDER) == pytest.approx(by_levinson(model), abs=1e-11)


def test_with_an_arma_part_the_guess_is_off_by_less_than_the_oldest_weights():
    model = Parameters("arfima", 0.3, np.array([0.5]), np.array([0.2]))
    assert near_predictor(0.3, model.ar, model.ma, ORDER) == pytest.approx(by_levinson(model), abs=0.3 / ORDER)


@pytest.mark.parametrize("guess", [None, near_predictor(-0.4, np.array([-0.9]), np.array([0.9]), ORDER)])
def test_a_wrong_guess_leads_to_the_same_answer_as_none(guess):
    model = Parameters("arfima", 0.3, np.array([0.5]), np.array([0.2]))
    covariances = model.autocovariances(ORDER)
    weights = solve_toeplitz(covariances, model.spectrum, covariances[:0:-1].copy(), guess)
    assert weights == pytest.approx(by_levinson(model), abs=1e-7)
