"""What a page of the dashboard said, kept for its report."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import plotly.graph_objects as go

_LONGEST_NAME = 80  # Characters, well within what any file system takes.


@dataclass(frozen=True)
class Block:
    """A heading, sentences, a figure or a table, or several of them. The text is Markdown's bold and code only."""

    title: str = ""
    text: str = ""
    figure: "go.Figure | None" = None
    table: Mapping[str, Sequence[str]] | None = None


@dataclass
class Page:
    """A block that is drawn again under the same key takes the place of the first.

    `covers` is the part of an analysis' report that this page gives in full, and that the report then leaves out.
    """

    title: str
    blocks: dict[str, Block] = field(default_factory=dict)
    code: str = ""
    covers: Literal["consequences", "change"] | None = None


def file_name(*parts: str, extension: str) -> str:
    """For example "s-p-500-volatility-report.html": letters and digits of any script, and nothing of a path."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", " ".join(parts)).lower())
    return f"{'-'.join(words)[:_LONGEST_NAME].rstrip('-') or 'lmcore'}.{extension}"
