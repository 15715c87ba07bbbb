"""What the first screen and the report say, by value."""

import re

import numpy as np
import pytest

import lmcore
from lmcore.catalog import CATALOG, MEMORY, SPURIOUS
from lmcore.core.notes import Note
from lmcore.figures import style
from lmcore.figures.data import figure_data
from lmcore.report import captions, html, one_test, spurious, urgency
from lmcore.report.findings import key_figures, rejections_sentence
from lmcore.report.page import Block, Page, file_name
from lmcore.report.tables import panel
from tests.support import log_returns, noise

NILE = lmcore.analyze(lmcore.example("nile_minima"))


def test_d_its_interval_and_h():
    """pyelw gives d = 0.41 at m = 68. H is d + 1/2, and the interval reaches 1.96 standard errors each way."""
    d, hurst, reach = key_figures(NILE)
    low, high = NILE.headline.d + np.array([-1.96, 1.96]) * NILE.headline.stderr
    assert (d.label, d.value, d.detail) == ("Memory (d)", "0.41", f"95% interval: {low:.2f} to {high:.2f}")
    assert (hurst.value, hurst.detail) == ("0.91", f"95% interval: {low + 0.5:.2f} to {high + 0.5:.2f}")
    assert reach.value.endswith("years")
    assert key_figures(lmcore.analyze(lmcore.example("nile_flow")))[0].label == "Apparent memory (d)"


def test_the_count_of_rejections():
    assert rejections_sentence(NILE).startswith("12 of 12 tests reject")
    white = lmcore.analyze(noise(1000))
    assert all(white.results[key].pvalue > 0.05 for key in CATALOG if CATALOG[key].question == MEMORY)
    assert rejections_sentence(white).startswith("0 of 12 tests reject")


def test_the_periodograms_line_falls_by_twice_d_over_the_first_m():
    line = NILE.plot("periodogram").data[1]
    assert line.x == pytest.approx([1 / 663, 68 / 663])
    assert np.diff(np.log(line.y)) / np.diff(np.log(line.x)) == pytest.approx(-2 * 0.41, abs=0.01)


def test_range_volatility_is_drawn_in_percent_a_year():
    series = lmcore.range_volatility(lmcore.example_bars("sp500").iloc[:500])
    drawn = lmcore.analyze(series).plot("series").data[0].y
    assert drawn == pytest.approx(100 * np.sqrt(252) * np.exp(series.to_numpy()), rel=0.02)


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        (noise(2000), ("flat within chance, as in short memory", "inside the band", "about as fast")),
        (np.diff(noise(2000)), ("falls to the left", "The first is negative", "more slowly")),
        (noise(2000).cumsum(), ("as in a random walk",) * 3),
        (lmcore.example("el_nino"), ("the yearly season",) * 3),
        (np.abs(log_returns()), ("as long memory does", "They fade", "as long memory does")),
    ],
    ids=["noise", "over-differenced", "walk", "season", "volatility"],
)
def test_each_caption_reads_its_own_series(series, expected):
    analysis = lmcore.analyze(series)
    readers = (captions.periodogram, captions.autocorrelation, captions.variance_scale)
    for read, part in zip(readers, expected, strict=True):
        assert part in read(analysis)


@pytest.mark.parametrize("process", [{"d": 0, "ar": 0.9}, {"d": 0.35}])
def test_the_caption_names_the_curve_that_the_dots_follow(process):
    analysis = lmcore.analyze(lmcore.simulate("arfima", n=4000, seed=0, **process))
    drawn = {trace.name: np.array(trace.y) for trace in analysis.plot("autocorrelations").data}
    closer = min(("Power law", "Exponential"), key=lambda law: np.sum((drawn[law] - drawn["Autocorrelation"]) ** 2))
    assert f"like the {closer.lower()}" in captions.autocorrelation(analysis)


def test_no_memory_hints_at_no_level_shift():
    assert "nothing here to call real or spurious" in spurious.skips(lmcore.analyze(log_returns())).text


@pytest.mark.parametrize("key", ["lo", "rescaled_variance", "kolmogorov"])
def test_a_reading_its_pvalue_and_the_shaded_region_agree(key):
    """An AR(1) near 1 fools the textbook p-value, and not the calibrated one."""
    readings = set()
    for x in (lmcore.simulate("arma", n=400, seed=0, ar=0.9), lmcore.example("nile_flow")):
        analysis = lmcore.analyze(x, q=2, draws=99)
        reading = one_test.reading(CATALOG[key], analysis)
        rejects = reading.startswith("Rejects")
        assert (float(re.search(r"calibrated p = ([\d.]+)", reading)[1]) <= 0.05) == rejects
        shaded = analysis.plot("null_law", test=key).data[0]
        assert (analysis.results[key].statistic > shaded.x[0]) == rejects
        readings.add(rejects)
    assert readings == {True, False}


def test_a_charts_data_are_what_it_draws():
    table = figure_data(NILE.plot("series"))
    assert table[table.line == "Nile minima"].y.tolist() == lmcore.example("nile_minima").tolist()


def test_the_report_carries_the_page_and_keeps_its_text_inert():
    said = {"a": Block("Stable?", "**d** holds for `` <b>`x ``. <script>"), "b": Block(table={"<i>": ["<u>"]})}
    body = html.to_html(NILE, Page("Stability", said, "x < 1", "change"), ["Returns: no memory."]).partition("<body>")[
        2
    ]
    for part in ("<b>d</b> holds for &lt;b&gt;`x. &lt;script&gt;", "&lt;i&gt;", "&lt;u&gt;", "x &lt; 1", "Returns: no"):
        assert part in body


def test_a_file_is_named_after_its_series():
    assert file_name("S&P 500 volatility", "report", extension="html") == "s-p-500-volatility-report.html"
    assert file_name("../../Höhe\n", extension="csv") == "höhe.csv"


@pytest.mark.parametrize("colour", [*style.COLOURS, style.MUTED, style.REJECT])
def test_each_colour_stands_out_in_both_themes(colour):
    """WCAG 2.1 asks 3:1 of graphics."""

    def luminance(code):
        parts = np.array(list(bytes.fromhex(code[1:]))) / 255
        return np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722]

    assert (luminance("#FFFFFF") + 0.05) / (luminance(colour) + 0.05) >= 3
    assert (luminance(colour) + 0.05) / (luminance("#0E1117") + 0.05) >= 3


def test_rows_that_seem_to_go_against_the_verdict_say_why():
    shifted = lmcore.analyze(lmcore.example("nile_flow"))
    notes = {section.question: " ".join(section.notes) for section in panel(shifted)}
    assert "Not rejecting here is no sign of long memory" in notes[SPURIOUS]
    assert "a moving level can make them do that too" in rejections_sentence(shifted)
    assert shifted.results["local_whittle_noise"].d >= 0.5 > shifted.headline.d
    assert "non-stationary" not in " ".join(notes.values())
    assert "above the headline's 0.45" in " ".join(notes.values())


def test_notes_with_one_remedy_become_one():
    notes = [
        Note("A typo. Repair it.", "outlier", "repair"),
        Note("Short.", "short"),
        Note("A split. Repair it.", "split", "repair"),
    ]
    assert [(note, note.step) for note in urgency.merged(notes)] == [
        ("A typo. A split. Repair it.", "repair"),
        ("Short.", None),
    ]
