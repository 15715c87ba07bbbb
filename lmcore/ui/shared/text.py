"""Show text that may hold a user's words. Markdown is live in most Streamlit elements, and a code span is not."""

import re
from collections.abc import Iterable

import streamlit as st

from lmcore.ui.shared import show

_HARMLESS = re.compile(
    r"""(?:[^\W_]|[,;%=()/+'"·?^±-]|(?<!www)\.|(?<=[^\W_])_(?=[^\W_])|(?<=\d):(?=\d)|&(?=\w$))*:?|[<&]""", re.IGNORECASE
)


def literal(text: object) -> str:
    """Wrap text in a code span that nothing inside can close."""
    line = " ".join(str(text).split())
    fence = "`" * (1 + max(map(len, re.findall("`+", line)), default=0))
    return f"{fence} {line} {fence}"


def inert(text: object) -> str:
    """Text that Markdown shows as it is: each word that could be markup or a link goes in a code span."""
    return " ".join(word if _HARMLESS.fullmatch(word) else literal(word) for word in str(text).split())


def show_error(error: Exception | str) -> None:
    st.error(inert(error), icon=":material/error:")


def show_notes(notes: Iterable[str], key: str | None = None) -> None:
    """Cautions, in the size and colour of the text around them. Those that are drawn twice need a `key`."""
    if lines := [f":material/info: {inert(note)}" for note in dict.fromkeys(notes)]:
        show.say("  \n".join(lines), key)
