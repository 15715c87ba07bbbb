"""What the commands `mean`, `trend`, `shift` and `change` share."""

import click
import pandas as pd

from lmcore.cli import options
from lmcore.core.result import LEVEL
from lmcore.core.sample import as_single
from lmcore.methods.trends.shift import DRAWS
from lmcore.report.so_what.consequences import consequences
from lmcore.report.so_what.documents import document
from lmcore.verdict import diagnose

level = click.option("--level", default=LEVEL, help="The significance level. Intervals cover one less it.")
keep_seasons = click.option("--keep-seasons", is_flag=True, help="Do not set seasons and regular cycles aside first.")


def question_command(question: str, summary: str) -> click.Command:
    @click.command(question, help=summary, context_settings={"show_default": True})
    @options.one_series
    @level
    @keep_seasons
    @click.option("--draws", type=click.IntRange(19, 99_999), default=DRAWS, help="Draws of the test for a shift.")
    @click.option("--seed", type=click.IntRange(0), default=0, help="The seed of those draws.")
    @options.formats("text", "json")
    def command(
        series: pd.Series, level: float, keep_seasons: bool, draws: int, seed: int, output: options.Output
    ) -> None:
        sample = as_single(series)
        found = consequences(series, sample, diagnose(sample), level, seed, draws, not keep_seasons)
        output.write(document(found, question, output.format))

    return command
