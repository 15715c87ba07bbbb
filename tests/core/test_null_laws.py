import numpy as np
import pytest

from lmcore.core import null_laws as laws


@pytest.mark.parametrize(
    ("tail", "x", "expected"),
    [
        (laws.range_tail, 1, 0.82207664),
        (laws.range_tail, 3, 1.0660986e-6),
        (laws.kolmogorov_tail, 1, 0.26999967),
        (laws.bridge_variance_tail, 0.1, 0.27707761),
        (laws.cramer_von_mises_tail, 0.2, 0.26747043),
        (laws.cramer_von_mises_tail, 5, 3.053929e-12),
        (laws.anderson_darling_tail, 1, 0.35726667),
        (laws.anderson_darling_tail, 30, 1.659549e-14),
    ],
)
def test_check_values(tail, x, expected):
    assert tail(x) == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("tail", "points"),
    [
        (laws.range_tail, (1.6196, 1.7473, 2.0009)),
        (laws.kolmogorov_tail, (1.2238, 1.3581, 1.6276)),
        (laws.cramer_von_mises_tail, (0.3473, 0.4614, 0.7435)),
        (laws.anderson_darling_tail, (1.9330, 2.4924, 3.8781)),
        (laws.bridge_variance_tail, (0.1518, 0.1869, 0.2684)),
    ],
)
def test_critical_values_and_shape(tail, points):
    assert tail(np.array(points)) == pytest.approx([0.1, 0.05, 0.01], abs=1e-4)
    values = tail(np.concatenate(([0], np.geomspace(1e-4, 1e4, 400))))
    assert (values[0], values[-1]) == (1, 0)
    assert (np.diff(values) <= 1e-12).all()
