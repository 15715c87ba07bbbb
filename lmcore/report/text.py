"""The report for a terminal."""

import textwrap

import pandas as pd

from lmcore.report.findings import Findings, describe, key_figures, name_of, source_line, sureness
from lmcore.report.tables import panel

_WIDTH = 110


def to_text(findings: Findings) -> str:
    verdict, series = findings.verdict, findings.series
    lines = [_wrapped(f"Verdict: {verdict.title}. {verdict.sentence}"), _wrapped(sureness(verdict)), ""]
    lines += [_wrapped(f"{name_of(series)} · {describe(series)}. {source_line(series)}")]
    lines += [f"{figure.label}: {figure.value} ({figure.detail})" for figure in key_figures(findings)]
    lines += [_wrapped(note, "Note: ") for note in findings.notes]
    for section in panel(findings):
        lines += [
            "",
            section.question,
            *aligned(pd.DataFrame(section.columns).drop(columns="Assumes", errors="ignore"), "  "),
        ]
        lines += [_wrapped(note, "  Note: ") for note in section.notes]
    return "\n".join(lines) + "\n"


def aligned(table: pd.DataFrame, indent: str = "") -> list[str]:
    """The lines of a table of text cells, each column flush left."""
    rows = [[printable(str(cell)) for cell in row] for row in (table.columns, *table.to_numpy())]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def _wrapped(text: str, prefix: str = "") -> str:
    return textwrap.fill(printable(text), _WIDTH, initial_indent=prefix, subsequent_indent=" " * len(prefix))
