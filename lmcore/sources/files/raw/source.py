"""Get a file's bytes and name, within the limits, and tell what kind of file it is."""

import os
import re
from pathlib import Path
from typing import IO, TypeAlias

from lmcore.core.errors import InputError
from lmcore.sources.files.raw import limits
from lmcore.sources.files.raw.archive import ZIP
from lmcore.sources.files.remarks import quoted

PathOrFile: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    "a PDF document": rb"%PDF",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8",
    "a NetCDF or HDF file": rb"CDF[\x01\x02\x05]|\x89HDF",
    "a rich-text document": rb"\{\\rtf",
    "a web page or XML": rb"(?i)\s*<(!doctype|\?xml|html|head|body|meta|table)[\s>]",
}


def read_source(source: PathOrFile) -> tuple[bytes | str, str]:
    """Return the content, and the name without its folder. A URL is never fetched."""
    content: bytes | str
    if isinstance(source, str | os.PathLike):
        content, name = _read_path(os.fspath(source)), os.fspath(source)
    elif hasattr(source, "read"):
        content, name = _read_open_file(source), getattr(source, "name", "")
    else:
        raise InputError(f"Give a path or an open file, not {type(source).__name__}. Wrap bytes in io.BytesIO.")
    limits.require_size(len(content))
    return content, re.split(r"[/\\]", name)[-1] if isinstance(name, str) and name else "a table"


def _read_path(path: str) -> bytes:
    if re.match(r"[A-Za-z][A-Za-z0-9+]+://", path):
        raise InputError("Web addresses are not opened. Download the file, then load it.")
    name = quoted(Path(path).name or path, 80)
    try:
        with Path(path).expanduser().open("rb") as file:
            limits.require_size(os.fstat(file.fileno()).st_size)
            return file.read(limits.MAX_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"The file {name} was not found. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(f"{name} cannot be opened ({cause.lower()}). Name a file that you can read.") from None


def _read_open_file(file: IO) -> bytes | str:
    try:
        if getattr(file, "seekable", bool)():
            file.seek(0)
        return file.read(limits.MAX_BYTES + 1)
    except UnicodeDecodeError:
        raise InputError('The file was opened in the wrong encoding. Give its path, or open it with "rb".') from None
    except (OSError, ValueError):
        raise InputError("The file is not open for reading. Give its path instead.") from None


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, _OLD_OFFICE))


def refuse_other_kinds(content: bytes) -> None:
    for kind, pattern in _OTHER_KINDS.items():
        if re.match(pattern, content[:1000].removeprefix(b"\xef\xbb\xbf")):
            raise InputError(f"The file is {kind}, which is not read. Save the table as CSV or xlsx.")
