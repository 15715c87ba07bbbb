"""The top of the Models page: the ranking, the choice of one model, and that model over the data."""

from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from lmcore.core.wording import format_number, format_pvalue
from lmcore.figures.models import correlation_plot, spectrum_plot
from lmcore.methods.adequacy.goodness_of_fit import Whitened, chen_deo, default_bandwidth
from lmcore.methods.estimation.decay import autocorrelation_decay
from lmcore.models import Model, fit, rank_models
from lmcore.models.expected import expected_autocorrelations
from lmcore.models.fitting import MAX_ORDER
from lmcore.report.findings import D_SCALE
from lmcore.ui.shared import state
from lmcore.ui.shared.shell import chart
from lmcore.ui.shared.text import show_notes
from lmcore.ui.shared.view import View, progress_bar

_FAMILIES = {
    "best": "The best ranked",
    "arfima": "ARFIMA (long memory)",
    "arma": "ARMA (short memory)",
    "fgn": "Fractional Gaussian noise",
    "white_noise": "White noise",
}
FAMILY = state.choice("model", _FAMILIES, "best")
AR_ORDER = state.number("ar_order", 0, MAX_ORDER, 1)
MA_ORDER = state.number("ma_order", 0, MAX_ORDER, 0)
CRITERION = state.choice("criterion", ("bic", "aic"), "bic")


@dataclass(frozen=True)
class Ranking:
    """The small models, best first, with Chen and Deo's p-value for each."""

    models: list[Model]
    pvalues: dict[Model, float]
    criterion: str

    def behind(self, model: Model) -> float:
        return getattr(model, self.criterion) - getattr(self.models[0], self.criterion)

    def best_short(self) -> Model:
        return next(model for model in self.models if model.d is None)

    def best_long(self) -> Model | None:
        return next((model for model in self.models if (model.d or 0) > 0), None)

    def contrast(self, model: Model) -> Model | None:
        """The best model of the other kind."""
        return self.best_long() if model.d is None else self.best_short()


def ranking(view: View) -> Ranking:
    def compute() -> dict[Model, float]:
        with progress_bar("Fitting twelve models") as progress:
            return {model: _default_pvalue(model) for model in rank_models(view.analyzer.sample, progress=progress)}

    pvalues, criterion = view.analyzer.remember("small models", compute), CRITERION.get()
    return Ranking(sorted(pvalues, key=lambda model: getattr(model, criterion)), pvalues, criterion)


def _default_pvalue(model: Model) -> float:
    whitened = Whitened(model.stationary, model.parameters)
    return chen_deo(whitened, "bartlett", default_bandwidth(whitened.n)).pvalue


def show_summary(view: View, ranks: Ranking) -> None:
    best, other = ranks.models[0], ranks.contrast(ranks.models[0])
    text = f"**{_with_memory(best)} ranks first.**"
    if other is None:
        text += " No model finds a positive d."
    else:
        gap = ranks.behind(other)
        size = "as good as a tie" if gap < 2 else "a small gap" if gap < 6 else "a clear gap"
        kind = "short-memory model" if other.d is None else "model with a positive d"
        name = other.name if other.d is None else f"{other.name} with d = {format_number(other.d)}"
        text += f" The best {kind}, {name}, is {gap:,.1f} points behind: {size}."
    if ranks.pvalues[best] <= view.settings.level:
        text += " Even the first fails the test of fit below."
    st.markdown(text)
    st.caption(
        f"{D_SCALE}  \nA ranking is no verdict, since none of these models allows for level shifts, trends or cycles. "
        f"The verdict, which does, is: **{view.analyzer.verdict.title.lower()}**."
    )


def _with_memory(model: Model) -> str:
    if model.d is None:
        return f"{model.name}, a short-memory model,"
    return f"{model.name}, with d = {format_number(model.d)}{' (not identified)' if model.rivals else ''},"


