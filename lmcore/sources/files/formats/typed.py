"""Parquet and Stata tables. Their values become cells, so that dates, codes and gaps are found as in any file."""

import io
import re
import struct
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lmcore.core.errors import InputError
from lmcore.sources.files.cells.kinds import Cells
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.raw import limits
from lmcore.sources.files.remarks import Remarks, listed

# Stata 13 and later write tags. Earlier files start with their version, their byte order and a 1.
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_LONGEST_TEXT = 200  # No label or number is longer.
_CELLS_AT_ONCE = 200_000  # So that a table which unpacks past the limit is stopped early.
_DAMAGE = (pa.ArrowException, struct.error, OSError, ValueError, LookupError, TypeError, OverflowError, EOFError)


def typed_sheet(content: bytes, remarks: Remarks) -> Sheet | None:
    """The cells of a Parquet or Stata file, or None if it is neither."""
    if content.startswith(b"PAR1\x15"):
        kind, read = "Parquet", _parquet_batches
    elif _STATA.match(content):
        kind, read = "Stata", _stata_batches
    else:
        return None
    try:
        return _joined(read(content, remarks))
    except InputError:
        raise
    except (*_DAMAGE, MemoryError, StopIteration, AssertionError):
        raise InputError(f"The {kind} file is damaged or cut short. Download or save it again.") from None


def sheet_of(names: Sequence[str], columns: Sequence[pa.Array]) -> Sheet:
    """A row of names over columns of text, in which null is a blank."""
    height, width = len(columns[0]) + 1, len(columns)
    limits.require_table(height - 1, width)
    parts = [part for name, column in zip(names, columns, strict=True) for part in (pa.array([name]), column)]
    pool = Cells.of(pa.concat_arrays([*parts, pa.array([""])]).fill_null(""))
    by_rows = np.arange(height, dtype=np.int32)[:, None] + np.arange(width, dtype=np.int32) * height
    cells = pool.take(np.append(by_rows, np.int32(height * width)))
    return Sheet(cells, np.full(height, width), np.arange(1, height + 1), header_row=1)


def as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        return as_text(column.dictionary).take(column.indices)
    if getattr(column.type, "extension_name", "") == "pandas.period":
        periods = pd.PeriodIndex.from_ordinals(column.storage.fill_null(pd.NaT.value).to_numpy(), freq=column.type.freq)
        return as_text(pa.array(periods.to_timestamp()))
    text = column.cast(pa.string())
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        # A stored 1.234 is certain, and a fourth decimal keeps it so.
        return pc.replace_substring_regex(text, r"^(-?\d{1,3}\.\d{3})$", r"\10")
    return pc.utf8_trim_whitespace(pc.utf8_slice_codeunits(text, 0, _LONGEST_TEXT))


def _joined(batches: Iterator[pa.RecordBatch]) -> Sheet:
    names: list[str] = []
    texts, size = [], 0
    for batch in batches:
        names = [re.sub(r"^__index_level_\d+__$", "", name) for name in batch.schema.names]
        texts.append([as_text(column) for column in batch.columns])
        size += sum(column.nbytes for column in texts[-1])
        limits.require_size(size, limits.MAX_UNPACKED_BYTES, "The unpacked table")
    if not names:
        raise InputError("The table has no rows of values. Give one with a column of numbers.")
    return sheet_of(names, [pa.concat_arrays(pieces) for pieces in zip(*texts, strict=True)])


def _parquet_batches(content: bytes, remarks: Remarks) -> Iterator[pa.RecordBatch]:
    from pyarrow import parquet

    pa.array(
        pd.PeriodIndex([], freq="D").array
    )  # This teaches pyarrow the periods of pandas, which are else mere counts.
    facts = parquet.read_metadata(pa.BufferReader(content))
    limits.require_table(facts.num_rows, facts.num_columns)
    size = sum(facts.row_group(group).total_byte_size for group in range(facts.num_row_groups))
    limits.require_size(size, limits.MAX_UNPACKED_BYTES, "The unpacked table")
    fields = list(facts.schema.to_arrow_schema())
    flat = [field.name for field in fields if not field.type.num_fields and "binary" not in str(field.type)]
    if others := [field.name for field in fields if field.name not in flat]:
        remarks.note("unread_columns", f"Left out columns of lists or of bytes: {listed(others)}.")
    # As a dictionary, a long text that is repeated in every row is held once.
    file = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=flat)
    yield from file.iter_batches(_CELLS_AT_ONCE // max(len(flat), 1) + 1, columns=flat, use_threads=False)


def _stata_batches(content: bytes, remarks: Remarks) -> Iterator[pa.RecordBatch]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pandas warns of old encodings, and of dates that it leaves as numbers.
        with pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as file:
            width = len(file.variable_labels())
            limits.require_table(0, width)
            # The rows that a file claims are not to be trusted, but each takes at least a byte for every column.
            frame = file.read(min(limits.MAX_ROWS, len(content) // max(width, 1)) + 1)
    limits.require_table(*frame.shape)
    yield from pa.Table.from_pandas(frame, preserve_index=False, nthreads=1).to_batches()
