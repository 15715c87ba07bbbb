"""Controls whose values survive a page switch and live in the address bar.

Streamlit forgets a widget's value when its page is left, and its own binding to the address loses a value that
came from a link. So the values live in one object per session, filled once from the link and written back to it.
"""

import math
from collections.abc import Callable, Collection
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lmcore.core.errors import InputError
from lmcore.ui.shared.text import inert, literal

T = TypeVar("T")

_notices: ContextVar[DeltaGenerator] = ContextVar("notices")


@dataclass
class _Store:
    link: dict[str, str]
    """The address bar's parameters, including those of pages not yet visited."""
    values: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Parameter(Generic[T]):
    """One control. Its name is a link parameter, and so is kept in every later release.

    `parse` turns the link's text into a value, or raises ValueError; `str` must undo it. A value equal to the
    default is left out of the link. With `linked=False` it is read from a link, and only `publish` writes it.
    """

    name: str
    default: T
    parse: Callable[[str], T]
    linked: bool = True

    def get(self) -> T:
        store = _store()
        if self.name not in store.values:
            value, text = self.default, store.link.get(self.name)
            try:
                value = value if text is None else self.parse(text)
            except (ValueError, OverflowError):
                notice(f"The link's {self.name}, {literal(str(text)[:60])}, is not valid, so the default is used.")
            self.set(value)
        return store.values[self.name]

    def set(self, value: T) -> None:
        _store().values[self.name] = value
        if self.linked:
            publish({self.name: None if value == self.default else str(value)})

    def reset(self) -> None:
        self.set(self.default)

    def widget(self, shown: Any = ..., then: Callable[[], None] | None = None) -> dict[str, Any]:
        """The keywords that tie a widget to this parameter: `st.slider("Label", 1, 9, **parameter.widget())`.

        `shown` stands in for the value on screen, and `then` runs after the user changes it.
        """
        key = f"control_{self.name}"
        st.session_state[key] = self.get() if shown is ... else shown

        def changed() -> None:
            self.set(st.session_state[key])
            if then:
                then()

        return {"key": key, "on_change": changed}


def choice(name: str, options: Collection[Any], default: Any, linked: bool = True) -> Parameter[Any]:
    def parse(text: str) -> Any:
        return list(options)[[str(option) for option in options].index(text)]

    return Parameter(name, default, parse, linked)


def flag(name: str, default: bool = False) -> Parameter[bool]:
    return choice(name, (False, True), default)


def number(name: str, low: float, high: float, default: Any) -> Parameter[Any]:
    """A whole number if `low` is an int, and otherwise a decimal."""

    def parse(text: str) -> float:
        value = type(low)(text)
        if not (math.isfinite(value) and low <= value <= high):
            raise ValueError(text)
        return value

    return Parameter(name, default, parse)


def keep_within(parameter: Parameter[Any], low: float, high: float, label: str) -> None:
    """Return to the default, and say so, when the value does not suit the present series."""
    value = parameter.get()
    if value != parameter.default and not low <= value <= high:
        notice(f"{label} must be from {low:,} to {high:,} for this series, not {value:,}, so the default is used.")
        parameter.reset()


def publish(parameters: dict[str, str | None]) -> None:
    """Put parameters in the link, or with None take them out."""
    store = _store()
    store.link = {name: text for name, text in (store.link | parameters).items() if text is not None}
    if st.query_params.to_dict() != store.link:
        st.query_params.from_dict(store.link)


def current_link() -> str:
    return f"{st.context.url or ''}?{urlencode(_store().link, safe=',:')}"


def begin_run() -> None:
    """Reserve the place for notices, and restore the address, which a page switch empties."""
    _notices.set(st.container())
    publish({})


def notice(message: str | InputError) -> None:
    """Show a warning at the top of the page. A string is Markdown, so pass users' text through `literal`."""
    _notices.get().warning(message if isinstance(message, str) else inert(message), icon=":material/warning:")


def _store() -> _Store:
    if "store" not in st.session_state:
        st.session_state["store"] = _Store(st.query_params.to_dict())
    return st.session_state["store"]
