"""Controls whose values survive a page switch and live in the address bar.

Streamlit forgets a widget's value when its page is left, and its own binding to the address loses a value that
came from a link. So the values live in one object per session, filled from the link and written back to it. A page's
address holds the parameters that the page has read, and those that the visitor's link gave.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from lmcore.core.errors import InputError
from lmcore.ui.shared import painting
from lmcore.ui.shared.text import inert, literal

T = TypeVar("T")

_HISTORY_SCRIPT = f"<script>{Path(__file__).with_name('history.js').read_text(encoding='utf-8')}</script>"
_notices: ContextVar[DeltaGenerator] = ContextVar("notices")


@dataclass
class _Store:
    link: dict[str, str]
    """The parameters of all pages, as a link writes them."""
    given: set[str]
    """Those of the link that the visitor came by. They stay in the address even at their defaults."""
    values: dict[str, Any] = field(default_factory=dict)
    read: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    """The names that each page has asked for."""
    idle: dict[str, frozenset[str]] = field(default_factory=dict)
    """Among them, those that change nothing on that page."""
    first_page: str = ""
    page: str = ""
    runs: int = 0

    def names_on(self, page: str) -> set[str]:
        return self.read[page] - self.idle.get(page, frozenset())

    def follow(self, address: dict[str, str], dropped: Collection[str] = ()) -> None:
        for name in (*address, *dropped):
            self.values.pop(name, None)
            self.link.pop(name, None)
        self.link |= address

    def own(self) -> dict[str, str]:
        names = self.names_on(self.page)
        return {name: text for name, text in self.link.items() if name in names}

    def address(self) -> dict[str, str]:
        given = self.given if self.page == self.first_page else self.given & self.read[self.page]
        own = self.own()
        return {name: text for name, text in self.link.items() if name in own or name in given}

    def write(self, name: str, text: str | None) -> None:
        if text is None:
            self.link.pop(name, None)
            self.given.discard(name)
        else:
            self.link[name] = text

    def show_address(self) -> None:
        # The first address gives this view already, and a second one for it would make Back seem dead.
        if self.runs > 1 and st.query_params.to_dict() != self.address():
            st.query_params.from_dict(self.address())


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
            text = store.link.get(self.name)
            try:
                self.set(self.default if text is None else self.parse(text), pin=text is not None)
            except (ValueError, OverflowError):
                notice(f"The link's {self.name}, {literal(str(text)[:60])}, is not valid, so the default is used.")
                self.reset()
        if self.linked:
            store.read[store.page].add(self.name)
            store.show_address()
        return store.values[self.name]

    def set(self, value: T, pin: bool = False) -> None:
        """With `pin`, the link names the value even if it is the default."""
        store = _store()
        store.values[self.name] = value
        if self.linked:
            is_named = value != self.default or (value not in (None, "") and (pin or self.name in store.given))
            store.write(self.name, str(value) if is_named else None)

    def reset(self) -> None:
        """Return to the default, and leave the link."""
        _store().write(self.name, None)
        self.set(self.default)

    @property
    def in_link(self) -> bool:
        return self.name in _store().link

    def widget(self, shown: Any = ..., then: Callable[[], None] | None = None, insist: bool = True) -> dict[str, Any]:
        """The keywords that tie a widget to this parameter: `st.slider("Label", 1, 9, **parameter.widget())`.

        `shown` stands in for the value on screen, and `then` runs after the user changes it.
        """
        value = self.get()

        def changed(new: T) -> None:
            self.set(new)
            if then:
                then()

        return bound(f"control_{self.name}", value if shown is ... else shown, changed, insist)


def bound(key: str, shown: Any, changed: Callable[[Any], None], insist: bool = True) -> dict[str, Any]:
    """The keywords for a widget that shows `shown`, and hands what the user makes of it to `changed`.

    A widget may be drawn anew under the same key, so its value is set on each run. But that costs the browser time,
    and a late reply undoes the keys pressed since. One that takes any default as its `value` need not `insist`.
    """
    painting.give_way_if_patient()
    keywords = {"key": key, "on_change": lambda: changed(st.session_state[key])}
    if insist or st.session_state.get(key, shown) != shown:
        st.session_state[key] = shown
        return keywords
    return keywords | {"value": shown}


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
    """Put parameters in this page's link, or with None take them out."""
    store = _store()
    for name, text in parameters.items():
        store.write(name, text)
    store.read[store.page] |= parameters.keys()
    store.show_address()


def set_aside(names: Collection[str]) -> None:
    """Keep parameters that change nothing on this page out of its link."""
    _store().idle[_store().page] = frozenset(names)


def current_link() -> str:
    return f"{st.context.url or ''}?{urlencode(_store().own(), safe=',:')}".removesuffix("?")


def is_first_run() -> bool:
    return _store().runs == 1


def came_back() -> bool:
    """Whether this run follows the browser's Back or Forward button."""
    return getattr(get_script_run_ctx(), "is_history_navigation", False)


def begin_run(page: str) -> None:
    """Reserve the place for notices, and restore the address, which a page switch empties.

    After Back the address has the last word, and so has whatever a link from another page puts in it.
    """
    store, address = _store(), st.query_params.to_dict()
    if came_back():
        store.follow(address, store.names_on(page))
    elif page != store.page:
        store.follow({name: text for name, text in address.items() if store.link.get(name) != text})
    store.page, store.first_page, store.runs = page, store.first_page or page, store.runs + 1
    _notices.set(st.container(gap="xsmall"))
    store.show_address()


def merge_history() -> None:
    st.html(_HISTORY_SCRIPT, unsafe_allow_javascript=True)


def notice(message: str | InputError) -> None:
    """Show a warning at the top of the page. A string is Markdown, so pass users' text through `literal`."""
    _notices.get().warning(message if isinstance(message, str) else inert(message), icon=":material/warning:")


def _store() -> _Store:
    if "store" not in st.session_state:
        link = st.query_params.to_dict()
        st.session_state["store"] = _Store(link, set(link))
    return st.session_state["store"]
