"""The sidebar of a study: processes, lengths, methods and replications, all kept in the link."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from lmcore.catalog import AMOUNT, CATALOG, Settings
from lmcore.processes import Recipe
from lmcore.report.teaching.study import PRESETS, process_name
from lmcore.studies.running import ELEVEN_TESTS
from lmcore.ui.pages.lab.recipe_controls import current_recipe
from lmcore.ui.shared import state

_LENGTHS = (100, 250, 500, 1000, 2000, 5000, 10_000)  # From a century of years to forty years of trading days.
_REPLICATIONS = (100, 200, 500, 1000, 2000, 5000, 10_000)  # From a quick look to rates within a point.
_LEVELS = (0.01, 0.05, 0.1)  # The customary ones.
_MAX_PROCESSES = 8  # As many as the palette has colours and dashes.
_MAX_SEED = 10**9  # A number box needs an end, and this one fits 32 bits.


class _Items(tuple):
    def __str__(self) -> str:
        return " ".join(map(str, self))


class _List(state.Parameter[Any]):
    """A multiple choice, written in the link with spaces between its items."""

    def set(self, value: Iterable[Any], pin: bool = False) -> None:
        super().set(_Items(value), pin)

    def multiselect(self, label: str, options: Iterable[Any], **more: Any) -> None:
        st.multiselect(label, list(options), **more, **self.widget(list(self.get())))


def _list(name: str, default: tuple[Any, ...], parse_item: Callable[[str], Any], most: int) -> _List:
    def parse(text: str) -> tuple[Any, ...]:
        if len(text.split()) > most:
            raise ValueError(text)
        return tuple(dict.fromkeys(map(parse_item, text.split())))

    return _List(name, default, parse)


PROCESSES = _list(
    "study", ("white_noise", "arma,ar:0.6", "arfima,d:0.3"), lambda text: Recipe.parse(text).model, _MAX_PROCESSES
)
LENGTHS = _list("study_n", (100, 1000), state.choice("", _LENGTHS, None).parse, len(_LENGTHS))
METHODS = _list("study_methods", ELEVEN_TESTS, state.choice("", CATALOG, None).parse, len(CATALOG))
REPLICATIONS = state.choice("study_replications", _REPLICATIONS, 1000)
LEVEL = state.choice("study_level", _LEVELS, Settings.level)
SEED = state.number("study_seed", 0, _MAX_SEED, 0)
Q = state.number("study_q", 0, max(_LENGTHS), None)
M = state.number("study_m", 4, max(_LENGTHS), None)
SKIP = state.number("study_skip", 2, 64, Settings.skip)


@dataclass(frozen=True)
class StudyArguments:
    """The arguments of `study`."""

    processes: tuple[str, ...]
    n: tuple[int, ...]
    methods: tuple[str, ...]
    replications: int
    seed: int
    level: float
    q: int | None
    m: int | None
    skip: int

    @property
    def values(self) -> int:
        """How many values it simulates."""
        return len(self.processes) * sum(self.n) * self.replications

    def code(self) -> str:
        optional = {"methods": ELEVEN_TESTS, **vars(Settings())}
        arguments = (f"{name}={value!r}" for name, value in vars(self).items() if value != optional.get(name))
        return f"import lmcore\n\nstudy = lmcore.study({', '.join(arguments)})\nprint(study.to_frame())"


def estimators_button() -> None:
    """A study starts without the estimators that are not tests, since they take longer."""
    lacking = [name for name, method in CATALOG.items() if method.question == AMOUNT and name not in METHODS.get()]
    if lacking:
        hint = f"Run the study again with {', '.join(CATALOG[name].title for name in lacking)}."
        every = (*METHODS.get(), *lacking)
        st.button("Add the other estimators", icon=":material/add:", help=hint, on_click=METHODS.set, args=(every,))


def choose_request() -> StudyArguments:
    PROCESSES.multiselect(
        "Processes",
        dict.fromkeys([current_recipe().model, *PRESETS, *PROCESSES.get()]),
        format_func=process_name,
        max_selections=_MAX_PROCESSES,
        help="For any other process, set it up under Simulate: it then heads this list.",
    )
    LENGTHS.multiselect("Lengths (n)", _LENGTHS, format_func="{:,}".format, help="Each process is run at each length.")
    st.select_slider(
        "Replications",
        _REPLICATIONS,
        format_func="{:,}".format,
        help="Series per process and length. Four times as many halve the Monte Carlo error.",
        **REPLICATIONS.widget(),
    )
    with st.expander("Tests and estimators"):
        METHODS.multiselect(
            "Methods",
            CATALOG,
            format_func=lambda name: CATALOG[name].title,
            help="The study starts with the eleven tests of Boutahar (2009). Each uses its textbook p-value.",
        )
    with st.expander("Their settings"):
        hint = "A test rejects at or below this p-value."
        st.selectbox("Significance level", _LEVELS, format_func="{:.0%}".format, help=hint, **LEVEL.widget())
        hint = "Leave it empty for each method's own rule."
        st.number_input("Lags allowed for (q)", 0, max(_LENGTHS), None, placeholder="auto", help=hint, **Q.widget())
        st.number_input("Frequencies used (m)", 4, max(_LENGTHS), None, placeholder="auto", help=hint, **M.widget())
        st.number_input("Skip period (N)", 2, 64, help="For the skip-sampling test.", **SKIP.widget())
        st.number_input("Seed", 0, _MAX_SEED, help="The same seed gives the same numbers.", **SEED.widget())
    lists = (tuple(PROCESSES.get()), tuple(sorted(LENGTHS.get())), tuple(METHODS.get()))
    return StudyArguments(*lists, *(parameter.get() for parameter in (REPLICATIONS, SEED, LEVEL, Q, M, SKIP)))
