"""Every figure of the dashboard, by name. Each module here adds its own in a dict called `PLOTS`."""

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import plotly.graph_objects as go

from lmcore.core.errors import one_of
from lmcore.report.findings import Findings

Figure: TypeAlias = go.Figure
"""For the annotations of modules that may not import Plotly."""


@cache
def registry() -> dict[str, Callable[..., go.Figure]]:
    modules = [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    return {name: draw for module in modules for name, draw in module.PLOTS.items()}


def plot(findings: Findings, name: str, **options: Any) -> go.Figure:
    """The figure of this name, on white. `options` go to the function that draws it."""
    one_of("The plot", name, registry())
    return registry()[name](findings, **options).update_layout(template="simple_white")
