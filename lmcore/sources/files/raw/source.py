"""Get a file's bytes and name, within the limits, and tell what kind of file it is."""

import gzip
import io
import os
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO, TypeAlias

from lmcore.core.errors import InputError
from lmcore.sources.files.findings import quoted
from lmcore.sources.files.raw import limits

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_ZIP, _GZIP, _OLD_OFFICE = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    "a PDF document": rb"%PDF",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8",
    "a Parquet table": rb"PAR1\x15",
    "a rich-text document": rb"\{\\rtf",
    "a web page or XML": rb"(?i)\s*<(!doctype|\?xml|html|head|body|meta|table)[\s>]",
    "JSON": rb'\s*(\[\s*)?\{\s*"|\s*\[\s*\[',
}
# The standard library has no one error for a damaged or locked archive.
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError, OverflowError)


def read_source(source: Source) -> tuple[bytes | str, str]:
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
    return content.startswith((_ZIP, _OLD_OFFICE))


def unpacked(content: bytes) -> bytes:
    """Take a lone file out of a zip or gzip archive. A workbook stays packed, once its size is checked."""
    content = _unpacked_once(content)
    if content.startswith(_ZIP) and _unpacked_once(content) is not content:
        raise InputError("The archive holds another archive. Unpack it and load the table.")
    for kind, pattern in _OTHER_KINDS.items():
        if re.match(pattern, content[:1000].removeprefix(b"\xef\xbb\xbf")):
            raise InputError(f"The file is {kind}, which is not read. Save the table as CSV or xlsx.")
    return content


def _unpacked_once(content: bytes) -> bytes:
    try:
        if content.startswith(_GZIP):
            inner = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.MAX_BYTES + 1)
        elif content.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(content))
            members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX")]
            if any(m.filename == "content.xml" or m.filename.startswith("xl/") for m in members):
                size = sum(member.file_size for member in members)
                limits.require_size(size, limits.MAX_UNPACKED_BYTES, "The unpacked workbook")
                return content
            # Only these two methods unpack a bounded amount at a time.
            if len(members) != 1 or members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("The file is an archive or a document, not one table. Load a CSV file or workbook.")
            limits.require_size(members[0].file_size, what="The unpacked file")
            inner = archive.open(members[0]).read(limits.MAX_BYTES + 1)
        else:
            return content
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("The file is damaged, cut short or locked. Download or save it again.") from None
    limits.require_size(len(inner), what="The unpacked file")
    return inner
