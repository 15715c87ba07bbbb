"""`lmcore multifractal`."""

import click
import pandas as pd

from lmcore.cli import options
from lmcore.core.provenance import notes_of
from lmcore.methods.scaling.multifractal import DRAWS, multifractal
from lmcore.report.conclusion import as_text, series_facts, series_line
from lmcore.report.json import dumps
from lmcore.report.multifractal import conclusion, spectrum_table
from lmcore.report.text import aligned


@click.command("multifractal", context_settings={"show_default": True})
@options.one_series
@click.option("--scale", "scales", type=int, multiple=True, help="A block length; repeat it. By default 16 to n / 8.")
@click.option("--order", default=2, help="The degree of the polynomial removed from each block.")
@click.option("--draws", default=DRAWS, help="Surrogates.")
@click.option("--seed", default=0, help="The seed of the surrogates.")
@options.formats("text", "json")
def command(
    series: pd.Series, scales: tuple[int, ...], order: int, draws: int, seed: int, output: options.Output
) -> None:
    """Test whether large and small fluctuations scale differently."""
    with options.progress_bar("Surrogates") as progress:
        result = multifractal(series, draws, seed, scales=scales or None, order=order, progress=progress)
    reading, notes = conclusion(result, series), [*notes_of(series), *result.notes]
    if output.format == "text":
        output.write(as_text([series_line(series), "", *aligned(spectrum_table(result))], [reading], notes))
        return
    document = {
        "series": series_facts(series),
        "settings": result.settings,
        "reading": reading,
        "width": result.width,
        "pvalue": result.pvalue,
        "surrogate_widths": result.surrogate_widths,
        "spectrum": result.spectrum.reset_index(),
        "notes": notes,
    }
    output.write(dumps(document))
