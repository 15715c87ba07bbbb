"""The report for a terminal."""

import textwrap
import unicodedata

import pandas as pd

from lmcore.core.notes import as_notes
from lmcore.report.findings import Findings, describe, key_figures, name_of, rejections_sentence, source_line, sureness
from lmcore.report.tables import panel

_WIDTH = 110
# Our own words stay within ASCII, so that any code page can print them.
_PLAIN = str.maketrans(
    {"·": "|", "…": "...", "\N{EN DASH}": "-", "\N{MINUS SIGN}": "-", "½": "1/2", "≥": ">=", "≤": "<="}
    | {"±": "+/-", "×": "x", "÷": "/", "°": "deg ", "²": "^2", "³": "^3", "µ": "u"}
)


def to_text(findings: Findings) -> str:
    verdict, series = findings.verdict, findings.series
    lines = [_wrapped(f"Verdict: {verdict.title}. {verdict.sentence}")]
    lines += [_wrapped(sentence) for sentence in (verdict.explanation, sureness(verdict)) if sentence] + [""]
    lines += [_wrapped(f"{title(findings)}. {source_line(series)}")]
    lines += [
        _wrapped(f"{each.value} ({each.detail or each.help})", f"{each.label}: ") for each in key_figures(findings)
    ]
    lines += [_wrapped(rejections_sentence(findings))]
    lines += _note_lines(findings, omitted=("tests_differ",))  # The sentence above has said it.
    for section in panel(findings):
        lines += [
            "",
            section.question,
            *map(in_ascii, aligned(pd.DataFrame(section.brief_columns), "  ")),
        ]
        lines += [_wrapped(note, "  Note: ") for note in section.notes]
    return "\n".join(lines).translate(_PLAIN) + "\n"


def title(findings: Findings) -> str:
    return f"{name_of(findings.series)} · {describe(findings.series)}"


def summary_rows(findings: Findings) -> dict[str, str]:
    """The verdict, d and the reach, for a notebook."""
    verdict, memory = findings.verdict, key_figures(findings)[0]
    rows = {
        "Verdict": f"{verdict.title}. {verdict.sentence}",
        "Evidence": verdict.strength,
        memory.label: f"{memory.value} ({memory.detail or memory.help})",
        "Reach": verdict.reach_words,
    }
    return {name: words for name, words in rows.items() if words}


def summary(findings: Findings) -> str:
    lines = [
        _wrapped(title(findings)),
        *(_wrapped(words, f"{name}: ") for name, words in summary_rows(findings).items()),
    ]
    return "\n".join(lines + _note_lines(findings)).translate(_PLAIN)


def _note_lines(findings: Findings, omitted: tuple[str, ...] = ()) -> list[str]:
    """What the file reader had to guess comes first, and each piece of advice names its step."""
    notes = [note for note in as_notes(findings.notes) if note.code not in omitted]
    notes.sort(key=lambda note: not note.code.startswith("doubt_"))
    return [
        _wrapped(
            f"{note} [Add the step {note.step}.]" if note.step else note,
            "Check: " if note.code.startswith("doubt_") else "Note: ",
        )
        for note in notes
    ]


def aligned(table: pd.DataFrame, indent: str = "") -> list[str]:
    """The lines of a table of text cells, each column flush left."""
    rows = [[printable(str(cell)) for cell in row] for row in (table.columns, *table.to_numpy())]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def in_ascii(text: str) -> str:
    """Text that reads alike in every code page. Latin letters lose their accents, and other scripts become escapes."""
    return "".join(map(_ascii_character, text.translate(_PLAIN)))


def _ascii_character(character: str) -> str:
    base = unicodedata.normalize("NFD", character)[0]
    return base if base.isascii() else character.encode("ascii", "backslashreplace").decode()


def _wrapped(text: str, prefix: str = "") -> str:
    return textwrap.fill(printable(text), _WIDTH, initial_indent=prefix, subsequent_indent=" " * len(prefix))
