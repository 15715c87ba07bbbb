"""The guessing game's deck: series whose right label is not in dispute."""

from dataclasses import dataclass

import numpy as np

from lmcore.processes import Recipe

LENGTH = 1000
ANSWERS = {
    "short_memory": "Short memory",
    "long_memory": "Long memory",
    "shifts_or_trend": "Shifts or a trend",
    "unit_root": "Random walk",
    "antipersistent": "Anti-persistent",
}
"""The verdict's labels, in words."""

# The label, the process, the parameter that varies, its range, and what the series is.
_DECK = (
    ("long_memory", "arfima", "d", 0.2, 0.45, "ARFIMA with d = {}"),
    ("long_memory", "fgn", "hurst", 0.7, 0.92, "fractional Gaussian noise with H = {}"),
    ("long_memory", "arfima,noise:0.7", "d", 0.35, 0.45, "ARFIMA with d = {}, under added noise"),
    ("short_memory", "arma", "ar", 0.4, 0.92, "AR(1) with a carry-over of {}"),
    ("short_memory", "arma,ma:-0.5", "ar", 0.8, 0.92, "ARMA with a carry-over of {} and an echo of -0.5"),
    ("short_memory", "garch", "alpha", 0.08, 0.13, "GARCH returns with alpha = {}, which are uncorrelated"),
    (
        "shifts_or_trend",
        "white_noise,shift:0.7",
        "shift_at",
        0.25,
        0.75,
        "noise with one step up, {:.0%} of the way in",
    ),
    ("shifts_or_trend", "arma,ar:0.3", "trend", 1.2, 2.2, "AR(1) noise on a straight trend that rises by {}"),
    ("unit_root", "random_walk", "noise", 0.0, 0.5, "a random walk under noise of size {}"),
    ("antipersistent", "arfima", "d", -0.45, -0.25, "ARFIMA with d = {}"),
)


@dataclass(frozen=True)
class Deal:
    label: str
    story: str
    recipe: Recipe


def deal(number: int) -> Deal:
    """The series with this number, the same for everyone. Each run of ten, from 1, goes through the deck once."""
    run, place = divmod(number - 1, len(_DECK))
    label, process, name, low, high, story = _DECK[np.random.default_rng([0, run]).permutation(len(_DECK))[place]]
    value = round(np.random.default_rng([1, number]).uniform(low, high), 2)
    return Deal(label, story.format(value), Recipe.parse(process).with_values(n=LENGTH, seed=number, **{name: value}))
