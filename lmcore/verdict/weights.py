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
from lmcore.verdict.result import EXPLANATIONS, SHORT
from lmcore.verdict.short_parts import SHORT_PARTS, ShortPart
from lmcore.verdict.slow_parts import FAMILIES, FLAT, STRAIGHT, Family

WEIGHTS_FILE = files("lmcore.verdict") / "weights.json"
CELLS = (len(KINDS), len(SHORT_PARTS), len(FAMILIES))
_FITTED_LENGTHS = (100, 8000)
_MIDDLE_LENGTH = 1000
# A slow short memory with a fast one beside it can match any power law over the scales between them, so simulations
# cannot say what it should weigh. It loses this much log weight by judgement, and the verdict names it as a look-alike.
_LOOK_ALIKE = 2.0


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
    fitted = [sum(weights.get(part, 0) for part in parts) for parts in parts_of_cells()]
    look_alikes = [_has_two_time_scales(*cell) for cell in product(KINDS, SHORT_PARTS, FAMILIES)]
    return np.reshape(fitted - _LOOK_ALIKE * np.array(look_alikes), CELLS)


def _has_two_time_scales(kind: str, short: ShortPart, family: Family) -> bool:
    is_slow = kind in STILL and family.core.label == SHORT and family.core is not FLAT
    return is_slow and (short is not SHORT_PARTS[0] or family.bend is not STRAIGHT)


def label_weights(n: int) -> Array:
    return np.array([_stored().get(f"length, {label}", 0) for label in EXPLANATIONS]) * length_scale(n)


def trust() -> float:
    """What a unit of log likelihood counts for. No real series is exactly one of the explanations."""
    return _stored().get("trust", 1)
