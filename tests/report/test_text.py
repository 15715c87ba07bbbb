"""The report for a terminal, and an analysis in a notebook."""

import json
import pickle

import pytest
from click.testing import CliRunner

import lmcore
from lmcore.cli import main
from tests.support import noise

NILE = lmcore.example("nile_minima")


@pytest.fixture(scope="module")
def analysis():
    return lmcore.analyze(NILE)


def unwrapped(text):
    return " ".join(text.split())


def test_the_text_gives_the_verdict_with_its_reach_and_explanation(analysis):
    text, verdict = unwrapped(analysis.to_text()), analysis.verdict
    assert "years" in verdict.reach_words
    assert text.count(f"Reach: {verdict.reach_words}") == 1
    assert verdict.explanation
    assert f"{verdict.sentence} {verdict.explanation}" in text


def test_summaries_are_short_and_give_d_with_its_interval(analysis):
    assert len(repr(analysis).splitlines()) <= 12
    for summary in (repr(analysis), analysis._repr_html_()):
        assert "Long memory" in summary
        assert "0.41 (95% interval: 0.28 to 0.54)" in summary


def test_a_name_stays_text():
    named = lmcore.analyze(NILE[:100].rename("<b>flow</b> & \x1b[2J"))
    assert "&lt;b&gt;flow&lt;/b&gt; &amp;" in named._repr_html_()
    assert "<b>" not in named._repr_html_()
    assert "\x1b" not in repr(named) + named.to_text()


def test_analyses_compare_by_value_and_survive_pickling(analysis):
    copy = pickle.loads(pickle.dumps(analysis))
    assert copy == analysis == lmcore.analyze(NILE)
    assert hash(copy) == hash(analysis)
    assert copy.to_json() == analysis.to_json()
    assert copy.plot("periodogram") == analysis.plot("periodogram")
    assert analysis != lmcore.analyze(NILE, m=50)
    assert analysis != "an analysis"


def test_plots_go_by_name(analysis):
    assert list(analysis.plot().data[0].y) == pytest.approx(NILE.tolist())
    with pytest.raises(lmcore.InputError, match=r"periodogram.*spectrogram"):
        analysis.plot("spectrogram")


def test_our_own_words_are_ascii(analysis):
    assert (analysis.to_text() + repr(analysis)).isascii()


@pytest.mark.parametrize("command", ["analyze", "mean"])
@pytest.mark.parametrize(
    ("code_page", "name"), [("cp1252", r"Debit \u6d41"), ("cp932", r"Debit \u6d41"), ("utf-8", "Débit 流")]
)
def test_commands_print_in_any_code_page(command, code_page, name, tmp_path):
    (tmp_path / "a.csv").write_text("\n".join(["Débit 流", *map(str, noise(120))]), encoding="utf-8")
    result = CliRunner(code_page).invoke(main, [command, str(tmp_path / "a.csv")], catch_exceptions=False)
    assert name in result.stdout_bytes.decode("utf-8" if code_page == "utf-8" else "ascii")


def test_json_keeps_a_name_in_any_code_page():
    result = CliRunner("cp437").invoke(main, ["analyze", "--example", "el_nino", "--format", "json"])
    assert "Niño" in json.loads(result.stdout_bytes.decode("ascii"))["series"]["name"]
