"""What the commands that compare series share."""

from collections.abc import Callable
from typing import Any

import click
import pandas as pd

from lmcore.cli import options, so_what
from lmcore.cli.commands.screen import several_series, take_openers
from lmcore.core.errors import InputError
from lmcore.methods.comparison.panel import MOST_SERIES, distinct
from lmcore.report.comparison.several import Comparison, compare_several
from lmcore.screening import parse_periods, period_name
from lmcore.sources.dates import between
from lmcore.steps import transform


def take_series(given: dict[str, Any], steps: str, most: int) -> list[tuple[str, pd.Series]]:
    """From 2 to `most` named series, or two periods of one. A lone file stands for all its columns."""
    periods = parse_periods(",".join(given["periods"])) or [(None, None)]
    openers = take_openers(dict(given), every_column=False)
    if len(openers) == len(periods) == 1:
        openers = take_openers(given, every_column=True)
    if not (2 <= len(openers) <= most if len(periods) == 1 else (len(openers), len(periods)) == (1, 2)):
        raise InputError(
            f"Give {'two' if most == 2 else f'from 2 to {most}'} series (files, --column, --ticker or --example) with "
            f"at most one --period, or one series with two. These are {len(openers):,} series."
        )
    loaded = [(name, transform(opener().data_for(steps), steps)) for name, opener in openers]
    named = [
        (", ".join(filter(None, (name, period_name(*period)))), between(series, *period))
        for name, series in loaded
        for period in periods
    ]
    if len(periods) == 2 and named[0][1].index.isin(named[1][1].index).any():
        raise InputError("The two periods overlap. Choose two that share no dates.")
    return named


def comparison_command(name: str, summary: str, document: Callable[[Comparison, str], str]) -> click.Command:
    @click.command(name, help=summary, context_settings={"show_default": True})
    @several_series
    @options.transform
    @so_what.level
    @click.option("--m", type=int, help="Frequencies used. By default automatic.")
    @so_what.keep_seasons
    @options.formats("text", "json")
    def command(
        transform_name: str, level: float, m: int | None, keep_seasons: bool, output: options.Output, **given: Any
    ) -> None:
        names, series = zip(*take_series(given, transform_name, MOST_SERIES), strict=True)
        named = dict(zip(distinct(names), series, strict=True))
        output.write(document(compare_several(named, level, m, deseasonalize=not keep_seasons), output.format))

    return command
