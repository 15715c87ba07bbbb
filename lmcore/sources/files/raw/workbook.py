"""Read a workbook's sheets, in a process of their own.

The parser lays out a sheet's whole range in memory before anything can be checked, and aborts if it cannot. So one
cell in the far corner of a tiny file would end the dashboard for every visitor. Here it ends only the child.
"""

import json
import subprocess
import sys
from pathlib import Path

from lmcore.core.errors import InputError
from lmcore.sources.files.raw import limits

_CELL_LIMIT = f"the limit of {limits.MAX_WORKBOOK_CELLS:,} cells"
_TOO_LARGE = f"The workbook spans more than {_CELL_LIMIT}, or holds too much text. Save just the table, as CSV."
_REFUSALS = {
    "large": _TOO_LARGE,
    "locked": "The workbook is protected by a password. Save a copy without one.",
    "damaged": "The file is damaged, or is not an xlsx, xls or ods workbook. Save it again, or as CSV.",
}


def read_workbook(content: bytes) -> dict[str, str]:
    """Return each sheet's name and its cells as tab-separated text, with hidden sheets last."""
    caps = (limits.MAX_WORKBOOK_CELLS, limits.MAX_UNPACKED_BYTES, limits.MAX_WORKBOOK_MEMORY)
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_child.py")), *map(str, caps)]
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=limits.MAX_WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to open. Save the table as CSV.") from None
    if child.returncode == 1:  # Python's own status for an uncaught error: the fault is not the file's.
        raise RuntimeError(f"The workbook reader failed to run:\n{child.stderr.decode(errors='replace')}")
    if child.returncode:
        raise InputError(_TOO_LARGE)
    reply = json.loads(child.stdout)
    if reply == "damaged" and b"mimetype" in content[:100]:  # Of an ods file, the parser does not say which.
        raise InputError(f"The workbook is damaged, or spans more than {_CELL_LIMIT}. Save the table as CSV.")
    if isinstance(reply, str):
        raise InputError(_REFUSALS[reply])
    return reply
