"""The script that `workbook` runs: a workbook on standard input, JSON on standard output.

It imports nothing of lmcore, so that it starts in milliseconds.
"""

import datetime
import io
import json
import re
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_LIKE_THOUSANDS = re.compile(r"-?\d{1,3}\.\d{3}")
_BREAKS = re.compile(r"[\t\r\n\u2028\u2029]")


def cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A stored 1.234 is certain, and a fourth decimal keeps it so.
        return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text
    if isinstance(value, datetime.datetime):
        # Times are stored as fractions of a day, and come back a little off.
        return str(value + datetime.timedelta(microseconds=round(value.microsecond, -4) - value.microsecond))
    return _BREAKS.sub(" ", str(value))


def sheets_as_text(content: bytes, cells_left: int, text_left: int) -> dict[str, str]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    texts = {}
    for entry in sorted(book.sheets_metadata, key=lambda entry: entry.visible != SheetVisibleEnum.Visible):
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(entry.name)
        last_row, last_column = sheet.end or (0, 0)
        cells_left -= (last_row + 1) * (last_column + 1)
        if cells_left < 0:
            raise MemoryError
        rows = sheet.to_python(skip_empty_area=False)
        texts[entry.name] = "\n".join("\t".join(map(cell_text, row)) for row in rows)
        text_left -= len(texts[entry.name])
        if text_left < 0:
            raise MemoryError
    return texts


def main(most_cells: int, most_text: int, most_memory: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limits, and a lower one may be in force.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    try:
        reply = json.dumps(sheets_as_text(sys.stdin.buffer.read(), most_cells, most_text))
    except PasswordError:
        reply = '"locked"'
    except BaseException as error:  # A panic of the parser is not an Exception.
        is_large = isinstance(error, MemoryError) or re.search("(?i)limit|exceed|capacity|too large", str(error))
        reply = '"large"' if is_large else '"damaged"'
    sys.stdout.write(reply)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
