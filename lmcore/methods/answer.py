"""What the results of the analyses outside the catalogue share: a printed summary, and comparison by value."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from lmcore.core.notes import Note
from lmcore.core.summary import same, summary_html, summary_text


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Answer:
    """A result with the `settings` as used, and the `notes` that qualify it."""

    settings: dict[str, Any]
    notes: tuple[Note, ...] = ()

    def _summary(self) -> tuple[str, dict[str, str]]:
        """A title, and a few named values."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return summary_text(*self._summary(), self.notes)

    def _repr_html_(self) -> str:
        return summary_html(*self._summary(), self.notes)

    def __eq__(self, other: object) -> bool:
        return same(self, other)


def label_of(index: pd.Index | None, position: int) -> Hashable:
    """The date, or other label, of the value at a position that counts from 1. Without an index, the position."""
    return position if index is None else index[position - 1 : position].tolist()[0]


def label_text(label: Hashable) -> str:
    return str(label).removesuffix(" 00:00:00")
