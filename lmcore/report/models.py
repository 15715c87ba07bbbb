"""Fitted models in words: their ranking, their estimates, their tests of fit and their forecasts."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from lmcore.core.result import Result, rejects
from lmcore.core.wording import counted, format_number, format_pvalue, time_unit
from lmcore.methods.adequacy.goodness_of_fit import CLUSTERING_LEVEL, Misfit, Whitened, chen_deo, default_bandwidth
from lmcore.models import Model
from lmcore.report.conclusion import Conclusion, p_text, sentences
from lmcore.report.findings import confidence_text
from lmcore.report.so_what.amounts import decimal_place, rounded
from lmcore.report.volatility import look_alike
from lmcore.sources.ranges import annualised, is_log_volatility
from lmcore.verdict import Verdict

# Points of BIC, after Kass and Raftery (1995).
_TIE, _CLEAR = 2, 6
_HUGE_STDERR = 10  # Beyond it the figure only says that AR and MA roots cancel.
_TESTS = {"chen_deo": "Chen and Deo", "hong": "Hong", "milhoj": "Milhøj"}

_LEAST_D = 0.005  # Below it, d is written as 0.00.
_NEAR_ZERO = 4  # Standard errors.
_DIGITS = 3  # Of a forecast's interval. The forecast and its bounds are all given to that decimal place.
_CLUSTERING = (
    "Clustering can also make the standard errors above too small. To ask whether there is any correlation at all in "
    "spite of it, examine white noise, which has a random-sign bootstrap."
)


def fit_pvalue(model: Model) -> float:
    """Chen and Deo's, at its default settings."""
    whitened = Whitened(model.stationary, model.parameters)
    return chen_deo(whitened, "bartlett", default_bandwidth(whitened.n)).pvalue


class Ranking:
    """Models with their p-values of fit, best first by "bic" or "aic"."""

    def __init__(self, pvalues: Mapping[Model, float], criterion: str) -> None:
        self.pvalues, self.criterion = pvalues, criterion
        self.models = sorted(pvalues, key=lambda model: getattr(model, criterion))

    def behind(self, model: Model) -> float:
        return getattr(model, self.criterion) - getattr(self.models[0], self.criterion)

    def pair(self, model: Model) -> list[Model]:
        return with_contrast(model, self.models)


def with_contrast(model: Model, ranked: Sequence[Model]) -> list[Model]:
    """A model and, if there is one, the best of the other kind: with short memory, or with a positive d."""
    return [model, *(one for one in ranked if ((one.d or 0) >= _LEAST_D if model.d is None else one.d is None))][:2]


def first_model(model: Model) -> Conclusion:
    return Conclusion(
        f"A first model: {model.name}, with d = {format_number(model.d)}",
        "It is the simplest model of long memory. The others are being fitted, and one of them may rank higher.",
    )


def ranking_conclusion(ranks: Ranking, level: float) -> Conclusion:
    best, *others = ranks.pair(ranks.models[0])
    if not others:
        text = "No model finds a positive d."
    else:
        other, gap = others[0], ranks.behind(others[0])
        size = "as good as a tie" if gap < _TIE else "a small gap" if gap < _CLEAR else "a clear gap"
        kind = "short-memory model" if other.d is None else "model with a positive d"
        text = f"The best {kind}, {_described(other)}, is {gap:,.1f} points behind: {size}."
    if rejects(ranks.pvalues[best], level):
        text += " Even the first fails the test of fit."
    described = f"{best.name}, a short-memory model," if best.d is None else f"{_described(best)},"
    return Conclusion(f"{described} ranks first", text)


def beside_verdict(best: Model, series: pd.Series, verdict: Verdict) -> str:
    """Why the first model and its d may differ from the Overview."""
    headline = format_number(verdict.estimate.d)
    differs = best.d is not None and headline not in ("", format_number(best.d))
    return sentences(
        "A ranking is no verdict, since none of these models allows for level shifts, trends, cycles or faulty values.",
        f"The verdict, which does, is: **{verdict.title.lower()}**.",
        look_alike(series, verdict.label),
        f"The Overview's d, {headline}, rests on the slow waves alone, and a model's d on all." if differs else "",
    )


def _described(model: Model) -> str:
    if model.d is None:
        return model.name
    return f"{model.name}, whose d is unclear" if model.rivals else f"{model.name}, with d = {format_number(model.d)}"


def ranking_cells(ranks: Ranking, level: float) -> dict[str, list[str]]:
    return {
        "Model": ["FGN" if model.family == "fgn" else model.name for model in ranks.models],
        "Points behind": [format_number(ranks.behind(model), 1) for model in ranks.models],
        "Memory (d)": [_memory_cell(model) for model in ranks.models],
        "Test of fit": [
            f"{'fails' if rejects(pvalue, level) else 'passes'} ({p_text(pvalue)})".replace(" ", "\u00a0")
            for pvalue in map(ranks.pvalues.__getitem__, ranks.models)
        ],
    }


def _memory_cell(model: Model) -> str:
    words = "short" if model.d is None else "unclear" if model.rivals else format_number(model.d)
    return words + (" †" if model.at_bound else "")


def ranking_key(ranks: Ranking) -> str:
    """How to read the table."""
    unclear = [
        f"{model.name} fits about as well with d = {format_number(model.d)} as with {format_number(model.rivals[0].d)}."
        for model in ranks.models
        if model.rivals
    ]
    return sentences(
        f"Points are those of {ranks.criterion.upper()}: under {_TIE} is a tie, and over {_CLEAR} a clear gap.",
        "A model fails if it leaves correlation unexplained. FGN is fractional Gaussian noise.",
        *unclear,
        "† An estimate is on the edge of its range." if any(model.at_bound for model in ranks.models) else "",
    )


