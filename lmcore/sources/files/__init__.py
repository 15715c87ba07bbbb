"""One reader for every file that a user brings."""

from pathlib import Path
from typing import Any

import pandas as pd

from lmcore.core.errors import one_of
from lmcore.core.provenance import described
from lmcore.sources.files.options import OVERRIDES, checked_options

__all__ = ["OVERRIDES", "load", "load_columns"]


def load_columns(source: Any, **overrides: Any) -> dict[str, pd.Series]:
    """Read every series of a file."""
    checked_options(overrides)
    table = pd.read_csv(Path(source) if isinstance(source, str) else source, index_col=0, parse_dates=True)
    origin = Path(str(getattr(source, "name", source))).name
    return {name: described(table[name].dropna().astype(float), origin) for name in table.select_dtypes("number")}


def load(source: Any, column: str | None = None, **overrides: Any) -> pd.Series:
    """Read one series of a file."""
    columns = load_columns(source, **overrides)
    column = column or next(iter(columns))
    one_of("column", column, columns)
    return columns[column]
