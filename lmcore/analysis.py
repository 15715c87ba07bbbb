"""Run the catalogue on one series."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from lmcore.catalog import CATALOG, Method, Settings
from lmcore.core.errors import InputError
from lmcore.core.numeric import Progress
from lmcore.core.recent import Recent
from lmcore.core.result import Result
from lmcore.core.sample import Sample, SeriesLike, as_series, as_single
from lmcore.core.summary import same, summary_html
from lmcore.headline import headline
from lmcore.methods.detection.calibration import calibrate
from lmcore.prepare.judged import judge
from lmcore.report import html, json, latex, tables, text
from lmcore.report.advice import notes_on
from lmcore.report.findings import Findings
from lmcore.verdict import diagnose
from lmcore.verdict.story import story

if TYPE_CHECKING:
    from lmcore.report.plots import Figure

T = TypeVar("T")
Bootstraps = Callable[[Sample, dict[str, Result], Settings, Progress], Iterable[tuple[str, Result]]]

_SKIP = CATALOG["skip_sampling"]
_BOOTSTRAPPED = tuple(key for key, method in CATALOG.items() if method.score or method is _SKIP)
_BOTH_REJECT = (
    "ADF rejects a random walk and KPSS rejects stationary short memory. Both can be right: a fractional d "
    "between 0 and 1 is one way, and a level shift is another."
)


class Analysis(Findings):
    """The `verdict`, every method's entry in `results`, and the `series`, `settings` and `notes` behind them."""

    def __repr__(self) -> str:
        return text.summary(self)

    def _repr_html_(self) -> str:
        return summary_html(text.title(self), text.summary_rows(self), self.notes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Analysis):
            return NotImplemented
        parts = ("series", "settings", "verdict", "results", "notes", "headline")
        return all(same(getattr(self, part), getattr(other, part)) for part in parts)

    def __hash__(self) -> int:
        return hash((self.sample.n, self.verdict.sentence))

    def plot(self, name: str = "series", **options: Any) -> "Figure":
        """A figure of the dashboard, as a Plotly figure.

        Args:
            name: Such as "series", "periodogram" or "autocorrelations". The error for an unknown name lists them all.
            options: What that figure takes, as the dashboard shows at the foot of its page.

        Example:
            >>> figure = analyze(example("nile_minima")).plot("periodogram")
            >>> figure.layout.yaxis.type
            'log'
        """
        from lmcore.report.plots import plot  # Plotly is slow to import.

        return plot(self, name, **options)

    def to_frame(self) -> pd.DataFrame:
        """One row per method, indexed by its id."""
        return tables.results_frame(self)

    def to_text(self) -> str:
        """The verdict and all tests, for a terminal."""
        return text.to_text(self)

    def to_csv(self) -> str:
        """The rows of `to_frame`, safe to open in a spreadsheet."""
        return tables.to_csv(self.to_frame())

    def to_json(self) -> str:
        """Strict JSON, in the format that docs/formats.md describes."""
        return json.to_json(self)

    def to_latex(self) -> str:
        """A table of all tests that needs no LaTeX package."""
        return latex.to_latex(self)

    def to_html(self) -> str:
        """A self-contained report that opens offline."""
        return html.to_html(self)


def analyze(
    x: SeriesLike,
    q: int | None = None,
    m: int | None = None,
    skip: int = 8,
    draws: int = 0,
    seed: int = 0,
    *,
    level: float = 0.05,
    exponent: float = 0.7,
    bootstrap: str = "stationary",
    window: str = "quadratic",
    trim: int = 1,
    scale: int | None = None,
    stderr: str = "finite",
    progress: Progress | None = None,
) -> Analysis:
    """Give the verdict and run every test and estimator on one series, which is never transformed.

    A method that cannot run gets a result with no numbers and the reason in its notes. The headline is exact local
    Whittle (Shimotsu 2010), and each method's own function names its source.

    Args:
        x: A list, an array, or a pandas, Polars or xarray series. Its dates, if it has any, place seasons and gaps.
        q: Lags in the long-run variance; None for each method's own rule.
        m: Frequencies used; None for each method's own rule.
        skip: The skip period N of the skip-sampling test.
        draws: Bootstrap draws for calibrated p-values; 0 gives asymptotic ones only.
        seed: The seed of the bootstraps.
        level: The p-value at or below which a reading says "rejects".
        exponent: The bandwidth exponent of the skip-sampling test.
        bootstrap: How that test resamples: "stationary", "sieve" or "iid".
        window: "quadratic" or "bartlett", for the partial-sum tests whose names do not fix it.
        trim: The lowest frequencies that the trimmed GPH leaves out.
        scale: The block length of the variance-scale methods; None for their own rules.
        stderr: "finite", or "asymptotic" for Boutahar's standard errors in the periodogram tests.
        progress: Called with the fraction of the bootstraps that is done.

    Example:
        >>> analysis = analyze(example("nile_minima"))
        >>> analysis.verdict.label, round(analysis.headline.d, 2)
        ('long_memory', 0.41)
    """
    settings = Settings(q, m, skip, draws, seed, level, exponent, bootstrap, window, trim, scale, stderr)
    return Analyzer(x).run(settings, progress)


