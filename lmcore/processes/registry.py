"""One entry per process. Links hold these ids, names and defaults, so none of them may change."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.processes import gaussian, nonlinear, truth
from lmcore.processes.argument import Argument
from lmcore.processes.overlays import OVERLAYS
from lmcore.processes.truth import Truth


@dataclass(frozen=True)
class Process:
    """`draw` takes a generator, a shape and the parameters; `theory` takes the parameters."""

    title: str
    description: str
    parameters: dict[str, Argument]
    draw: Callable[..., Array]
    theory: Callable[..., Truth]

    def settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Check the given parameters and overlays, and fill in the rest with their defaults."""
        known = self.parameters | OVERLAYS
        settings: dict[str, Any] = {name: parameter.default for name, parameter in known.items()}
        for name, value in given.items():
            if name not in known:
                raise InputError(f"{self.title} has no parameter {name!r}. It takes {', '.join(known)}.")
            settings[name] = known[name].checked(name, value)
        return settings

    def own(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """The settings that are not overlays."""
        return {name: settings[name] for name in self.parameters}

    def truth(self, **parameters: Any) -> Truth:
        """The theory of the process with its added noise. Shifts, trends and cycles are not memory, and stay out."""
        settings = self.settings(parameters)
        return self.theory(**self.own(settings)).plus_noise(settings["noise"] ** 2)


def _pair_member(*draw: Any, member: int, **parameters: Any) -> Array:
    return gaussian.pair(*draw, **parameters)[member - 1]


_D = Argument(
    "Memory (d)",
    "0 is short memory, above 0 long memory and below 0 anti-persistence. From 0.5 the series is not stationary.",
    default=0.3,
    low=-1,
    high=2,
    usual=(-0.5, 1.5),
)
_STATIONARY_D = Argument("Hidden memory (d)", "The memory of the ARFIMA series underneath.", 0.4, 0, 0.49)
_AR = Argument(
    "Carry-over (AR)",
    "The share of each value that passes to the next. This is short memory, however large.",
    default=0,
    low=-gaussian.SLOWEST_DECAY,
    high=gaussian.SLOWEST_DECAY,
    usual=(-0.99, 0.99),
    kind="coefficients",
)
_MA = Argument(
    "Echo (MA)", "The share of each shock that returns one step later.", 0, -10, 10, usual=(-1, 1), kind="coefficients"
)
_ABSOLUTE = Argument(
    "Absolute values", "Keep the size of each return and drop its sign, to see the volatility.", 0, 0, 1, kind="switch"
)

PROCESSES = {
    "arfima": Process(
        "ARFIMA",
        "The standard model of long memory: d sets the long run, and the AR and MA parts the short run.",
        {"d": _D, "ar": _AR, "ma": _MA},
        gaussian.arfima,
        truth.arfima,
    ),
    "fgn": Process(
        "Fractional Gaussian noise",
        "The steps of fractional Brownian motion, which look alike at every time scale.",
        {"hurst": Argument("Hurst exponent (H)", "0.5 is white noise, and d = H - 0.5.", 0.8, 0.01, 0.99)},
        gaussian.fgn,
        truth.fgn,
    ),
    "white_noise": Process("White noise", "Independent values: no memory at all.", {}, gaussian.arfima, truth.white),
    "arma": Process(
        "ARMA",
        "Short memory: correlations die out exponentially, however strong they start.",
        {"ar": _AR, "ma": _MA},
        gaussian.arfima,
        truth.arfima,
    ),
    "random_walk": Process(
        "Random walk",
        "The running sum of white noise, like a log price: no shock is ever forgotten.",
        {},
        lambda rng, shape: gaussian.arfima(rng, shape, d=1.0),
        lambda: truth.arfima(d=1.0),
    ),
    "student": Process(
        "Heavy-tailed noise",
        "Independent values from Student's t law: outliers, but no memory.",
        {"degrees": Argument("Degrees of freedom", "The fewer, the heavier the tails.", 3, 2.1, 100, 0.1, (2.1, 30))},
        nonlinear.student,
        lambda degrees: truth.white(degrees / (degrees - 2)),
    ),
    "squared_arfima": Process(
        "Squared ARFIMA",
        "Skewed long memory. Squaring weakens it to 2d - 0.5, and leaves none up to d = 0.25.",
        {"d": _STATIONARY_D},
        nonlinear.squared_arfima,
        truth.squared_arfima,
    ),
    "garch": Process(
        "GARCH",
        "Uncorrelated returns whose volatility clusters, with short memory.",
        {
            "alpha": Argument("Reaction (alpha)", "How much a large return raises the next variance.", 0.1, 0, 0.99),
            "beta": Argument("Persistence (beta)", "How much variance is kept. alpha + beta < 1.", 0.85, 0, 0.99),
            "absolute": _ABSOLUTE,
        },
        nonlinear.garch,
        truth.garch,
    ),
    "lmsv": Process(
        "Long-memory volatility",
        "Uncorrelated returns whose volatility has long memory: noise times exp(scale × ARFIMA).",
        {
            "d": _STATIONARY_D,
            "scale": Argument("Swing of volatility", "How far log volatility moves with a shock.", 0.35, 0.05, 1),
            "absolute": _ABSOLUTE,
        },
        nonlinear.stochastic_volatility,
        truth.stochastic_volatility,
    ),
    "bilinear": Process(
        "Bilinear",
        "Short memory with bursts: the carry-over rises and falls with the last two shocks.",
        {
            "persistence": Argument("Mean carry-over", "The share of a value that passes on.", 0.8, 0, 0.9),
            "feedback": Argument("Feedback", "How much the last two shocks change the carry-over.", 0.3, 0, 0.4),
        },
        nonlinear.bilinear,
        lambda **_: Truth(),
    ),
    "estar": Process(
        "ESTAR",
        "Short memory that wanders freely near zero and is pulled back from far away.",
        {
            "pull": Argument("Pull", "The share of a far value that is taken back in one step.", 1.5, 0.1, 1.9),
            "gamma": Argument("Onset (gamma)", "The larger, the sooner the pull sets in.", 0.01, 0.001, 0.2, 0.001),
        },
        nonlinear.estar,
        lambda **_: Truth(),
    ),
    "markov_mean": Process(
        "Markov-switching mean",
        "Short memory from regimes: noise around a mean that flips between a high and a low level.",
        {
            "switch": Argument("Chance of a switch", "The chance of a flip at each step.", 0.05, 0.001, 0.5, 0.001),
            "level": Argument("Level", "The mean is plus or minus this.", 1, 0, 100, 0.05, (0, 3)),
        },
        nonlinear.markov_mean,
        truth.markov_mean,
    ),
    "markov_ar": Process(
        "Markov-switching AR",
        "Short memory from regimes: spells of random walk alternate with calm spells of AR(1).",
        {
            "persistence": Argument("Calm carry-over", "The AR coefficient of the calm spells.", 0.6, 0, 0.95),
            "leave_walk": Argument("Chance that a walk ends", "At each step of a walk.", 0.05, 0.01, 0.5),
            "enter_walk": Argument("Chance that a walk starts", "At each step of a calm spell.", 0.03, 0.01, 0.5),
        },
        nonlinear.markov_ar,
        lambda **_: Truth(),
    ),
    "pair": Process(
        "Correlated pair",
        "Two ARFIMA series that share shocks, for the test of equal memory.",
        {
            "d1": replace(_D, label="Memory of the first (d1)"),
            "d2": replace(_D, label="Memory of the second (d2)"),
            "mixing": Argument("Shared shocks", "0 is independent; 0.5 would be the same shocks.", 0.25, 0, 0.49),
            "ar1": replace(_AR, label="Carry-over of the first", kind="number"),
            "ar2": replace(_AR, label="Carry-over of the second", kind="number"),
            "member": Argument("Series to analyse", "The first or the second of the pair.", 1, 1, 2, 1, kind="whole"),
        },
        _pair_member,
        truth.pair_member,
    ),
}
