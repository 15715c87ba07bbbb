"""What holds for every entry of the catalogue."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lmcore
from lmcore.catalog import CATALOG, REFERENCES, Settings
from lmcore.core.sample import as_sample
from tests.support import noise

every_method = pytest.mark.parametrize("key", CATALOG)
FIELDS = ("statistic", "pvalue", "d", "stderr")
DEGENERATE = {
    "mostly zeros": np.concatenate((np.zeros(900), noise(100))),
    "one spike": np.eye(1, 300, 150)[0],
    "spike at the end": np.eye(1, 300, 299)[0],
    "spike at the start": np.eye(1, 300, 0)[0],
    "step": np.repeat([0.0, 1], 150),
    "alternating": np.tile([1.0, -1], 150),
    "period eight": np.tile(noise(8), 40),
    "sine": np.sin(np.arange(300.0)),
    "parabola": np.arange(300.0) ** 2,
    "explosive": 1.1 ** np.arange(300),
    "coin flips": (noise(300) > 0) * 1.0,
    "shortest": noise(32),
    "huge": 1e55 * noise(300),
    "tiny": 1e-55 * noise(300),
}


def numbers(result, row=None):
    values = [getattr(result, name) for name in FIELDS]
    return [value if row is None else value[row] for value in values if value is not None]


@every_method
def test_it_is_public_and_documented(key):
    assert getattr(lmcore, key) is CATALOG[key].function
    assert key in lmcore.__all__
    assert CATALOG[key].function.__doc__
    assert CATALOG[key].reference in REFERENCES


@every_method
def test_a_stack_gives_the_results_of_one_series_at_a_time(key):
    stack = np.stack([lmcore.simulate("arfima", n=600, seed=i, d=d, ar=0.3) for i, d in enumerate((-0.2, 0, 0.3, 0.8))])
    together = CATALOG[key].run(as_sample(stack), Settings())
    for row, x in enumerate(stack):
        assert numbers(together, row) == pytest.approx(numbers(CATALOG[key].run(as_sample(x), Settings())), abs=1e-6)


@every_method
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), d=st.floats(-0.3, 1), power=st.floats(-10, 10), level=st.floats(-1000, 1000))
def test_level_and_scale_do_not_matter(key, seed, d, power, level):
    x = lmcore.simulate("arfima", n=400, seed=seed, d=d)
    moved, original = (CATALOG[key].run(as_sample(y), Settings()) for y in (10**power * (x + level), x))
    assert numbers(moved) == pytest.approx(numbers(original), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("draws", [0, 19])
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_data_gives_each_row_a_value_or_a_reason(name, draws):
    analysis = lmcore.analyze(DEGENERATE[name], draws=draws)
    for key, result in analysis.results.items():
        assert np.isfinite(numbers(result)).all(), key
        assert result.available or result.notes, key
        assert all(p is None or 0 <= p <= 1 for p in (result.pvalue, result.calibrated_pvalue)), key
    assert "nan" not in analysis.to_text().replace("ominan", "")


@pytest.mark.parametrize("key", [key for key, method in CATALOG.items() if method.is_test])
def test_the_drawn_null_law_is_the_one_behind_the_pvalue(key):
    result = CATALOG[key].run(as_sample(noise(1000)), Settings())
    law = CATALOG[key].law(result)
    tail = float(law.tail(result.statistic))
    assert result.pvalue == pytest.approx({"high": tail, "low": 1 - tail, "both": 2 * min(tail, 1 - tail)}[law.side])
    assert law.tail(law.low) > 0.99 > 0.01 > law.tail(law.high)
