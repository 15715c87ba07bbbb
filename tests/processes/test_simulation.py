import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lmcore.core.errors import InputError
from lmcore.processes import OVERLAYS, PROCESSES, simulate, simulate_pair


@pytest.mark.parametrize("process", PROCESSES)
def test_every_kind_of_seed_repeats(process):
    sequence = np.random.SeedSequence(7)
    first = simulate(process, 101, 7, noise=1)
    assert first.shape == (101,)
    for seed in (7, sequence, sequence, np.random.default_rng(7)):
        np.testing.assert_array_equal(simulate(process, 101, seed, noise=1), first)
    assert not np.array_equal(simulate(process, 101, 8, noise=1), first)
    assert simulate(process, 2, replications=3).shape == (3, 2)


@given(st.data(), st.sampled_from(list(PROCESSES)))
def test_any_valid_parameters_give_finite_values(data, process):
    parameters = {
        name: data.draw(st.integers(p.low, p.high) if p.kind in ("whole", "switch") else st.floats(p.low, p.high))
        for name, p in (PROCESSES[process].parameters | OVERLAYS).items()
    }
    if process == "garch":
        parameters["beta"] *= 0.99 - parameters["alpha"]
    assert np.isfinite(simulate(process, 300, **parameters)).all()


@pytest.mark.parametrize(
    ("process", "one", "other"),
    [
        ("arfima", {"d": 0.3}, {"d": 0.31}),
        ("arfima", {"d": 0.49}, {"d": 0.5}),
        ("arfima", {"ar": 0}, {"ar": 0.01}),
        ("arfima", {"ar": 0.9}, {"ar": 0.91}),
        ("arfima", {"ma": 0, "noise": 1}, {"ma": 0.01, "noise": 1}),
        ("fgn", {"hurst": 0.7}, {"hurst": 0.71}),
        ("garch", {"alpha": 0.1}, {"alpha": 0.11}),
        ("student", {"degrees": 5}, {"degrees": 6}),
        ("lmsv", {"d": 0.3}, {"d": 0.31}),
    ],
)
def test_a_small_move_of_a_parameter_is_a_small_move_of_the_path(process, one, other):
    assert np.corrcoef(np.diff(simulate(process, **one)), np.diff(simulate(process, **other)))[0, 1] > 0.99


def test_an_autoregression_is_driven_by_the_white_noise_of_its_seed():
    x = simulate("arma", 500, 3, ar=0.9)
    np.testing.assert_allclose(x[1:] - 0.9 * x[:-1], simulate("white_noise", 500, 3)[1:], atol=1e-10)


def test_overlays_add_exactly_what_they_say():
    def added(**overlay):
        return simulate("garch", 8, **overlay) - simulate("garch", 8)

    np.testing.assert_allclose(added(shift=2, shift_at=0.25), [0, 0, 2, 2, 2, 2, 2, 2])
    np.testing.assert_allclose(added(trend=7), range(8))
    np.testing.assert_allclose(added(cycle=3, period=4), [3, 0, -3, 0] * 2, atol=1e-12)
    np.testing.assert_allclose(added(noise=2, jumps=4), 2 * added(noise=1) + added(jumps=4))


def test_the_members_of_a_pair_are_those_of_the_process():
    for member, values in enumerate(simulate_pair(100, 5, d2=0.1, ar1=0.5), 1):
        np.testing.assert_array_equal(values, simulate("pair", 100, 5, d2=0.1, ar1=0.5, member=member))


@pytest.mark.parametrize(
    ("process", "arguments", "message"),
    [
        ("arima", {}, "must be one of arfima"),
        ("fgn", {"d": 0.3}, "no parameter 'd'. It takes hurst"),
        ("fgn", {"hurst": 1}, "from 0.01 to 0.99"),
        ("arfima", {"d": float("nan")}, "d must be a number"),
        ("arfima", {"d": "0.3"}, "d must be a number"),
        ("arfima", {"d": [0.3]}, "d must be a number"),
        ("arfima", {"ar": 1}, "ar must be a number"),
        ("arfima", {"ar": [0.5, 0.5]}, "not stationary"),
        ("arfima", {"ma": [0.1] * 21}, "at most 20"),
        ("arfima", {"ma": np.ones((2, 2))}, "Each coefficient"),
        ("arfima", {"n": 10.5}, "n must be a whole number"),
        ("arfima", {"seed": None}, "seed must be"),
        ("arfima", {"replications": 0}, "replications must be"),
        ("arfima", {"replications": 10**6}, "fewer replications"),
        ("arma", {"n": 10, "ar": 0.999, "replications": 10**5}, "fewer replications"),
        ("garch", {"alpha": 0.15}, "alpha \\+ beta must be below 1"),
    ],
)
def test_bad_arguments_are_refused(process, arguments, message):
    with pytest.raises(InputError, match=message):
        simulate(process, **arguments)
