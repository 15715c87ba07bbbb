import numpy as np
import pytest
from scipy import differentiate, signal

from lmcore.spectral.arfima import FirstOrderObjective, Layout, WhittleObjective

FREQUENCIES = np.linspace(0.01, np.pi, 60)
MASS = np.random.default_rng(0).exponential(size=(1, 60))


@pytest.mark.parametrize("kind", [FirstOrderObjective, WhittleObjective])
@pytest.mark.parametrize(("has_d", "p", "q"), [(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1), (0, 1, 0), (0, 1, 1)])
def test_the_value_and_derivatives_are_scipys(kind, has_d, p, q):
    layout = Layout(p, q, (-0.49, 0.49) if has_d else None)

    def at_one(point):
        model = layout.parameters(point)
        _, response = signal.freqz([1, *model.ma], [1, *-model.ar], FREQUENCIES)
        return np.log(np.sum(MASS * np.abs(1 - np.exp(1j * FREQUENCIES)) ** (2 * model.d) / np.abs(response) ** 2))

    def expected(points):
        return np.apply_along_axis(at_one, 0, points)

    point, only = np.array([0.3] * has_d + [1.2] * p + [-0.7] * q), np.zeros(1, int)
    value, gradient, hessian = kind(layout, FREQUENCIES, MASS, only)(point[None], only)
    assert value[0] == pytest.approx(at_one(point))
    assert gradient[0] == pytest.approx(differentiate.jacobian(expected, point).df)
    assert hessian[0] == pytest.approx(differentiate.hessian(expected, point).ddf, abs=1e-5)
