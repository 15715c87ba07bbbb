"""`lmcore compare`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from lmcore.cli import options
from lmcore.cli.commands.screen import several_series, take_openers
from lmcore.core.errors import InputError
from lmcore.core.provenance import notes_of
from lmcore.methods.comparison.two_sample import compare, reading, workings
from lmcore.report.text import printable
from lmcore.screening import parse_periods, period_name
from lmcore.sources.dates import between
from lmcore.steps import transform


@click.command("compare", context_settings={"show_default": True})
@options.transform
@click.option("--q", type=int, help="Lags in the long-run variances. By default automatic.")
@click.option("--independent", is_flag=True, help="Use the version for series that are not correlated.")
@click.option("--format", "form", type=click.Choice(("text", "json")), default="text", help="The form of the output.")
@options.output
@several_series
def command(
    transform_name: str, q: int | None, independent: bool, form: str, output: Path | None, **given: Any
) -> None:
    """Test whether two series, or two periods of one, have the same d."""
    loaders = take_openers(given, every_column=False)
    periods = parse_periods(",".join(given["periods"])) or [(None, None)]
    if len(loaders) * len(periods) != 2:
        raise InputError(
            "Give two series (files, --column, --ticker or --example) with at most one --period, "
            "or one series with two."
        )
    loaded = [(name, transform(load().data_for(transform_name), transform_name)) for name, load in loaders]
    names = [", ".join(filter(None, (name, period_name(*period)))) for name, _ in loaded for period in periods]
    x, y = (between(series, *period) for _, series in loaded for period in periods)
    if len(periods) == 2 and x.index.isin(y.index).any():
        raise InputError("The two periods overlap. Choose two that share no dates.")
    result = compare(x, y, q, dependent=not independent)
    notes = list(dict.fromkeys([*notes_of(x), *notes_of(y), *result.notes]))
    if form == "json":
        document = {"format_version": 1, "series": names, "reading": reading(result), **asdict(result), "notes": notes}
        options.write(json.dumps(document, indent=2, allow_nan=False) + "\n", output)
        return
    lines = [f"First: {names[0]}", f"Second: {names[1]}", "", reading(result), workings(result)]
    options.write("\n".join(map(printable, [*lines, *(f"Note: {note}" for note in notes)])) + "\n", output)
