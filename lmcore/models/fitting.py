"""Fit one model, with differencing and rival optima where they are needed, or rank several."""

from dataclasses import replace
from typing import Literal

import numpy as np

from lmcore.core.errors import InputError, one_of, whole_number
from lmcore.core.notes import Note
from lmcore.core.numeric import Progress
from lmcore.core.provenance import PRICE_NOTE, looks_like_prices
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.core.wording import format_number
from lmcore.models.model import Model, parameter_names
from lmcore.models.parameters import FAMILIES, ModelFamily, Parameters
from lmcore.models.whittle import STATIONARY, Optimum, circle_weights, whittle_optima
from lmcore.spectral.whittle import ShapeTable

MAX_ORDER = 3  # Beyond it the optima are too many for the search to find the best.
SMALL_MODELS: tuple[tuple[ModelFamily, tuple[int, int]], ...] = (
    ("white_noise", (0, 0)),
    *(("arma", order) for order in ((1, 0), (0, 1), (2, 0), (1, 1), (2, 1), (2, 2))),
    *(("arfima", order) for order in ((0, 0), (1, 0), (0, 1), (1, 1))),
    ("fgn", (0, 0)),
)

_RIVAL_MARGIN = 8.0  # A rival comes this close to the best in -2 log L: a wide margin, as shocks are seldom normal.
_RIVAL_GAP = 0.25  # And its d differs by more than this.
_SEARCH_MARGIN = 20.0  # The search ranks optima by a rougher measure, so it hands over more of them.
_WANDERS = Note(
    "An AR root is too near 1 to tell from a random walk. Consider fitting the differences.", "unit_root", "difference"
)
_DIFFERENCED = Note(
    "Since d came out at 0.5 or more, which is non-stationary, the model was fitted to the differences, "
    "and 1 was added to their d.",
    "differenced",
)
_ROUGH = Note(
    "With fewer than 100 values the estimates are rough, and the standard errors only a guide.", "short_series"
)
_WEAK = Note(
    "The AR part can stand in for d, so d is only weakly identified here. "
    "It then tends to come out too low, with an interval that is too narrow.",
    "weakly_identified",
)
_CANCELLING = Note(
    "An AR and an MA root nearly cancel, so the coefficients mean little. Try a smaller order.", "cancelling_roots"
)


def fit(x: SeriesLike, model: ModelFamily = "arfima", order: tuple[int, int] = (0, 0)) -> Model:
    """Fit a model of short or long memory by the likelihood of Whittle (1953).

    Where d comes out at 0.5 or more, the differences are fitted and 1 is added to their d. Read the model's `notes`:
    they say so, flag estimates at a bound, and say when the data cannot tell d from an AR root near 1.

    Args:
        x: One series.
        model: "arfima", "arma", "fgn" or "white_noise".
        order: The AR and MA orders, up to (3, 3).

    Example:
        >>> model = fit(example("nile_minima"))
        >>> model.name, round(model.d, 2)
        ('ARFIMA(0,d,0)', 0.4)
    """
    sample = as_single(x)
    one_of("The model", model, FAMILIES)
    deviances = _candidates(sample, model, _checked_order(model, order))
    best, *others = sorted(deviances, key=deviances.__getitem__)
    rivals = [
        other
        for other in others
        if deviances[other] < deviances[best] + _RIVAL_MARGIN and abs((other.d or 0) - (best.d or 0)) > _RIVAL_GAP
    ]
    return replace(best, rivals=tuple(rivals), notes=_notes(best, rivals))


def rank_models(
    x: SeriesLike, criterion: Literal["bic", "aic"] = "bic", progress: Progress | None = None
) -> tuple[Model, ...]:
    """Fit twelve small models, seven of short and five of long memory, and return them best first.

    None of them allows for level shifts, trends or cycles, so the winner is no verdict: see `lmcore.diagnose`.

    Args:
        x: One series.
        criterion: "bic" (Schwarz 1978) or "aic" (Akaike 1974).
        progress: Called with the fraction done.

    Example:
        >>> [model.name for model in rank_models(example("nile_minima"))[:2]]
        ['Fractional Gaussian noise', 'ARFIMA(0,d,0)']
    """
    sample = as_single(x)
    one_of("criterion", criterion, ("bic", "aic"))
    scores = {}
    for done, (family, order) in enumerate(SMALL_MODELS, 1):
        model = fit(sample, family, order)
        scores[model] = getattr(model, criterion)
        if progress:
            progress(done / len(SMALL_MODELS))
    return tuple(sorted(scores, key=scores.__getitem__))


def _checked_order(family: ModelFamily, order: tuple[int, int]) -> tuple[int, int]:
    if not isinstance(order, tuple | list) or len(order) != 2:
        raise InputError(f"order must be a pair (AR order, MA order), such as (1, 0), not {order!r}.")
    p, q = whole_number("The AR order", order[0], 0, MAX_ORDER), whole_number("The MA order", order[1], 0, MAX_ORDER)
    if (p or q) and family in ("fgn", "white_noise"):
        raise InputError(f"The model {family} has no AR or MA part. Leave out the order, or choose arfima or arma.")
    return p, q


