"""One simulated series, named in a form that fits in a link."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from lmcore.core.errors import InputError, one_of, whole_number
from lmcore.core.provenance import described
from lmcore.core.sample import MIN_LENGTH
from lmcore.processes.argument import Setting
from lmcore.processes.overlays import OVERLAYS, QUALIFIES
from lmcore.processes.registry import PROCESSES
from lmcore.processes.simulation import simulate
from lmcore.processes.truth import Truth

MAX_LENGTH = 100_000  # A link must not be able to order a long wait.
MAX_SEED = 2**32 - 1  # A browser holds such numbers exactly.
_MAX_TEXT = 1000  # Characters: more than any valid recipe has.
_EXAMPLE = "arfima,n:1000,seed:0,d:0.3"


@dataclass(frozen=True, init=False)
class Recipe:
    """The arguments of one call of `simulate`, checked. `str(recipe)` and `Recipe.parse` undo each other.

    The text is the process, then name:value pairs, all joined by commas, as in "arfima,n:1000,seed:0,d:0.3".
    Several AR or MA coefficients are joined by slashes. Anyone can write a link, so n is at most 100,000.
    """

    process: str
    n: int
    seed: int
    parameters: tuple[tuple[str, Setting], ...]
    """In the registry's order, without those that are switched off, so that equal series have equal recipes."""

    def __init__(self, process: str, /, n: int = 1000, seed: int = 0, **parameters: Any) -> None:
        one_of("The process", process, PROCESSES)
        entry = PROCESSES[process]
        settings = entry.settings(parameters)
        entry.truth(**settings)  # Refuses values that are valid alone but not together.
        known = entry.parameters | OVERLAYS
        kept = tuple(
            (name, value)
            for name, value in settings.items()
            if (settings[QUALIFIES[name]] if name in QUALIFIES else value or known[name].default)
        )
        n, seed = whole_number("n", n, MIN_LENGTH, MAX_LENGTH), whole_number("seed", seed, 0, MAX_SEED)
        self.__dict__.update(process=process, n=n, seed=seed, parameters=kept)

    @classmethod
    def parse(cls, text: str) -> "Recipe":
        if not isinstance(text, str) or len(text) > _MAX_TEXT:
            raise InputError(f"A simulation is named by at most {_MAX_TEXT:,} characters, such as {_EXAMPLE}.")
        process, *pairs = (part.strip() for part in text.split(","))
        given: dict[str, Any] = {}
        for pair in pairs:
            name, _, numbers = (part.strip() for part in pair.partition(":"))
            if name in given:
                raise InputError(f"The simulation sets {name!r} twice. Keep one.")
            try:
                values = tuple(float(number) for number in numbers.split("/"))
            except ValueError:
                raise InputError(f"{pair!r} is not a name and a number. Write it as in {_EXAMPLE}.") from None
            given[name] = values if len(values) > 1 else values[0]
        return cls(process, **given)

    def __str__(self) -> str:
        return self._written(self._arguments)

    @property
    def model(self) -> str:
        """The text without n and the seed, which is how a study names a process."""
        return self._written(self.parameters)

    @property
    def settings(self) -> dict[str, Any]:
        """Every parameter and overlay, defaults included."""
        return PROCESSES[self.process].settings(dict(self.parameters))

    @property
    def truth(self) -> Truth:
        return PROCESSES[self.process].truth(**dict(self.parameters))

    @property
    def true_d(self) -> float:
        """The memory of the process under any shifts, trend or cycle."""
        return self.truth.d

    @property
    def title(self) -> str:
        """The process and its parameters, as in "ARFIMA (d = 0.3)"."""
        listed = ", ".join(
            name if name == "absolute" else f"{name} = {_text(value)}" for name, value in self.parameters
        )
        return PROCESSES[self.process].title + (f" ({listed})" if listed else "")

    def with_values(self, **changes: Any) -> "Recipe":
        """The same process with another n, seed or parameter."""
        return Recipe(self.process, **(dict(self._arguments) | changes))

    def series(self) -> pd.Series:
        values = simulate(self.process, self.n, self.seed, **self.settings)
        return described(pd.Series(values, name=f"Simulated: {self.title}"), f"Simulated by {self.code()}", (), False)

    def code(self) -> str:
        """The Python call that gives the same values."""
        arguments = (f"{name}={value if isinstance(value, tuple) else _text(value)}" for name, value in self._arguments)
        return f'lmcore.simulate("{self.process}", {", ".join(arguments)})'

    def _written(self, pairs: tuple[tuple[str, Setting], ...]) -> str:
        return ",".join((self.process, *(f"{name}:{_text(value)}" for name, value in pairs)))

    @property
    def _arguments(self) -> tuple[tuple[str, Any], ...]:
        return (("n", self.n), ("seed", self.seed), *self.parameters)


def _text(value: Setting) -> str:
    numbers = value if isinstance(value, tuple) else (value,)
    return "/".join(repr(number + 0).removesuffix(".0") for number in numbers)
