"""Whether a process meets a test's assumption, which decides if a rejection is a false alarm or power."""

import numpy as np

from lmcore.catalog import CATALOG, SPURIOUS
from lmcore.processes import Recipe

_UNIT_ROOT_TESTS = ("adf", "phillips_perron")
_LEVEL_CHANGES = ("shift", "jumps", "trend")
_LAGS = 40  # A process has at most 20 AR and 20 MA coefficients, so any correlation shows by then.


def null_holds(method: str, design: Recipe) -> bool:
    """To a test of short against long memory, shifts and trends are not memory: rejecting them is a false alarm."""
    d, settings = design.true_d, design.settings
    steady = not any(settings[name] for name in _LEVEL_CHANGES)
    if method in _UNIT_ROOT_TESTS:
        return d >= 1
    if method == "kpss":
        return d == 0 and steady
    if method == "wnoise":
        return steady and _is_white(design)
    if method == "bandwidth_contrast":
        return steady and (_is_white(design) or (d != 0 and _has_no_short_run(design)))
    if CATALOG[method].question == SPURIOUS:
        return steady and (d != 0 or _is_white(design))
    return d == 0


def _is_white(design: Recipe) -> bool:
    autocovariances = design.truth.autocovariances
    return bool(autocovariances and not design.settings["cycle"] and np.allclose(autocovariances(_LAGS)[1:], 0))


def _has_no_short_run(design: Recipe) -> bool:
    extras = ("ar", "ma", "noise", "cycle", f"ar{design.settings.get('member')}")
    return design.truth.spectrum is not None and not any(np.any(design.settings.get(name, 0)) for name in extras)
