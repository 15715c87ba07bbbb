"""The upload box, the paste box, and what the reader understood.

An uploader forgets its file at a page switch, so everything lives in one object in the visitor's own session.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.notes import Note
from lmcore.core.recent import cached_property
from lmcore.core.wording import counted
from lmcore.figures.style import MUTED, SETTING, translucent
from lmcore.sources.choice import Opener, Source, columns_of, from_document
from lmcore.sources.files import OVERRIDES
from lmcore.sources.files.document import Document
from lmcore.sources.files.opening import open_document
from lmcore.sources.files.options import Override, checked_options
from lmcore.sources.files.preview import DATE, Preview, preview
from lmcore.sources.files.raw.limits import MAX_BYTES, MAX_ROWS
from lmcore.sources.files.raw.source import read_source
from lmcore.sources.files.remarks import Offer
from lmcore.sources.files.series.choice import Entry
from lmcore.sources.files.series.reading import Reading
from lmcore.ui.shared import sessions
from lmcore.ui.shared.budgeted import room_to_read
from lmcore.ui.shared.memory import ServerFull
from lmcore.ui.shared.text import inert, literal, show_error, show_notes

PASTED_NAME = "pasted.txt"
_LOOKS = ("", f"background-color: {translucent(MUTED)}", f"background-color: {translucent(SETTING)}; font-weight: bold")
"""By a cell's mark: unused, a date or a value."""
_ROW_HEIGHT = 24  # Pixels: one line of text, so that the preview shows many rows in little room.


@dataclass(frozen=True, eq=False)
class _File:
    """A file with one set of overrides. It is parsed at most once."""

    content: bytes | str
    name: str
    overrides: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def sources(self) -> dict[str, Opener]:
        return columns_of(self.document, self.overrides) if isinstance(self.document, Document) else {}

    @cached_property
    def document(self) -> Document | str:
        """The parsed file, or why it was refused."""
        try:
            with room_to_read(self.content), st.spinner("Reading the file"):
                return open_document(self.content, self.name, checked_options(self.overrides))
        except ServerFull:
            raise
        except InputError as error:
            return str(error)


@dataclass(frozen=True)
class _Loaded:
    file: _File
    document: Document
    entry: Entry
    reading: Reading

    @cached_property
    def source(self) -> Source:
        return from_document(self.document, self.entry, self.file.overrides, self.reading.series)

    @cached_property
    def preview(self) -> Preview:
        return preview(self.document.sheet, self.entry, self.reading)

    def doubts(self, every_column: bool) -> list[Note]:
        own = self.entry.remarks.doubts if every_column else ()
        return [doubt for doubt in dict.fromkeys(self.reading.remarks.doubts) if doubt not in own]


@dataclass
class _Picker:
    file: _File | None = None
    column: str | None = None
    pasted: str = ""
    error: str = ""
    tried: tuple[_File | None, str | None] = (None, None)
    loaded: _Loaded | None = None
    """The last good reading, which outlives a bad file."""
    checked: _Loaded | None = None
    """A reading whose doubts the visitor has seen and set aside."""

    upload_id: str = ""
    box: int = 0

    def box_key(self, key: str) -> str:
        return f"{key}_file{self.box or ''}"

    def open_doubts(self, every_column: bool) -> list[Note]:
        return self.loaded.doubts(every_column) if self.loaded and self.loaded is not self.checked else []

    def take(self, file: _File | None) -> None:
        """Start on a new file, or with None go back to the one that is loaded."""
        self.file, self.column, self.error = file, None, ""
        if file is None and self.loaded:
            self.file, self.column = self.tried = self.loaded.file, str(self.loaded.reading.series.name)

    def override(self, file: _File, name: str, value: Any) -> None:
        """Read `file` again with one option set, or with None cleared."""
        overrides = file.overrides | {name: value}
        self.file = replace(file, overrides={name: new for name, new in overrides.items() if new not in (None, "")})
        if self.loaded and self.column == self.loaded.document.find().heading.name:
            self.column = None  # It was our guess, so guess again.

    def accept(self, offer: Offer) -> None:
        self.take(None)
        if offer.option == "column":
            self.column, self.tried = str(offer.value), (None, None)
        elif self.file:
            self.override(self.file, offer.option, offer.value)

    def turn_away(self, error: ServerFull) -> None:
        """Let go of a file for which there is no room. A new, empty upload box takes the place of its own."""
        sessions.drop_upload(self.upload_id)
        self.take(None)
        self.error, self.box = str(error), self.box + 1

    def read(self) -> None:
        if self.file is None or self.tried == (self.file, self.column):
            return
        try:
            document = self.file.document
        except ServerFull as error:
            self.turn_away(error)
            return
        if isinstance(document, str):
            self.error = document
        else:
            chosen = next((entry for entry in document.entries if entry.heading.name == self.column), document.find())
            self.column, self.error = chosen.heading.name, ""
            try:
                self.loaded = _Loaded(self.file, document, chosen, document.read(chosen))
            except InputError as error:
                self.error = str(error)
        self.tried = self.file, self.column


