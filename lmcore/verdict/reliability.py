"""How often the verdict is wrong, from the rates that `python -m benchmarks.verdict --save` measured."""

import json
from functools import cache
from importlib.resources import files

RATES_FILE = files("lmcore.verdict") / "error_rates.json"


@cache
def _rates() -> dict[int, dict[str, float]]:
    return {int(n): rates for n, rates in json.loads(RATES_FILE.read_text(encoding="utf-8")).items()}


def reliability(n: int, strength: str) -> str:
    """Quote the longest measured length that is not well above n, so that the figures do not flatter.

    The rate at this strength of evidence follows, because a weak verdict errs far more often than the average.
    """
    measured = _rates()
    length = max((length for length in measured if length <= 1.1 * n), default=min(measured))
    rates = measured[length]
    if strength in rates:
        detail = f"overall, and {_percent(rates[strength])} with {strength} evidence"
    else:
        detail = f"and undecided {_percent(rates['undecided'])}"
    return (
        f"On simulated series of {length:,} values, the verdict was wrong {_percent(rates['wrong'])} of the time "
        f"{detail}{'; shorter ones fare worse' if length > 1.1 * n else ''}."
    )


def _percent(rate: float) -> str:
    return "under 1%" if rate < 0.95 else f"{rate:.0f}%"
