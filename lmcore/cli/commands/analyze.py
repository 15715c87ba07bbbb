"""`lmcore analyze`."""

from pathlib import Path
from typing import Any

import click

from lmcore.analysis import analyze
from lmcore.catalog import Settings
from lmcore.cli import options
from lmcore.core.errors import InputError
from lmcore.methods.detection.long_run_variance import WINDOW_POWERS
from lmcore.methods.detection.resampling import BOOTSTRAPS
from lmcore.methods.estimation.log_periodogram import STANDARD_ERRORS
from lmcore.sources.dates import between
from lmcore.sources.examples import EXAMPLES, example
from lmcore.sources.files import load
from lmcore.sources.yahoo import fetch
from lmcore.steps import transform

_FORMATS = ("text", "json", "csv", "latex", "html")


@click.command("analyze", context_settings={"show_default": True})
@click.argument("file", required=False)
@click.option("--ticker", help="A Yahoo ticker, such as ^GSPC, in place of FILE.")
@click.option(
    "--example", "example_name", type=click.Choice(tuple(EXAMPLES)), help="A bundled series in place of FILE."
)
@click.option("--column", help="The column of FILE. By default the closing price or the first real series.")
@options.transform
@options.date_range
@click.option("--q", type=int, help="Lags in the long-run variance. By default automatic.")
@click.option("--m", type=int, help="Frequencies used. By default automatic.")
@click.option("--skip", default=Settings.skip, help="The skip period N.")
@click.option("--draws", default=Settings.draws, help="Bootstrap draws for calibrated p-values; 299 is usual.")
@click.option("--seed", default=Settings.seed, help="The seed of the bootstraps.")
@click.option("--format", "format_name", type=click.Choice(_FORMATS), default="text", help="The form of the output.")
@options.output
@click.option("--level", default=Settings.level, help="The p-value at or below which a test rejects.")
@click.option("--exponent", default=Settings.exponent, help="The skip-sampling test's bandwidth exponent.")
@click.option("--bootstrap", type=click.Choice(BOOTSTRAPS), default=Settings.bootstrap, help="How that test resamples.")
@click.option("--window", type=click.Choice(tuple(WINDOW_POWERS)), default=Settings.window, help="The lag window.")
@click.option("--trim", default=Settings.trim, help="Lowest frequencies left out of the trimmed GPH.")
@click.option("--scale", type=int, help="The block length of the variance-scale methods. By default automatic.")
@click.option("--stderr", type=click.Choice(STANDARD_ERRORS), default=Settings.stderr, help="Standard errors.")
@options.interval
@options.reader_overrides
def command(
    file: str | None,
    ticker: str | None,
    example_name: str | None,
    column: str | None,
    transform_name: str,
    start: str | None,
    end: str | None,
    format_name: str,
    output: Path | None,
    interval: str,
    **settings: Any,
) -> None:
    """Give the verdict and every test for one series."""
    overrides = options.take_overrides(settings)
    if sum(source is not None for source in (file, ticker, example_name)) != 1:
        raise InputError("Give exactly one of FILE, --ticker and --example.")
    if file is None and (column is not None or overrides):
        raise InputError("--column and the reading options apply to a FILE only. Leave them out.")
    if ticker is None and interval != "daily":
        raise InputError("--interval applies to a ticker only. Leave it out.")
    if file is not None:
        series = between(load(file, column, **overrides), start, end)
    elif ticker is not None:
        series = fetch(ticker, start, end, interval)
    else:
        series = between(example(str(example_name)), start, end)
    with options.progress_bar("Bootstraps", settings["draws"] > 0) as progress:
        analysis = analyze(transform(series, transform_name), progress=progress, **settings)
    options.write(getattr(analysis, f"to_{format_name}")(), output)
