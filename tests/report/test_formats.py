import csv
import io
import json

import pandas as pd
import pytest

import lmcore
from lmcore.catalog import CATALOG
from lmcore.report.tables import series_frame, to_csv
from tests.support import ROOT, noise

NILE = lmcore.analyze(lmcore.example("nile_minima"), draws=19)


def named(name):
    return lmcore.analyze(pd.Series(noise(60), name=name))


def keys(value, path=""):
    if isinstance(value, list):
        return set().union(*(keys(item, path) for item in value))
    if isinstance(value, dict):
        return set().union(*({f"{path}/{key}"} | keys(item, f"{path}/{key}") for key, item in value.items()))
    return set()


def test_json_is_strict_and_complete():
    document = json.loads(named("short").to_json(), parse_constant=pytest.fail)
    assert document["format_version"] == 1
    assert (document["series"]["name"], document["series"]["n"]) == ("short", 60)
    assert list(document["results"]) == list(CATALOG)
    assert document["results"]["fexp"]["d"] is None


def test_json_still_holds_every_key_of_version_1():
    stored = json.loads((ROOT / "tests" / "data" / "format_1.json").read_text())
    assert keys(stored) <= keys(json.loads(NILE.to_json()))


def test_csv_keeps_every_digit():
    table = pd.read_csv(io.StringIO(NILE.to_csv()), index_col="method")
    assert table.pvalue["lo"] == pytest.approx(NILE.results["lo"].pvalue, rel=1e-12, abs=0)
    assert list(table.index) == list(CATALOG)


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "a;=1+1", "a\n=1"])
@pytest.mark.parametrize("separator", ",;")
def test_no_cell_is_a_formula(text, separator):
    written = to_csv(pd.DataFrame({text: [text], "number": [-1.5]}))
    cells = [cell.strip() for row in csv.reader(io.StringIO(written), delimiter=separator) for cell in row]
    assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} <= {"-1.5"}


@pytest.mark.parametrize("name", ["nile_minima", "sp500", "el_nino"])
def test_the_exported_series_loads_again(name):
    series = lmcore.example(name)
    again = lmcore.load(io.BytesIO(to_csv(series_frame(series)).encode()))
    assert again.to_list() == series.to_list()
    assert list(again.index) == list(series.index)


def test_html_escapes_and_holds_all_its_parts():
    assert "<img src=x>" not in named("<img src=x>").to_html()
    body = NILE.to_html().partition("<body>")[2]
    for part in ("Long memory", "Toussoun", "seed = 0", lmcore.__version__, "Shimotsu (2010)", "Econometrica"):
        assert part in body
    assert body.count("Plotly.newPlot") == 10


def test_latex_escapes():
    caption = named(r"\input{x} 5% & $a_b#^~").to_latex().splitlines()[2]
    assert r"\textbackslash{}input\{x\} 5\% \& \$a\_b\#\textasciicircum{}\textasciitilde{}" in caption


def test_text_leads_with_the_verdict_and_drops_terminal_codes():
    assert NILE.to_text().startswith("Verdict: Long memory")
    assert "\x1b" not in named("\x1b[2Jx").to_text()
