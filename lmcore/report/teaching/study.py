"""What a Monte Carlo study shows, in sentences and tables. Each function takes rows of `Study.to_frame`."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from lmcore.catalog import CATALOG
from lmcore.processes import Recipe
from lmcore.studies.hypotheses import null_holds
from lmcore.studies.results import FALSE_ALARMS, POWER

PRESETS = {
    "white_noise": "White noise",
    "arma,ar:0.5": "AR(0.5)",
    "arma,ar:0.6": "AR(0.6)",
    "arma,ar:0.9": "AR(0.9)",
    "arma,ar:0.4,ma:3": "ARMA(0.4, 3)",
    "arfima,d:0.1": "ARFIMA(0.1)",
    "arfima,d:0.3": "ARFIMA(0.3)",
    "arfima,d:0.4": "ARFIMA(0.4)",
    "arfima,d:0.4,ar:0.3": "ARFIMA(0.4) with AR(0.3)",
    "arfima,d:0.3,trend:5": "ARFIMA(0.3) with a trend",
    "arfima,d:0.4,noise:2": "ARFIMA(0.4) under noise",
    "fgn,hurst:0.9": "FGN(0.9)",
    "squared_arfima,d:0.3": "Squared ARFIMA(0.3)",
    "random_walk": "Random walk",
    "white_noise,shift:0.5,shift_at:0.5": "One level shift",
    "white_noise,jumps:5,jump_size:1": "Random shifts",
    "garch,alpha:0.1,beta:0.85": "GARCH returns",
    "garch,alpha:0.1,beta:0.85,absolute:1": "Absolute GARCH",
    "lmsv,d:0.4,scale:0.35,absolute:1": "Long-memory volatility",
    "bilinear,persistence:0.8,feedback:0.3": "Bilinear",
    "estar,pull:1.5,gamma:0.01": "ESTAR",
    "markov_mean,switch:0.05,level:1": "Markov mean",
    "markov_ar,persistence:0.6,leave_walk:0.05,enter_walk:0.03": "Markov AR",
}
# A rate is above the level when it is so by three Monte Carlo standard errors, as in the replications.
_STANDARD_ERRORS = 3


def process_name(model: str) -> str:
    return PRESETS.get(model) or Recipe.parse(model).title


def by_title(rows: pd.DataFrame, column: str) -> pd.Series:
    return rows[column].set_axis([CATALOG[method].title for method in rows["method"]])


def is_null(method: str, process: str) -> bool:
    return null_holds(method, Recipe.parse(process))


def too_many(rate: Any, replications: Any, level: float) -> Any:
    """Whether false alarms exceed the level by more than chance would explain."""
    return rate > level + _STANDARD_ERRORS * np.sqrt(level * (1 - level) / replications)


def false_alarms_reading(rows: pd.DataFrame, level: float) -> str:
    """Of one process and length."""
    worst = rows.loc[rows["rejected"].idxmax()]
    count = too_many(rows["rejected"], rows["replications"], level).sum()
    if len(rows) == 1:
        judgement = "clearly above" if count else "not clearly above"
        return f"{_title(worst)} raises {worst['rejected']:.1%}, {judgement} the {level:.0%} that it promises."
    if not count:
        return f"No test is clearly above the {level:.0%} that it promises."
    return (
        f"{count} of {len(rows)} tests {'is' if count == 1 else 'are'} clearly above the {level:.0%} promised. "
        f"The worst is {_title(worst)}, with {worst['rejected']:.0%}."
    )


def power_reading(rows: pd.DataFrame, false_alarms: pd.DataFrame, level: float) -> str:
    """Power counts only in a test that keeps its false alarms down, so the two are read together."""
    kept = false_alarms[~too_many(false_alarms["rejected"], false_alarms["replications"], level)]
    honest = rows[rows["method"].isin(kept["method"])]
    if not honest.empty:
        best = honest.loc[honest["rejected"].idxmax()]
        if len(rows) == 1:
            return f"{_title(best)} finds {best['rejected']:.0%}."
        return f"Of the tests without too many false alarms, {_title(best)} finds most: {best['rejected']:.0%}."
    best = rows.loc[rows["rejected"].idxmax()]
    measured = best["method"] in set(false_alarms["method"])
    doubt = "but it raises too many false alarms" if measured else "which says little until its false alarms are known"
    return f"{_title(best)} finds {best['rejected']:.0%}, {doubt}."


def bias_reading(rows: pd.DataFrame) -> str:
    worst = rows.loc[rows["bias"].abs().idxmax()]
    lead = f"{_title(worst)} is furthest off, by" if len(rows) > 1 else f"{_title(worst)} is off by"
    return f"The average estimate less the true d of {worst['true_d']:g}. {lead} {worst['bias']:+z.3f}."


def error_reading(rows: pd.DataFrame) -> str:
    best = rows.loc[rows["rmse"].idxmin()]
    lead = f"{_title(best)} lands closest, typically" if len(rows) > 1 else f"{_title(best)} typically lands"
    return f"Bias and spread together. {lead} {best['rmse']:.3f} from the true d."


def coverage_reading(rows: pd.DataFrame, level: float) -> str:
    """Of the estimators that give an interval. Empty if none does."""
    rows = rows.dropna(subset="coverage")
    if rows.empty:
        return ""
    promise = f"A {1 - level:.0%} interval should hold the true d that often."
    short = rows[too_many(1 - rows["coverage"], rows["replications"], level)].sort_values("coverage")
    if short.empty:
        return f"{promise} None here falls clearly short."
    shares = ", ".join(f"{share:.0%} for {title}" for title, share in by_title(short, "coverage").items())
    return f"{promise} These fall clearly short: {shares}."


def size_reading(curves: pd.DataFrame, level: float) -> str:
    """Of rows of `Study.size_curves`, for one process and length."""
    sentences = []
    for method, curve in curves.groupby("method", sort=False):
        rate = np.interp(level, curve["nominal"], curve["rejected"])
        is_false = is_null(method, curve["process"].iloc[0])
        kind = "all false alarms" if is_false else "which is power, since they do not meet its assumption"
        sentences.append(
            f"At a level of {level:.0%}, {CATALOG[method].title} rejects {rate:.1%} of the series, {kind}."
        )
    return " ".join([*sentences, "An honest test's false alarms follow the dotted line."])


def size_power_reading(curves: pd.DataFrame, null: str, alternative: str, level: float) -> str:
    """Of rows of `Study.size_power_curves`, for one length."""
    sentences = [
        _pairing_caution(method, null, alternative) or _power_at(curve, level)
        for method, curve in curves.groupby("method", sort=False)
    ]
    return " ".join([*sentences, "The best test bends furthest to the top left."])


def _power_at(curve: pd.DataFrame, level: float) -> str:
    title, within = _title(curve.iloc[0]), curve[curve["size"] <= level]
    if within.empty:
        return f"{title} cannot be held to {level:.0%} false alarms: it raises {curve['size'].min():.0%} at the least."
    return f"Held to {level:.0%} false alarms, {title} finds {within['power'].max():.0%}."


def _pairing_caution(method: str, null: str, alternative: str) -> str:
    """Why a size-power curve's axes would be misnamed, or else nothing."""
    test = CATALOG[method]
    if not is_null(method, null):
        return f"{test.title} assumes {test.null}. {process_name(null)} is not that, so these are not false alarms."
    if is_null(method, alternative):
        return f"{process_name(alternative)} meets the assumption of {test.title}, so its rejections are not power."
    return ""


