"""The sidebar's settings: q, m and N, with the rarer ones folded away."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.catalog import CATALOG, HEADLINE, Settings
from lmcore.catalog.settings import valid_ranges
from lmcore.core.sample import MIN_LENGTH
from lmcore.methods.detection.long_run_variance import WINDOW_POWERS
from lmcore.methods.detection.resampling import BOOTSTRAPS
from lmcore.methods.estimation.log_periodogram import STANDARD_ERRORS
from lmcore.methods.spurious.skip_sampling import EXPONENT_RANGE
from lmcore.ui.shared import state

_HUGE = 10**9
_DRAWS = (0, 99, 299, 999)
_LEVELS = (0.01, 0.05, 0.1)
# What one visitor may ask of a shared server.
MAX_SIMULATED_VALUES = 20_000_000
MAX_SCALE = 2000
MAX_SKIP = 64

Q = state.number("q", 0, _HUGE, None)
M = state.number("m", 0, _HUGE, None)
SKIP = state.number("skip", 2, MAX_SKIP, Settings.skip)
EXPONENT = state.number("exponent", *EXPONENT_RANGE, Settings.exponent)
BOOTSTRAP = state.choice("bootstrap", BOOTSTRAPS, Settings.bootstrap)
DRAWS = state.choice("draws", _DRAWS, 299)
SEED = state.number("seed", 0, _HUGE, Settings.seed)
LEVEL = state.choice("level", _LEVELS, Settings.level)
WINDOW = state.choice("window", WINDOW_POWERS, Settings.window)
TRIM = state.number("trim", 0, _HUGE, Settings.trim)
SCALE = state.number("scale", 0, MAX_SCALE, None)
STDERR = state.choice("stderr", STANDARD_ERRORS, Settings.stderr)
SPAN = state.number("span", 0, _HUGE, None)
_ALL = (Q, M, SKIP, EXPONENT, BOOTSTRAP, DRAWS, SEED, LEVEL, WINDOW, TRIM, SCALE, STDERR)
ALL = tuple(parameter.name for parameter in _ALL)


def choose_main_settings(analyzer: Analyzer) -> Settings:
    """Draw m, q and N, and return all settings."""
    n = analyzer.sample.n
    ranges = valid_ranges(n, EXPONENT.get())
    for parameter, label in ((Q, "q"), (M, "m"), (SKIP, "N"), (TRIM, "The trim"), (SCALE, "The scale")):
        state.keep_within(parameter, *ranges[parameter.name], label)

    def automatic(method: str, name: str) -> int:
        return analyzer.result(CATALOG[method], Settings()).settings.get(name, ranges[name][0])

    _slider_with_auto(
        M,
        "Frequencies used (m)",
        ranges["m"],
        automatic(HEADLINE, "m"),
        "How many of the slowest waves estimate d. More give a narrower interval, but let short-run behaviour leak "
        "in. On auto each method follows its own rule, and the slider shows that of the headline d.",
    )
    lags = automatic("lo", "q")
    _slider_with_auto(
        Q,
        "Lags allowed for (q)",
        (0, max(min(n // 4, 200), lags, Q.get() or 0)),
        lags,
        "Correlation up to q steps apart counts as short memory. Too few raise false alarms, and too many hide long "
        "memory. On auto each test follows its own rule, and the slider shows Lo's.",
    )
    skip = _skip_slider(min(ranges["skip"][1], MAX_SKIP))
    st.slider(
        "Bandwidth exponent for N",
        *EXPONENT_RANGE,
        step=0.01,
        help="The skip-sampling test uses n to this power frequencies. More bring power, and more false alarms.",
        **EXPONENT.widget(),
    )
    values = {parameter.name: parameter.get() for parameter in _ALL}
    affordable = [draws for draws in _DRAWS if draws <= values["draws"] and draws * n <= MAX_SIMULATED_VALUES]
    return replace(Settings(**values), skip=skip, draws=max(affordable))


def choose_rare_settings(n: int) -> None:
    """They are drawn only while the fold is open, which spares the browser eight controls on each rerun."""
    fold, ranges = st.expander("More settings", key="more_settings", on_change="rerun"), valid_ranges(n, EXPONENT.get())
    if not fold.open:
        return
    with fold:
        _select(LEVEL, "Significance level", _LEVELS, "A test rejects at or below this p-value.", "{:.0%}".format)
        _select(DRAWS, "Bootstrap draws", _DRAWS, "Simulated series behind each calibrated p-value; 0 for none.")
        st.number_input("Seed", 0, _HUGE, help="The same seed gives the same bootstraps.", **SEED.widget())
        _select(
            BOOTSTRAP,
            "Skip-sampling bootstrap",
            BOOTSTRAPS,
            "Stationary resamples blocks. Sieve has the fewest false alarms and least power; iid the most of both.",
        )
        _select(
            WINDOW, "Lag window", WINDOW_POWERS, "How the q lags are weighted, in tests whose name does not fix it."
        )
        _select(
            STDERR, "Standard errors", STANDARD_ERRORS, "The paper's asymptotic ones are too small in short series."
        )
        st.number_input(
            "Frequencies trimmed",
            *ranges["trim"],
            help="The slowest waves that the trimmed GPH leaves out.",
            **TRIM.widget(),
        )
        st.number_input(
            "Block length (scale)",
            ranges["scale"][0],
            min(ranges["scale"][1], MAX_SCALE),
            value=None,
            placeholder="auto",
            help="The longest sum that the variance-scale methods look at.",
            **SCALE.widget(),
        )


def choose_rolling_window(n: int) -> int:
    """The length of the Stability page's windows: a fifth of the series at first, but 250 where that fits."""
    if n == MIN_LENGTH:
        return n
    state.keep_within(SPAN, MIN_LENGTH, n, "The window")
    return st.slider(
        "Values in each window",
        MIN_LENGTH,
        n,
        help="A longer window gives a narrower band, and a shorter one follows changes sooner. Each window takes "
        "its own automatic m.",
        **SPAN.widget(SPAN.get() or max(n // 5, min(250, n // 2), MIN_LENGTH)),
    )


def _select(parameter: state.Parameter[Any], label: str, options: Any, hint: str, shown: Any = str) -> None:
    st.selectbox(label, list(options), format_func=shown, help=hint, **parameter.widget())


def _slider_with_auto(
    parameter: state.Parameter[Any], label: str, ends: tuple[int, int], automatic: int, hint: str
) -> None:
    """Moving the slider turns auto off."""
    value, key = parameter.get(), f"auto_{parameter.name}"
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.slider(label, *ends, help=hint, **parameter.widget(automatic if value is None else value))
        st.session_state[key] = value is None
        st.checkbox(
            f"auto {parameter.name}",
            key=key,
            width="content",
            on_change=lambda: parameter.set(None if st.session_state[key] else automatic),
        )


def _skip_slider(highest: int) -> int:
    """A short series lowers the default N on screen only, so that a longer one gets it back."""
    if highest <= 2:
        st.caption("The series is too short for a choice of skip period (N).")
        return 2
    return st.slider(
        "Skip period (N)",
        2,
        highest,
        help="The skip-sampling test keeps every N-th value: real long memory survives that. Choose N before "
        "looking at the result.",
        **SKIP.widget(min(SKIP.get(), highest)),
    )
