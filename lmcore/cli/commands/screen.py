"""`lmcore screen`, and the options by which it and `lmcore compare` name several series."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click
import pandas as pd

from lmcore.cli import options
from lmcore.core.errors import InputError
from lmcore.report.tables import to_csv
from lmcore.report.text import aligned, printable
from lmcore.screening import SCREEN_TRANSFORMS, parse_periods, readable, remarks, screen
from lmcore.sources.examples import EXAMPLES, example
from lmcore.sources.files import load, load_columns
from lmcore.sources.yahoo import fetch

Loader = Callable[[], pd.Series]


def several_series(command: options.Command) -> options.Command:
    """Add the files, tickers, examples and periods. `take_loaders` collects all but the periods."""
    for add in (
        options.reader_overrides,
        options.interval,
        click.option("--period", "periods", multiple=True, help="Dates such as 2000:2003 or 2008-09:. Repeatable."),
        click.option("--column", "columns", multiple=True, help="A column of the files. Repeatable."),
        click.option("--example", "examples", multiple=True, type=click.Choice(tuple(EXAMPLES)), help="Repeatable."),
        click.option("--ticker", "tickers", multiple=True, help="A Yahoo ticker, such as ^GSPC. Repeatable."),
        click.argument("files", nargs=-1),
    ):
        command = add(command)
    return command


def take_loaders(given: dict[str, Any], every_column: bool) -> list[tuple[str, Loader]]:
    """Name each series asked for, files first, then tickers and examples, with a function that loads it."""
    overrides, files, columns = options.take_overrides(given), given["files"], given["columns"]
    if not files and (columns or overrides):
        raise InputError("--column and the reading options apply to files only. Leave them out.")
    if not given["tickers"] and given["interval"] != "daily":
        raise InputError("--interval applies to tickers only. Leave it out.")
    loaders: list[tuple[str, Loader]] = []
    for file in files:
        prefix = f"{file}: " if len(files) > 1 else ""
        if columns:
            loaders += [(prefix + name, partial(load, file, name, **overrides)) for name in columns]
        elif every_column:
            loaders += _columns(file, prefix, overrides)
        else:
            loaders.append((file, partial(load, file, **overrides)))
    loaders += [(ticker, partial(fetch, ticker, interval=given["interval"])) for ticker in given["tickers"]]
    return loaders + [(EXAMPLES[name].title, partial(example, name)) for name in given["examples"]]


def _columns(file: str, prefix: str, overrides: dict[str, Any]) -> list[tuple[str, Loader]]:
    try:
        return [(prefix + name, series.copy) for name, series in load_columns(file, **overrides).items()]
    except InputError:
        return [(file, partial(load, file, **overrides))]  # It fails again in its own row, and the rest go on.


@click.command("screen", context_settings={"show_default": True})
@click.option(
    "--transform",
    type=click.Choice(tuple(SCREEN_TRANSFORMS)),
    default="none",
    help="What to analyse. With auto, prices get a row for returns and one for absolute returns.",
)
@click.option("--m", type=int, help="Frequencies used. By default automatic.")
@click.option(
    "--format", "form", type=click.Choice(("text", "csv", "json")), default="text", help="CSV and JSON say more."
)
@options.output
@several_series
def command(transform: str, m: int | None, form: str, output: Path | None, **given: Any) -> None:
    """Give d and the verdict for many series: all columns of FILES, tickers or examples, also by period."""
    loaders = dict(take_loaders(given, every_column=True))
    if not loaders:
        raise InputError("Give at least one file, --ticker or --example.")
    periods = parse_periods(",".join(given["periods"])) or None
    with options.progress_bar("Screening") as progress:
        table = screen(loaders, transform, periods, m=m, progress=progress)
    if (table["error"] != "").all():
        raise InputError(f"No series could be analysed. {table['series'][0]}: {table['error'][0]}")
    if form == "csv":
        text = to_csv(table)
    elif form == "json":
        rows = table.astype(object).where(table.notna(), None).to_dict("records")
        text = json.dumps({"format_version": 1, "rows": rows}, indent=2, allow_nan=False) + "\n"
    else:
        lines = [*remarks(table, "error"), *remarks(table, "notes")]
        text = "\n".join([*aligned(readable(table)), "", *map(printable, lines)]).rstrip() + "\n"
    options.write(text, output)
