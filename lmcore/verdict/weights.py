"""How likely each explanation is before the series is seen: the sum of one log weight for each of its parts.

`python -m benchmarks.verdict.fit` fits the weights to simulated series, and stores them.
"""

import json
from functools import cache
from importlib.resources import files
from itertools import product

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.levels import KINDS, STILL
from lmcore.verdict.result import EXPLANATIONS
from lmcore.verdict.short_parts import SHORT_PARTS, ShortPart
from lmcore.verdict.slow_parts import FAMILIES, Family

WEIGHTS_FILE = files("lmcore.verdict") / "weights.json"
CELLS = (len(KINDS), len(SHORT_PARTS), len(FAMILIES))
_FITTED_LENGTHS = (100, 8000)
_MIDDLE_LENGTH = 1000


def _parts(kind: str, short: ShortPart, family: Family) -> list[str]:
    parts = [f"level: {kind}", f"short run: {short.name}", f"core: {family.core.name}", f"bend: {family.bend.name}"]
    return parts + ["added noise"] * family.is_noisy + [f"moving level, {family.core.label}"] * (kind not in STILL)


@cache
def parts_of_cells() -> list[list[str]]:
    """The names of the weights that each kind of level, short-run part and family add up, in the order of `CELLS`."""
    return [_parts(*cell) for cell in product(KINDS, SHORT_PARTS, FAMILIES)]


def length_scale(n: int) -> float:
    """What each label's weight for length is multiplied by. It stays level beyond the lengths that were fitted."""
    return float(np.log(np.clip(n, *_FITTED_LENGTHS) / _MIDDLE_LENGTH))


@cache
def _stored() -> dict[str, float]:
    return json.loads(WEIGHTS_FILE.read_text(encoding="utf-8"))


@cache
def log_priors() -> Array:
    weights = _stored()
    return np.reshape([sum(weights.get(part, 0) for part in parts) for parts in parts_of_cells()], CELLS)


def label_weights(n: int) -> Array:
    return np.array([_stored().get(f"length, {label}", 0) for label in EXPLANATIONS]) * length_scale(n)


def trust() -> float:
    """What a unit of log likelihood counts for. No real series is exactly one of the explanations."""
    return _stored().get("trust", 1)
