"""How long the past is felt, in steps and in words."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.known_answers import arma, fi
from lmcore import diagnose, example, transform
from lmcore.verdict.reach import duration, reach
from tests.support import noise


@pytest.mark.parametrize("root", [0.5, 0.9, 0.98])
def test_an_autoregression_reaches_until_its_correlation_is_a_twentieth(root):
    rng = np.random.default_rng(0)
    series = [np.asarray(arma(root)(200_000, rng)) for _ in range(15)]
    truth = np.ceil(np.log(0.05) / np.log(root))
    assert np.median([reach(x - x.mean()) for x in series]) == pytest.approx(truth, rel=0.1)


def test_reach_follows_its_definition():
    x = transform(example("sp500"), "abs_returns").to_numpy()
    x = x - x.mean()
    correlations = np.correlate(x, x, "full")[len(x) - 1 :] / (x @ x)
    lags = np.arange(len(x))
    smoothed = {k: correlations[(14 * lags >= 10 * k) & (10 * lags <= 14 * k)].mean() for k in range(1, 1000)}
    peak = max(range(1, 11), key=smoothed.get)
    assert reach(x) == next(k for k in smoothed if k > peak and smoothed[k] < 0.05)


def test_noise_reaches_nowhere_and_a_walk_or_a_shift_has_no_reach():
    assert (diagnose(noise(2000)).reach, diagnose(noise(2000)).reach_words) == (0, "")
    assert diagnose(noise(2000).cumsum()).reach is None
    assert diagnose(noise(2000) + 2 * (np.arange(2000) > 700)).reach is None


@pytest.mark.parametrize(
    ("steps", "frequency", "words"),
    [
        (3, "B", "5 days"),
        (110, "B", "5 months"),
        (600, "B", "2 years"),
        (45, "D", "45 days"),
        (7, "MS", "7 months"),
        (36, "MS", "3 years"),
        (1, "YS", "1 year"),
        (30, "h", "30 hours"),
        (240, "h", "10 days"),
    ],
)
def test_time_is_worded_by_the_calendar(steps, frequency, words):
    index = pd.date_range("1700", periods=500 if frequency == "YS" else 3000, freq=frequency)
    assert duration(steps, index) == words


def test_without_dates_time_is_in_rounded_values():
    assert (duration(137, None), duration(137, None, round_down=True)) == ("135 values", "135 values")
    assert (duration(1480, None), duration(1480, None, round_down=True)) == ("1,500 values", "1,450 values")


def test_a_slow_short_memory_does_not_die_out():
    verdict = diagnose(pd.Series(np.asarray(arma(0.98)(20_000, 0)), pd.bdate_range("1940", periods=20_000)))
    assert (verdict.label, verdict.title) == ("short_memory", "Slow short memory")
    assert "dies out" not in verdict.sentence
    # The correlation is 0.05 after 149 working days, which are seven months.
    assert any(f"about {months} months" in verdict.sentence for months in range(5, 10))


def test_long_memory_names_its_span_and_its_look_alike():
    verdict = diagnose(pd.Series(np.asarray(fi(0.3)(4000, 0)), pd.date_range("2000", periods=4000)))
    assert "felt for at least" in verdict.sentence
    # Fractional noise follows its law from the fastest wave, of two days, to a quarter of the eleven years.
    assert "from 2 days to 3 years" in verdict.explanation
    assert "a fast and a slow short memory" in verdict.explanation
    assert diagnose(noise(500)).explanation == ""
