import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import lmcore
from lmcore.cli import main
from lmcore.figures.contest import contest_plot
from lmcore.report.contest import beside_verdict, conclusion

MODELS = ["AR(1)", "ARMA(1,1)", "Exponential average", "HAR"]
CLEAR, UNCLEAR = [0.01] * 4, [0.5] * 4


def contest(arma, arma_p, har=(1.1,) * 4, har_p=UNCLEAR):
    """AR(1) and the exponential average are far behind, so that ARMA(1,1) and HAR decide."""
    rows = pd.MultiIndex.from_product([MODELS, [1, 5, 22, 66]], names=["model", "horizon"]).to_frame(index=False)
    return rows.assign(relative_error=[*[3] * 4, *arma, *[2] * 4, *har], pvalue=[*CLEAR, *arma_p, *CLEAR, *har_p])


@pytest.mark.parametrize(
    ("table", "title", "text"),
    [
        (
            contest([1.02, 1.1, 1.2, 1.25], CLEAR, har_p=CLEAR),
            "The long-memory model forecasts best at every horizon",
            "is 2% smaller for the next day and 20% smaller for the next 66 days. HAR, which imitates long memory "
            "with three averages, is clearly worse at every horizon.",
        ),
        (
            contest([1, 1, 1.25, 1.2], [0.5, 0.5, 0.01, 0.05], har=[0.9] * 4, har_p=[0.01, 0.5, 0.5, 0.5]),
            "The long-memory model beats short memory 22 and 66 days ahead",
            "is about the same for the next day and 20% smaller for the next 22 days. HAR, which imitates long memory "
            "with three averages, is clearly better 1 day ahead.",
        ),
        (
            contest([1, 0.8, 1, 1], [0.5, 0.01, 0.5, 0.5]),
            "A short-memory model forecasts better 5 days ahead",
            "25% larger",
        ),
        (contest([1.3] * 4, UNCLEAR), "Long memory gives no clear gain in a forecast", "not clearly better or worse"),
        (
            contest([0.9, 1, 1, 1.2], [0.01, 0.5, 0.5, 0.01]),
            "The long-memory model forecasts best 66 days ahead",
            "A short-memory model does clearly better 1 day ahead.",
        ),
    ],
)
def test_the_sentence_follows_the_errors_and_their_tests(table, title, text):
    found = conclusion(table, "day")
    assert found.title == title
    assert text in found.text


def test_a_sentence_says_why_the_contest_and_the_verdict_may_differ():
    won, tied = contest([1.2] * 4, CLEAR), contest([1.2] * 4, UNCLEAR)
    long, shift = (
        SimpleNamespace(label=label, title="A level shift", cycles=()) for label in ("long_memory", "shifts_or_trend")
    )
    assert "does not prove" in beside_verdict(won, long)
    assert "does not refute" in beside_verdict(tied, long)
    assert "the verdict is: a level shift" in beside_verdict(won, shift)
    assert beside_verdict(tied, shift) == ""
    assert "season or cycle" in beside_verdict(tied, SimpleNamespace(label="short_memory", cycles=(12.0,)))


def test_the_picture_fills_only_clear_differences():
    arma = contest_plot(contest([1, 1.1, 1.2, 1.3], [0.5, 0.06, 0.05, 0.01]), "week").data[2]
    assert (arma.name, arma.x[-1], list(arma.y)) == ("ARMA(1,1)", "66 weeks", [1, 1.1, 1.2, 1.3])
    assert arma.marker.symbol == ("circle-open", "circle-open", "circle", "circle")


def test_the_command_gives_the_librarys_table():
    def run(*more):
        arguments = ["forecast-contest", "--example", "sp500", "--transform", "range_volatility", "--start", "2015"]
        return CliRunner().invoke(main, [*arguments, *more])

    table = lmcore.forecast_contest(lmcore.range_volatility(lmcore.example_bars("sp500")["2015":]))
    document = json.loads(run("--format", "json").stdout)
    assert np.allclose(
        pd.DataFrame(document["rows"])[["pvalue", "relative_error"]], table[["pvalue", "relative_error"]]
    )
    assert document["settings"] == {"level": 0.05, "window": 502, "forecasts": 1005 - 502 - 65}
    text = run().stdout
    assert document["reading"]["title"] in text
    assert f"{table.relative_error[0]:.2f} (p" in text
    short = run("--end", "2017")
    assert (short.exit_code, "1,000 values" in short.stderr) == (2, True)
