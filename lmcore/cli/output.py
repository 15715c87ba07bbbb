"""Where a command's result goes: to the screen, or to a file that is replaced whole and is never an input."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import click

from lmcore.core.errors import InputError
from lmcore.report.text import in_ascii, printable
from lmcore.sources.files.excel import for_excel


@dataclass(frozen=True)
class Output:
    """What --format, --output and --excel asked for."""

    format: str = "text"
    path: Path | None = None
    excel: bool = False

    def write(self, text: str) -> None:
        """Write UTF-8, or plain text as ASCII where another code page is in use. A failure leaves a file as it was."""
        text = for_excel(text) if self.excel else text
        if self.path is None:
            # PowerShell 5.1 decodes a pipe by a code page of its own, on which only ASCII is sure to agree.
            is_unicode = (getattr(sys.stdout, "encoding", None) or "utf").lower().startswith("utf")
            text = in_ascii(text) if self.format == "text" and not is_unicode else text
            click.echo(text.encode(errors="replace"), nl=False)
            return
        try:
            if _is_stream(self.path):
                self.path.write_text(text, encoding="utf-8", errors="replace")
            else:
                _replace(_target(self.path), text)
        except OSError as error:
            raise _unwritable(self.path, error.strerror) from None

    def check(self, inputs: Iterable[str | os.PathLike[str]]) -> None:
        """Refuse, before any long work, a path that is one of the inputs or that cannot be written."""
        if self.path is None or _is_stream(self.path):
            return
        target = _target(self.path)
        for name in inputs:
            if _is_same_file(target, name):
                raise InputError(f'--output would overwrite the input file "{name}". Choose another --output.')
        if not os.path.isdir(target.parent):  # noqa: PTH112
            raise _unwritable(self.path, "No such file or directory")
        if not os.access(target.parent, os.W_OK) or (os.access(target, os.F_OK) and not os.access(target, os.W_OK)):
            raise _unwritable(self.path, "Permission denied")


def tell(notes: Iterable[str]) -> None:
    """Put on standard error, once each, the notes for which a bare table has no place."""
    told = click.get_current_context().meta.setdefault(__name__, set())
    for note in notes:
        if note not in told:
            told.add(note)
            click.echo(f"Note: {printable(note)}", err=True)


def _target(path: Path) -> Path:
    """The file behind any links, so that a link to the output stays a link."""
    return Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111


def _is_same_file(target: Path, name: str | os.PathLike[str]) -> bool:
    try:
        return target.samefile(Path(name).expanduser())
    except (OSError, ValueError, RuntimeError):
        return False


def _is_stream(path: Path) -> bool:
    """A device or a pipe, such as /dev/null, can only be written in place."""
    try:
        return path.exists() and not path.is_file()
    except OSError:
        return False


def _replace(target: Path, text: str) -> None:
    # Beside the target, since only a rename within one file system is all or nothing.
    temporary = target.with_name(f".lmcore-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("x", encoding="utf-8", errors="replace") as file:
            if target.exists():
                shutil.copymode(target, temporary)
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _unwritable(path: Path, cause: str | None) -> InputError:
    return InputError(f'"{path}" cannot be written: {cause}. Choose another --output.')