def show_ranking(ranks: Ranking) -> None:
    rows = [
        {
            "Model": "FGN" if model.family == "fgn" else model.name,
            "d": " or ".join(format_number(one.d) for one in (model, *model.rivals[:1])) + " †" * bool(model.at_bound),
            "Behind": format_number(ranks.behind(model), 1),
            "Fit p": format_pvalue(ranks.pvalues[model]),
        }
        for model in ranks.models
    ]
    hints = {
        "d": "Two values mean that the model fits about as well with either. Short-memory models have no d.",
        "Behind": "Points behind the first model. Under 2 is a tie, and over 6 a clear gap.",
        "Fit p": "Chen and Deo's test at its default settings. A small p-value speaks against the model.",
    }
    config = {name: st.column_config.TextColumn(help=hint, alignment="right") for name, hint in hints.items()}
    config["d"]["width"] = 100
    st.dataframe(pd.DataFrame(rows), hide_index=True, height="content", row_height=28, column_config=config)
    bound = " † An estimate is on the edge of its range." * any(model.at_bound for model in ranks.models)
    st.caption(f"FGN is fractional Gaussian noise.{bound}")


def choose_model(view: View, ranks: Ranking) -> Model:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "Rank by",
            ("bic", "aic"),
            format_func=str.upper,
            required=True,
            help="Both reward a close fit and charge for each parameter. BIC charges more, so it likes small models.",
            **CRITERION.widget(),
        )
        family = st.selectbox(
            "Model to examine",
            list(_FAMILIES),
            format_func=_FAMILIES.__getitem__,
            help="ARMA forgets exponentially. ARFIMA adds the memory parameter d to it, and FGN has d alone.",
            **FAMILY.widget(),
        )
        best, has_order = ranks.models[0], family in ("arma", "arfima")
        shown = (AR_ORDER.get(), MA_ORDER.get()) if has_order else best.order if family == "best" else (0, 0)
        for parameter, value, label, hint in (
            (AR_ORDER, shown[0], "Past values (AR)", "How many earlier values each new one depends on directly."),
            (MA_ORDER, shown[1], "Past shocks (MA)", "How many earlier shocks each new value depends on directly."),
        ):
            st.selectbox(label, range(MAX_ORDER + 1), help=hint, disabled=not has_order, **parameter.widget(value))
    if family == "best":
        return best
    known = next((model for model in ranks.models if (model.family, model.order) == (family, shown)), None)
    with st.spinner("Fitting the model"):
        return known or view.analyzer.remember((family, shown), lambda: fit(view.analyzer.sample, family, shown))


def show_overlays(view: View, models: list[Model]) -> None:
    chart(spectrum_plot(models, 215), "The models' spectra over the periodogram")
    observed = autocorrelation_decay(view.analyzer.sample).autocorrelations
    expected = {
        model.name: view.analyzer.remember(
            ("expected", model), partial(expected_autocorrelations, model, len(observed))
        )
        for model in models
    }
    figure = correlation_plot(observed, expected, 175).update_layout(showlegend=False)
    chart(figure, "The autocorrelations that the models expect, over those of the data")


def show_estimates(model: Model) -> None:
    rows = [_estimate_row(name, *row) for name, *row in model.to_frame().itertuples()]
    if model.hurst is not None:
        rows.insert(1, _estimate_row("H", model.hurst, model.stderr or 0.0, False))
    if rows:
        st.table(pd.DataFrame(rows), border="horizontal", hide_index=True, alt="The estimates")
    spread = "shocks" if model.family != "fgn" else "changes" if model.differenced else "series"
    level = (
        f"Mean {model.mean:,.4g}" if not model.differenced else f"Drift {model.mean:,.4g}" if model.mean else "No drift"
    )
    st.caption(
        f"{level} · standard deviation of the {spread} {model.sigma:,.4g} · "
        f"AIC {format_number(model.aic, 1)} · BIC {format_number(model.bic, 1)}"
    )
    if model.rivals:
        st.warning(model.notes[0], icon=":material/warning:")
    show_notes(model.notes[bool(model.rivals) :])


def _estimate_row(name: str, estimate: float, stderr: float, at_bound: bool) -> dict[str, str]:
    words = {"d": "Memory (d)", "H": "Hurst exponent (H)"}
    label = words.get(name) or f"{'Value' if name.startswith('ar') else 'Shock'} {name[2:]} back ({name.upper()})"
    error = "none: at a bound" if at_bound else "over 10" if stderr > 10 else format_number(stderr, 3)
    return {"Parameter": label, "Estimate": format_number(estimate, 3), "Standard error": error}
