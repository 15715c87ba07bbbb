"""Every number of the panel and of each export, against peers and closed forms."""

import io
import json
import re
from dataclasses import replace
from html import unescape

import numpy as np
import pandas as pd
import pytest
from pyelw import TwoStepELW
from scipy import stats
from statsmodels.tsa.stattools import adfuller

import lmcore
from lmcore.catalog import CATALOG
from lmcore.report import one_test
from lmcore.report.findings import describe, key_figures, sureness
from lmcore.report.methods_paragraph import methods_paragraph
from lmcore.report.tables import panel
from lmcore.verdict.reliability import RATES_FILE, reliability

SERIES = lmcore.example("nile_minima")
NILE = lmcore.analyze(SERIES, draws=19)
M = int(663**0.65)
D = TwoStepELW().fit(SERIES.to_numpy(), m=M).d_hat_
STDERR = 1 / (2 * np.sqrt(M) * np.log(np.arange(1, M + 1)).std())  # Hurvich and Chen (2000).


def p(value):
    return "" if value is None else "< 0.001" if value < 0.001 else f"{value:.3f}"


def interval(d, stderr, confidence=0.95):
    return "{:z.2f} to {:z.2f}".format(*stats.norm.interval(confidence, d, stderr))


def panel_rows(analysis):
    frames = [pd.DataFrame(section.columns) for section in panel(analysis)]
    return {row.iloc[0]: row for frame in frames for _, row in frame.iterrows()}


@pytest.mark.parametrize("level", [0.01, 0.05, 0.1])
def test_the_headline_is_pyelws_with_the_closed_form_interval(level):
    analysis = replace(NILE, settings=replace(NILE.settings, level=level))
    assert analysis.headline.stderr == pytest.approx(STDERR)
    for figure, centre in zip(key_figures(analysis), (D, D + 0.5), strict=False):
        assert figure.value == f"{centre:.2f}"
        assert figure.detail == f"{round(100 - 100 * level)}% interval: {interval(centre, STDERR, 1 - level)}"


@pytest.mark.parametrize("key", CATALOG)
def test_each_row_of_the_panel_holds_its_methods_numbers(key):
    result, row = NILE.results[key], panel_rows(NILE)[CATALOG[key].title]
    if CATALOG[key].is_test:
        assert (row["Statistic"], row["p-value"]) == (f"{result.statistic:,.3f}", p(result.pvalue))
        assert row.get("Calibrated p", "") == p(result.calibrated_pvalue)
    else:
        assert (row["d"], row["H"]) == (f"{result.d:.2f}", f"{result.d + 0.5:.2f}")
        assert row["95% interval"] == (interval(result.d, result.stderr) if result.stderr else "")


def test_the_panel_agrees_with_statsmodels():
    statistic = adfuller(SERIES, result_object=False)[0]
    assert panel_rows(NILE)[CATALOG["adf"].title]["Statistic"] == f"{statistic:.3f}"


@pytest.mark.parametrize(
    ("d", "reading"),
    [
        (-0.25, "Points to anti-persistence"),
        (-0.15, "Cannot tell d from 0"),
        (0.15, "Cannot tell d from 0"),
        (0.25, "Points to persistence"),
        (0.65, "Points to persistence"),
        (0.75, "Points to very strong persistence"),
        (0.85, "Fits a random walk (d = 1)"),
        (1.25, "Points to very strong persistence"),
    ],
)
def test_an_estimate_is_read_from_its_interval(d, reading):
    assert CATALOG["exact_local_whittle"].reading(lmcore.Result(d=d, stderr=0.1), 0.05) == reading


def test_latex_puts_each_number_under_its_heading():
    lines = [line.removesuffix(r" \\").split(" & ") for line in NILE.to_latex().splitlines() if " & " in line]
    table = pd.DataFrame(lines[1:], columns=lines[0]).set_index("Method").map(lambda cell: cell.strip("$"))
    assert len(table) == len(CATALOG)
    assert table.loc[CATALOG["exact_local_whittle"].title, ["$d$", "s.e."]].tolist() == [f"{D:.3f}", f"{STDERR:.3f}"]
    lo = NILE.results["lo"]
    assert p(lo.pvalue) != p(lo.calibrated_pvalue)
    expected = [
        f"{lo.statistic:.3f}",
        p(lo.pvalue),
        p(lo.calibrated_pvalue),
        "",
        "",
        f"q = {lo.settings['q']}, bartlett",
    ]
    assert table.loc[CATALOG["lo"].title].tolist() == expected


