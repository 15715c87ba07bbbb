"""The forecast contest in words."""

import pandas as pd

from lmcore.core.result import rejects
from lmcore.core.wording import counted, listed
from lmcore.methods.forecasting.contest import FEWEST_VALUES, REFIT_EVERY
from lmcore.methods.forecasting.forecasters import HAR, HORIZONS, LONG_MEMORY
from lmcore.report.conclusion import Conclusion, p_text, sentences
from lmcore.verdict import Verdict
from lmcore.verdict.result import LONG

QUESTION = "Does long memory help a forecast?"
PLOT_KEY = "Above the thick line, a model errs more than ARFIMA. A filled mark is a clear difference."
CELLS_TITLE = f"Squared error over that of {LONG_MEMORY}, with Diebold and Mariano's p-value"


def conclusion(table: pd.DataFrame, unit: str, level: float = 0.05) -> Conclusion:
    """ARFIMA wins at a horizon only if it clearly beats all three short-memory models, so the tests need no pooling."""
    short, wins = table[table["model"] != HAR], _wins(table, level)
    losses = sorted(set(short["horizon"][_trails(short, level)]))
    if wins:
        title = f"The long-memory model forecasts best {_at(wins, unit)}"
        if _trails(table[table["horizon"].isin(wins)], level).any() or not _beats_har(table, wins):
            title = f"The long-memory model beats short memory {_at(wins, unit)}"
    elif losses:
        title = f"A short-memory model forecasts better {_at(losses, unit)}"
    else:
        title = "Long memory gives no clear gain in a forecast"
    nearest = short.groupby("horizon")["relative_error"].min()
    # The horizon that the title rests on, beside the shortest or the longest.
    shown = nearest[wins].idxmax() if wins else nearest[losses].idxmin() if losses else HORIZONS[-1]
    horizons = sorted({shown, HORIZONS[0] if shown != HORIZONS[0] else HORIZONS[-1]})
    gaps = [f"{_gap(1 / nearest[horizon])} for {ahead(horizon, unit)}" for horizon in horizons]
    text = f"Beside the best short-memory model, the squared error of the long-memory ARFIMA is {listed(gaps)}."
    if wins and losses:
        text += f" A short-memory model does clearly better {_at(losses, unit)}."
    return Conclusion(title, sentences(text, _har_sentence(table[table["model"] == HAR], unit, level)))


def beside_verdict(table: pd.DataFrame, verdict: Verdict, level: float = 0.05) -> str:
    """Why the contest and the verdict may differ, where they do."""
    has_won, text = bool(_wins(table, level)), ""
    if verdict.label == LONG and has_won:
        text = "A win does not prove long memory: a fast and a slow short memory, added together, win about as often."
    elif verdict.label == LONG:
        text = "That does not refute the verdict of long memory: this test often misses a real gain."
    elif has_won:
        text = (
            f"A win does not prove long memory, and the verdict is: {verdict.title.lower()}. "
            "ARFIMA also keeps up well with a level that moves."
        )
    cycle = "None of the five models allows for the season or cycle that this series has."
    return sentences(text, cycle if verdict.cycles else "")


def method_line(table: pd.DataFrame, unit: str) -> str:
    return (
        f"Each model made {table.attrs['forecasts']:,} forecasts at each horizon, from the "
        f"{counted(table.attrs['window'], unit)} before it only, and was refitted every {counted(REFIT_EVERY, unit)}."
    )


def only_latest(n: int, most: int) -> list[str]:
    text = f"The contest took the latest {most:,} of the {n:,} values. The command lmcore forecast-contest takes all."
    return [text] if n > most else []


def too_short(n: int) -> str:
    return f"{QUESTION} The contest that tells needs {FEWEST_VALUES:,} values, and this series has {n:,}."


def cells(table: pd.DataFrame, unit: str) -> pd.DataFrame:
    """Each model's error over ARFIMA's, with the p-value of the difference: a row for each horizon."""
    text = [f"{row.relative_error:,.2f} ({p_text(row.pvalue)})" for row in table.itertuples()]
    wide = table.assign(text=text).pivot(index="horizon", columns="model", values="text")[table["model"].unique()]
    wide.insert(0, "Forecast of", [ahead(horizon, unit) for horizon in wide.index])
    return wide


def ahead(horizon: int, unit: str) -> str:
    return f"the next {unit}" if horizon == 1 else f"the next {horizon} {unit}s"


def _wins(table: pd.DataFrame, level: float) -> list[int]:
    short = table[table["model"] != HAR]
    return [horizon for horizon, rows in short.groupby("horizon") if _leads(rows, level).all()]


def _is_clear(rows: pd.DataFrame, level: float) -> pd.Series:
    return rejects(rows["pvalue"], level)


def _leads(rows: pd.DataFrame, level: float) -> pd.Series:
    return _is_clear(rows, level) & (rows["relative_error"] > 1)


def _trails(rows: pd.DataFrame, level: float) -> pd.Series:
    return _is_clear(rows, level) & (rows["relative_error"] < 1)


def _beats_har(table: pd.DataFrame, horizons: list[int]) -> bool:
    return bool((table.loc[(table["model"] == HAR) & table["horizon"].isin(horizons), "relative_error"] > 1).all())


def _har_sentence(rows: pd.DataFrame, unit: str, level: float) -> str:
    worse, better = (rows["horizon"][side(rows, level)].tolist() for side in (_leads, _trails))
    parts = [f"clearly {word} {_at(found, unit)}" for word, found in (("better", better), ("worse", worse)) if found]
    standing = listed(parts) if parts else "not clearly better or worse"
    return f"HAR, which imitates long memory with three averages, is {standing}{'' if parts else ' than ARFIMA'}."


def _at(horizons: list[int], unit: str) -> str:
    if len(horizons) == len(HORIZONS):
        return "at every horizon"
    return f"{listed(list(map(str, horizons)))} {unit}{'' if horizons == [1] else 's'} ahead"


def _gap(ratio: float) -> str:
    change = abs(ratio - 1)
    return "about the same" if change < 0.005 else f"{change:,.0%} {'smaller' if ratio < 1 else 'larger'}"
