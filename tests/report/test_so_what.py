"""What So what? and the test for a change in d say. The Nile's figures are those of the independent check values."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import lmcore
from lmcore.core.notes import codes
from lmcore.core.sample import as_single
from lmcore.methods.stability.paths import through_time
from lmcore.report import change, decisions
from lmcore.report.page import Page
from lmcore.report.so_what.amounts import change_text, level_text, slope_unit
from lmcore.report.so_what.answers import ORDINARY, OURS, read_mean, read_shift, read_trend
from lmcore.report.so_what.consequences import consequences
from lmcore.report.so_what.overall import IMITATION, cautions, read_overall
from lmcore.report.so_what.sections import sections
from tests.support import noise


def found_in(x):
    series = pd.Series(x)
    sample = as_single(series)
    return consequences(series, sample, lmcore.diagnose(sample))


@cache
def of_example(name):
    return found_in(lmcore.example(name))


def study_of(x):
    sample = as_single(x)
    return change.study_change(sample, lmcore.diagnose(sample))


def test_the_nile_minima_are_less_certain_than_they_seem():
    found = of_example("nile_minima")
    mean, line, shift = read_mean(found), read_trend(found), read_shift(found)
    assert mean.figures == {OURS: "1,148 ± 160", ORDINARY: "1,148 ± 7"}
    assert "663 values are worth about one independent value" in mean.text
    assert "95% interval is 24 times as wide" in mean.text
    assert line.figures == {OURS: "+1.2 ± 2.5 per decade, p = 0.286", ORDINARY: "+1.2 ± 0.3, t = 6.9, p < 0.001"}
    assert (line.title, shift.title) == ("The trend may be chance", "The shift may be chance")
    assert "verdict of long memory" in read_overall(found).text


def test_the_nile_flow_fell_in_a_step():
    found = of_example("nile_flow")
    assert read_shift(found).title == "The level fell in a step between 1891 and 1906"
    assert "no finer than to 5 years" in read_shift(found).text
    assert "one average describes no part" in read_mean(found).text
    assert read_overall(found).text == "That agrees with the verdict of a moving level."


def test_the_pictures_draw_the_numbers_of_the_sentences():
    figures = {name: each.figure for name, each in sections(of_example("nile_minima")).items()}
    _, low, high, ordinary_low, ordinary_high = (trace.y for trace in figures["mean"].data)
    widths = [abs(high[0] - low[0]) / 2, abs(ordinary_high[0] - ordinary_low[0]) / 2]
    assert widths == pytest.approx([160.5218, 6.767702])
    river, line = lmcore.example("nile_minima").to_numpy(), figures["trend"].data[-1].y
    assert [line[0], line[-1]] == pytest.approx(np.polyval(np.polyfit(np.arange(663), river, 1), [0, 662]))
    assert np.ptp(figures["level_shift"].data[1].y) == 0
    step = sections(of_example("nile_flow"))["level_shift"].figure
    assert step.data[1].y[-1] - step.data[1].y[0] == pytest.approx(-240, abs=5)
    assert [step.layout.shapes[0].x0[:4], step.layout.shapes[0].x1[:4]] == ["1891", "1906"]


def test_a_random_walk_gets_no_interval():
    found = found_in(noise(500).cumsum())
    assert (read_mean(found).title, read_mean(found).figures[OURS]) == ("There may be no average", "no interval")
    assert OURS not in [trace.name for trace in sections(found)["mean"].figure.data]


def test_a_trend_and_a_shift_together_are_said_to_imitate_each_other():
    found = found_in(noise(500) + 0.6 * (np.arange(500) >= 250) + np.linspace(0, 0.3, 500))
    both = replace(found, trend=replace(found.trend, pvalue=0.01), shift=replace(found.shift, pvalue=0.01))
    assert IMITATION in read_overall(both).text
    assert read_trend(both).title == "The upward trend is more than chance"
    assert IMITATION not in read_overall(replace(both, shift=replace(found.shift, pvalue=0.06))).text


@pytest.mark.parametrize(
    ("name", "label", "words"),
    [
        ("nile_minima", "shifts_or_trend", "neither test here confirms it"),
        ("nile_minima", "short_memory", "more cautious"),
        ("nile_minima", "undecided", "do not depend on it"),
        ("nile_flow", "long_memory", "differs from the verdict of long memory"),
        ("nile_flow", "short_memory", "too slight to sway it"),
        ("nile_flow", "unit_root", "can jump as well as wander"),
    ],
)
def test_a_difference_from_the_verdict_is_explained(name, label, words):
    found = of_example(name)
    assert words in read_overall(replace(found, verdict=replace(found.verdict, label=label))).text


def test_seasons_and_flaws_are_named():
    assert "seasons_set_aside" in codes(cautions(of_example("el_nino")))
    flawed = np.where(np.arange(300) == 77, 500.0, noise(300))
    assert [note.step for note in cautions(found_in(flawed)) if note.code == "extremes_count"] == ["repair"]


@pytest.mark.parametrize(
    ("step", "unit", "steps"), [("YS", "decade", 10), ("MS", "year", 12), ("h", "day", 24), (None, "step", 1)]
)
def test_slopes_are_per_a_stretch_that_suits_the_dates(step, unit, steps):
    x = pd.Series(noise(120), step and pd.date_range("1900", periods=120, freq=step))
    assert slope_unit(lmcore.trend(x)) == (unit, pytest.approx(steps, rel=0.01))


def test_range_volatility_reads_in_percent():
    volatility = lmcore.range_volatility(lmcore.example_bars("sp500"))
    assert change_text(volatility, np.log(1.5), np.log(2)) == "+50% (-25% to +200%)"
    percent = float(level_text(volatility, np.log(0.01), None, 0.01).removesuffix("% a year"))
    assert percent == pytest.approx(np.sqrt(252), abs=0.1)


def test_a_change_is_dated_and_the_rolling_plot_shows_only_that():
    study = study_of(lmcore.example("nile_minima"))
    conclusion = change.read_change(study)
    assert conclusion.title == "The memory seems to have changed after 721"
    assert "from -0.03 to 0.46, some time between 720 and 738" in conclusion.text
    long, short = (change.read_rolling(through_time(study.sample, span), study) for span in (250, 64))
    assert "supports one change" in short
    assert ("shorter than a window" in long, "shorter than a window" in short) == (True, False)
    level = replace(study, test=replace(study.test, d_before=0.44))
    assert change.read_change(level).title.endswith("but d is much the same on both sides")


def test_no_change_is_no_proof_and_in_a_short_series_says_little():
    study = study_of(noise(600))
    assert change.read_change(study).title == "No change in memory is found"
    assert "does not support" in change.read_rolling(through_time(study.sample, 250), study)
    assert change.read_change(study_of(noise(200))).title == "Too short to tell whether the memory changed"


def test_the_report_carries_each_answer_once():
    analysis = lmcore.analyze(lmcore.example("nile_minima"), draws=0)
    report = analysis.to_html()
    for words in ("1,148 ± 160", "p = 0.286", "The shift may be chance", "changed after 721"):
        assert report.count(words) == 1
    assert list(decisions.decision_blocks(analysis, Page("Any title", covers="consequences"))) == ["Stability"]


def test_the_report_of_a_short_series_says_why_they_are_missing():
    parts = decisions.decision_blocks(lmcore.analyze(noise(60), draws=0))
    assert ["at least 100 values" in block.text for part in parts.values() for block in part] == [True, True]


def test_the_title_says_how_well_the_average_is_known():
    assert read_mean(of_example("nile_minima")).title == "The average is far less well known than it seems"
    assert read_mean(found_in(noise(5000))).title == "The average is about as well known as it seems"


def test_a_slope_keeps_the_digits_that_its_margin_needs():
    line = replace(of_example("nile_minima").trend, estimate=0.12345, upper=0.13579, ordinary_upper=0.62345)
    figures = read_trend(replace(of_example("nile_minima"), trend=line)).figures
    assert figures[OURS].startswith("+1.23 ± 0.12 per decade")


@pytest.mark.parametrize(("position", "is_hidden"), [(100, True), (330, False), (600, True)])
def test_a_change_near_either_end_is_said_to_show_in_no_window(position, is_hidden):
    study = study_of(lmcore.example("nile_minima"))
    moved = replace(study, test=replace(study.test, position=position))
    assert ("no window shows its d" in change.read_rolling(through_time(study.sample, 250), moved)) == is_hidden
