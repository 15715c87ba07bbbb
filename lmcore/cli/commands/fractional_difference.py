"""`lmcore fractional-difference`."""

import click
import pandas as pd

from lmcore.cli import options
from lmcore.cli.output import tell
from lmcore.core.provenance import notes_of
from lmcore.core.sample import as_single
from lmcore.methods.scaling.differencing import FILTERS, Filter, fractional_difference
from lmcore.methods.scaling.tradeoff import outcome, tradeoff
from lmcore.report import differencing
from lmcore.report.conclusion import as_text, series_facts, series_line
from lmcore.report.json import dumps
from lmcore.report.tables import series_frame, to_csv
from lmcore.report.text import aligned
from lmcore.verdict import diagnose


@click.command("fractional-difference", context_settings={"show_default": True})
@options.one_series
@click.option("--d", type=float, help="The order. By default the smallest that makes the series stationary.")
@click.option("--method", type=click.Choice(FILTERS), default="exact", help="The exact filter, or a fixed window.")
@options.formats("text", "json", "csv")
def command(series: pd.Series, d: float | None, method: Filter, output: options.Output) -> None:
    """Take out just enough memory to make a series stationary.

    For prices, add --transform log. JSON and CSV hold the differenced values, with their dates.
    """
    result, sample = fractional_difference(series, d, method=method), as_single(series)
    order, cautions = result.attrs["order"], differencing.notes(series, result, sample, diagnose(sample))
    notes = list(dict.fromkeys([*notes_of(result), *cautions]))
    if output.format == "csv":
        output.write(to_csv(series_frame(result)))
        tell(notes)
        return
    with options.progress_bar("Orders") as progress:
        trade = tradeoff(sample, method, progress)
    found = outcome(sample, order, method)
    reading, rule = differencing.conclusion(order, found, trade, series), differencing.read_adf_rule(trade)
    if output.format == "text":
        table = aligned(differencing.tradeoff_table(trade))
        output.write(as_text([series_line(series), "", *table], [reading], [rule, *notes]))
        return
    document = {
        "series": series_facts(series),
        "settings": {"d": d, "method": method},
        "reading": reading,
        "order": order,
        "result": found,
        "stationary_order": trade.stationary_order,
        "adf_order": trade.adf_order,
        "tradeoff": trade.path.reset_index(),
        "notes": notes,
        "values": series_frame(result.rename("value")),
    }
    output.write(dumps(document))