def _picker(key: str) -> _Picker:
    return st.session_state.setdefault(key, _Picker())


def file_picker(key: str) -> pd.Series | None:
    """Draw the controls, and return the last good series: the same object until the reading changes."""
    picker = _picker(key)
    box = picker.box
    st.file_uploader(
        "Your file",
        key=picker.box_key(key),
        on_change=_uploaded,
        args=(key, picker.box_key(key)),
        help="CSV, text, a workbook, JSON, Parquet, Stata, tree rings, GHCN or a zip, as you downloaded it: "
        f"up to {MAX_BYTES >> 20} MB and {MAX_ROWS:,} rows.",
    )
    picker.read()
    if picker.box != box:
        st.rerun()
    if picker.error:
        show_error(picker.error)
        if picker.loaded:
            st.button(
                "Back to the last good reading",
                key=f"{key}_back",
                on_click=picker.take,
                args=(None,),
                help="The page still shows it. This brings back its columns and options.",
            )
    document = picker.file.document if picker.file else None
    if isinstance(document, Document):
        _choose_column(key, picker, document)
    with st.expander("Or paste numbers", key=f"{key}_paste_fold"):
        st.session_state[f"{key}_text"] = picker.pasted
        st.text_area(
            "Pasted cells",
            key=f"{key}_text",
            on_change=_pasted,
            args=(key,),
            placeholder="2020-01-31  3225.5\n2020-02-28  2954.2",
            help="Copy one or more columns from a spreadsheet, paste them here, and click outside the box.",
        )
    if picker.file:
        with st.expander("Reading options", key=f"{key}_options_fold"):
            st.caption("Each is guessed from the file unless you set it.")
            for override in OVERRIDES:
                _choose_override(key, picker, picker.file, override)
    return picker.loaded.reading.series if picker.loaded else None


def _uploaded(key: str, box_key: str) -> None:
    """The file may come from a box that has just been replaced."""
    picker = _picker(key)
    upload = st.session_state[box_key]
    sessions.drop_upload(picker.upload_id)  # After a page switch, the browser no longer knows of the last one.
    picker.upload_id = upload.file_id if upload else ""
    try:
        picker.take(upload and _File(*read_source(upload)))
    except InputError as error:
        picker.take(None)
        picker.error = str(error)


def _pasted(key: str) -> None:
    """The text is the table itself. It is never taken for a path or an address."""
    picker = _picker(key)
    picker.pasted = st.session_state[f"{key}_text"]
    picker.take(_File(picker.pasted, PASTED_NAME) if picker.pasted.strip() else None)


def _choose_column(key: str, picker: _Picker, document: Document) -> None:
    st.session_state[f"{key}_column"] = picker.column
    entries = sorted(document.entries, key=lambda entry: not entry.is_series)
    st.selectbox(
        "Column",
        [entry.heading.name for entry in entries],
        key=f"{key}_column",
        on_change=lambda: setattr(picker, "column", st.session_state[f"{key}_column"]),
        help="The series to analyse. We preselect the adjusted close, the close, or else the first real series.",
    )