def assumptions(rows: pd.DataFrame) -> str:
    others = [CATALOG[name] for name in rows["method"].unique() if CATALOG[name].score is None]
    sentences = [f"{method.title} assumes {method.null}." for method in others]
    return " ".join(["Two-sided tests count rejections on either side, as the papers do.", *sentences])


def rates_tables(frame: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {
        f"{title} in percent, ± the Monte Carlo standard error": _table(
            rows, lambda row: f"{100 * row.rejected:.1f}\u00a0±\u00a0{100 * row.rejected_stderr:.1f}"
        )
        for kind, title in ((FALSE_ALARMS, "False alarms"), (POWER, "Power"))
        if not (rows := frame[frame["rejections_are"] == kind]).empty
    }


def error_tables(frame: pd.DataFrame) -> dict[str, pd.DataFrame]:
    rows = frame[frame["method"].isin(frame.dropna(subset="bias")["method"])]
    return {
        "Bias, ± the Monte Carlo standard error": _table(
            rows, lambda row: f"{row.bias:+z.3f}\u00a0±\u00a0{row.bias_stderr:.3f}"
        ),
        "Typical errors (RMSE)": _table(rows, lambda row: f"{row.rmse:.3f}"),
    }


def notes(frame: pd.DataFrame) -> list[str]:
    found = []
    for method, rows in frame[frame["undefined"] > 0].groupby("method", sort=False):
        count = rows["undefined"].sum()
        reason = next(filter(None, rows["note"]), "Its statistic was undefined on them.")
        found.append(f"{CATALOG[method].title} gave no answer on {count:,} series, which are left out. {reason}")
    return found


def _table(rows: pd.DataFrame, text: Callable[[Any], str]) -> pd.DataFrame:
    """Methods down and designs across, in the study's order."""
    cells: dict[str, dict[str, str]] = {}
    for row in rows.itertuples():
        design = f"{process_name(row.process)}, n = {row.n:,}"
        cells.setdefault(design, {})[CATALOG[row.method].title] = text(row) if row.replications else "no result"
    return pd.DataFrame(cells).fillna("").reset_index(names="Method")


def _title(row: pd.Series) -> str:
    return CATALOG[row["method"]].title
