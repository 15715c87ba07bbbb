"""What an order of fractional differencing gains and costs, in sentences."""

import pandas as pd

from lmcore.core.notes import Note
from lmcore.core.provenance import is_declared_price, notes_of
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number
from lmcore.methods.scaling.differencing import what_remains
from lmcore.methods.scaling.tradeoff import CONFIDENCE, Differenced, Tradeoff
from lmcore.report.conclusion import Conclusion, sentences
from lmcore.steps import describe_steps, transforms_of
from lmcore.verdict import Verdict
from lmcore.verdict.result import SHIFTS

FILTER_NAMES = {"exact": "Exact", "window": "Fixed window"}
NO_LOOK_AHEAD = (
    "For a given order, no value depends on a later one. The automatic order rests on the whole series, so for a "
    "backtest choose it on the training dates."
)
_INTERVAL = f"{CONFIDENCE:.0%} interval"
_WHY_EARLY = "ADF only asks whether d is below 1, while stationarity needs it below 0.5"


def conclusion(order: float, result: Differenced | None, trade: Tradeoff, series: pd.Series) -> Conclusion:
    return Conclusion(about(series, _title(order, result, trade)), _reading(order, result, trade))


def about(series: pd.Series, title: str) -> str:
    """Begin a title with the series' steps, which on the page may differ from those in its heading."""
    if not (steps := transforms_of(series)):
        return title
    return f"{describe_steps('+'.join(steps)).capitalize()}: {title[0].lower()}{title[1:]}"


def _title(order: float, result: Differenced | None, trade: Tradeoff) -> str:
    if result is None:
        return f"Order {order:g} leaves too little to estimate d from"
    if result.d >= 0.5:
        return f"Order {order:g} does not make the series stationary"
    if order < trade.stationary_order:
        return f"Order {order:g} may be too little to make the series stationary"
    if order > trade.stationary_order:
        return f"Order {order:g} takes out more than stationarity needs"
    if order == 0:
        return "No differencing is needed"
    return f"Order {order:g} is the smallest that makes the series stationary"


def _reading(order: float, result: Differenced | None, trade: Tradeoff) -> str:
    """d before and after, and the correlation that is kept."""
    parts = []
    if result:
        ends = " to ".join(map(format_number, (result.lower, result.upper)))
        after = f"{format_number(result.d)} ({_INTERVAL} {ends})"
        change = f"d goes from {format_number(trade.path.d[0])} to {after}" if order else f"d is {after}"
        parts.append(f"A stationary series has d below 0.5. Here {change}.")
        if order and order == trade.stationary_order and trade.path.d[0] < 0.5:
            parts.append("It was below 0.5 already, but its interval was not.")
        if order == trade.stationary_order and round(result.upper, 2) > 0.5:
            parts.append("That reaches past 0.5, so a higher order is safer.")
    if result and order and pd.notna(result.correlation):
        whole = trade.path.correlation.get(1.0) if order < 1 else None
        against = f", where whole differences keep {format_number(whole)}" if pd.notna(whole) else ""
        kept = format_number(result.correlation)
        parts.append(f"The result keeps a correlation of {kept} with the original{against}.")
    if order != trade.stationary_order:
        parts.append(f"The automatic order is {trade.stationary_order:g}.")
    return sentences(*parts)


def read_adf_rule(trade: Tradeoff) -> str:
    rule = "The popular rule takes the first order at which the ADF test rejects"
    if trade.adf_order is None:
        return f"{rule}, and finds none here; it usually stops too early, because {_WHY_EARLY}."
    d = trade.path.d.get(trade.adf_order)
    if d is not None and d >= 0.5:
        return f"{rule}, and stops too early, at {trade.adf_order:g} with d still {format_number(d)}: {_WHY_EARLY}."
    return f"{rule}, here {trade.adf_order:g}; it often stops too early, because {_WHY_EARLY}."


def notes(original: pd.Series, result: pd.Series, sample: Sample, verdict: Verdict) -> list[Note]:
    """The filter's own cautions, and what differencing is the wrong remedy for. `sample` is the original's."""
    known = notes_of(original)
    found = [note for note in notes_of(result) if note not in known and note.code != "fractional_order"]
    if is_declared_price(original) and "log" not in transforms_of(original):
        text = "These are prices. Difference their logarithms, so that a move of 1% counts the same at every level."
        found.append(Note(text, "price_level", "log"))
    found += [note for note in what_remains(sample) if note not in found]
    if verdict.label == SHIFTS:
        text = "The verdict puts this d down to level shifts or a trend, which no fractional order removes."
        found.append(Note(text, "shifts_remain"))
    return found


def tradeoff_table(trade: Tradeoff) -> pd.DataFrame:
    text = trade.path.map(lambda value: format_number(value) if pd.notna(value) else "")
    marks = {"automatic": trade.stationary_order, "ADF rule": trade.adf_order}
    columns = {
        "Order": text.index.map(format_number),
        "d": text.d,
        _INTERVAL: text.lower + " to " + text.upper,
        "Correlation": text.correlation,
        "Chosen by": [", ".join(name for name in marks if marks[name] == order) for order in text.index],
    }
    return pd.DataFrame(columns)
