"""The options that the commands share.

@click.command("trend")
@options.one_series
@options.formats("text", "json")
def command(series: pd.Series, output: options.Output) -> None:
    output.write(as_json(series) if output.format == "json" else as_text(series))
"""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click
from click.core import ParameterSource

from lmcore import steps
from lmcore.cli.output import Output, tell
from lmcore.core.errors import InputError
from lmcore.core.numeric import Progress
from lmcore.core.provenance import notes_of
from lmcore.sources.choice import open_one
from lmcore.sources.examples import EXAMPLES
from lmcore.sources.files import OVERRIDES
from lmcore.sources.yahoo import INTERVALS

Command = TypeVar("Command", bound=Callable[..., Any])

output = click.option(
    "--output", type=click.Path(dir_okay=False, path_type=Path), help="Write here, not to the screen."
)
interval = click.option("--interval", type=click.Choice(tuple(INTERVALS)), default="daily", help="For tickers.")
transform = click.option(
    "--transform",
    "transform_name",
    metavar="STEPS",
    default="none",
    help=f"What to analyse: a step, or several joined by +. The steps are {', '.join(steps.TRANSFORMS)}.",
)


def one_series(command: Callable[..., None]) -> Callable[..., None]:
    """Add FILE and the other sources, with all that goes with them. The command gets `series`, cut and transformed."""

    @click.argument("file", required=False)
    @click.option("--ticker", help="A Yahoo ticker such as ^GSPC, in place of FILE.")
    @click.option("--market", help="A listed market by name, such as DAX, in place of FILE.")
    @click.option(
        "--example", "example_name", type=click.Choice(tuple(EXAMPLES)), help="A bundled series in place of FILE."
    )
    @click.option("--column", help="The column of FILE. By default the closing price or the first real series.")
    @transform
    @date_range
    @interval
    @reader_overrides
    @functools.wraps(command)
    def with_series(
        file: str | None,
        ticker: str | None,
        market: str | None,
        example_name: str | None,
        column: str | None,
        transform_name: str,
        start: str | None,
        end: str | None,
        interval: str,
        **others: Any,
    ) -> None:
        source = open_one(file, ticker, example_name, column, interval, market, **take_overrides(others))
        command(series=steps.transform(source.data_for(transform_name, start, end), transform_name), **others)
        if file and (others.get("excel") or others.get("format_name") in ("csv", "latex")):
            tell(notes_of(source.series))

    return with_series


def formats(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add --format, whose default is the first of `names`, --output, and --excel where there is CSV.

    The command gets `output`, an `Output` that has been checked against every input file.
    """

    def add(command: Callable[..., None]) -> Callable[..., None]:
        @click.option("--format", "format_name", type=click.Choice(names), default=names[0], help="The output's form.")
        @output
        @functools.wraps(command)
        def with_output(format_name: str, output: Path | None, excel: bool = False, **others: Any) -> None:
            context = click.get_current_context()
            if (
                excel
                and format_name != "csv"
                and context.get_parameter_source("format_name") != ParameterSource.DEFAULT
            ):
                raise InputError("--excel applies to CSV only. Leave it out, or use --format csv.")
            wanted = Output("csv" if excel else format_name, output, excel)
            wanted.check(_input_files(context))
            command(output=wanted, **others)

        excel = click.option("--excel", is_flag=True, help="CSV with the byte-order mark that Excel needs for accents.")
        return excel(with_output) if "csv" in names else with_output

    return add


def _input_files(context: click.Context) -> Iterator[str]:
    """Whatever the command may read: its free arguments, and its options of type `click.Path`."""
    for parameter in context.command.params:
        is_free = isinstance(parameter, click.Argument) and not isinstance(parameter.type, click.Choice)
        if parameter.name != "output" and (is_free or isinstance(parameter.type, click.Path)):
            value = context.params[str(parameter.name)]
            yield from map(str, filter(None, value if isinstance(value, tuple) else (value,)))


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


@contextmanager
def progress_bar(label: str, wanted: bool = True) -> Iterator[Progress]:
    """A bar on standard error, when that is a terminal."""
    ticks = 1000  # Finer than any terminal is wide.
    with click.progressbar(
        length=ticks, label=label, file=sys.stderr, hidden=not (wanted and sys.stderr.isatty())
    ) as bar:
        yield lambda done: bar.update(round(done * ticks) - bar.pos)
