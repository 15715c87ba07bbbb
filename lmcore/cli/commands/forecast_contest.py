"""`lmcore forecast-contest`."""

import click
import pandas as pd

from lmcore.catalog import Settings
from lmcore.cli import options
from lmcore.core.wording import time_unit
from lmcore.methods.forecasting.contest import forecast_contest
from lmcore.report import contest
from lmcore.report.conclusion import as_text, series_facts, series_line
from lmcore.report.json import dumps
from lmcore.report.tables import to_csv
from lmcore.report.text import aligned
from lmcore.verdict import diagnose


@click.command("forecast-contest", context_settings={"show_default": True})
@options.one_series
@click.option("--level", default=Settings.level, help="The p-value at or below which a difference is clear.")
@options.formats("text", "json", "csv")
def command(series: pd.Series, level: float, output: options.Output) -> None:
    """Does long memory help a forecast? ARFIMA against four usual models, out of sample."""
    level, unit = Settings(level=level).checked(len(series)).level, time_unit(series.index)
    with options.progress_bar("Forecasting") as progress:
        table = forecast_contest(series, progress=progress)
    reading = contest.conclusion(table, unit, level)
    notes = [*filter(None, [contest.beside_verdict(table, diagnose(series), level)]), *table.attrs["notes"]]
    if output.format == "csv":
        output.write(to_csv(table))
    elif output.format == "json":
        settings = {"level": level, "window": table.attrs["window"], "forecasts": table.attrs["forecasts"]}
        found = {"reading": reading, "rows": table, "notes": notes}
        output.write(dumps({"series": series_facts(series), "settings": settings, **found}))
    else:
        cells = aligned(contest.cells(table, unit))
        answer = as_text([series_line(series)], [reading], [])
        numbers = as_text(["", f"{contest.CELLS_TITLE}:", *cells], [], [contest.method_line(table, unit), *notes])
        output.write(answer + numbers)
