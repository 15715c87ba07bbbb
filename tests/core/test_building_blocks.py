import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, linalg, signal
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.stattools import acovf, pacf

import lmcore
from lmcore.core.autoregression import from_partials, predictors
from lmcore.core.filters import arma_filter, fractional_difference
from lmcore.core.numeric import ceil, floor
from lmcore.core.recent import Recent, cached_property
from lmcore.core.sample import as_sample
from lmcore.spectral import theory
from tests.support import noise


@pytest.mark.parametrize("lags", [0, 5, 150])
def test_autocovariances(lags):
    x = noise(301)
    assert as_sample(x).autocovariances(lags) == pytest.approx(acovf(x, nlag=lags))


def test_periodogram():
    x = noise(301)
    assert as_sample(x).periodogram == pytest.approx(signal.periodogram(x, fs=2 * np.pi)[1][1:] / 2)


def test_levinson():
    x = noise(500).cumsum()
    *_, (oldest_first, _) = predictors(as_sample(x).autocovariances(3))
    assert oldest_first[::-1] == pytest.approx(linalg.solve_toeplitz(acovf(x)[:3], acovf(x)[1:4]))
    assert from_partials(pacf(x, 3, "ywm")[1:]) == pytest.approx(oldest_first[::-1])


def test_two_half_differences_make_one():
    x = noise(100)
    assert fractional_difference(fractional_difference(x, 0.5), 0.5) == pytest.approx(np.diff(x, prepend=0))


def test_arma_autocovariances():
    expected = arma_acovf([1, -0.9, 0.2], [1, 0.4], 20)
    assert theory.arfima_autocovariances(19, 0, (0.9, -0.2), (0.4,)) == pytest.approx(expected)


@pytest.mark.parametrize("lag", [0, 1, 7])
def test_spectra_integrate_to_their_autocovariances(lag):
    for spectrum, autocovariances in (
        (lambda x: theory.fgn_spectrum(x, 0.3), theory.fgn_autocovariances(0.3, 7)),
        (
            lambda x: theory.arfima_spectrum(x, 0.2, (0.5,), (0.3,)),
            theory.arfima_autocovariances(7, 0.2, (0.5,), (0.3,)),
        ),
    ):
        integral = integrate.quad(lambda x, f=spectrum: 2 * f(x) * np.cos(lag * x), 0, np.pi)[0]
        assert integral == pytest.approx(autocovariances[lag], rel=1e-6)


def test_rounding_at_exact_powers():
    assert (floor(1000 ** (1 / 3)), ceil(3 * 1024**0.3)) == (10, 24)


@pytest.mark.parametrize(
    "bad", ["prices.csv", None, 3.0, ["a"] * 50, [1j] * 50, [[1, 2], [3]], pd.DataFrame(noise(50, 2))]
)
def test_what_is_no_series_is_refused(bad):
    with pytest.raises(lmcore.InputError):
        lmcore.lo(bad)


def test_lists_integers_and_single_columns_are_series():
    x = (100 * noise(80)).astype(int)
    for same in (x.tolist(), pd.Series(x), pd.Series(x, dtype="Int64"), pd.DataFrame(x), x[:, None]):
        assert lmcore.lo(same) == lmcore.lo(x)


def test_a_masked_value_is_a_gap():
    with pytest.raises(lmcore.InputError, match="position 3"):
        lmcore.lo(np.ma.masked_equal(np.arange(50) ** 2, 9))


def test_recent_forgets_the_least_recently_used():
    recent = Recent(2)
    for key in "abac":
        recent.get(key, key.upper)
    assert [recent.peek(key) for key in "abc"] == ["A", None, "C"]


def test_recent_lets_the_next_in_line_take_up_work_that_failed():
    recent, has_begun, is_waiting = Recent(2), threading.Event(), threading.Event()

    def give_up():
        has_begun.set()
        is_waiting.wait(30)
        raise InterruptedError

    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(recent.get, "a", give_up)
        has_begun.wait(30)
        assert recent.get("b", lambda: "B", pytest.fail) == "B"
        assert recent.get("a", lambda: "A", is_waiting.set) == "A"
    assert is_waiting.is_set()
    assert isinstance(first.exception(), InterruptedError)


def test_one_slow_cached_property_does_not_hold_up_another_instance():
    both_inside = threading.Barrier(2, timeout=30)

    class Slow:
        @cached_property
        def place(self):
            return both_inside.wait()

    pair = Slow(), Slow()
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda slow: slow.place, pair)) == [0, 1]
    assert sorted(slow.place for slow in pair) == [0, 1]


@pytest.mark.parametrize("shape", [(1,), (3,), (500,), (4, 500), (2, 3, 50), (0, 50)])
@pytest.mark.parametrize(("ar", "ma"), [((), ()), ((0.999,), ()), ((), (0.4, -0.3)), ((0.5, -0.2, 0, 0.1), (-0.9,))])
def test_the_arma_filter_equals_scipy_s_and_leaves_its_input_alone(shape, ar, ma):
    shocks = np.asfortranarray(noise(*shape))
    expected = signal.lfilter([1, *ma], [1, *-np.array(ar), 0], shocks) if shocks.size else shocks
    np.testing.assert_allclose(arma_filter(shocks, ar, ma), expected, rtol=0, atol=1e-11)
    assert np.array_equal(shocks, noise(*shape))
