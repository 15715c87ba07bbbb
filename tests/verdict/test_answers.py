"""The verdict on series whose answer is known."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.known_answers import add, arma, fi, outliers, seasons, steps, white
from benchmarks.verdict import blocks
from lmcore.sources.examples import example
from lmcore.verdict import diagnose
from tests.support import log_returns, noise


def labels(draw, n=2000, runs=20):
    rng = np.random.default_rng(0)
    return [diagnose(draw(n, rng)).label for _ in range(runs)]


def test_nile_minima_have_stationary_long_memory():
    verdict = diagnose(example("nile_minima"))
    assert verdict.label == "long_memory"
    assert verdict.strength in ("strong", "moderate")
    assert "non-stationary" not in verdict.sentence


def test_nile_flow_drops_after_1898():
    verdict = diagnose(example("nile_flow"))
    assert verdict.rivals[0].label == "shifts_or_trend"
    assert verdict.shifts == (1899 - 1871,)
    assert "drop in level after 1898" in verdict.sentence
    # Cobb (1978) gives means of 1,100 before the drop and 850 after it.
    assert verdict.curves.level[[0, -1]] == pytest.approx([1100, 850], abs=5)


@pytest.mark.parametrize("name", ["sp500", "nasdaq"])
def test_stock_indices(name):
    prices, returns = example(name), log_returns(name)
    assert diagnose(prices).label == diagnose(np.log(prices)).label == "unit_root"
    assert diagnose(returns).label == "short_memory"
    assert diagnose(np.abs(returns)).label == "long_memory"


def test_crash_days_do_not_move_the_odds():
    absolute, squared = (diagnose(np.abs(log_returns()) ** power) for power in (1, 2))
    assert squared.rivals[0].probability == pytest.approx(absolute.rivals[0].probability, abs=0.01)
    assert any("ranks" in note for note in squared.notes)


def test_el_nino_has_a_yearly_season():
    verdict = diagnose(example("el_nino"))
    assert verdict.cycles == (12,)
    assert any("yearly season" in note for note in verdict.notes)


def test_white_noise_has_no_memory_at_all():
    verdict = diagnose(noise(1000))
    assert (verdict.label, verdict.title, verdict.notes) == ("short_memory", "No memory at all", ())


def test_a_random_walk_is_sent_to_its_differences():
    for x in (noise(1000).cumsum(), 100 * np.exp(0.01 * noise(1000).cumsum())):
        verdict = diagnose(x)
        assert verdict.label == "unit_root"
        assert "non-stationary" in verdict.sentence
        assert "differences or returns" in verdict.sentence


@pytest.mark.parametrize("times", [1, 2])
def test_differenced_noise_is_anti_persistent(times):
    verdict = diagnose(np.diff(noise(1000), times))
    assert (verdict.label, verdict.title) == ("antipersistent", "Anti-persistent")


@pytest.mark.parametrize(("d", "label"), [(-0.15, "antipersistent"), (0.15, "long_memory")])
def test_a_faint_power_law_is_called_faint_and_never_strong(d, label):
    verdict = diagnose(fi(d)(20_000, np.random.default_rng(0)))
    assert (verdict.label, verdict.strength) == (label, "moderate")
    assert "a faint" in verdict.sentence


def test_a_cycle_is_named_and_set_aside():
    verdict = diagnose(noise(1000) + 3 * np.sin(2 * np.pi * np.arange(1000) / 52))
    assert (verdict.label, verdict.cycles) == ("short_memory", (52,))
    assert "cycle of 52 values" in verdict.notes[0]


def test_a_wave_of_few_repeats_is_a_trend():
    wave = np.sin(2 * np.pi * 3 * np.arange(2000) / 2000)
    verdict = diagnose(noise(2000) + wave)
    assert (verdict.title, verdict.cycles, verdict.shifts) == ("A smooth trend", (), ())
    assert np.std(verdict.curves.level - wave) < 0.15


def test_shifts_are_found_where_they_are():
    verdict = diagnose(noise(2000) + np.repeat([0, 2, -1, 1], [300, 700, 600, 400]))
    assert verdict.shifts == pytest.approx((300, 1000, 1600), abs=5)
    assert "three level shifts (the largest after value" in verdict.sentence


def test_long_memory_beside_a_shift_is_still_long_memory():
    verdict = diagnose(fi(0.3, shift=5)(4000, 0))
    assert verdict.label == "long_memory"
    assert any("rise in level after value 2,000" in note for note in verdict.notes)


@pytest.mark.parametrize(
    ("draw", "label"),
    [
        (add(white, steps(1, -1, 1)), "shifts_or_trend"),
        (add(fi(0.3), seasons(30.44, 5, 2, 1)), "long_memory"),
        (add(fi(0.3), outliers(0.005, 50)), "long_memory"),
        (arma(ma=(1,) * 7), "short_memory"),
    ],
    ids=["several shifts", "a cycle", "outliers", "an odd short run"],
)
def test_what_fools_a_plain_contest_of_spectra(draw, label):
    assert labels(draw).count(label) >= 16


@pytest.mark.parametrize(
    ("draw", "accepted"),
    [
        (lambda n, g: 40 * blocks.share(n) ** 2 + blocks.fi(n, g), ("shifts_or_trend", "unit_root")),
        (lambda n, g: blocks.shifts(n, g, 45, 3) + blocks.ar(n, g, 0.3), ("shifts_or_trend",)),
        (lambda n, g: blocks.resonance(n, g, 10, 0.1), ("short_memory",)),
        (lambda n, g: g.poisson(np.exp(1 + 0.3 * blocks.ar(n, g, 0.7))), ("short_memory",)),
        (lambda n, g: np.abs(blocks.garch(n, g, 0.1, 0.95)), ("short_memory",)),
    ],
    ids=["a dominant trend", "many shifts", "an irregular cycle", "counts", "GARCH volatility"],
)
def test_long_memory_does_not_collect_what_is_hard_to_fit(draw, accepted):
    found = labels(draw, n=5000, runs=15)
    assert sum(label in accepted for label in found) >= 12
    assert found.count("long_memory") <= 2


def test_weakly_linked_counts_are_seldom_long_memory_at_2000_values():
    found = labels(lambda n, g: g.poisson(20 * np.exp(0.15 * blocks.ar(n, g, 0.7))), runs=40)
    assert found.count("long_memory") <= 0.2 * 40


@pytest.mark.parametrize("weeks", [115, 130, 142, 156])
def test_a_season_that_fills_the_slowest_waves_still_leaves_an_answer(weeks):
    values = noise(weeks) + 3 * np.sin(2 * np.pi * np.arange(weeks) / 52.18)
    verdict = diagnose(pd.Series(values, pd.date_range("2020", periods=weeks, freq="W")))
    assert verdict.label == "short_memory"
    assert sum(rival.probability for rival in verdict.rivals) == pytest.approx(1)


def test_a_season_that_wanders_does_not_hide_a_walk():
    def draw(n, rng):
        angles = 2 * np.pi * np.arange(n) / 12
        season = (2 + 0.5 * blocks.ar(n, rng, 0.98)) * np.cos(angles) + 0.5 * blocks.ar(n, rng, 0.98) * np.sin(angles)
        return blocks.dated(0.5 * blocks.walk(n, rng) + season, "MS", rng)

    assert labels(draw).count("unit_root") >= 18


def test_no_answer_is_given_when_nothing_fits():
    # Every fourth of the slowest waves holds nearly all the power, which no smooth spectrum can follow.
    time, slow = (np.arange(1000) + 0.5) / 1000, np.arange(1, 9)
    x = 1e-3 * noise(1000) + np.cos(np.pi * np.outer(time, slow)) @ np.resize([0, 0, 0, 1.0], 8)
    verdict = diagnose(x)
    assert verdict.label == "undecided"
    assert "fits none" in verdict.sentence


def test_an_open_question_names_the_rivals_and_a_remedy():
    rng = np.random.default_rng(0)
    verdicts = [diagnose(fi(0.4)(100, rng)) for _ in range(20)]
    undecided = [verdict for verdict in verdicts if verdict.label == "undecided"]
    assert len(undecided) > 5
    for verdict in undecided:
        assert verdict.rivals[0].name[1:] in verdict.sentence
        assert verdict.nearest_rival[1:] in verdict.sentence
        assert any(note.startswith("To settle it") for note in verdict.notes)
    assert any(verdict.title == "Persistent, cause unclear" for verdict in undecided)


def test_an_irregular_cycle_is_named_and_not_subtracted():
    verdict = diagnose(blocks.resonance(3000, np.random.default_rng(0), period=10, damping=0.1))
    assert verdict.cycles == ()
    assert any(f"an irregular cycle of about {period} values" in verdict.sentence for period in (9, 10, 11))


def test_only_a_cycle_that_can_be_seen_opens_the_sentence():
    wave = np.sqrt(2) * np.sin(2 * np.pi * np.arange(8000) / 20)
    faint, plain = (diagnose(noise(8000) + size * wave) for size in (0.15, 0.5))  # 2% and 20% of the variance.
    assert faint.cycles == plain.cycles == (20,)
    assert faint.sentence.startswith("The series shows no memory")
    assert plain.sentence.startswith("Apart from its cycle of 20 values, the series shows no memory")
