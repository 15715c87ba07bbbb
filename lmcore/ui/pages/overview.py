"""The parts of the Overview: the verdict, its notes, the pictures and the panel of tests."""

import re
from collections.abc import Callable, Hashable
from math import ceil
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.catalog import AMOUNT, QUESTIONS
from lmcore.catalog.settings import cautions
from lmcore.core.notes import Note, as_notes
from lmcore.core.recent import Recent
from lmcore.core.wording import format_number
from lmcore.report import findings as said
from lmcore.report import pictures, urgency
from lmcore.report.findings import Findings
from lmcore.report.page import Block
from lmcore.report.tables import panel, unbroken
from lmcore.sources.examples import EXAMPLES
from lmcore.ui.shared import charts, controls, show, tables, upload
from lmcore.ui.shared.advice import Advice
from lmcore.ui.shared.source import UPLOAD_KEY
from lmcore.ui.shared.text import inert, show_notes
from lmcore.ui.shared.view import View

# What shares a screen of 1280 x 720 with the plots, in pixels and characters as Chromium draws them.
_ROOM = 330  # For the verdict's sentences, its notes, and one of the three plots.
_SERIES_HEIGHT, _PLOT_HEIGHT = 100, 150  # The least at which they can be read.
_LINE, _BUTTON_ROW = 24, 42  # A line of text, and a row with a button.
_SENTENCE_WIDTH, _NOTE_WIDTH, _ADVICE_WIDTH = 100, 138, 116  # A line beside d, a full one, and one beside a button.
_SERIES_SHARE = 0.3  # Of the spare height. The three plots have more to show.
_KEPT_PICTURES = 8  # Two views of each of the four.
# For a class that opens one link. Each visitor has a store too, since the others' sliders soon flush this one.
_SHARED: WeakKeyDictionary[Analyzer, Recent] = WeakKeyDictionary()


def show_verdict(view: View, findings: Findings) -> tuple[list[Note], int]:
    """The verdict in words beside d, and under it the most urgent notes that leave room for the plots.

    Returns the other notes, and the pixels that are left over for the pictures to grow.
    """
    lines = [said.verdict_sentence(findings), *map(_with_bold_subject, view.price_lines())]
    used = max(_height(" ".join(lines), _SENTENCE_WIDTH), 2 * _LINE)
    # Each answer starts a line of its own where that takes no more room.
    sentences = ("  \n" if sum(_height(line, _SENTENCE_WIDTH) for line in lines) <= used else " ").join(lines)
    with st.container(horizontal=True, gap="xsmall"):
        with st.container(gap=None):
            show.answer(said.verdict_heading(findings.verdict), sentences)
        _show_d(findings)
    room = _ROOM - used
    urgent, others = urgency.by_urgency(findings)
    remarks, advice = (
        [said.against_truth(findings.verdict, view.selection.source.true_d), findings.verdict.explanation],
        [],
    )
    if caution := cautions(findings.settings, findings.sample.n).get("m"):
        advice.append(Advice(caution, "Reset m", controls.M.reset))

    def left() -> int:
        rows = sum(max(_height(text, _ADVICE_WIDTH) + 4, _BUTTON_ROW) for text, _, _ in advice)
        return room - rows - _height(" ".join(remarks).strip(), _NOTE_WIDTH)

    for place, note in enumerate(urgent):
        chosen: list[Any] = advice if note.step else remarks
        chosen.append(Advice.of(note) if note.step else inert(note))
        if place and left() < _PLOT_HEIGHT:
            chosen.pop()
            others.insert(0, note)
    if text := " ".join(remarks).strip():
        show.say(f":small[{text}]")
    for place, row in enumerate(advice):
        row.draw(f"urgent_{place}")
    return others, max(left() - _PLOT_HEIGHT, 0)


def _with_bold_subject(line: str) -> str:
    subject, answer = line.split(":", 1)
    return f"**{subject}:** {inert(answer)}"


def _height(text: str, width: int) -> int:
    return _LINE * ceil(len(text) / width)


def _show_d(findings: Findings) -> None:
    memory, *_ = said.key_figures(findings)
    st.metric(
        memory.label,
        memory.value + (f" :small[H = {format_number(findings.headline.hurst)}]" if memory.detail else ""),
        delta_description=memory.detail or None,
        help=f"{said.D_SCALE} H = d + 1/2 is the Hurst exponent. {memory.help}",
        width=175,
    )


def show_other_notes(view: View, findings: Findings, notes: list[Note]) -> None:
    source = view.selection.source
    with st.container(gap="xsmall"):
        show.answer("How sure is this?", f"{said.sureness(findings.verdict)} {said.D_SCALE}")
        for place, note in enumerate(note for note in notes if note.step):
            Advice.of(note).draw(f"note_{place}")
        show_notes(note for note in notes if not note.step)
        if source.kind == "file":
            upload.show_understood(UPLOAD_KEY)
        teaches = EXAMPLES[source.link["example"]].teaches if source.kind == "example" else ""
        st.caption(inert(f"{teaches} {said.source_line(source.series)}"))


def show_pictures(view: View, findings: Findings, spare: int) -> None:
    """Each picture is kept, and drawn anew only when something that it shows has changed."""
    settings, stores = findings.settings, (st.session_state.setdefault("pictures", WeakKeyDictionary()), _SHARED)
    own, shared = (store.setdefault(view.analyzer, Recent(_KEPT_PICTURES)) for store in stores)

    def kept(draw: Callable[[Findings, int], Block], height: int, *shown: Hashable) -> Block:
        key = draw, height, *shown
        return own.get(key, lambda: shared.get(key, lambda: charts.frozen(draw(findings, height))))

    for_series = round(_SERIES_SHARE * spare)
    height = _PLOT_HEIGHT + spare - for_series
    show.chart(kept(pictures.series, _SERIES_HEIGHT + for_series, settings.skip, view.name).figure, "The series")
    left, middle, right = st.columns(3)
    with left:
        show.block(kept(pictures.periodogram, height, settings.m, settings.level), small=True)
    with middle:
        show.block(kept(pictures.autocorrelations, height, settings.q), small=True)
    with right:
        show.block(kept(pictures.variance_scale, height, settings.scale), small=True)


def show_pvalues(findings: Findings) -> None:
    show.block(pictures.pvalues(findings))


def show_panel(findings: Findings, questions: tuple[str, ...] = QUESTIONS) -> None:
    """All its sections are one element, since each further one would slow every move of a slider."""
    swayed, parts = [note for note in as_notes(findings.notes) if note.code == "plain_differs"], []
    for section in panel(findings, questions):
        title = section.question
        cells = {
            name: [re.sub("^Rejects", "**Rejects**", unbroken(cell)) for cell in column]
            for name, column in section.brief_columns.items()
        }
        notes = dict.fromkeys((*(swayed if title == AMOUNT else ()), *section.notes))
        parts += [tables.heading(title), tables.table(title, cells), *map(tables.note, notes)]
        show.page().blocks[f"table {title}"] = Block(title, "\n".join(map(inert, notes)), table=cells)
    tables.draw(*parts)


def show_calibration_note(view: View) -> None:
    text = (
        "A small p-value speaks against what the test assumes; a large one proves nothing. A calibrated p-value "
        "compares the series with simulated ones that share its short-run correlation, and the reading follows it."
    )
    if view.settings.draws < controls.DRAWS.get():
        text += (
            f" The dashboard simulates at most {controls.MAX_SIMULATED_VALUES:,} values for a bootstrap, so this long "
            f"series gets {view.settings.draws} draws. The command line has no such limit."
        )
    show.say(text)
