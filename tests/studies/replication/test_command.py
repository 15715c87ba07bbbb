"""`lmcore replicate`."""

import io
import json
import re

import pandas as pd
import pytest
from click.testing import CliRunner

from lmcore.cli import main
from lmcore.studies.replication import PAPERS


def run(*arguments):
    return CliRunner().invoke(main, ["replicate", *arguments])


def read(text):
    return pd.read_csv(io.StringIO(text), dtype={"table": str})


def test_the_printed_counts_follow_from_the_csv(tmp_path, tiny_papers):
    path = tmp_path / "cells.csv"
    assert run("boutahar", "--format", "csv", "--output", str(path)).output == ""
    cells = read(path.read_text()).query("outcome != 'not run'")
    theirs = cells["published"].where(cells["compared_with"] == "published", cells["rerun"])
    agree = (cells["ours"] - theirs).abs() <= cells["margin"]
    assert (agree == (cells["outcome"] == "agrees")).all()
    assert cells["note"][~agree | (cells["compared_with"] != "published")].notna().all()
    kinds = [agree[cells["compared_with"] == kind] for kind in ("published", "rerun")]
    printed = cells["agrees_with_published"].dropna()
    counts = [f"{kind.sum()} of {len(kind)}" for kind in (*kinds, printed)]
    text = run("boutahar").output
    assert re.search(rf"boutahar +{agree.mean():.1%} +{counts[0]} +{counts[1]} +0 +282 +{counts[2]}", text)
    first = cells.iloc[0]
    assert re.search(rf"1 +arma,ar:0.5 +100 +R/S at 1% +26.3 +{first['ours']:.2f} +27.40 ", text)


def test_no_paper_means_all_five_with_every_cell_accounted_for(tiny_papers):
    cells = read(run("--format", "csv").output)
    assert cells.groupby("paper").size().to_dict() == {name: len(paper.cells()) for name, paper in PAPERS.items()}
    assert (cells["ours"].notna() == cells["outcome"].isin(["agrees", "differs"])).all()
    assert cells.query("outcome == 'not comparable'").groupby("paper").size().to_dict() == {
        "davidson-rambaccussing": 32,
        "fu": 36,
    }
    text = run().output
    assert all(paper.title in text for paper in PAPERS.values())
    assert "Quick run" in text
    assert "nan" not in text.split()


def test_fus_sp500_cells_match_to_the_printed_digits_but_one(tiny_papers):
    cells = read(run("fu", "--format", "csv").output).query("process.str.startswith('S&P')")
    assert len(cells) == 36
    assert cells.query("outcome != 'agrees'")["published"].tolist() == [86.64281]


def test_the_json_holds_the_cells_of_the_csv_and_counts_them(tiny_papers):
    cells = read(run("chen-deo", "--seed", "2", "--format", "csv").output)
    document = json.loads(run("chen-deo", "--seed", "2", "--format", "json").output)
    (paper,) = document["papers"]
    assert (document["seed"], document["full"], paper["paper"]) == (2, False, "chen-deo")
    pd.testing.assert_series_equal(pd.DataFrame(paper["cells"])["ours"], cells["ours"])
    judged = cells.query("compared_with == 'published' and outcome != 'not run'")
    assert paper["counts"]["published"] == {"agree": (judged["outcome"] == "agrees").sum(), "compared": len(judged)}


def test_a_seed_repeats_its_output(tiny_papers):
    first, again, other = (run("chen-deo", "--seed", seed, "--format", "csv").output for seed in "112")
    assert first == again
    assert not read(first)["ours"].equals(read(other)["ours"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["hurst"], "chen-deo"),
        (["fu", "--seed", "-1"], "seed"),
        (["fu", "--workers", "0"], "workers"),
        (["fu", "--format", "latex"], "csv"),
        (["--full", "--output", "no/such/folder/cells.csv"], "cannot be written"),
    ],
)
def test_bad_input_is_refused_at_once_in_one_line(arguments, cause):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert result.stderr.count("\n") == 1
