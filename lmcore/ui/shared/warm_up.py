"""Compute the first screen while the browser is still starting."""

from lmcore.catalog import Settings
from lmcore.report import pictures
from lmcore.report.naming import default_name
from lmcore.sources.choice import from_example
from lmcore.ui.shared import source
from lmcore.ui.shared.selection import Selection
from lmcore.ui.shared.view import View


def first_screen() -> None:
    """Fill the caches that visitors share, and have Plotly load what it loads for its first figures."""
    example = from_example(source.EXAMPLE.default)
    steps, start = example.preselection
    chosen = Selection(example, start, "", steps, default_name(example))
    view = View(chosen, chosen.analyzer(), Settings())
    view.price_lines()
    for picture in pictures.three_views(view.first_analysis(), 200):
        if picture.figure:
            picture.figure.to_json()
