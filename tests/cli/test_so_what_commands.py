"""`lmcore mean`, `trend`, `shift`, `change`, `equal-memory`, `cointegration` and `compare`, by the check values."""

import json

import pandas as pd
import pytest

from tests.cli.test_scaling_commands import run, words
from tests.support import noise

INDICES = "--example sp500 --example nasdaq --transform abs_returns"


def document(command):
    return json.loads(run(f"{command} --format json").stdout)


@pytest.fixture
def related(tmp_path):
    """b is three times the random walk in a."""
    shocks = noise(3, 300)
    walk = shocks[0].cumsum()
    table = pd.DataFrame({"a": walk + shocks[1], "b": 3 * walk + shocks[2]}, pd.date_range("2001", periods=300))
    table.to_csv(tmp_path / "related.csv", index_label="date")
    table.assign(total=table.a + table.b).to_csv(tmp_path / "total.csv", index_label="date")
    return tmp_path


def test_mean():
    assert "Allowing for memory: 1,148 ± 160 Ordinary answer: 1,148 ± 7" in words("mean --example nile_minima")
    mean = document("mean --example nile_minima")
    assert mean["upper"] - mean["estimate"] == pytest.approx(160.5218)
    walk = document("mean --example sp500 --transform log --start 2015")
    assert (walk["lower"], walk["upper"], walk["verdict"]) == (None, None, "unit_root")


def test_trend():
    line = document("trend --example nile_minima")
    assert line["pvalue"] == pytest.approx(0.286, abs=5e-4)
    assert (line["slope"]["per"], line["slope"]["estimate"]) == ("decade", pytest.approx(10 * line["estimate"], 1e-4))
    assert "The upward trend is more than chance" in words("trend --example nile_minima --level 0.3")


def test_shift():
    assert "The level fell in a step between 1891 and 1906" in words("shift --example nile_flow")
    shift = document("shift --example nile_flow --draws 99 --seed 3")
    assert (shift["statistic"], shift["date"][:4]) == (pytest.approx(16.673, abs=1e-3), "1896")
    assert shift["settings"].items() >= {"draws": 99, "seed": 3}.items()


def test_change():
    assert "from -0.03 to 0.46, some time between 720 and 738" in words("change --example nile_minima")
    change = document("change --example nile_minima")
    assert (change["statistic"], change["position"]) == (pytest.approx(22.354, abs=1e-3), 100)


def test_equal_memory(related):
    equality = document(f"equal-memory {INDICES}")
    assert [equality["statistic"], *equality["d"]] == pytest.approx([1.1167, 0.5289, 0.5097], abs=1e-3)
    assert "Equal memory is not tested" in words(f"equal-memory {related}/related.csv")


def test_cointegration(related):
    assert "cointegrated with rank 1" in words(f"cointegration {related}/related.csv")
    relations = document(f"cointegration {related}/related.csv")
    assert (relations["rank"], relations["coefficients"]) == (1, [pytest.approx(1 / 3, abs=0.03)])
    assert "exact combinations" in run(f"cointegration {related}/total.csv", status=2).stderr


def test_lavanciers_test_says_when_it_is_outside_its_theory():
    assert "outside this test's theory" in words(f"compare {INDICES}")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("mean --example nile_flow --end 1950", "at least 100 values"),
        ("change --example nile_flow --end 1950", "at least 100 values"),
        ("trend --example nile_flow --level 2", "level"),
        ("equal-memory --example nile_flow", "from 2 to 8 series"),
        ("equal-memory --example nile_minima --period :1000 --period 900:", "overlap"),
        ("cointegration --example nile_minima --example nile_flow", "no dates in common"),
    ],
)
def test_a_refusal_names_its_cause(command, message):
    assert message in run(command, status=2).stderr
