import json

import pytest
from click.testing import CliRunner

import lmcore
from lmcore.cli import main
from tests.support import noise


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def test_it_matches_the_library():
    options = (
        "--transform abs_returns --start 2005 --end 2010-06 --q 5 --m 80 --skip 4 --draws 19 --seed 2 --format json"
    )
    x = lmcore.transform(lmcore.between(lmcore.example("sp500"), 2005, "2010-06"), "abs_returns")
    expected = lmcore.analyze(x, q=5, m=80, skip=4, draws=19, seed=2).to_json()
    assert run("analyze", "--example", "sp500", *options.split()).stdout == expected


def test_it_never_transforms_unasked():
    assert "looks like a price level" in run("analyze", "--example", "sp500").stdout


@pytest.mark.parametrize(
    ("form", "start"),
    [("text", "Verdict"), ("json", "{"), ("csv", "method,"), ("latex", r"\begin"), ("html", "<!doctype")],
)
def test_formats(form, start, tmp_path):
    assert run("analyze", "--example", "nile_flow", "--format", form, "--output", tmp_path / "out").exit_code == 0
    assert (tmp_path / "out").read_text(encoding="utf-8").startswith(start)


def test_a_file_and_its_column(tmp_path):
    (tmp_path / "a.csv").write_text("a,b\n" + "".join(f"{a},{b}\n" for a, b in noise(70, 2)))
    document = json.loads(run("analyze", tmp_path / "a.csv", "--column", "b", "--format", "json").stdout)
    assert document["series"]["name"] == "b"
    assert document["results"]["lo"]["statistic"] == pytest.approx(lmcore.lo(noise(70, 2)[:, 1]).statistic)


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "missing.csv",
        "a.csv --example vix",
        "--example nope",
        "--example vix --m 99999",
        "--example vix --m many",
        "--example vix --column a",
        "--example vix --start 2030",
        "--example vix --output no/such/folder/out.txt",
    ],
)
def test_bad_input_is_one_message_and_status_2(arguments):
    result = run("analyze", *arguments.split())
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (2, "", 1)