def bootstraps(
    sample: Sample, results: dict[str, Result], settings: Settings, progress: Progress
) -> Iterator[tuple[str, Result]]:
    """Add the calibrated p-value to each result. The seed alone fixes the draws, whichever tests are asked for."""
    evidence = {key: partial(CATALOG[key].evidence, settings=settings) for key in results if key != _SKIP.id}
    share = 0.0 if not evidence else 0.5 if _SKIP.id in results else 1.0
    if evidence:
        found = calibrate(sample, evidence, settings.draws, settings.seed, lambda done: progress(share * done))
        for key in evidence:
            details = {"calibration_model": found.model, "calibration_scores": found.draws[key]}
            yield (
                key,
                replace(results[key], calibrated_pvalue=found.pvalues[key], details=results[key].details | details),
            )
    if _SKIP.id in results:
        resampling = {name: getattr(settings, name) for name in ("draws", "seed", "bootstrap")}
        try:
            result = _SKIP.run(
                sample, settings, **resampling, progress=lambda done: progress(share + (1 - share) * done)
            )
        except InputError as error:
            result = replace(results[_SKIP.id], notes=(*results[_SKIP.id].notes, f"No bootstrap: {error}"))
        yield _SKIP.id, result


class Analyzer:
    """Analyses one series under changing settings, and recomputes only what a change touches."""

    def __init__(self, x: SeriesLike) -> None:
        self.sample = as_single(x)
        self.series = as_series(x)
        self.verdict = diagnose(self.sample)
        self.notes = notes_on(self.series, self.sample, self.verdict)
        self._recent = Recent(400)
        self._bootstrapped = Recent(600)  # Apart, so that a class's cheap results do not push out the dear ones.

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Keep something small that was computed from this series."""
        return self._recent.get(key, compute)

    def recall(self, key: Hashable) -> Any:
        """What `remember` has kept under this key, or None."""
        return self._recent.peek(key)

    def request(self, analysis: Analysis) -> Hashable:
        """Equal for two analyses just if they wait for the same bootstraps."""
        return self, *(_bootstrap_key(CATALOG[key], analysis.settings) for key in analysis.pending)

    def result(self, method: Method, settings: Settings) -> Result:
        """One method's result, or the reason that there is none."""

        def compute() -> Result:
            try:
                return method.run(self.sample, settings)
            except InputError as error:
                return Result(notes=(str(error),))

        return self.remember(_key(method, settings), compute)

    def run(
        self,
        settings: Settings,
        progress: Progress | None = None,
        simulate: bool = True,
        methods: Collection[str] = CATALOG,
        runner: Bootstraps = bootstraps,
    ) -> Analysis:
        """Without `simulate`, use only the bootstraps already done, and list the others as pending.

        Any method that is not among `methods` gets an empty result. A `runner` may do the bootstraps elsewhere.
        """
        settings = settings.checked(self.sample.n)
        results = {key: self.result(CATALOG[key], settings) if key in methods else Result() for key in CATALOG}
        keys = {
            key: _bootstrap_key(CATALOG[key], settings)
            for key in _BOOTSTRAPPED
            if settings.draws and results[key].available
        }
        known = {key: self._bootstrapped.peek(keys[key]) for key in keys}
        pending = tuple(key for key in keys if known[key] is None)
        if simulate and pending:
            wanted = {key: results[key] for key in pending}
            for key, result in runner(self.sample, wanted, settings, progress or (lambda _: None)):
                known[key] = self._bootstrapped.put(keys[key], result)
        results |= {key: result for key, result in known.items() if result}
        if all(CATALOG[key].rejects(results[key], settings.level) for key in ("adf", "kpss")):
            results["kpss"] = replace(results["kpss"], notes=(*results["kpss"].notes, _BOTH_REJECT))
        estimate = self.remember(("headline", settings.m), lambda: headline(self.sample, settings.m))
        return Analysis(
            self.series,
            settings,
            self.verdict,
            results,
            (*self.notes, *story(self.verdict, judge(self.sample), estimate, results, settings.level)),
            self.sample,
            () if simulate else pending,
            headline=estimate,
        )


def _key(method: Method, settings: Settings) -> Hashable:
    return method.id, *method.arguments(settings).values()


def _bootstrap_key(method: Method, settings: Settings) -> Hashable:
    return _key(method, settings), settings.draws, settings.seed, method is _SKIP and settings.bootstrap
