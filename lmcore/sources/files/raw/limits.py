"""How much the reader takes on. Each limit is checked before the memory that it guards is spent."""

from lmcore.core.errors import InputError

MAX_BYTES = 100 * 2**20
MAX_ROWS = 2_000_000
ROWS_AROUND_A_TABLE = 1000
MAX_COLUMNS = 16_384
MAX_TEXT_CELLS = 25_000_000
MAX_JSON_VALUES = 5_000_000  # Each becomes a Python object of 60 bytes or more.
MAX_MEMBERS = 1000
MAX_UNPACKED_BYTES = 300 * 2**20
MAX_WORKBOOK_CELLS = 10_000_000
MAX_WORKBOOK_MEMORY = 1536 * 2**20
MAX_WORKBOOK_SECONDS = 120


def require_size(size: int, limit: int = MAX_BYTES, what: str = "The file") -> None:
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit >> 20} MB. Save just the columns that you need.")


def require_table(rows: int, columns: int) -> None:
    require_count(rows, MAX_ROWS, "rows")
    require_count(columns, MAX_COLUMNS, "columns")
    require_count(rows * columns, MAX_TEXT_CELLS, "cells")


def require_count(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"The file has more than the limit of {limit:,} {things}. Save a smaller part of it.")