def test_json_and_csv_hold_each_number_under_its_name():
    document, table = json.loads(NILE.to_json()), pd.read_csv(io.StringIO(NILE.to_csv()), index_col="method")
    assert [document["series"][name] for name in ("n", "start", "end")] == [663, "622", "1284"]
    assert [document["headline"][name] for name in ("d", "stderr")] == pytest.approx([D, STDERR], abs=1e-4)
    for key, result in NILE.results.items():
        assert document["results"][key]["reading"] == table.reading[key] == CATALOG[key].reading(result, 0.05)
        for name in ("statistic", "pvalue", "calibrated_pvalue", "d", "stderr"):
            value = getattr(result, name)
            assert document["results"][key][name] == value
            assert table[name][key] == pytest.approx(np.nan if value is None else value, nan_ok=True)


def test_the_text_and_the_report_carry_the_headline_and_every_row():
    report = unescape(re.sub(r"<script.*?</script>|<[^>]+>", " ", NILE.to_html(), flags=re.DOTALL))
    for written in (NILE.to_text(), report):
        words = " ".join(written.replace("(95", "95").split())
        assert f"{D:.2f} 95% interval: {interval(D, STDERR)}" in words
        assert f"{D + 0.5:.2f} 95% interval: {interval(D + 0.5, STDERR)}" in words
        for key, result in NILE.results.items():
            if CATALOG[key].is_test:
                assert f"{result.statistic:,.3f} {p(result.pvalue)} {p(result.calibrated_pvalue)}" in words
    assert NILE.to_text().count("Reach: ") == 1


def test_the_series_is_described_by_its_steps_its_length_and_its_dates():
    sizes = lmcore.transform(lmcore.example("sp500"), "abs_returns")
    assert describe(sizes) == "absolute returns · 5,030 days, 1999-01-05 to 2018-12-31"


def test_the_methods_paragraph_gives_the_settings_used():
    for part in ("The 663 values", f"m = {M} Fourier", "its 95% interval", "at the 5% level", "19 series", "(seed 0)"):
        assert part in methods_paragraph(NILE)


def test_the_verdict_quotes_the_error_rates_measured_at_its_length():
    rates = json.loads(RATES_FILE.read_text())["500"]  # The longest that is measured below the Nile's 663.
    strength = NILE.verdict.strength
    rate = "under 1%" if rates[strength] < 1 else f"{rates[strength]:.0f}%"
    assert f"500 values, a verdict with {strength} evidence was wrong {rate} of the time" in sureness(NILE.verdict)
    assert f"weak evidence was wrong {rates['weak']:.0f}% of the time" in reliability(663, "weak")
    record = f"wrong {rates['wrong']:.0f}% of the time, and undecided {rates['undecided']:.0f}%"
    assert record in reliability(663, "inconclusive")


def test_the_strength_of_evidence_follows_the_leaders_share():
    seen = set()
    for seed in range(24):
        verdict = lmcore.diagnose(lmcore.simulate("arfima", 600, seed, d=0.15 + seed / 100))
        share = verdict.rivals[0].probability
        if verdict.label != "undecided":
            is_strong = share >= 0.98 and verdict.estimate.d >= 0.2
            assert verdict.strength == ("strong" if is_strong else "moderate" if share >= 0.87 else "weak")
            seen.add(np.searchsorted([0.87, 0.9, 0.98], share))
    assert {0, 2} <= seen


def test_one_test_in_depth_lists_its_own_numbers():
    def listed(key):
        return dict(zip(*one_test.numbers(CATALOG[key], NILE).values(), strict=True))

    estimate = listed("exact_local_whittle")
    assert estimate["Its own d"] == f"{D:.2f} (95% interval: {interval(D, STDERR)})"
    assert estimate["Hurst exponent (H)"] == f"{D + 0.5:.2f} (95% interval: {interval(D + 0.5, STDERR)})"
    lo, result = listed("lo"), NILE.results["lo"]
    assert list(lo.values())[:3] == [p(result.calibrated_pvalue), p(result.pvalue), f"{result.statistic:.3f}"]
    skipping, details = listed("skip_sampling"), NILE.results["skip_sampling"].details
    expected = [f"{details[name]:.2f}" for name in ("d_full", "d_skip")]
    assert [skipping["d of all values"], skipping["d after skipping"]] == expected != expected[::-1]
