"""A screen of many series in words and as tables of text."""

import pandas as pd

from lmcore.core.wording import counted, format_number, format_pvalue
from lmcore.report.conclusion import sentences
from lmcore.report.text import aligned, printable
from lmcore.report.volatility import LOOK_ALIKE, is_volatility
from lmcore.sources import ranges
from lmcore.steps import describe_steps, parse_steps

FU_SOURCE = "The columns of Tables 4 and 5 in Fu (2012). F estimates H, and the p-value is two-sided."

_NAMED_ROWS = 3  # More names before one remark would bury it.
_FU_COLUMNS = {
    "mean": "Mean",
    "sd": "Standard deviation",
    "min": "Min",
    "max": "Max",
    "skewness": "Skewness",
    "excess_kurtosis": "Excess kurtosis",
    "F": "F",
    "f": "f",
    "slmemory": "SLmemory",
}


def to_text(table: pd.DataFrame) -> str:
    lines = [*remarks(table, "error"), *remarks(table, "notes")]
    return "\n".join([*aligned(readable(table)), "", *map(printable, lines)]).rstrip() + "\n"


def tally(table: pd.DataFrame) -> str:
    """For example "Long memory in 18 of 22, level shifts in 3, short memory in 1"."""
    counts = table.loc[table["error"] == "", "title"].value_counts()
    (title, most), *others = counts.items()
    if not others:
        return title if most == 1 else f"{title} in {'both' if most == 2 else f'all {most:,}'}"
    rest = [f"{name[0].lower()}{name[1:]} in {count:,}" for name, count in others]
    return ", ".join([f"{title} in {most:,} of {counts.sum():,}", *rest])


def scope(table: pd.DataFrame) -> str:
    """What was analysed, what was not, and the look-alike of long memory in volatility."""
    done = table[table["error"] == ""]
    shared, *others = done["transform"].unique()
    failed = len(table) - len(done)
    has_look_alike = any(LOOK_ALIKE.code in text.split() for text in done["note_codes"])
    return sentences(
        "" if others or shared == "none" else f"Analysed: {describe_steps(shared)}.",
        LOOK_ALIKE if has_look_alike else "",
        f"**{counted(failed, 'row')} could not be analysed**: see below." if failed else "",
    )


def plot_key(table: pd.DataFrame) -> str:
    steps = map(parse_steps, table.loc[table["error"] == "", "transform"])
    is_mixed = len({ranges.STEP in names for names in steps if is_volatility(names)}) > 1
    return sentences(
        "Click a row to open it in the Overview.",
        "After a verdict comes its reach: how long the past is felt." if (table["reach_words"] != "").any() else "",
        "Absolute returns are noisier than daily ranges, and tend to give a lower d." if is_mixed else "",
        "An interval that leaves out 0 does not make the memory real: read the verdict.",
        "Among many rows, expect a few verdicts to be wrong by chance.",
    )


def readable(table: pd.DataFrame, confidence: float = 0.95) -> pd.DataFrame:
    """The main columns as text cells, without those that are empty. `remarks` says why a row was not analysed."""
    rows = []
    for row in table.itertuples():
        has_d = not pd.isna(row.d)
        cells = {
            "Series": row.series,
            "Verdict": row.title or "Not analysed",
            "Evidence": row.strength,
            "d": format_number(row.d) if has_d else "",
            f"{100 * confidence:g}% interval": (
                f"{format_number(row.lower)} to {format_number(row.upper)}" if has_d else ""
            ),
            "H": format_number(row.hurst) if has_d else "",
            "Reach": row.reach_words,
            "Analysed": describe_steps(row.transform) if row.transform else "",
            "Period": row.period,
            "Values": "" if row.error else f"{row.n:,}",
        }
        rows.append(cells)
    frame = pd.DataFrame(rows)
    return frame.loc[:, (frame != "").any()]


def fu_table(table: pd.DataFrame) -> pd.DataFrame:
    """The moments and the variance-scale statistics, as text cells."""
    cells = table[list(_FU_COLUMNS)].rename(columns=_FU_COLUMNS).map("{:.4g}".format, na_action="ignore")
    cells["Its p-value"] = table["slmemory_pvalue"].map(format_pvalue, na_action="ignore")
    cells.insert(0, "Series", row_names(table))
    return cells.fillna("")


def row_names(table: pd.DataFrame, brief: bool = False) -> list[str]:
    """Each row's series, with its transform and period. `brief` leaves out a transform that all rows share."""
    is_shared = brief and table["transform"].nunique() == 1
    analysed = ["" if is_shared or name in ("", "none") else describe_steps(name) for name in table["transform"]]
    return [", ".join(filter(None, parts)) for parts in zip(table["series"], analysed, table["period"], strict=True)]


def remarks(table: pd.DataFrame, column: str) -> list[str]:
    """Each distinct text of the column "notes" or "error", after the names of the first few rows that have it."""
    names: dict[str, list[str]] = {}
    for name, text in zip(row_names(table), table[column], strict=True):
        names.setdefault(text, []).append(name)
    return [f"{_some(rows)}: {text}" for text, rows in names.items() if text]


def _some(names: list[str]) -> str:
    more = len(names) - _NAMED_ROWS
    return "; ".join(names[:_NAMED_ROWS]) + (f" and {more:,} more" if more > 0 else "")
