"""Tell apart series that are stacked in one column, as in a table of date, ticker and close."""

import numpy as np
import pandas as pd

from lmcore.sources.files.cells.kinds import Kind
from lmcore.sources.files.dates.dating import Dating
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import TICKER_NAMES, fold

_MOST_SERIES = 50_000
_SEARCHED_COLUMNS = 30


def stacked_series(table: Table, dating: Dating, coded: list[int]) -> tuple[list[int], dict[str, np.ndarray]]:
    """The columns of labels, and the rows of each label. `coded` are the columns of numbers that could be labels."""
    dated = np.flatnonzero(~np.isnat(dating.dates))
    repeats = len(dated) - dating.distinct
    most = min(len(dated) / 3, _MOST_SERIES / max(table.kinds.count(Kind.NUMBER), 1))
    # Without repeated dates, only a column that is named for tickers parts the rows.
    is_stacked = repeats >= min(len(dated) / 10, 5)
    codes = {}
    for column, kind in enumerate(table.kinds[:_SEARCHED_COLUMNS]):
        is_candidate = is_stacked or fold(table.headings[column].name) in TICKER_NAMES
        if is_candidate and column not in dating.columns and (kind == Kind.WORD or column in coded):
            encoded = table.column(column).text.take(dated).dictionary_encode()
            if 1 + (not is_stacked and "" in encoded.dictionary[:3].to_pylist()) < len(encoded.dictionary) <= most:
                codes[column] = encoded.indices.to_numpy().astype(np.int64)
    if not codes:
        return [], {}

    labels: list[int] = []
    dates, group = pd.factorize(dating.dates[dated].view(np.int64))[0], np.zeros(len(dated), np.int64)
    allowed = repeats // 50 if is_stacked else repeats
    # Add the label that leaves fewest repeats; of equals, a word before a number, and the one with fewest values.
    while codes and (repeats > allowed or not labels):
        joined = {at: pd.factorize(group * len(dated) + code)[0] for at, code in codes.items()}
        left = {at: len(dated) - len(pd.unique(joint * len(dated) + dates)) for at, joint in joined.items()}
        column = min(left, key=lambda at: (max(left[at], allowed), table.kinds[at] != Kind.WORD, joined[at].max()))
        labels.append(column)
        group, repeats = joined[column], left[column]
        del codes[column]
    if repeats > allowed or group.max() >= most:
        return [], {}
    shares = np.split(dated[np.argsort(group, kind="stable")], np.cumsum(np.bincount(group))[:-1])
    return labels, {" ".join(table.column(at)[rows[0]][:100] or "(blank)" for at in labels): rows for rows in shares}
