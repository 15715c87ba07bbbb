"""What the study of an analysis shows. Each function takes rows of `analysis_study`."""

from dataclasses import dataclass

import pandas as pd

from lmcore.figures.studies import ORDINARY, OURS
from lmcore.report.teaching.study import too_many


@dataclass(frozen=True)
class Topic:
    """`alarm` completes "it ... in 5% of the series"."""

    question: str
    introduction: str
    alarm: str


TOPICS = {
    "mean_interval": Topic(
        "How well is the mean known?",
        "Every series here has a true mean of 0. A 95% interval should miss it in 5% of them.",
        "misses the true mean",
    ),
    "trend": Topic(
        "Is the trend real?",
        "Some series have no trend. Others rise, from first to last, by one standard deviation of their shocks.",
        "finds a trend",
    ),
    "level_shift": Topic(
        "Did the level shift?",
        "Some series have no shift. Others step up half-way, by one standard deviation of their shocks.",
        "finds a shift",
    ),
    "memory_change": Topic(
        "Did the memory change?",
        "In some series d stays the same, although the level may jump. In others d changes half-way.",
        "finds a change",
    ),
    "equal_memory": Topic(
        "Do two series have the same d?",
        "Each pair is named by its two values of d, and by the correlation between its shocks.",
        "finds a difference",
    ),
    "cointegration": Topic(
        "Do two series share their memory?",
        "Some pairs, named by their values of d, only have correlated shocks. Others are cointegrated: the gap "
        "between the two series has less memory than either.",
        "finds cointegration",
    ),
}


def side_by_side(rows: pd.DataFrame, column: str) -> dict[str, pd.Series]:
    """Our figures by design, and the ordinary method's if there is one."""
    indexed = rows.set_index("design")
    both = {OURS: indexed[column], ORDINARY: indexed[f"ordinary_{column}"]}
    return {name: values for name, values in both.items() if values.notna().any()}


def false_alarms_reading(analysis: str, rows: pd.DataFrame, level: float) -> str:
    worst, above = rows.loc[rows["alarms"].idxmax()], too_many(rows["alarms"], rows["replications"], level).any()
    judgement = "clearly above" if above else "not clearly above"
    ours = (
        f"At worst lmcore {TOPICS[analysis].alarm} in {worst['alarms']:.0%} of the series ({worst['design']}), "
        f"{judgement} the {level:.0%} promised."
    )
    if rows["ordinary_alarms"].isna().all():
        return ours
    ordinary = rows.loc[rows["ordinary_alarms"].idxmax()]
    return f"{ours} The ordinary method reaches {ordinary['ordinary_alarms']:.0%} ({ordinary['design']})."


def power_reading(analysis: str, rows: pd.DataFrame) -> str:
    least, most = rows.loc[rows["alarms"].idxmin()], rows.loc[rows["alarms"].idxmax()]
    if least["alarms"] == most["alarms"]:
        return f"It {TOPICS[analysis].alarm} in {most['alarms']:.0%} of the series of each kind."
    caution = " Where power is low, finding nothing says little." if least["alarms"] < 0.5 else ""
    return (
        f"At best it {TOPICS[analysis].alarm} in {most['alarms']:.0%} of the series ({most['design']}), and at worst "
        f"in {least['alarms']:.0%} ({least['design']}).{caution}"
    )


def margins_reading(rows: pd.DataFrame) -> str:
    ratios = (rows["margin"] / rows["ordinary_margin"]).set_axis(rows["design"])
    return (
        f"Allowing for memory makes the interval from {ratios.min():.1f} times ({ratios.idxmin()}) to "
        f"{ratios.max():.1f} times ({ratios.idxmax()}) as wide as the ordinary one."
    )


def precision(frame: pd.DataFrame) -> str:
    shares = frame[["alarms", "ordinary_alarms"]]
    variance = (shares * (1 - shares)).div(frame["replications"], axis=0).max(axis=None)
    sentence = (
        f"Each bar rests on up to {frame['replications'].max():,} series, so its Monte Carlo standard error is at "
        f"most {100 * variance**0.5:.1f} percentage points."
    )
    if count := frame["undefined"].sum():
        return f"{sentence} {count:,} series wandered so much that they got no interval, and are left out."
    return sentence


def python(analysis: str, n: int, replications: int, seed: int) -> str:
    call = f"analysis_study({analysis!r}, n={n}, replications={replications}, seed={seed})"
    return f"from lmcore.studies import analysis_study\n\nrates = {call}\nprint(rates)"
