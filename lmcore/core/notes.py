"""A sentence for the user that a program can also act on."""

from collections.abc import Iterable
from typing import Self


class Note(str):
    """A sentence, with a `code` that names the finding and the `step` that deals with it, if there is one.

    Sentences may be reworded between releases, and codes may not.
    """

    code: str
    step: str | None

    def __new__(cls, text: str, code: str = "remark", step: str | None = None) -> Self:
        note = super().__new__(cls, text)
        note.code, note.step = code, step
        return note

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        return self  # pandas copies `attrs` deeply at every operation.


def as_notes(sentences: Iterable[str]) -> tuple[Note, ...]:
    """Give plain sentences the code "remark"."""
    return tuple(sentence if isinstance(sentence, Note) else Note(sentence) for sentence in sentences)


def codes(notes: Iterable[str]) -> list[str]:
    return [note.code for note in as_notes(notes)]
