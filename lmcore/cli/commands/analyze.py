"""`lmcore analyze`."""

from typing import Any

import click
import pandas as pd

from lmcore.analysis import analyze
from lmcore.catalog import Settings
from lmcore.cli import options
from lmcore.cli.output import Output
from lmcore.methods.detection.long_run_variance import WINDOW_POWERS
from lmcore.methods.detection.resampling import BOOTSTRAPS
from lmcore.methods.estimation.log_periodogram import STANDARD_ERRORS


@click.command("analyze", context_settings={"show_default": True})
@options.one_series
@click.option("--q", type=int, help="Lags in the long-run variance. By default automatic.")
@click.option("--m", type=int, help="Frequencies used. By default automatic.")
@click.option("--skip", default=Settings.skip, help="The skip period N.")
@click.option("--draws", default=Settings.draws, help="Bootstrap draws for calibrated p-values; 299 is usual.")
@click.option("--seed", default=Settings.seed, help="The seed of the bootstraps.")
@click.option("--level", default=Settings.level, help="The p-value at or below which a test rejects.")
@click.option("--exponent", default=Settings.exponent, help="The skip-sampling test's bandwidth exponent.")
@click.option("--bootstrap", type=click.Choice(BOOTSTRAPS), default=Settings.bootstrap, help="How that test resamples.")
@click.option("--window", type=click.Choice(tuple(WINDOW_POWERS)), default=Settings.window, help="The lag window.")
@click.option("--trim", default=Settings.trim, help="Lowest frequencies left out of the trimmed GPH.")
@click.option("--scale", type=int, help="The block length of the variance-scale methods. By default automatic.")
@click.option("--stderr", type=click.Choice(STANDARD_ERRORS), default=Settings.stderr, help="Standard errors.")
@options.formats("text", "json", "csv", "latex", "html")
def command(series: pd.Series, output: Output, **settings: Any) -> None:
    """Give the verdict and every test for one series."""
    with options.progress_bar("Bootstraps", settings["draws"] > 0) as progress:
        analysis = analyze(series, progress=progress, **settings)
    output.write(getattr(analysis, f"to_{output.format}")())
