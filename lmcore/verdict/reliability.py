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

    The rate is that at this strength of evidence, because a weak verdict errs far more often than the average.
    """
    measured = _rates()
    length = max((length for length in measured if length <= 1.1 * n), default=min(measured))
    rates = measured[length]
    if strength in rates:
        record = f"a verdict with {strength} evidence was wrong {_percent(rates[strength])} of the time"
    else:
        wrong, undecided = _percent(rates["wrong"]), _percent(rates["undecided"])
        record = f"the verdict was wrong {wrong} of the time, and undecided {undecided}"
    caution = "Shorter ones fare worse" if length > 1.1 * n else "Real series can fare worse"
    return f"On lifelike simulated series of {length:,} values, {record}. {caution}."


def _percent(rate: float) -> str:
    return "under 1%" if rate < 0.95 else f"{rate:.0f}%"
