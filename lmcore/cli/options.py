"""The options and the output that the commands share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from lmcore.core.errors import InputError
from lmcore.core.numeric import Progress
from lmcore.sources.files import OVERRIDES
from lmcore.sources.yahoo import INTERVALS
from lmcore.steps import TRANSFORMS

Command = TypeVar("Command", bound=Callable[..., Any])

output = click.option(
    "--output", type=click.Path(dir_okay=False, path_type=Path), help="Write here, not to the screen."
)
interval = click.option("--interval", type=click.Choice(tuple(INTERVALS)), default="daily", help="For tickers.")
transform = click.option(
    "--transform", "transform_name", type=click.Choice(tuple(TRANSFORMS)), default="none", help="What to analyse."
)


def date_range(command: Command) -> Command:
    """Add `start` and `end`."""
    command = click.option("--end", help="The last date, included: 2008, 2008-09 or 2008-09-15.")(command)
    return click.option("--start", help="The first date.")(command)


def reader_overrides(command: Command) -> Command:
    """Add one option for each guess of the file reader. `take_overrides` collects them."""
    for override in reversed(OVERRIDES):
        kind = click.Choice(override.choices) if override.choices else override.type
        command = click.option("--" + override.name.replace("_", "-"), type=kind, help=override.help)(command)
    return command


def take_overrides(options: dict[str, Any]) -> dict[str, Any]:
    """Remove the reader's options from `options`, and return those that were given."""
    given = {override.name: options.pop(override.name) for override in OVERRIDES}
    return {name: value for name, value in given.items() if value is not None}


def write(text: str, path: Path | None) -> None:
    """Write UTF-8 to the file, or else to standard output."""
    if path is None:
        click.echo(text.encode(errors="replace"), nl=False)
        return
    try:
        path.write_text(text, encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f'"{path}" cannot be written: {error.strerror}. Choose another --output.') from None


@contextmanager
def progress_bar(label: str, wanted: bool = True) -> Iterator[Progress]:
    """A bar on standard error, when that is a terminal."""
    steps = 1000
    with click.progressbar(
        length=steps, label=label, file=sys.stderr, hidden=not (wanted and sys.stderr.isatty())
    ) as bar:
        yield lambda done: bar.update(round(done * steps) - bar.pos)