def estimate_cells(model: Model) -> pd.DataFrame:
    rows = [_estimate_row(name, *row) for name, *row in model.to_frame().itertuples()]
    if model.hurst is not None:
        rows.insert(1, _estimate_row("H", model.hurst, model.stderr or 0.0, "d" in model.at_bound))
    return pd.DataFrame(rows)


def _estimate_row(name: str, estimate: float, stderr: float, at_bound: bool) -> dict[str, str]:
    words = {"d": "Memory (d)", "H": "Hurst exponent (H)"}
    label = words.get(name) or f"{'Value' if name.startswith('ar') else 'Shock'} {name[2:]} back ({name.upper()})"
    error = f"over {_HUGE_STDERR}" if stderr > _HUGE_STDERR else format_number(stderr, 3)
    return {
        "Parameter": label,
        "Estimate": format_number(estimate, 3),
        "Standard error": "none: at a bound" if at_bound else error,
    }


def scale_line(model: Model) -> str:
    spread = "shocks" if model.family != "fgn" else "changes" if model.differenced else "series"
    drift = f"Drift {model.mean:,.4g}" if model.mean else "No drift"
    return (
        f"{drift if model.differenced else f'Mean {model.mean:,.4g}'} · standard deviation of the {spread} "
        f"{model.sigma:,.4g} · AIC {format_number(model.aic, 1)} · BIC {format_number(model.bic, 1)}"
    )


def fit_cells(results: Mapping[str, Result], level: float) -> pd.DataFrame:
    """Where there is a random-sign p-value, the reading follows it."""
    rows = []
    for name, result in results.items():
        has_signs, pvalue = result.calibrated_pvalue is not None, _fit_pvalue(result)
        row = {"Test": _TESTS[name], "Reading": "Rejects the model" if rejects(pvalue, level) else "Does not reject"}
        row |= {"Random-sign p": format_pvalue(pvalue)} if has_signs else {}
        textbook = "Textbook p" if has_signs else "p-value"
        rows.append(row | {textbook: format_pvalue(result.pvalue), "z": format_number(result.statistic)})
    return pd.DataFrame(rows).replace({"^< ": "<\u00a0"}, regex=True)


def read_fit(results: Mapping[str, Result], level: float) -> str:
    if all(rejects(_fit_pvalue(result), level) for result in results.values()):
        return "The model leaves some correlation unexplained, so take its estimates and forecasts as rough."
    return "Passing proves no model right: noise with one level shift usually passes as ARFIMA."


def _fit_pvalue(result: Result) -> float:
    return result.pvalue if result.calibrated_pvalue is None else result.calibrated_pvalue


def fit_notes(model: Model, results: Mapping[str, Result]) -> list[str]:
    first = results["chen_deo"]
    clusters = first.details["clustering_pvalue"] < CLUSTERING_LEVEL and model.family != "white_noise"
    return [*first.notes, *([_CLUSTERING] if clusters else [])]


def misfit_caption(misfit: Misfit, unit: str) -> str:
    text = "Above 1 the series has more of these waves than the model allows, and below 1 fewer. "
    if not misfit.outside.any():
        return text + "No single band lies outside the range of a true model."
    ratio = np.maximum(misfit.ratio, 1e-12)
    worst = np.argmax(np.maximum(ratio / misfit.upper, misfit.lower / ratio))
    shortest, longest = (f"{end:,.{int(end < 10)}f}" for end in (misfit.shortest[worst], misfit.longest[worst]))
    return text + (
        f"Bands outside the range: {misfit.outside.sum()} of {len(ratio)}. The worst is at waves of {shortest} to "
        f"{longest} {unit}s, which are {ratio[worst]:,.2f} times as strong as the model says."
    )


def forecast_frame(series: pd.Series, forecasts: Mapping[Model, pd.DataFrame]) -> pd.DataFrame:
    """All forecasts in one table. Those of range volatility are also given in percent a year."""
    table = pd.concat({model.name: rows for model, rows in forecasts.items()}, names=["model"])
    if is_log_volatility(series):
        for name in ("forecast", "lower", "upper"):
            table[f"{name}_percent_a_year"] = annualised(table[name].to_numpy(), series.index)
    return table


def forecast_caption(series: pd.Series, forecasts: Mapping[Model, pd.DataFrame], level: float) -> str:
    ends = {model.name: table.iloc[-1] for model, table in forecasts.items()}
    decimals = decimal_place(min(end.upper - end.lower for end in ends.values()), _DIGITS)

    def said(value: float) -> str:
        if is_log_volatility(series):
            return f"{annualised(np.array(value), series.index):,.1f}%"
        return rounded(value, decimals)

    ahead = counted(next(iter(ends.values())).name, time_unit(series.index))
    each = [f"{name} gives {said(end.forecast)} ({said(end.lower)} to {said(end.upper)})" for name, end in ends.items()]
    slow = "and long memory slowly"
    if any((model.d or 0) >= 0.5 for model in forecasts):
        slow = "while a model with d of 0.5 or more has no mean to reach"
    contrast = f"At first either can move faster. In the end short memory reaches the mean exponentially fast, {slow}."
    # Bounds that are kept above zero are lopsided, which shows once the forecast is within a few errors of zero.
    is_lopsided = series.min() >= 0 and any(end.forecast < _NEAR_ZERO * end.stderr for end in ends.values())
    return sentences(
        f"{ahead} ahead, with the {confidence_text(level)}: {'; '.join(each)}.",
        contrast if len(forecasts) > 1 else "",
        "The intervals take the model as true.",
        "This series is never negative, so neither are they." if is_lopsided else "",
    )
