"""Whittle's objective against SciPy, and each quick special case against the general one."""

from functools import partial

import numpy as np
import pytest
from scipy import differentiate, optimize, signal

import lmcore
from lmcore.core.sample import Sample
from lmcore.models.whittle import circle_weights
from lmcore.spectral import arfima, bins, gain, theory
from lmcore.spectral.fgn import FgnShape, minimise_fgn
from lmcore.spectral.newton import minimise_one
from lmcore.spectral.whittle import (
    ShapeTable,
    SpectralShape,
    WeightedPeriodogram,
    expand,
    log_powers,
    minimise_local_whittle,
    polish,
)

FREQUENCIES = np.linspace(0.01, np.pi, 60)
ORDINATES = np.random.default_rng(0).exponential(size=60)
PERIODOGRAM = WeightedPeriodogram.even(FREQUENCIES, ORDINATES)
FIRST_ORDERS = [(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1), (0, 1, 0), (0, 1, 1)]


def layout_and_point(has_d, p, q):
    return arfima.Layout(p, q, (-0.49, 0.49) if has_d else None), np.array([0.3] * has_d + [0.4] * p + [-0.3] * q)


def scipys_shape(layout, parameters):
    ar, ma = (parameters[part] for part in layout.parts)
    _, response = signal.freqz([1, *ma], [1, *-ar], FREQUENCIES)
    return np.abs(1 - np.exp(1j * FREQUENCIES)) ** (-2 * parameters[0] * layout.first) * np.abs(response) ** 2


def assert_expansion(found, function, point):
    value, gradient, hessian = found
    everywhere = partial(np.apply_along_axis, function, 0)
    assert value[0] == pytest.approx(function(point))
    assert gradient[0] == pytest.approx(differentiate.jacobian(everywhere, point, initial_step=0.1).df)
    assert hessian[0] == pytest.approx(
        differentiate.hessian(everywhere, point, initial_step=0.1, maxiter=2).ddf, abs=1e-5
    )


@pytest.mark.parametrize("order", FIRST_ORDERS)
def test_the_searchs_value_and_derivatives_are_scipys(order):
    (layout, point), only = layout_and_point(*order), np.zeros(1, int)

    def expected(point):
        return np.log(np.mean(ORDINATES / scipys_shape(layout, arfima.coefficients_at(layout, point))))

    assert_expansion(arfima.search_objective(layout, PERIODOGRAM, only)(3 * point[None], only), expected, 3 * point)


@pytest.mark.parametrize("order", [(1, 1, 1), (1, 2, 1), (0, 1, 2)])
def test_the_objective_with_its_log_term_is_scipys_and_the_tables(order):
    layout, point = layout_and_point(*order)

    def expected(point):
        shape = scipys_shape(layout, point)
        return np.log(np.mean(ORDINATES / shape)) + np.mean(np.log(shape))

    shape = arfima.arfima_family(layout, FREQUENCIES)(point[None])
    assert_expansion(expand(shape, *PERIODOGRAM[1:]), expected, point)
    assert ShapeTable(shape.values).objective(*PERIODOGRAM[1:]).item() == pytest.approx(expected(point))


@pytest.mark.parametrize("order", FIRST_ORDERS)
def test_the_first_order_shape_is_the_general_one(order):
    layout, point = layout_and_point(*order)
    quick, general = (
        family(layout, FREQUENCIES)(point[None]) for family in (arfima.first_order_family, arfima.any_order_family)
    )
    assert quick.values == pytest.approx(general.values)
    assert quick.scores == pytest.approx(general.scores)
    assert quick.hessian(ORDINATES[None]) == pytest.approx(general.hessian(ORDINATES[None]))


def test_gains_are_scipys():
    layout, point = layout_and_point(1, 3, 2)
    assert gain.arfima_shape(FREQUENCIES, point[0], point[1:4], point[4:]) == pytest.approx(scipys_shape(layout, point))
    roots = np.array([[-0.9], [0.999]])
    quick = gain.first_order_gain(roots, gain.difference_gain(FREQUENCIES))
    assert quick == pytest.approx(gain.lag_gain(roots, FREQUENCIES))


@pytest.mark.parametrize("bounds", [(-1, 2), (0.5, 2), (-1, 0.1)])
def test_local_whittles_solver_agrees_with_the_general_one(bounds):
    logs = np.log(FREQUENCIES) - np.log(FREQUENCIES).mean()
    ordinates = ORDINATES * FREQUENCIES**-0.6

    def power_law(d):
        return SpectralShape(np.exp(-2 * d * logs), -2 * logs[None, None], lambda _: 0)

    periodogram = WeightedPeriodogram.even(FREQUENCIES, ordinates)
    general, _ = polish(periodogram, power_law, np.zeros((1, 1, 1)), np.reshape(bounds, (2, 1)), 1e-14)
    assert minimise_local_whittle(ordinates, log_powers(logs), bounds) == pytest.approx(general.item(), abs=1e-9)
    assert minimise_local_whittle(ordinates[None], log_powers(logs), bounds) == pytest.approx(general.ravel(), abs=1e-9)


def test_fgns_solver_agrees_with_the_general_one_and_with_scipy():
    sample, weights = Sample(lmcore.simulate("fgn", 500, 0, hurst=0.8)), circle_weights(500)
    periodogram = WeightedPeriodogram(sample.frequencies, sample.periodogram[None] * weights, weights)

    def exact(d):
        spectrum = theory.fgn_spectrum(sample.frequencies, d)
        return np.log(sample.periodogram / spectrum @ weights) + np.log(spectrum) @ weights

    family, box = FgnShape(sample.frequencies).with_derivatives, np.array([[-0.49], [0.49]])
    general, _ = polish(periodogram, lambda points: family(points[:, 0]), np.zeros((1, 1, 1)), box, 1e-14)
    d = minimise_fgn(periodogram, 500, (-0.49, 0.49))[0].item()
    assert d == pytest.approx(general.item(), abs=1e-7)
    assert d == pytest.approx(optimize.minimize_scalar(exact, (0.1, 0.3, 0.49)).x, abs=1e-6)


def test_the_bracket_catches_newtons_steps_where_they_diverge():
    def step(x):
        return np.arctan(x), x - np.arctan(x) * (1 + x**2)

    assert minimise_one(step, np.array([5.0, -8.0]), -10, 10, 1e-9) == pytest.approx([0, 0], abs=1e-9)


@pytest.mark.parametrize("rule", [bins.fine_at_zero, partial(bins.fine_at_both_ends, growth=1.25)])
def test_pooling_keeps_the_total_and_the_lowest_frequency(rule):
    pooled = PERIODOGRAM.pooled(rule(60, 16))
    assert len(pooled.weights) < 40
    assert (pooled.weights.sum(), pooled.weighted.sum()) == pytest.approx((1, ORDINATES.mean()))
    assert pooled.frequencies @ pooled.weights == pytest.approx(FREQUENCIES.mean())
    assert pooled.frequencies[0] == FREQUENCIES[0]


def test_widening_bins():
    assert bins.widening_starts(16, lambda start: start + 1).tolist() == [0, 1, 3, 7, 15]
    assert bins.widening_starts(15, lambda start: start + 1).tolist() == [0, 1, 3, 7]
