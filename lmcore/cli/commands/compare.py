"""`lmcore compare`."""

from dataclasses import asdict
from typing import Any

import click

from lmcore.cli import options
from lmcore.cli.commands.screen import several_series
from lmcore.cli.several import take_series
from lmcore.core.notes import codes
from lmcore.core.provenance import notes_of
from lmcore.methods.comparison.two_sample import BEYOND_THEORY, compare
from lmcore.report.comparison.two_sample import reading, workings
from lmcore.report.conclusion import Conclusion, as_text
from lmcore.report.json import dumps

_ELSEWHERE = "These series are outside this test's theory, so do not rely on it. Use lmcore equal-memory."


@click.command("compare", context_settings={"show_default": True})
@options.transform
@click.option("--q", type=int, help="Lags in the long-run variances. By default automatic.")
@click.option("--independent", is_flag=True, help="Use the version for series that are not correlated.")
@options.formats("text", "json")
@several_series
def command(transform_name: str, q: int | None, independent: bool, output: options.Output, **given: Any) -> None:
    """Lavancier's test of whether two stationary series, or two periods of one, have the same d."""
    (first, x), (second, y) = take_series(given, transform_name, 2)
    result = compare(x, y, q, dependent=not independent)
    notes = list(dict.fromkeys([*notes_of(x), *notes_of(y), *result.notes]))
    if output.format == "json":
        output.write(dumps({"series": [first, second], "reading": reading(result), **asdict(result), "notes": notes}))
        return
    warning = ["", _ELSEWHERE] if BEYOND_THEORY in codes(result.notes) else []
    heading = [f"First: {first}", f"Second: {second}", *warning]
    output.write(as_text(heading, [Conclusion(reading(result), workings(result))], notes))
