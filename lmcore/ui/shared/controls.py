"""The sidebar's settings: q, m and N, with the rarer ones folded away."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import streamlit as st

from lmcore.analysis import Analyzer
from lmcore.catalog import CATALOG, HEADLINE, Method, Settings
from lmcore.catalog.settings import automatic_skip, cautions, most_frequencies, valid_ranges
from lmcore.core.sample import MIN_LENGTH
from lmcore.methods.detection.long_run_variance import WINDOW_POWERS
from lmcore.methods.detection.resampling import BOOTSTRAPS
from lmcore.methods.estimation.log_periodogram import STANDARD_ERRORS
from lmcore.methods.estimation.variance_scale import MIN_SCALE
from lmcore.methods.spurious.skip_sampling import EXPONENT_RANGE
from lmcore.ui.shared import state

_HUGE = 10**9  # What a link may ask for. The series' own limit is checked once it is known.
_DRAWS = (0, 99, 299, 999)  # With the series itself they make round hundreds, so each level is a whole rank.
_LEVELS = (0.01, 0.05, 0.1)  # The customary ones.
_USUAL_LAGS = 200  # About one for each pixel of the slider.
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

_HINTS = {
    "m": "It says how many of the slowest waves estimate d. More give a narrower interval, but let short-run "
    "behaviour leak in. On auto each method follows its own rule, which its row names.",
    "q": "Correlation up to q steps apart counts as short memory. Too few raise false alarms, and too many hide long "
    "memory. On auto each test follows its own rule, which its row names.",
    "skip": "The skip-sampling test keeps every N-th value: real long memory survives that. Choose N before looking "
    "at the result.",
    "level": "A test rejects at or below this p-value.",
    "draws": "Simulated series behind each calibrated p-value; 0 for none.",
    "seed": "The same seed gives the same bootstraps.",
    "exponent": "The skip-sampling test uses n to this power frequencies. More bring power, and more false alarms.",
    "bootstrap": "Stationary resamples blocks. Sieve has the fewest false alarms and least power, iid the most.",
    "window": "How the q lags are weighted, in tests whose name does not fix it.",
    "stderr": "The paper's asymptotic ones are too small in short series.",
    "trim": "The slowest waves that the trimmed GPH leaves out.",
    "scale": "The longest sum that the variance-scale methods look at.",
}


def used_by(*methods: Method) -> set[str]:
    """The names of the settings that change what these methods report."""
    names = {LEVEL.name, *(name for method in methods for name in method.uses)}
    if SKIP.name in names:
        names |= {DRAWS.name, SEED.name, BOOTSTRAP.name}
    return names | ({DRAWS.name, SEED.name} if any(method.score for method in methods) else set())


def present_settings(n: int) -> Settings:
    """All settings, as far as they suit a series of n values."""
    ranges = valid_ranges(n, EXPONENT.get())
    for parameter, label in ((Q, "q"), (M, "m"), (SKIP, "N"), (TRIM, "The trim"), (SCALE, "The scale")):
        state.keep_within(parameter, *ranges[parameter.name], label)
    values = {parameter.name: parameter.get() for parameter in _ALL}
    affordable = [draws for draws in _DRAWS if draws <= values["draws"] and draws * n <= MAX_SIMULATED_VALUES]
    skip = min(SKIP.get(), ranges["skip"][1]) if SKIP.in_link else automatic_skip(n, EXPONENT.get())
    return replace(Settings(**values), skip=skip, draws=max(affordable))


def show_sliders_for(analyzer: Analyzer, settings: Settings, uses: Collection[str], only: Method | None) -> None:
    """Draw those of m, q and N that the page uses.

    On auto a slider shows the choice of the headline or of Lo's test, or of the `only` method on the page.
    """
    n = analyzer.sample.n

    def automatic(method: str, name: str) -> int:
        unset: dict[str, Any] = {name: None}
        result = analyzer.result(only or CATALOG[method], replace(settings, **unset))
        return result.settings.get(name, valid_ranges(n, settings.exponent)[name][0])

    m = (settings.m or automatic(HEADLINE, "m")) if "m" in uses else None
    show_sliders(settings, n, m, automatic("lo", "q") if "q" in uses else None, "skip" in uses)


def show_sliders(settings: Settings, n: int, m: int | None, lags: int | None, has_skip: bool = False) -> None:
    """For methods that see n values. On auto, m and q stand at `m` and `lags`; None leaves that slider out."""
    ranges, doubts = valid_ranges(n, settings.exponent), cautions(settings, n)
    if m is not None:
        _slider(M, "Frequencies used", "m", settings.m or m, ranges["m"], most_frequencies(n), doubts.get("m"))
    if lags is not None:
        q, usual_top = lags if settings.q is None else settings.q, max(min(n // 4, _USUAL_LAGS), lags)
        _slider(Q, "Lags allowed for", "q", q, ranges["q"], usual_top, doubts.get("q"))
    if has_skip and ranges["skip"][1] > 2:
        ends = 2, min(ranges["skip"][1], MAX_SKIP)
        _slider(SKIP, "Skip period", "N", settings.skip, ends, MAX_SKIP, doubts.get("skip"))
    elif has_skip:
        st.markdown("The series is too short for a choice of skip period (N).")


def choose_rare_settings(n: int, uses: Collection[str]) -> None:
    """They are drawn only while the fold is open, which spares the browser nine controls on each rerun."""
    ranges = valid_ranges(n, EXPONENT.get())
    draw: dict[state.Parameter[Any], Callable[[], object]] = {
        LEVEL: lambda: _select(LEVEL, "Significance level", _LEVELS, "{:.0%}".format),
        DRAWS: lambda: _select(DRAWS, "Bootstrap draws", _DRAWS),
        SEED: lambda: _number(SEED, "Seed", 0, _HUGE),
        EXPONENT: lambda: _number(EXPONENT, "Bandwidth exponent for N", *EXPONENT_RANGE, step=0.01),
        BOOTSTRAP: lambda: _select(BOOTSTRAP, "Skip-sampling bootstrap", BOOTSTRAPS),
        WINDOW: lambda: _select(WINDOW, "Lag window", WINDOW_POWERS),
        STDERR: lambda: _select(STDERR, "Standard errors", STANDARD_ERRORS),
        TRIM: lambda: _number(TRIM, "Frequencies trimmed", *ranges["trim"]),
        SCALE: lambda: _number(
            SCALE, "Block length (scale)", MIN_SCALE, min(ranges["scale"][1], MAX_SCALE), value=None, placeholder="auto"
        ),
    }
    used = [parameter for parameter in draw if parameter.name in uses]
    if not used:
        return
    changed = [parameter for parameter in used if parameter.get() != parameter.default]
    label = f"More settings ({len(changed)} changed)" if changed else "More settings"
    fold = st.expander(label, key="more_settings", on_change="rerun")
    if fold.open:
        with fold:
            for parameter in used:
                draw[parameter]()
            st.button("Reset these", disabled=not changed, on_click=lambda: _reset(changed))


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


def _select(parameter: state.Parameter[Any], label: str, options: Any, shown: Any = str) -> None:
    st.selectbox(label, list(options), format_func=shown, help=_HINTS[parameter.name], **parameter.widget())


def _number(parameter: state.Parameter[Any], label: str, low: float, high: float, **more: Any) -> None:
    st.number_input(label, low, high, help=_HINTS[parameter.name], **more, **parameter.widget())


def _reset(parameters: list[state.Parameter[Any]]) -> None:
    for parameter in parameters:
        parameter.reset()


def _slider(
    parameter: state.Parameter[Any],
    words: str,
    symbol: str,
    value: int,
    ends: tuple[int, int],
    usual_top: int,
    caution: str | None,
) -> None:
    """A slider with a box for an exact value. The box reaches all `ends`, and the slider follows it past its top."""
    low, high = ends
    value = min(value, high)  # A method's own rule may go one past what can be asked for.
    top = min(max(usual_top, low + 1), high) if value <= usual_top else high
    label, name = f"{words} ({symbol})", parameter.name

    def changed(new: int | None) -> None:
        parameter.reset() if new is None else parameter.set(new, pin=True)

    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            st.markdown(f":small[{label}]", width="stretch")
            st.number_input(
                f"Exact {symbol}",
                low,
                high,
                value=None,
                placeholder="auto",
                label_visibility="collapsed",
                width=76,
                **state.bound(f"exact_{name}", value if parameter.in_link else None, changed),
            )
            st.button(
                ":small[Auto]",
                f"auto_{name}",
                f"Reset {symbol} to automatic. {_HINTS[name]}",
                parameter.reset,
                type="tertiary",
                disabled=not parameter.in_link,
            )
        bound = state.bound(f"control_{name}", value, changed, insist=False)
        st.slider(label, low, top, label_visibility="collapsed", **bound)
        if caution:
            st.markdown(f":small[:orange[:material/warning:] {caution}]")
