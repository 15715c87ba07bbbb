"""The verdict, its sentence, the headline and the notes never contradict each other."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.known_answers import CORE, WIDER, fi, process
from benchmarks.verdict.blocks import moving_sum
from benchmarks.verdict.lifelike import LIFELIKE
from benchmarks.verdict.real import accepted_cases, volatilities
from lmcore import analyze, example, transform
from lmcore.catalog import CATALOG, MEMORY
from tests.support import noise, outside_file


def codes(analysis):
    return [note.code for note in analysis.notes]


def assert_one_story(analysis):
    verdict, headline, said = analysis.verdict, analysis.headline, codes(analysis)
    words = " ".join([verdict.title, verdict.sentence, *analysis.notes, *headline.notes])
    if not headline.available:
        assert verdict.label != "long_memory"
        assert headline.notes
        return
    low, high = headline.interval()
    assert high >= 0.5 or "non-stationary" not in words + analysis.to_text()
    if verdict.label == "long_memory":
        assert headline.d > 0
        assert "non-stationary" not in verdict.sentence
        assert ("non_stationary" in said) == (headline.d >= 0.5)
        assert verdict.reach
    if verdict.label in ("short_memory", "shifts_or_trend") and low > 0:
        assert "headline_differs" in said
    if verdict.label in ("shifts_or_trend", "unit_root"):
        assert high > 0
    if verdict.label == "unit_root":
        assert verdict.reach is None
        assert high >= 1 or "headline_differs" in said
    plain = analysis.results["exact_local_whittle"]
    assert ("plain_differs" in said) == (plain.available and not low <= plain.d <= high)
    pvalues = np.array(
        [analysis.results[key].pvalue for key, method in CATALOG.items() if method.question == MEMORY], float
    )
    rejecting = np.mean(pvalues[np.isfinite(pvalues)] <= 0.05)
    if (rejecting > 0.75 and verdict.label == "short_memory") or (rejecting < 0.25 and verdict.label == "long_memory"):
        assert "tests_differ" in said
    assert len(set(analysis.notes)) == len(analysis.notes)


def test_real_series_tell_one_story():
    folder = outside_file("")
    for case in [*accepted_cases(folder), *volatilities(folder, "indices")]:
        assert_one_story(analyze(case.series))


@pytest.mark.parametrize("cases", [CORE, WIDER, LIFELIKE], ids=["core", "wider", "lifelike"])
def test_every_process_tells_one_story(cases):
    rng = np.random.default_rng(0)
    for case in cases:
        assert_one_story(analyze(case.draw(800, rng)))


@settings(max_examples=60)
@given(st.sampled_from(CORE + LIFELIKE), st.sampled_from([64, 150, 400, 1500]), st.integers(0, 2**32))
def test_any_draw_tells_one_story(case, n, seed):
    x = case.draw(n, np.random.default_rng(seed))
    if np.ptp(np.asarray(x)) > 0:
        assert_one_story(analyze(x))


def test_non_stationary_follows_the_interval_at_the_present_m():
    # Noise flattens the spectrum at high frequencies, so a large m lowers d.
    x = fi(0.7, noise=2.5)(4000, 0)
    narrow, wide = analyze(x, m=60), analyze(x, m=1900)
    assert narrow.verdict == wide.verdict
    assert narrow.headline.d > 0.5 > wide.headline.interval()[1]
    assert ("non_stationary" in codes(narrow), "non_stationary" in codes(wide)) == (True, False)


def test_a_plain_estimate_swayed_by_crashes_is_explained():
    analysis = analyze(transform(example("sp500"), "abs_returns"))
    assert analysis.headline.d == pytest.approx(0.46, abs=0.01)
    assert "The plain estimate in the table is 0.56" in " ".join(analysis.notes)


def test_summed_persistent_noise_is_smoother_than_a_walk():
    verdict = analyze(np.cumsum(process("fgn", hurst=0.7)(4000, 0))).verdict
    assert verdict.label == "unit_root"
    assert "smoother than a random walk" in verdict.sentence


def test_moving_sums_are_not_called_non_stationary():
    analysis = analyze(moving_sum(noise(2020), 21))
    assert analysis.verdict.label == "short_memory"
    assert "non-stationary" not in analysis.to_text()


def test_a_season_does_not_push_the_headline_to_the_edge():
    values = 12 + 9 * np.sin(2 * np.pi * np.arange(240) / 12) + noise(240)
    analysis = analyze(pd.Series(values, pd.date_range("2000", periods=240, freq="MS")))
    low, high = analysis.headline.interval()
    assert low < 0 < high


def test_shortness_is_mentioned_once():
    assert sum(note.startswith("With only 100 values") for note in analyze(example("nile_flow")).notes) == 1


@pytest.mark.parametrize(
    ("x", "step"),
    [
        (noise(1000).cumsum() - 5, "difference"),
        (noise(1000) + 2 * (np.arange(1000) > 400), "remove_shifts"),
        (noise(1000) + np.arange(1000) / 200, "detrend"),
    ],
)
def test_a_verdict_that_leaves_memory_open_offers_the_next_step(x, step):
    assert [note.step for note in analyze(x).notes if note.step] == [step]
    after = analyze(transform(x, step))
    assert (after.verdict.label, [note for note in after.notes if note.step]) == ("short_memory", [])
