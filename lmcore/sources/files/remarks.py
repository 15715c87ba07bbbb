"""What the reader has to tell: what it chose, what it dropped, and where it may be wrong."""

from dataclasses import dataclass, field

from lmcore.core.notes import Note

DOUBT = "doubt_"
"""How the code of every doubt starts."""


@dataclass(frozen=True)
class Offer:
    """Another way to read the file."""

    label: str
    option: str
    """An override's name, or "column"."""
    value: str | int


@dataclass
class Remarks:
    choices: dict[str, str] = field(default_factory=dict)
    """The value used for each option that came into play, by the option's name."""
    notes: list[Note] = field(default_factory=list)
    doubts: list[Note] = field(default_factory=list)
    """Readings that the file leaves open. Each names the option that settles it."""
    offers: list[Offer] = field(default_factory=list)

    def offer(self, label: str, option: str, value: str | int) -> None:
        self.offers.append(Offer(label, option, value))

    def note(self, code: str, text: str) -> None:
        self.notes.append(Note(text, code))

    def doubt(self, code: str, text: str) -> None:
        self.doubts.append(Note(text, DOUBT + code))

    @property
    def all(self) -> tuple[Note, ...]:
        """The doubts, and then the notes."""
        return tuple(dict.fromkeys(self.doubts + self.notes))

    def __add__(self, other: "Remarks") -> "Remarks":
        return Remarks(
            self.choices | other.choices,
            self.notes + other.notes,
            self.doubts + other.doubts,
            self.offers + other.offers,
        )


def quoted(text: object, most: int = 40) -> str:
    """A user's text, short and on one line, for a message."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)[: 4 * most]).split())
    return f'"{line}"' if len(line) <= most else f'"{line[: most - 1]}…"'


def listed(names: list[str], most: int = 8) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more
