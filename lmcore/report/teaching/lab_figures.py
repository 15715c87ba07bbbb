"""The Lab's figures. The page draws these, and the public functions give the same on white for a notebook."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from lmcore.core.errors import InputError, one_of
from lmcore.core.result import LEVEL
from lmcore.core.sample import Sample, as_sample
from lmcore.figures import lab
from lmcore.figures import studies as figures
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.processes import Recipe
from lmcore.report.teaching.analyses import side_by_side
from lmcore.report.teaching.study import by_title, is_null
from lmcore.studies import Study
from lmcore.studies.results import FALSE_ALARMS, POWER

_HEIGHT = 240
_ERRORS = {"bias": "Bias in d", "rmse": "Typical error in d"}
_NAMES = (FALSE_ALARMS, POWER, *_ERRORS, "size", "size_power")


def simulation_figures(recipe: str) -> dict[str, go.Figure]:
    """A simulated series' periodogram and autocorrelations by their titles, with the theory drawn over them.

    The slope is that of exact local Whittle (Shimotsu 2010).

    Args:
        recipe: A process with its length, seed and parameters, as the Lab's link writes it.

    Example:
        >>> list(simulation_figures("arfima,n:500,d:0.3"))
        ['Periodogram and true spectrum', 'Estimated and true autocorrelations']
    """
    parsed = Recipe.parse(recipe)
    return _on_white(draw_simulation(parsed, as_sample(parsed.series())))


def study_figure(study: Study, name: str, process: str, n: int, **curves: Any) -> go.Figure:
    """One chart of a study, for one process and length. The curves are those of Davidson and MacKinnon (1998).

    Args:
        study: What `lmcore.study` returned.
        name: "false_alarms", "power", "bias", "rmse", "size" or "size_power".
        process: One of the study's processes. For "size_power" it is the one that gives the false alarms.
        n: One of its lengths.
        **curves: For the last two, `tests`, the ids of one or two tests. For "size_power" also `alternative`, the
            process that gives the power.

    Example:
        >>> result = study("white_noise", 100, "lo", 100)
        >>> study_figure(result, "false_alarms", "white_noise", 100).data[0].y
        ("Lo's modified R/S",)
    """
    one_of("The figure", name, _NAMES)
    return _on_white({name: draw_study(study, name, Recipe.parse(process).model, n, **curves)})[name]


def analysis_figures(rates: pd.DataFrame, level: float = LEVEL) -> dict[str, go.Figure]:
    """The charts of an analysis's study by their titles: its errors, and then its power or its intervals' width.

    Args:
        rates: What `analysis_study` returned, which follows Morris, White and Crowther (2019).
        level: The level that it was run at.

    Example:
        >>> from lmcore.studies import analysis_study
        >>> list(analysis_figures(analysis_study("trend", 100, 2)))
        ['False alarms', 'Power']
    """
    return _on_white(draw_analysis(rates, level))


def draw_simulation(recipe: Recipe, sample: Sample) -> dict[str, go.Figure]:
    estimate, truth = exact_local_whittle(sample), recipe.truth
    return {
        "Periodogram and true spectrum": lab.periodogram_with_truth(sample, estimate, truth, _HEIGHT),
        "Estimated and true autocorrelations": lab.autocorrelations_with_truth(sample, truth, _HEIGHT),
    }


def draw_study(
    study: Study, name: str, process: str, n: int, tests: Sequence[str] = (), alternative: str | None = None
) -> go.Figure:
    frame = study.to_frame()
    rows = frame[(frame["process"] == process) & (frame["n"] == n) & (frame["replications"] > 0)]
    if name in _ERRORS:
        return figures.error_plot(by_title(_some(rows.dropna(subset=name), name), name), _ERRORS[name])
    if name in (FALSE_ALARMS, POWER):
        rates = by_title(_some(rows[rows["rejections_are"] == name], name), "rejected")
        if name == POWER:
            return figures.power_plot(rates)
        return figures.false_alarms_plot({"False alarms": rates}, study.settings.level)
    if len(tests) not in (1, 2):
        raise InputError("A chart of curves needs `tests`: a list with the ids of one or two tests.")
    if name == "size":
        curves = study.size_curves()
        shown = _some(curves_of(curves[curves["process"] == process], n, tests), name)
        return figures.size_plot(shown, is_null(tests[0], process))
    if alternative is None:
        raise InputError("A size-power chart needs `alternative`: the process that gives the power.")
    return figures.size_power_plot(_some(curves_of(study.size_power_curves(process, alternative), n, tests), name))


def draw_analysis(rates: pd.DataFrame, level: float) -> dict[str, go.Figure]:
    """A study that was stopped early may have no power to show."""
    nulls, alternatives = (rates[rates["kind"] == kind] for kind in (FALSE_ALARMS, POWER))
    gives_interval = nulls["margin"].notna().any()
    title = "Misses" if gives_interval else "False alarms"
    drawn = {title: figures.false_alarms_plot(side_by_side(nulls, "alarms"), level, title)}
    if gives_interval:
        drawn["Width of the intervals"] = figures.margins_plot(side_by_side(nulls, "margin"))
    elif not alternatives.empty:
        drawn["Power"] = figures.power_plot(alternatives.set_index("design")["alarms"])
    return drawn


def curves_of(curves: pd.DataFrame, n: int, tests: Sequence[str]) -> pd.DataFrame:
    """The rows of one length, in the order of `tests`."""
    return pd.concat(curves[(curves["n"] == n) & (curves["method"] == test)] for test in tests)


def python(function: Callable[..., Any], drawing: str) -> list[str]:
    """The lines that import one of the public functions here, and keep the figures of a `drawing` that calls it."""
    return ["", f"from {__name__} import {function.__name__}", "", f"figures = {drawing}"]


def _some(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    if rows.empty:
        raise InputError(f"The study has nothing to draw as {name} for this process and length. See its to_frame().")
    return rows


def _on_white(drawn: dict[str, go.Figure]) -> dict[str, go.Figure]:
    return {title: figure.update_layout(template="simple_white") for title, figure in drawn.items()}
