"""`lmcore screen`, and the options by which it and `lmcore compare` name several series."""

from collections import Counter
from typing import Any

import click

from lmcore.cli import options
from lmcore.core.errors import InputError
from lmcore.report.json import dumps
from lmcore.report.screen import to_text
from lmcore.report.tables import to_csv
from lmcore.screening import parse_periods, screen, wants_bars
from lmcore.sources.choice import Opener, name_several
from lmcore.sources.examples import EXAMPLES
from lmcore.sources.markets import LISTS, one_market
from lmcore.steps import TRANSFORMS

_FEW_SERIES = 8  # Up to this many are done before another process has started.


def several_series(command: options.Command) -> options.Command:
    """Add the files, tickers, markets, examples and periods. `take_openers` collects all but the periods."""
    for add in (
        options.reader_overrides,
        options.interval,
        click.option("--period", "periods", multiple=True, help="Dates such as 2000:2003 or 2008-09:. Repeatable."),
        click.option("--column", "columns", multiple=True, help="A column of the files. Repeatable."),
        click.option("--example", "examples", multiple=True, type=click.Choice(tuple(EXAMPLES)), help="Repeatable."),
        click.option(
            "--list", "lists", multiple=True, type=click.Choice(tuple(LISTS)), help="A ready list of markets."
        ),
        click.option("--market", "markets", multiple=True, help="A listed market by name, such as DAX. Repeatable."),
        click.option("--ticker", "tickers", multiple=True, help="A Yahoo ticker, such as ^GSPC. Repeatable."),
        click.argument("files", nargs=-1),
    ):
        command = add(command)
    return command


def take_openers(given: dict[str, Any], every_column: bool, as_bars: bool = False) -> list[tuple[str, Opener]]:
    """Name each source asked for, with a function that opens it."""
    markets = [*map(one_market, given["markets"]), *(one for key in given["lists"] for one in LISTS[key].markets)]
    named = {name: given[name] for name in ("files", "tickers", "examples", "columns", "interval")}
    overrides = options.take_overrides(given)
    return name_several(
        **named, markets=list(dict.fromkeys(markets)), every_column=every_column, as_bars=as_bars, **overrides
    )


@click.command("screen", context_settings={"show_default": True})
@click.option(
    "--transform",
    metavar="STEPS",
    default="none",
    help="What to analyse. With auto, prices get a row for returns and one for absolute returns. With volatility, "
    "they get one: from daily ranges where there are bars, else absolute returns. Or steps, joined by +: "
    f"{', '.join(TRANSFORMS)}.",
)
@click.option("--m", type=int, help="Frequencies used. By default automatic.")
@click.option(
    "--workers",
    type=int,
    help=f"Processes that share the work. Same numbers. By default every core, for more than {_FEW_SERIES} series.",
)
@options.formats("text", "csv", "json")
@several_series
def command(transform: str, m: int | None, workers: int | None, output: options.Output, **given: Any) -> None:
    """Give d and the verdict for many series: all columns of FILES, tickers, markets or examples, also by period."""
    openers = _by_name(take_openers(given, every_column=True, as_bars=wants_bars(transform)))
    if not openers:
        raise InputError("Give at least one file, --ticker, --market, --list or --example.")
    periods = parse_periods(",".join(given["periods"])) or None
    if workers is None and len(openers) > _FEW_SERIES:
        workers = -1
    with options.progress_bar("Screening") as progress:
        table = screen(openers, transform, periods, m=m, workers=workers, progress=progress)
    if (table["error"] != "").all():
        raise InputError(f"No series could be analysed. {table['series'][0]}: {table['error'][0]}")
    output.write({"text": to_text, "csv": to_csv, "json": lambda rows: dumps({"rows": rows})}[output.format](table))


def _by_name(named: list[tuple[str, Opener]]) -> dict[str, Opener]:
    """A column, a market and an example can share a name, and each must keep its row."""
    seen: Counter[str] = Counter()
    openers = {}
    for name, opener in named:
        seen[name] += 1
        openers[name if seen[name] == 1 else f"{name} ({seen[name]})"] = opener
    return openers
