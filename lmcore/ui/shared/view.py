"""What a page that analyses a series is handed."""

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lmcore.analysis import Analysis, Analyzer
from lmcore.catalog import Settings
from lmcore.core.errors import InputError
from lmcore.core.recent import cached_property
from lmcore.report import pictures
from lmcore.report.findings import brief_answer
from lmcore.report.naming import RETURNS, VOLATILITY, aspect_of, title_of
from lmcore.sources import ranges
from lmcore.ui.shared import bootstrapping, painting, state
from lmcore.ui.shared.selection import Selection
from lmcore.ui.shared.waiting import MOMENT, progress_bar

_FIRST_PAINT = 1.5  # Seconds. A browser that has just come must build the whole page.


@dataclass(frozen=True)
class View:
    selection: Selection
    analyzer: Analyzer
    settings: Settings
    sliders: DeltaGenerator = st.sidebar
    """Where m, q and N stand."""
    _waiting: list[tuple[DeltaGenerator, DeltaGenerator, Callable[[Analysis], None]]] = field(default_factory=list)
    _last: list[tuple[DeltaGenerator, Callable[[Analysis], None]]] = field(default_factory=list)

    @property
    def name(self) -> str:
        """For example "DAX", or what the visitor called it."""
        return self.selection.name

    @property
    def title(self) -> str:
        """For example "DAX volatility"."""
        return title_of(self.analyzer.series, self.name)

    def first_analysis(self) -> Analysis:
        """The verdict, d and what the pictures need, so that they do not wait for the panel."""
        return self._named(self.analyzer.run(replace(self.settings, draws=0), methods=pictures.METHODS))

    def quick_analysis(self) -> Analysis:
        """Everything that needs no new bootstrap."""
        return self._quick

    def full_analysis(self) -> Analysis:
        return self._named(self.analyzer.run(self.settings))

    @cached_property
    def _quick(self) -> Analysis:
        return self._named(self.analyzer.run(self.settings, simulate=False))

    def _named(self, analysis: Analysis) -> Analysis:
        if analysis.series.name == self.name:
            return analysis
        return replace(analysis, series=analysis.series.rename(self.name))

    def price_lines(self) -> list[str]:
        """For prices, the answers on returns and on volatility, but for the one that is being analysed."""
        selection = self.selection
        if not selection.is_price:
            return []
        volatility = ranges.STEP if selection.source.transform == ranges.STEP else "abs_returns"
        present, lines = aspect_of(self.analyzer.series), []
        for aspect, steps in {RETURNS: "returns", VOLATILITY: volatility}.items():
            if aspect != present:
                lines.append(self._price_line(aspect, steps))
        return lines

    def _price_line(self, aspect: str, steps: str) -> str:
        try:
            analyzer = self.selection.analyzer(steps)
        except InputError as error:
            if steps == ranges.STEP:  # These dates may lack highs and lows.
                return self._price_line(aspect, "abs_returns")
            return f"{aspect.capitalize()}: {error}"
        return brief_answer(analyzer.series, analyzer.verdict)

    def draw_twice(self, draw: Callable[[Analysis], None]) -> None:
        """Draw here now, and if bootstraps are pending, again with them when the page calls `finish`."""
        analysis = self.quick_analysis()
        with st.container(gap=None):
            bar, slot = st.container(gap=None), st.empty()
        with slot.container(gap="xsmall"):
            draw(analysis)
        if analysis.pending:
            self._waiting.append((bar, slot, draw))
        elif self.settings.draws:
            bootstrapping.note_served()

    def draw_last(self, draw: Callable[[Analysis], None]) -> None:
        """Draw here once, when the page calls `finish`. Until then the browser keeps, faded, what it has.

        This suits a chart below the fold, since a changed chart costs the browser more than all the text of a page.
        """
        self._last.append((st.container(gap="xsmall"), draw))

    def finish(self) -> None:
        """Run the bootstraps. A page calls this last, so that they never hold up its first paint."""
        if not (self._waiting or self._last):
            return
        analysis = self._simulate() if self._waiting else self.quick_analysis()
        for _, slot, draw in self._waiting:
            with slot.container(gap="xsmall"):
                draw(analysis)
        for place, draw in self._last:
            with place:
                draw(analysis)

    def _simulate(self) -> Analysis:
        painting.end()
        # The browser paints first, and a visitor who is still sliding never joins the queue.
        time.sleep(_FIRST_PAINT if state.is_first_run() else MOMENT)
        with self._waiting[-1][0], progress_bar("Simulating calibrated p-values") as progress:
            analysis = bootstrapping.in_turn(self.analyzer, self.quick_analysis(), progress)
        return self._named(analysis)

    def code(self) -> str:
        """The Python that makes the analysed series, as `x`."""
        selection = self.selection
        lines = ["import lmcore", "", f"x = {selection.source.code_for(selection.transform)}"]
        if selection.start or selection.end:
            lines.append(f"x = lmcore.between(x, {selection.start or None!r}, {selection.end or None!r})")
        if selection.transform != "none":
            lines.append(f"x = lmcore.transform(x, {selection.transform!r})")
        return "\n".join(lines)

    def analysis_code(self) -> str:
        """The line that analyses `x` with the present settings, as `analysis`."""
        defaults = asdict(Settings())
        changed = [f"{name}={value!r}" for name, value in asdict(self.settings).items() if value != defaults[name]]
        return f"analysis = lmcore.analyze({', '.join(['x', *changed])})"
