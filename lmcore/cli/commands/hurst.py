"""`lmcore hurst`."""

import click
import pandas as pd

from lmcore.cli import options
from lmcore.core.provenance import notes_of
from lmcore.core.sample import as_single
from lmcore.headline import headline
from lmcore.methods.scaling.hurst import LAST_LAG, compare_hurst
from lmcore.report import hurst
from lmcore.report.conclusion import as_text, series_facts, series_line
from lmcore.report.json import dumps
from lmcore.report.tables import to_csv
from lmcore.report.text import aligned
from lmcore.verdict import diagnose


@click.command("hurst", context_settings={"show_default": True})
@options.one_series
@click.option("--scale", "scales", type=int, multiple=True, help="A block length; repeat it. By default 8 to n / 8.")
@click.option("--last-lag", default=LAST_LAG, help="Lagged differences use the lags from 2 to this.")
@click.option("--m", type=int, help="Frequencies of our headline. By default automatic.")
@click.option("--draws", type=int, help="Shuffles. By default 199, or 39 beyond 20,000 values.")
@click.option("--seed", default=0, help="The seed of the shuffles.")
@options.formats("text", "json", "csv")
def command(
    series: pd.Series,
    scales: tuple[int, ...],
    last_lag: int,
    m: int | None,
    draws: int | None,
    seed: int,
    output: options.Output,
) -> None:
    """Give the Hurst exponents that other tools report, beside ours."""
    sample = as_single(series)
    with options.progress_bar("Shuffles") as progress:
        comparison = compare_hurst(sample, headline(sample, m), scales or None, last_lag, draws, seed, progress)
    frame, reading = hurst.estimates_frame(comparison), hurst.conclusion(comparison, diagnose(sample))
    notes = [*notes_of(series), *hurst.notes(comparison, sample)]
    if output.format == "csv":
        output.write(to_csv(frame))
    elif output.format == "json":
        settings = {"draws": comparison.draws, "seed": seed, "m": comparison.headline.settings.get("m")}
        found = {"reading": reading, "estimates": frame.reset_index(), "notes": notes}
        output.write(dumps({"series": series_facts(series), "settings": settings, **found}))
    else:
        output.write(as_text([series_line(series), "", *aligned(hurst.estimates_table(comparison))], [reading], notes))
