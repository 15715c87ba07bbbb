"""The manual's examples run, and its links lead somewhere. Blocks marked `text` are not run."""

import re
import shlex

import pytest
from click.testing import CliRunner

import lmcore
from lmcore.cli import main
from tests.support import ROOT
from tests.yahoo_server import loopback_yahoo

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
    names = {"lmcore": lmcore}
    with loopback_yahoo():
        for block in blocks(path, "python"):
            exec(block, names)
        for command in commands(path):
            result = CliRunner().invoke(main, shlex.split(command, comments=True)[1:], catch_exceptions=False)
            assert result.exit_code == 0, result.stderr


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([\w./-]+\.(?:md|png))(?:#([\w-]+))?\)", path.read_text(encoding="utf-8")):
        assert (path.parent / target).exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", (path.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_ci_runs_the_readmes_test_command():
    command = next(
        line for block in blocks(ROOT / "README.md", "sh") for line in block.splitlines() if "pytest" in line
    )
    assert command in (ROOT / ".ci" / "run").read_text()
