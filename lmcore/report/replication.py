"""A paper's tables, rerun: as a score, as text, as CSV and as JSON."""

import textwrap

import pandas as pd

from lmcore.core.wording import format_number
from lmcore.report.json import dumps
from lmcore.report.tables import to_csv
from lmcore.report.text import aligned
from lmcore.studies.replication.agreement import decimals
from lmcore.studies.replication.results import CheckedCell, Counts, Replication

RULE = (
    "A cell agrees when it is within three Monte Carlo standard errors of the difference, plus the rounding of the "
    "printed figure. Where a paper's figure rests on a misprint or an unstated setting, ours is compared with a "
    "rerun of the corrected method by a second implementation, and counted apart."
)


def score(counts: Counts) -> str:
    """The one score. Where it leans on more than the printed figures, it says so."""
    agree = counts.published.agree + counts.rerun.agree
    compared = counts.published.compared + counts.rerun.compared
    yardstick = "the paper or its corrected rerun"
    return f"{agree:,} of {compared:,} cells agree with {yardstick if counts.rerun.compared else 'the paper'}"


def breakdown(counts: Counts) -> list[str]:
    lines = [f"Compared with the published figure: {counts.published} agree."]
    if counts.rerun.compared:
        lines.append(f"Compared with a rerun, for the reason in each cell's note: {counts.rerun} agree.")
    if counts.any_published != counts.published:
        lines.append(f"Against every printed figure, faulty or not: {counts.any_published} agree.")
    if counts.not_comparable:
        lines.append(f"Cannot be compared: {counts.not_comparable:,}.")
    if counts.not_run:
        lines.append(f"Left to the full run: {counts.not_run:,}.")
    return lines


def readable(comparisons: list[CheckedCell]) -> pd.DataFrame:
    """Cells as text for a screen. Ours has the digits of the finer of the two figures beside it."""
    rows = []
    for each in comparisons:
        cell, digits = each.cell, max(decimals(each.cell.published), decimals(each.cell.rerun))
        rows.append(
            (
                cell.table,
                cell.process,
                str(cell.n or ""),
                cell.measure,
                cell.published,
                format_number(each.ours.value if each.ours else None, digits).replace(",", ""),
                cell.rerun,
                format_number(each.margin, digits),
                _result(each),
                each.reason,
            )
        )
    columns = ["Table", "Process", "n", "Measure", "Published", "Ours", "Rerun", "Margin", "Result", "Note"]
    return pd.DataFrame(rows, columns=columns)


def _result(comparison: CheckedCell) -> str:
    against = {"published": " (paper)", "rerun": " (rerun)", "nothing": ""}
    return comparison.outcome + against[comparison.note.yardstick]


def as_csv(runs: list[Replication]) -> str:
    return to_csv(pd.concat(run.to_frame() for run in runs))


def as_json(runs: list[Replication]) -> str:
    papers = [
        {"paper": run.paper.name, "title": run.paper.title, "counts": run.counts(), "cells": run.to_frame()}
        for run in runs
    ]
    return dumps({"full": runs[0].full, "seed": runs[0].seed, "papers": papers})


def as_text(runs: list[Replication]) -> str:
    """The cells come first, so that the counts and the differences are what stays on the screen."""
    lines = []
    for run in runs:
        shown = run.having("agrees", "differs", "not comparable")
        lines += [run.paper.title, _wrapped(run.paper.summary), "", *aligned(readable(shown)), ""]
        lines += _notes(run.explanations(shown))
    for run in runs:
        if differing := run.having("differs"):
            lines += [f"Cells that differ: {run.paper.title}", "", *aligned(readable(differing)), ""]
            lines += _notes(run.explanations(differing))
    mode = "Full run" if runs[0].full else "Quick run (--full does every cell, with narrower margins)"
    lines += [f"{mode}, seed {runs[0].seed}", "", *aligned(pd.DataFrame(map(_counts, runs))), ""]
    last_column = "The last column sets every note aside, and compares each cell that has one with its printed figure."
    return "\n".join([*lines, _wrapped(f"{RULE} {last_column}")]) + "\n"


def _counts(run: Replication) -> dict[str, object]:
    counts = run.counts()
    return {
        "Paper": run.paper.name,
        "Agree": f"{counts.share:.1%}",
        "With published": counts.published,
        "With rerun": counts.rerun,
        "Not comparable": counts.not_comparable,
        "Not run": counts.not_run,
        "All printed figures": counts.any_published,
    }


def _notes(explanations: dict[str, str]) -> list[str]:
    return [*(_wrapped(f"{key}: {text}", "  ") for key, text in explanations.items()), ""]


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 110, subsequent_indent=indent)
