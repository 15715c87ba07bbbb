"""The manual's examples run, and its links lead somewhere. Blocks marked `text` are not run."""

import json
import re
import shlex
import shutil

import nbformat
import pytest
from click.testing import CliRunner
from nbclient import NotebookClient

import lmcore
from lmcore.cli import main
from lmcore.report.plots import registry
from tests.support import ROOT
from tests.yahoo_server import loopback_yahoo

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    """A page of the manual on one line, so that a phrase is found wherever it wraps."""
    return " ".join((ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8").replace("\n> ", " ").split())


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def commands(path):
    return [line for block in blocks(path, "sh") for line in block.splitlines() if line.startswith("lmcore ")]


@pytest.mark.parametrize(
    "path", [path for path in PAGES if blocks(path, "python") or commands(path)], ids=lambda path: path.name
)
def test_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "prices.csv").write_bytes((ROOT / "lmcore" / "sources" / "data" / "sp500.csv").read_bytes())
    shutil.copy(ROOT / "docs" / "sea-temperature.csv", tmp_path)
    names = {"lmcore": lmcore}
    with loopback_yahoo():
        for block in blocks(path, "python"):
            exec(block, names)
        for command in commands(path):
            result = CliRunner().invoke(main, shlex.split(command, comments=True)[1:], catch_exceptions=False)
            assert result.exit_code == 0, result.stderr


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(
        r"\]\(([\w./-]+\.(?:md|png|csv|cff|ipynb))(?:#([\w-]+))?\)", path.read_text(encoding="utf-8")
    ):
        assert (path.parent / target).exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", (path.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_ci_runs_the_readmes_test_command():
    command = next(
        line for block in blocks(ROOT / "README.md", "sh") for line in block.splitlines() if "pytest" in line
    )
    assert command in (ROOT / ".ci" / "run").read_text()


def test_the_lines_for_windows_are_valid_and_survive_its_shells():
    lines = [line for block in blocks(ROOT / "docs" / "install.md", "bat") for line in block.splitlines()]
    assert not [line for line in lines if re.search("[&|>^]", re.sub('"[^"]*"', "", line))]
    calls = [shlex.split(line.partition("lmcore.exe ")[2]) for line in lines if "lmcore.exe " in line]
    assert calls
    for name, *arguments in calls:
        main.get_command(None, name).make_parser(main.make_context("lmcore", [])).parse_args(arguments)


def test_the_release_is_the_one_cited_and_installed():
    version = lmcore.__version__
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\n## {version}\n" in (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert {found for path in PAGES for found in re.findall(r"lmcore-([\d.]+)-py3", path.read_text("utf-8"))} == {
        version
    }


def test_the_reference_names_every_function_command_and_plot():
    assert set(re.findall(r"::: lmcore\.(\w+)", page("api"))) == set(lmcore.__all__) - {"__version__"}
    named = set(re.findall(r"`(?:lmcore )?([\w-]+)`", page("reference") + page("scaling")))
    assert {*main.list_commands(None), *registry()} <= named


def test_the_formats_name_every_key_of_an_analysis():
    document = json.loads(lmcore.analyze(lmcore.example("nile_flow")).to_json())
    keys = {*document, *document["series"], *document["verdict"], *document["headline"]}
    assert keys <= set(re.findall(r"`(\w+)`", page("formats")))


def test_the_tutorial_says_what_the_reader_will_see():
    index = lmcore.analyze(lmcore.range_volatility(lmcore.example_bars("sp500")))
    assert index.verdict.label == "long_memory"
    assert index.verdict.reach > 252  # "More than a year", in trading days.
    assert f"Here it is {index.headline.d:.2f}," in page("tutorial")
    assert "1898" in lmcore.diagnose(lmcore.example("nile_flow")).sentence
    sea = lmcore.analyze(lmcore.transform(lmcore.load(ROOT / "docs" / "sea-temperature.csv"), "deseasonalize"))
    assert (len(sea.series), sea.verdict.label, round(sea.headline.d, 1)) == (732, "short_memory", 0.5)
    assert f"The evidence is {sea.verdict.strength} here" in page("tutorial")


def test_the_model_paragraph_quotes_todays_numbers():
    nile = lmcore.example("nile_minima")
    headline, change = lmcore.analyze(nile).headline, lmcore.memory_change(nile)
    low, high = headline.interval()
    text = page("reporting")
    assert f"m = {headline.settings['m']} frequencies gives d = {headline.d:.2f}" in text
    assert f"(95% interval {low:.2f} to {high:.2f})" in text
    assert f"d = {change.d_before:.2f} before and {change.d_after:.2f} after" in text


def test_the_notebook_runs_from_top_to_bottom(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, startup_timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) == 3
    verdicts = [found for data in shown for found in re.findall(r"Verdict: ([\w ]+)", data.get("text/plain", ""))]
    assert verdicts == ["Long memory", "A level shift", "Almost no memory", "Long memory", "Short memory"]
