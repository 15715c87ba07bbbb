"""What holds for every verdict, however awkward the series."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.known_answers import CORE, WIDER
from lmcore.core.errors import InputError
from lmcore.figures.verdict import level_on_series, rival_fits, rival_odds
from lmcore.sources.examples import example
from lmcore.spectral.theory import arfima_spectrum
from lmcore.verdict import diagnose
from lmcore.verdict.bands import Bands
from lmcore.verdict.draws import Draws
from lmcore.verdict.reliability import RATES_FILE, reliability
from lmcore.verdict.result import EXPLANATIONS, LABELS
from lmcore.verdict.slow_parts import table
from tests.support import ROOT, noise

TIME = np.arange(1000.0)
AWKWARD = {
    "zeros, then noise": np.append(np.zeros(900), noise(100)),
    "alternating": TIME % 2,
    "sine": np.sin(TIME / 3.3),
    "step": 1.0 * (TIME >= 400),
    "step in the last value": 1.0 * (TIME == 999),
    "one spike": 1.0 * (TIME == 500),
    "staircase": TIME // 10,
    "parabola": TIME**2,
    "explosion": np.exp(TIME / 10),
    "huge outlier": noise(1000) + 1e9 * (TIME == 300),
    "shortest": noise(32),
    "shortest, odd": noise(33).cumsum(),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_series_get_a_whole_verdict(name):
    verdict = diagnose(AWKWARD[name])
    assert verdict.label in LABELS
    assert verdict.label != "long_memory"
    assert {rival.label for rival in verdict.rivals} == set(EXPLANATIONS)
    probabilities = [rival.probability for rival in verdict.rivals]
    assert probabilities == sorted(probabilities, reverse=True)
    assert sum(probabilities) == pytest.approx(1)
    assert json.loads(json.dumps(verdict.to_dict(), allow_nan=False)) == verdict.to_dict()
    curves = verdict.curves
    assert all(np.isfinite(array).all() for array in (curves.power, curves.level, *curves.fits.values()))
    assert len(rival_fits(verdict).data) == 1 + len(EXPLANATIONS)


def test_noiseless_series_are_called_what_they_are():
    assert diagnose(AWKWARD["step"]).shifts == (400,)
    assert diagnose(TIME // 200).shifts == (200, 400, 600, 800)
    assert diagnose(TIME**3).title == "A smooth trend"
    for x, period in ((TIME % 365, 365), (AWKWARD["sine"], 2 * np.pi * 3.3)):
        verdict = diagnose(x)
        assert (verdict.label, verdict.title) == ("undecided", "A pure cycle")
        assert verdict.cycles == pytest.approx((period,), rel=1e-5)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.sampled_from(CORE + WIDER),
    st.integers(0, 2**32),
    st.floats(-1000, 1000),
    st.integers(-10, 10),
    st.sampled_from([-1, 1]),
)
def test_level_scale_and_sign_do_not_matter(case, seed, level, power, sign):
    x = case.draw(600, np.random.default_rng(seed))
    first, second = diagnose(x), diagnose(sign * 10.0**power * (x + level))
    assert (first.label, first.title, first.shifts) == (second.label, second.title, second.shifts)
    assert first.cycles == pytest.approx(second.cycles)
    shares = [{rival.label: rival.probability for rival in verdict.rivals} for verdict in (first, second)]
    assert shares[0] == pytest.approx(shares[1], abs=1e-6)


def test_the_same_series_gives_an_equal_verdict():
    first, second = diagnose(noise(500)), diagnose(list(noise(500)))
    assert first == second
    assert "array" not in repr(first)


def test_a_verdict_prints_its_answer_and_survives_pickling():
    verdict = diagnose(example("nile_minima"))
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    # Beran (1994) estimates d at about 0.4.
    assert re.search(r"d: 0\.4\d* \(95% interval: 0\.[23]\d* to 0\.5\d*\)", repr(verdict))
    assert verdict.sentence in repr(verdict)
    assert verdict.sentence in verdict._repr_html_()


def test_a_name_or_an_origin_changes_nothing():
    plain = pd.Series(np.abs(noise(800)), pd.bdate_range("2001", periods=800))
    named = plain.rename("DAX volatility")
    named.attrs = {"origin": "Yahoo Finance", "transforms": ("abs_returns",)}
    assert diagnose(named) == diagnose(plain)


def test_a_short_series_carries_a_caution():
    verdict = diagnose(noise(50))
    assert any("only 50 values" in note for note in verdict.notes)
    assert verdict.strength != "strong"


@pytest.mark.parametrize("x", [noise(31), noise(2, 100), np.ones(100), np.append(noise(100), np.nan)])
def test_bad_input_is_refused(x):
    with pytest.raises(InputError):
        diagnose(x)


def test_spectra_stay_positive_at_a_million_values():
    spectra = table(1_000_000, is_thin=True)
    assert np.isfinite(spectra.logs).all()
    assert np.isfinite(spectra.inverse).all()


def test_a_second_order_spectrum_matches_the_general_formula():
    bands = Bands(500)
    first, second = 0.6 * (2 * ((0.5 + 1.324717957244746 ** -np.array([1.0, 2.0])) % 1) - 1)  # Roberts's second point.
    expected = 2 * np.pi * arfima_spectrum(bands.frequencies, ar=(first * (1 - second), second))
    assert Draws(bands, 2, 2).ar2(0.6)[1] == pytest.approx(expected)


def test_reliability_never_quotes_a_much_longer_series():
    assert "of 2,000 values" in reliability(5000, "weak")
    assert "of 2,000 values" in reliability(1950, "weak")
    assert "of 100 values" in reliability(200, "weak")
    assert "with weak evidence" in reliability(2000, "weak")
    assert "undecided" in reliability(2000, "inconclusive")
    assert "Shorter ones fare worse" in reliability(32, "weak")


def test_the_manual_and_the_product_quote_the_same_rates():
    manual = (ROOT / "docs" / "verdict.md").read_text(encoding="utf-8")
    for n, rates in json.loads(RATES_FILE.read_text(encoding="utf-8")).items():
        assert f"| {int(n):,} | {rates['wrong']:.1f} | {rates['undecided']:.1f} |" in manual


def test_a_cycle_is_named_in_the_units_of_the_dates():
    years = pd.date_range("1700", periods=300, freq="YS")
    verdict = diagnose(pd.Series(noise(300) + 3 * np.sin(2 * np.pi * TIME[:300] / 11), years))
    assert "an 11-year cycle" in verdict.notes[0]


def test_figures_show_the_rivals_and_the_shift():
    series = example("nile_flow")
    verdict = diagnose(series)
    assert rival_odds(verdict).data[0].y == tuple(rival.name for rival in verdict.rivals)
    names = ["Shifts or trend", *(rival.name for rival in verdict.rivals[1:])]
    assert [trace.name for trace in rival_fits(verdict).data[1:]] == names
    level = level_on_series(series, verdict).data[1]
    assert level.x[np.abs(np.diff(level.y)).argmax()].startswith("1898")
