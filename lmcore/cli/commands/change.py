"""`lmcore change`."""

import click
import pandas as pd

from lmcore.cli import options, so_what
from lmcore.core.sample import as_single
from lmcore.report.change import document, study_change
from lmcore.verdict import diagnose


@click.command("change", context_settings={"show_default": True})
@options.one_series
@so_what.level
@so_what.keep_seasons
@options.formats("text", "json")
def command(series: pd.Series, level: float, keep_seasons: bool, output: options.Output) -> None:
    """Did the memory change, and if so when?"""
    sample = as_single(series)
    output.write(document(series, study_change(sample, diagnose(sample), level, not keep_seasons), output.format))
