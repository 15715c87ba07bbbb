"""Building blocks for flawed series, and what the tests ask of each."""

import numpy as np
import pandas as pd
import scipy

import lmcore
from lmcore.core.notes import codes
from lmcore.core.sample import as_single
from lmcore.headline import headline
from lmcore.prepare.judged import judge

SP500 = lmcore.example("sp500")


def ar(coefficient, n, rng):
    return scipy.signal.lfilter([1], [1, -coefficient], rng.standard_normal(n + 300))[300:]


def fi(d, n, rng):
    return np.asarray(lmcore.simulate("arfima", n, rng, d=d))


def prices(n, rng, start=100, size=0.01):
    return start * np.exp(np.cumsum(size * rng.standard_normal(n)))


def wave(n, period):
    return np.sin(2 * np.pi * np.arange(n) / period)


def dated(values, step="D", start="2001-01-01", **options):
    return pd.Series(values, pd.date_range(start, periods=len(values), freq=step, **options))


def scaled(series, rows, factor):
    series = pd.Series(series, copy=True)
    series.iloc[rows] *= factor
    return series


def draws(make, runs=5):
    """Checked samples, which keep their judged series between questions."""
    rng = np.random.default_rng(0)
    return [as_single(make(rng)) for _ in range(runs)]


def found(x):
    return set(codes(judge(x).notes)) - {"ranked"}


def note(notes, code):
    (only,) = (each for each in notes if each.code == code)
    return only


def assert_d(samples, truth):
    """The mean headline is within three standard errors of the truth, and 0.03 for the estimator's bias."""
    results = [headline(sample) for sample in samples]
    margin = 3 * results[0].stderr / np.sqrt(len(results)) + 0.03
    assert abs(np.mean([result.d for result in results]) - truth) < margin


def assert_mostly(samples, label):
    """The verdict is right in most runs, and never firmly wrong."""
    verdicts = [lmcore.diagnose(sample) for sample in samples]
    assert sum(verdict.label == label for verdict in verdicts) > len(verdicts) / 2
    assert all(verdict.label == label or verdict.strength in ("weak", "inconclusive") for verdict in verdicts)


def is_firm(x):
    return lmcore.diagnose(x).strength in ("strong", "moderate")