def _candidates(sample: Sample, family: ModelFamily, order: tuple[int, int]) -> dict[Model, float]:
    """The good optima, each with its -2 log L up to a constant."""
    low, high = STATIONARY
    is_fgn = family == "fgn"
    limit = high if is_fgn else 0.5
    optima = _by_memory(whittle_optima(sample, family, order, (low, high if is_fgn else high + 1), _SEARCH_MARGIN))
    stationary = [optimum for optimum in optima if optimum.parameters.d < limit]
    optima = _genuine(optima, 0.5, stationary)
    deviances = {optimum: _whittle_deviance(optimum, sample) if optima[1:] else 0.0 for optimum in optima}
    # Whittle's likelihood of the levels is sound up to d = 0.75 (Velasco and Robinson 2000): enough to name a rival.
    if min(deviances, key=deviances.__getitem__) in stationary and all(one.parameters.d < 0.75 for one in optima):
        return {_model(optimum, sample, 0): deviance for optimum, deviance in deviances.items()}

    changes = Sample(np.diff(sample.values))
    optima = _by_memory(whittle_optima(changes, family, order, (low if is_fgn else -0.5, high), _SEARCH_MARGIN))
    models = [_model(optimum, sample, 0) for optimum in stationary]
    models += [_model(optimum, sample, 1) for optimum in _genuine(optima, -0.5, stationary)]
    return {model: model.aic if models[1:] else 0.0 for model in models}


def _by_memory(optima: list[Optimum]) -> list[Optimum]:
    """Of optima with much the same d, keep the first."""
    kept: list[Optimum] = []
    for optimum in optima:
        if all(abs(optimum.parameters.d - other.parameters.d) > _RIVAL_GAP for other in kept):
            kept.append(optimum)
    return kept


def _whittle_deviance(optimum: Optimum, sample: Sample) -> float:
    """Whittle's -2 log L with its term in log f, which hardly moves an optimum but matters between distant ones."""
    shape, weights = ShapeTable(optimum.parameters.shape(sample.frequencies)), circle_weights(sample.n)
    return (sample.n - 1) * shape.objective(sample.periodogram * weights, weights).item()


def _genuine(optima: list[Optimum], lowest_d: float, stationary: list[Optimum]) -> list[Optimum]:
    """Drop a non-stationary optimum whose MA root at 1 merely undoes a difference: a stationary one in disguise."""

    def is_disguise(parameters: Parameters) -> bool:
        return parameters.d >= lowest_d and bool((np.abs(1 - _inverse_roots(parameters.ma)) < 0.02).any())

    return [optimum for optimum in optima if not (stationary and is_disguise(optimum.parameters))]


def _model(optimum: Optimum, series: Sample, differences: int) -> Model:
    """The model of the series, from an optimum of its levels (0 `differences`) or of its changes (1)."""
    parameters = optimum.parameters
    d = float(parameters.d) + differences
    names = parameter_names(parameters.family, (len(parameters.ar), len(parameters.ma)))
    errors, first = tuple(optimum.stderr.tolist()), int("d" in names)
    return Model(
        parameters.family,
        d=d if first else None,
        stderr=errors[0] if first else None,
        ar=tuple(parameters.ar.tolist()),
        ar_stderr=errors[first : first + len(parameters.ar)],
        ma=tuple(parameters.ma.tolist()),
        ma_stderr=errors[first + len(parameters.ar) :],
        differenced=d >= 0.5,
        at_bound=tuple(name for name, bound in zip(names, optimum.at_bound, strict=True) if bound),
        series=series,
    )


def _notes(model: Model, rivals: list[Model]) -> tuple[Note, ...]:
    notes = list(model.series.notes)
    if rivals:
        others = " and ".join(map(_describe, rivals))
        doubt = (
            f"This model does not identify d: it fits about as well with {_describe(model)} as with {others}. "
            "An AR or MA root near 1 can stand in for d, so the standard error understates the doubt."
        )
        notes.append(Note(doubt, "not_identified"))
    if model.differenced:
        notes.append(_DIFFERENCED)
    if model.at_bound:
        edge = f"On the edge of the allowed range: {', '.join(model.at_bound)}."
        notes.append(Note(f"{edge} The best fit may lie beyond it, and the standard errors do not hold.", "at_bound"))
    ar_roots, ma_roots = _inverse_roots(-np.array(model.ar)), _inverse_roots(np.array(model.ma))
    # 14 / n is the 5% point of Dickey and Fuller's coefficient test.
    wanders = (np.abs(1 - ar_roots) < min(14 / model.series.n, 0.1)).any()
    if wanders:
        notes.append(_WANDERS)
    elif model.ar and model.stderr and not rivals and (model.stderr > 0.08 or (np.abs(1 - ar_roots) < 0.1).any()):
        notes.append(_WEAK)
    if (np.abs(ar_roots[:, None] - ma_roots) < 2 / np.sqrt(model.series.n)).any():
        notes.append(_CANCELLING)
    if model.series.n < 100:
        notes.append(_ROUGH)
    if (wanders or model.differenced) and looks_like_prices(model.series.values):
        notes.append(PRICE_NOTE)
    return tuple(notes)


def _inverse_roots(coefficients: np.ndarray) -> np.ndarray:
    """The reciprocals of the roots of 1 + sum c_k z^k."""
    return -coefficients if len(coefficients) < 2 else np.roots([1.0, *coefficients])


def _describe(model: Model) -> str:
    root = np.real(_inverse_roots(-np.array(model.ar))).max(initial=0)
    return f"d = {format_number(model.d)}" + (f" (AR root {root:.3f})" if root > 0.8 else "")
