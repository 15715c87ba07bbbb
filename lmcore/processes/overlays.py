"""Shifts, a trend, a cycle and noise, which can be laid on any process."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lmcore.core.numeric import Array
from lmcore.processes.argument import Argument

_UNIT = "in standard deviations of the shocks"

OVERLAYS = {
    "shift": Argument("One level shift", f"The size of one step in the mean, {_UNIT}.", 0, -100, 100, 0.1, (-3, 3)),
    "shift_at": Argument("Where it falls", "The share of the series that comes before that step.", 0.5, 0.01, 0.99),
    "jumps": Argument("Random shifts", "The expected number of steps at random dates.", 0, 0, 1000, 1, (0, 30)),
    "jump_size": Argument("Their size", f"The typical size of a random step, {_UNIT}.", 1, 0, 100, 0.1, (0, 3)),
    "trend": Argument("Trend", f"The rise from the first value to the last, {_UNIT}.", 0, -1000, 1000, 0.1, (-5, 5)),
    "cycle": Argument("Cycle", f"The height of a sine wave, {_UNIT}.", 0, 0, 100, 0.1, (0, 5)),
    "period": Argument("Its period", "The number of values from one peak to the next.", 12, 2, 1e7, 1, (2, 500)),
    "noise": Argument("Added noise", f"The size of independent noise on top, {_UNIT}.", 0, 0, 100, 0.1, (0, 5)),
}
QUALIFIES = {"shift_at": "shift", "jump_size": "jumps", "period": "cycle"}
"""The settings that mean nothing while another is zero."""


def overlaid(values: Array, seed: int, settings: Mapping[str, Any]) -> Array:
    """Add the overlays. Each random one has its own stream, so that turning one on leaves the others as they were."""
    n = values.shape[-1]
    if settings["shift"]:
        values = values + settings["shift"] * (np.arange(n) >= round(settings["shift_at"] * n))
    if settings["jumps"]:
        rng = np.random.default_rng([seed, 0])
        steps = (rng.random(values.shape) < settings["jumps"] / n) * rng.standard_normal(values.shape)
        values = values + settings["jump_size"] * steps.cumsum(axis=-1)
    if settings["trend"]:
        values = values + np.linspace(0, settings["trend"], n)
    if settings["cycle"]:
        # A cosine, because a sine of period 2 is zero at every whole time.
        values = values + settings["cycle"] * np.cos(2 * np.pi * np.arange(n) / settings["period"])
    if settings["noise"]:
        values = values + settings["noise"] * np.random.default_rng([seed, 1]).standard_normal(values.shape)
    return values
