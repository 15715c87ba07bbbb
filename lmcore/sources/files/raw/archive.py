"""Take files out of zip and gzip archives: in memory, and within the limits once unpacked."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from lmcore.core.errors import InputError
from lmcore.sources.files.raw import limits

ZIP, GZIP = b"PK\x03\x04", b"\x1f\x8b"
_ABOUT_THE_DATA = re.compile(r"(?i)meta_?dat|read_?me|licen[cs]e|codebook|citation")
# The standard library has no one error for a damaged or locked archive.
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError, OverflowError)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("The file is damaged, cut short or locked. Download or save it again.") from None


def without_gzip(content: bytes) -> bytes:
    if not content.startswith(GZIP):
        return content
    with _refusing_damage():
        inner = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.MAX_BYTES + 1)
    limits.require_size(len(inner), what="The unpacked file")
    return inner


def zip_members(content: bytes) -> dict[str, bytes] | None:
    """The files of a zip by name, largest first and documentation last. None for a workbook, or any other file."""
    if not content.startswith(ZIP):
        return None
    with _refusing_damage():
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX")]
        size = sum(member.file_size for member in members)
        if any(m.filename == "content.xml" or m.filename.startswith("xl/") for m in members):
            limits.require_size(size, limits.MAX_UNPACKED_BYTES, "The unpacked workbook")
            return None
        if not members or "[Content_Types].xml" in archive.namelist():
            raise InputError("The file is an empty archive or a document, not a table. Load a CSV file or workbook.")
        # Only these two methods unpack a bounded amount at a time.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise InputError("The archive is packed by an unusual method. Unpack it and load the table.")
        limits.require_count(len(members), limits.MAX_MEMBERS, "files in its archive")
        limits.require_size(size, what="The unpacked file")
        members.sort(key=lambda member: (is_documentation(member.filename), -member.file_size))
        # Reading no more than the declared size holds a false one to the limit too: its checksum then fails.
        return {member.filename: archive.open(member).read(member.file_size) for member in members}


def is_documentation(name: str) -> bool:
    return bool(_ABOUT_THE_DATA.search(name.rpartition("/")[2]))
