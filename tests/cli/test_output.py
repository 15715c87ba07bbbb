"""Output never destroys input, a failure leaves the old output whole, and doubts reach the command line."""

import codecs
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from lmcore.cli import main
from tests.sources.files.tables import rows

TABLE = ("Date,Débit,Pluie\n" + rows("{d:%F},{o},{v}")).encode()
READERS = [name for name in main.list_commands(None) if name != "replicate"]


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "in.csv").write_bytes(TABLE)
    return tmp_path / "in.csv"


def assert_refused(*arguments):
    result = run(*arguments)
    assert result.exit_code == 2
    assert "would overwrite the input file" in result.stderr
    assert Path("in.csv").read_bytes() == TABLE


@pytest.mark.parametrize("command", READERS)
def test_every_command_refuses_to_write_over_its_input(command):
    assert_refused(command, "in.csv", "--output", "in.csv")


def test_by_any_spelling_or_link(file):
    Path("sub").mkdir()
    Path("soft").symlink_to(file)
    Path("hard").hardlink_to(file)
    Path("folder").symlink_to(file.parent)
    for name in (str(file), "./in.csv", "sub/../in.csv", "~/in.csv", "soft", "hard", "folder/in.csv"):
        assert_refused("analyze", "in.csv", "--output", name)
        assert_refused("screen", "other.csv", name, "--output", "in.csv")


def test_a_failure_leaves_the_old_output_whole(monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    Path("out").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    result = run("fractional-difference", "in.csv", "--d", "0.3", "--output", "out")
    assert result.exit_code == 2
    assert "No space left" in result.stderr
    assert Path("out").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "out"]


def test_excel_adds_the_mark_and_nothing_else():
    command = ("fractional-difference", "in.csv", "--d", "0.3")
    plain = run(*command, "--format", "csv").stdout_bytes
    assert "Débit".encode() in plain
    assert not plain.startswith(codecs.BOM_UTF8)
    assert run(*command, "--excel").stdout_bytes == codecs.BOM_UTF8 + plain
    assert run(*command, "--excel", "--format", "json").exit_code == 2


@pytest.mark.parametrize("command", ["analyze", "fractional-difference"])
def test_a_doubt_is_told_once_in_the_text_or_beside_a_bare_table(command):
    doubt = '"Débit" was taken as the first of 2 series'
    assert doubt in " ".join(run(command, "in.csv").stdout.split())
    assert run(command, "in.csv", "--format", "csv").stderr.count(doubt) == 1
