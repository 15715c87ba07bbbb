"""`lmcore hurst`, `multifractal` and `fractional-difference`."""

import io
import json

import pandas as pd
import pytest
from click.testing import CliRunner

from lmcore.cli import main


def run(command, status=0):
    result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def words(command):
    return " ".join(run(command).stdout.split())


def test_hurst():
    command = "hurst --example nile_minima --draws 39 --last-lag 99"
    assert "Anis-Lloyd R/S Above its shuffles 0.73" in words(command)
    document = json.loads(run(f"{command} --format json").stdout)
    rows = {row["method"]: row for row in document["estimates"]}
    assert rows["lagged_differences"]["hurst"] == pytest.approx(0.848331425)
    assert document["settings"] == {"draws": 39, "seed": 0, "m": 68}
    table = pd.read_csv(io.StringIO(run(f"{command} --scale 20 --scale 30 --format csv").stdout), index_col="method")
    assert "20 to 30, are too narrow" in table.note["dfa2"]


def test_multifractal():
    command = "multifractal --example sp500 --transform returns --draws 19"
    assert "in 19 surrogates (p-value 0.050). That is more than fat tails" in words(command)
    document = json.loads(run(f"{command} --format json").stdout)
    assert [document["width"], document["pvalue"]] == pytest.approx([0.317452238, 0.05])
    assert {row["moment"]: row["h"] for row in document["spectrum"]}[2] == pytest.approx(0.426793115)


def test_fractional_difference():
    command = "fractional-difference --example sp500 --transform log"
    assert "order 0.55 is the smallest that makes the series stationary" in words(command)
    document = json.loads(run(f"{command} --d 0.4 --format json").stdout)
    assert [document[key] for key in ("order", "stationary_order", "adf_order")] == [0.4, 0.55, 0.2]
    assert document["values"][-1] == {"date": "2018-12-31", "value": pytest.approx(0.022708849)}
    result = run(f"{command} --d 0.4 --method window --format csv")
    table = pd.read_csv(io.StringIO(result.stdout), index_col="date")
    assert (len(table), table.iloc[0, 0]) == (5031 - 281, pytest.approx(0.502838145))
    assert "first 281 of the values" in result.stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("hurst --example nile_flow", "at least 256"),
        ("multifractal --example nile_minima", "at least 1,000"),
        ("fractional-difference --example nile_flow --d 0.3 --method window", "window is longer than"),
    ],
)
def test_a_refusal_names_its_cause(command, message):
    assert message in run(command, status=2).stderr