def _choose_override(key: str, picker: _Picker, file: _File, override: Override) -> None:
    widget, value = f"{key}_option_{override.name}", file.overrides.get(override.name)
    loaded = picker.loaded if picker.loaded and picker.loaded.file.content is file.content else None
    guess = loaded.reading.remarks.choices.get(override.name) if loaded and loaded.file is file else None

    shared: dict[str, Any] = {
        "label": f"{override.label} ({override.name})" if _is_renamed(override) else override.label,
        "key": widget,
        "on_change": lambda: picker.override(file, override.name, st.session_state[widget]),
        "help": override.help,
        "placeholder": f"Automatic: {guess[:40]}" if guess else "Automatic",
    }
    offered = list(override.choices) or (_offered(override.name, loaded.document) if loaded else [])
    st.session_state[widget] = value
    if offered:
        offered += [value] if value and value not in offered else []
        st.selectbox(options=offered, index=None, accept_new_options=not override.choices, **shared)
    elif override.type is int:
        st.number_input(min_value=0, value=None, step=100 if override.name == "century" else 1, **shared)
    else:
        st.text_input(value=None, **shared)


def _is_renamed(override: Override) -> bool:
    """Messages call an option by its name in `load`, so a label that differs shows both."""
    return not override.label.lower().startswith(override.name.replace("_", " "))


def _offered(name: str, document: Document) -> list[str]:
    columns = ["none", *(heading.name for heading in document.table.headings[:100])]
    return {"sheet": list(document.sheets), "date_column": columns}.get(name, [])


def refusal(key: str) -> str:
    """Why the last file or column could not be read. Empty if it could."""
    return _picker(key).error


def picked_source(key: str) -> Source | None:
    """The loaded column with its bars and its code: the same object until the reading changes."""
    loaded = _picker(key).loaded
    return loaded.source if loaded else None


def picked_sources(key: str) -> dict[str, Opener]:
    """How to open each real series of the loaded file: the same object until the file or an option changes."""
    loaded = _picker(key).loaded
    return loaded.file.sources if loaded else {}


def choose_column(key: str, name: str) -> None:
    """Make another column of the loaded file the series."""
    picker = _picker(key)
    picker.take(None)
    picker.column = name


def show_reading(key: str, every_column: bool = False) -> None:
    """Show the doubts, and under a fold everything else that was understood."""
    show_doubts(key, every_column)
    show_understood(key, every_column)


def show_doubts(key: str, every_column: bool = False) -> None:
    """The doubts, over the other ways to read the file. A page that takes `every_column` has made no choice of one."""
    loaded = _picker(key).loaded
    if loaded and (doubts := _picker(key).open_doubts(every_column)):
        with st.container(border=True, gap="xsmall"):
            lines = "  \n".join(map(inert, doubts))
            st.warning(f"**Check how the file was read.** {lines}", icon=":material/help:")
            _show_first_rows(key, loaded, every_column)


def show_understood(key: str, every_column: bool = False) -> None:
    loaded = _picker(key).loaded
    if loaded is None:
        return
    remarks = loaded.reading.remarks
    summary = counted(len(loaded.reading.series), "value")
    summary += f", {counted(len(remarks.notes), 'note')}" if remarks.notes else ""
    with st.expander(f"What was understood from {literal(loaded.file.name[:80])}: {summary}"):
        is_in_doubt = bool(_picker(key).open_doubts(every_column))
        if not is_in_doubt:
            _show_first_rows(key, loaded, every_column)
        st.markdown("The first and last values, oldest first.")
        st.dataframe(loaded.reading.ends, hide_index=True)
        show_notes(remarks.notes if is_in_doubt else [*loaded.doubts(every_column), *remarks.notes])
        labels = {override.name: override.label for override in OVERRIDES}
        st.caption(" · ".join(f"{labels[name]}: {inert(value)}" for name, value in remarks.choices.items()))


def _show_first_rows(key: str, loaded: _Loaded, every_column: bool) -> None:
    picker = _picker(key)
    offers = [offer for offer in loaded.reading.remarks.offers if not (every_column and offer.option == "column")]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if picker.open_doubts(every_column) and all(offer.value != loaded.entry.heading.name for offer in offers):
            st.button("Keep this reading", key=f"{key}_keep", on_click=setattr, args=(picker, "checked", loaded))
        for place, offer in enumerate(offers):
            st.button(inert(offer.label), key=f"{key}_offer_{place}", on_click=picker.accept, args=(offer,))
    shown = loaded.preview
    looks = np.array(_LOOKS)[shown.marks]
    st.dataframe(shown.cells.style.apply(lambda _: looks, axis=None), row_height=_ROW_HEIGHT)
    dates = " Their dates are shaded grey." if (shown.marks == DATE).any() else ""
    st.markdown(f":small[The file's first rows. The values that were taken are bold on violet.{dates}]")
