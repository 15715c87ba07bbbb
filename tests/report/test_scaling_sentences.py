"""What the Scaling page and its commands say, by value."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.core.notes import codes
from lmcore.core.result import Result
from lmcore.core.sample import as_single
from lmcore.headline import headline
from lmcore.methods.estimation.cautions import NON_STATIONARY_NOTE
from lmcore.methods.scaling.hurst import Estimate, HurstComparison, PowerLaw, compare_hurst
from lmcore.methods.scaling.tradeoff import Differenced, Tradeoff
from lmcore.report import differencing, hurst, multifractal
from tests.methods.scaling.series import SERIES
from tests.support import noise

LONG = SimpleNamespace(label="long_memory", title="Long memory")
SHORT = SimpleNamespace(label="short_memory", title="Short memory")
PATH = pd.DataFrame({"d": [1, 0.8, 0.45, 0], "correlation": [1, 0.9, 0.6, 0.03]}, [0, 0.2, 0.55, 1])


def compared(x):
    sample = as_single(x)
    return compare_hurst(sample, headline(sample), draws=39)


def invented(*hursts):
    """Six estimates whose shuffles all run from 0.55 to 0.65, and a headline of 0.7."""
    law = PowerLaw([8, 64], np.array([1.0, 2]))
    rows = {key: Estimate(h, (0.55, 0.65), law) for key, h in zip(hurst.CONVENTIONS, hursts, strict=False)}
    return HurstComparison(rows | {"headline": Estimate(0.7, (0.4, 0.6))}, Result(d=0.2, settings={"m": 80}), 39, 0)


def test_the_niles_answer_and_captions_hold_the_check_values():
    comparison = compared(SERIES["nile_minima"])
    assert hurst.conclusion(comparison, LONG).title == "Other tools would put H at 0.73 to 0.85; ours is 0.91"
    captions = {key: hurst.read_power_law(key, one) for key, one in comparison.estimates.items() if one.law}
    assert captions["rescaled_range"] == "Slope 0.84 over scales 8 to 82, so H = 0.84. It expects the increments."
    assert captions["anis_lloyd"].startswith("Slope 0.23 over scales 8 to 82, so H = 0.5 + slope = 0.73.")
    assert captions["aggregated_variance"].startswith("Slope -0.29 over scales 8 to 82, so H = 1 + slope/2 = 0.85.")
    assert captions["higuchi"] == "Slope 0.83 over scales 1 to 10, so H = 0.83. It expects the path."
    table = hurst.estimates_table(comparison)
    assert table.H.tolist() == ["0.84", "0.73", "0.85", "0.85", "0.83", "0.83", "0.91"]
    assert set(table.Reading) == {"Above its shuffles"}


@pytest.mark.parametrize(
    ("hursts", "expected"),
    [
        ([0.62] * 6, "0.55 to 0.65 from plain R/S, so its 0.62 is no evidence of long memory. None of the other"),
        (
            [0.66] + [0.6] * 5,
            "against 0.66 in its true order. Of the 6 other estimates, 1 lies above the shuffled range, which chance",
        ),
        ([0.8] + [0.6] * 5, "1 lies above the shuffled range. Long memory does that, but so do"),
        ([0.66] * 3 + [0.6, 0.6, 0.5], "3 lie above and 1 lies below the shuffled range. Long memory"),
        (
            [0.5] * 6,
            "0.50 is no evidence of long memory. All 6 other estimates lie below the shuffled range. Anti",
        ),
    ],
)
def test_the_answer_reads_each_estimate_against_its_shuffles(hursts, expected):
    conclusion = hurst.conclusion(invented(*hursts), SHORT)
    assert expected in conclusion.text
    assert conclusion.text.endswith("The verdict on this series: short memory.")
    assert ("ours reads only the 80 slowest waves" in conclusion.text) == (max(hursts) < 0.7)
    assert conclusion.title.endswith("; our apparent H is 0.70")


@pytest.mark.parametrize(
    ("x", "code"), [(lmcore.example("el_nino"), "plain_differs"), (noise(500).cumsum(), "saturated")]
)
def test_a_note_says_why_ours_stands_apart(x, code):
    assert code in codes(hurst.notes(compared(x), as_single(x)))
    assert codes(hurst.notes(compared(noise(600)), as_single(noise(600)))) == ["short_scales"] * 2


@pytest.mark.parametrize(("d", "expected"), [(0.15, "intervals overlap"), (0.5, "A trend can"), (-0.3, "They differ")])
def test_the_trend_proof_estimates_are_read_against_the_headline(d, expected):
    text = hurst.read_trend_proof(Result(d=0.1, stderr=0.05), Result(d=0.12, stderr=0.05), Result(d=d, stderr=0.05))
    assert text.startswith("The wavelet estimator gives H = 0.60 (0.50 to 0.70). Tapered local Whittle gives H = 0.62")
    assert expected in text


def test_the_headlines_preparation_is_named_where_the_estimates_part():
    low, high = Result(d=0.1, stderr=0.05), Result(d=0.5, stderr=0.05)
    done = hurst.preparation(as_single(lmcore.example("el_nino")))
    text = hurst.read_trend_proof(high, high, low, done)
    assert "Only ours sets aside the yearly season" in text
    assert "trend" not in text
    assert "So can a trend" in hurst.read_trend_proof(low, low, high, done)


def test_the_trend_proof_estimators_cautions_are_named_and_leave_stationarity_to_the_verdict():
    own = Result(d=0.6, notes=(NON_STATIONARY_NOTE, "Bent."))
    assert hurst.trend_proof_notes(own, Result(d=0.4), Result(d=0.4)) == ["Wavelet estimator: Bent."]


def test_the_diagrams_caption():
    assert "octaves 3 to 6 the slope is 0.65, and half of it is d = 0.32" in hurst.read_diagram(
        lmcore.wavelet(SERIES["nile_minima"])
    )


def test_multifractal_titles_and_captions():
    returns = lmcore.transform(lmcore.example("sp500"), "returns")
    wide, plain = lmcore.multifractal(returns, 19), lmcore.multifractal(noise(1000), 19)
    assert multifractal.conclusion(wide, returns).title == "Returns: a wider spectrum than chance gives"
    assert multifractal.conclusion(plain, pd.Series(noise(1000))).title == "No evidence of multifractality"
    assert "(moment -4) scale with h = 0.55, and turbulent ones (moment 4) with 0.37" in multifractal.read_exponents(
        wide
    )


@pytest.mark.parametrize(
    ("order", "d", "title"),
    [
        (0.55, 0.45, "Order 0.55 is the smallest that makes the series stationary"),
        (0.55, 0.6, "Order 0.55 does not make the series stationary"),
        (0.52, 0.48, "Order 0.52 may be too little to make the series stationary"),
        (0.9, 0.1, "Order 0.9 takes out more than stationarity needs"),
    ],
)
def test_an_order_is_judged_by_its_result(order, d, title):
    result = Differenced(d, d - 0.05, d + 0.05, 0.61)
    conclusion = differencing.conclusion(order, result, Tradeoff(PATH, 0.55, 0.2), pd.Series([1.0]))
    assert conclusion.title == title
    assert f"d goes from 1.00 to {d:.2f} (90% interval {d - 0.05:.2f} to {d + 0.05:.2f})" in conclusion.text
    assert "correlation of 0.61 with the original, where whole differences keep 0.03" in conclusion.text
    assert ("The automatic order is 0.55" in conclusion.text) == (order != 0.55)
    assert ("a higher order is safer" in conclusion.text) == (d == 0.6)


@pytest.mark.parametrize(
    ("order", "expected"),
    [(0.2, "stops too early, at 0.2 with d still 0.80"), (0.55, "here 0.55; it often"), (None, "finds none here")],
)
def test_the_adf_rule_is_blamed_only_where_it_fails(order, expected):
    text = differencing.read_adf_rule(Tradeoff(PATH, 0.55, order))
    assert expected in text
    assert "only asks whether d is below 1, while stationarity needs it below 0.5" in text


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        (lmcore.example("sp500"), ["price_level"]),
        (lmcore.transform(lmcore.example("sp500"), "log"), []),
        (lmcore.example("el_nino"), ["season_remains"]),
        (pd.Series(noise(1000) + np.repeat([0, 3], 500)), ["shifts_remain"]),
    ],
)
def test_what_differencing_cannot_mend_is_named(series, expected):
    result = lmcore.fractional_difference(series)
    assert codes(differencing.notes(series, result, as_single(series), lmcore.diagnose(series))) == expected
