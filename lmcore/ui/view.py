"""What a page that analyses a series is handed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lmcore.analysis import Analysis, Analyzer
from lmcore.catalog import Settings
from lmcore.core.numeric import Progress
from lmcore.ui.selection import Selection


@dataclass(frozen=True)
class View:
    selection: Selection
    analyzer: Analyzer
    settings: Settings
    _waiting: list[tuple[DeltaGenerator, DeltaGenerator, Callable[[Analysis], None]]] = field(default_factory=list)

    def quick_analysis(self) -> Analysis:
        """Everything but the bootstraps, for the first paint."""
        return self.analyzer.run(replace(self.settings, draws=0))

    def draw_twice(self, draw: Callable[[Analysis], None]) -> None:
        """Draw here now, without the bootstraps, and again with them when the page calls `finish`."""
        with st.container(gap=None):
            bar, slot = st.container(gap=None), st.empty()
        with slot.container(gap="xsmall"):
            draw(self.quick_analysis())
        self._waiting.append((bar, slot, draw))

    def finish(self) -> None:
        """Run the bootstraps. A page calls this last, so that they never hold up its first paint."""
        if not self.settings.draws:
            return
        with self._waiting[-1][0], progress_bar("Simulating calibrated p-values") as progress:
            analysis = self.analyzer.run(self.settings, progress)
        for _, slot, draw in self._waiting:
            with slot.container(gap="xsmall"):
                draw(analysis)

    def code(self) -> str:
        """The Python that gives the same numbers."""
        selection, defaults = self.selection, asdict(Settings())
        lines = ["import lmcore", "", f"x = {selection.source.code}"]
        if selection.start or selection.end:
            lines.append(f"x = lmcore.between(x, {selection.start or None!r}, {selection.end or None!r})")
        if selection.transform != "none":
            lines.append(f"x = lmcore.transform(x, {selection.transform!r})")
        changed = [f"{name}={value!r}" for name, value in asdict(self.settings).items() if value != defaults[name]]
        return "\n".join(
            [*lines, f"analysis = lmcore.analyze({', '.join(['x', *changed])})", "print(analysis.to_text())"]
        )


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar that appears with the first step and goes when the work ends.

    Each step also lets Streamlit abandon the work when the visitor has moved on.
    """
    slot = st.empty()
    yield lambda done: slot.progress(min(float(done), 1.0), label)
    slot.empty()
