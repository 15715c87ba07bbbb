"""The one place where a source is chosen and opened: an example, a ticker, a file or a simulation."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, Protocol

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.provenance import is_declared_price
from lmcore.core.recent import cached_property
from lmcore.sources import ranges
from lmcore.sources.dates import DateLike, between
from lmcore.sources.examples import EXAMPLES, example, example_bars
from lmcore.sources.files.document import Document
from lmcore.sources.files.opening import open_document
from lmcore.sources.files.options import checked_options
from lmcore.sources.files.raw.source import read_source
from lmcore.sources.files.series.choice import Entry
from lmcore.sources.markets import Market, name_of_ticker, one_market
from lmcore.sources.yahoo import checked_symbol, closes_of, fetch_bars


@dataclass(frozen=True)
class Bars:
    """How to get a source's open, high, low and close. `read` raises InputError if there are none."""

    read: Callable[[], pd.DataFrame]
    code: str


@dataclass(frozen=True, eq=False)
class Source:
    """A series as loaded, with the link parameters and the Python call that load it again."""

    kind: str
    series: pd.Series
    link: dict[str, str] = field(default_factory=dict)
    code: str = ""
    link_transform: str = "none"
    """What a link gets that names this source and no transform. It is kept from release to release."""
    true_d: float | None = None
    with_bars: Bars | None = None

    @property
    def title(self) -> str:
        name = "Series" if self.series.name is None else str(self.series.name)
        return name_of_ticker(name) if self.kind == "ticker" else name

    @cached_property
    def bars(self) -> pd.DataFrame | None:
        """Open, high, low and close, if the source has them. They may still be unfit for range volatility."""
        try:
            return self.with_bars.read() if self.with_bars else None
        except InputError:
            return None

    @cached_property
    def preselection(self) -> tuple[str, str]:
        """The transform and the first date with which the dashboard opens.

        The date is empty unless the history begins with closes alone, as those of many old indices do.
        """
        if self.kind == "file" and not is_declared_price(self.series):
            return "none", ""
        if self.bars is not None and (start := ranges.usable_from(self.bars)) is not None:
            return ranges.STEP, start
        return "abs_returns" if self.kind == "file" else self.link_transform, ""

    @property
    def transform(self) -> str:
        return self.preselection[0]

    def data_for(
        self, steps: str, start: DateLike | None = None, end: DateLike | None = None
    ) -> pd.Series | pd.DataFrame:
        """What `transform` takes for these steps, within the dates: the bars for range volatility, else the series."""
        if not ranges.needs_bars(steps):
            return between(self.series, start, end)
        if self.bars is None:
            raise InputError(
                f"Range volatility needs each day's high and low, and {self.title} comes without them. "
                "Analyse absolute returns instead."
            )
        return between(self.bars, start, end)

    def code_for(self, steps: str) -> str:
        """The Python call that gives `data_for(steps)`."""
        return self.with_bars.code if self.with_bars and ranges.needs_bars(steps) else self.code


class Simulation(Protocol):
    """A `processes.Recipe`, which lives in a higher layer."""

    @property
    def true_d(self) -> float | None: ...

    def series(self) -> pd.Series: ...

    def code(self) -> str: ...


Opener = Callable[[], Source]
_FETCHED_AT_ONCE = 6  # As many connections as a browser opens to one host.


@cache
def from_example(name: str) -> Source:
    """The same object at every call, so that visitors can share what is computed from it."""
    series, entry = example(name), EXAMPLES[name]
    bars = Bars(partial(example_bars, name), f"lmcore.example_bars({name!r})") if entry.has_bars else None
    return Source("example", series, {"example": name}, f"lmcore.example({name!r})", entry.transform, with_bars=bars)


def from_ticker(
    ticker: str, interval: str = "daily", start: DateLike | None = None, end: DateLike | None = None
) -> Source:
    symbol = checked_symbol(ticker)
    table = fetch_bars(symbol, start, end, interval)
    link = {"ticker": symbol} | ({} if interval == "daily" else {"interval": interval})
    call = f"({symbol!r}, interval={interval!r})"
    bars = Bars(table.copy, f"lmcore.fetch_bars{call}")
    return Source("ticker", closes_of(table), link, f"lmcore.fetch{call}", "abs_returns", with_bars=bars)


def from_tickers(tickers: Sequence[tuple[str, str]], interval: str = "daily") -> list[tuple[str, Opener]]:
    """An opener for each (name, ticker). Opening one fetches the next few alongside, so their waits overlap."""
    fetched: dict[int, Future[Source]] = {}

    def open_at(place: int) -> Source:
        if place not in fetched:
            with ThreadPoolExecutor(_FETCHED_AT_ONCE) as pool:
                for ahead, (_, ticker) in enumerate(tickers[place : place + _FETCHED_AT_ONCE], place):
                    fetched[ahead] = pool.submit(from_ticker, ticker, interval)
        return fetched.pop(place).result()

    return [(name, partial(open_at, place)) for place, (name, _) in enumerate(tickers)]


def from_simulation(recipe: Simulation) -> Source:
    return Source("sim", recipe.series(), {"sim": str(recipe)}, recipe.code(), true_d=recipe.true_d)


def from_file(file: str, column: str | None = None, **overrides: Any) -> Source:
    document = open_document(*read_source(file), checked_options(overrides), column)
    return from_document(document, document.find(column), overrides)


def from_document(
    document: Document, entry: Entry, overrides: Mapping[str, Any], series: pd.Series | None = None
) -> Source:
    """One column of a parsed file. Give its `series` if that has been read already."""
    series = document.read(entry).series if series is None else series
    keywords = ", ".join(f"{name}={value!r}" for name, value in {"column": series.name, **overrides}.items())
    call = f"({document.origin!r}, {keywords})"
    bars = Bars(partial(document.bars, entry), f"lmcore.load_bars{call}")
    transform = "returns" if is_declared_price(series) else "none"
    return Source("file", series, {"source": "file"}, f"lmcore.load{call}", transform, with_bars=bars)


def open_one(
    file: str | None = None,
    ticker: str | None = None,
    example: str | None = None,
    column: str | None = None,
    interval: str = "daily",
    market: str | None = None,
    **overrides: Any,
) -> Source:
    """The source that a command's options name. A `ticker` is never read as a name, since DAX and DOW are both."""
    if sum(source is not None for source in (file, ticker, example, market)) != 1:
        raise InputError("Give exactly one of FILE, --ticker and --example, or else one --market.")
    ticker = ticker if market is None else one_market(market).ticker
    _refuse_idle_options(file is not None, column is not None or bool(overrides), ticker is not None, interval)
    if file is not None:
        return from_file(file, column, **overrides)
    return from_example(str(example)) if ticker is None else from_ticker(ticker, interval)


def name_several(
    files: Sequence[str] = (),
    tickers: Sequence[str] = (),
    examples: Sequence[str] = (),
    columns: Sequence[str] = (),
    interval: str = "daily",
    every_column: bool = False,
    as_bars: bool = False,
    markets: Sequence[Market] = (),
    **overrides: Any,
) -> list[tuple[str, Opener]]:
    """Name each source that a command's options ask for, with a function that opens it, or raises its own failure.

    Files come first, then tickers, markets and examples.
    Without `columns` a file gives its main series, or all of them,
    and then `as_bars` makes one of each market's open, high, low and close.
    """
    _refuse_idle_options(bool(files), bool(columns or overrides), bool(tickers or markets), interval)
    named: list[tuple[str, Opener]] = []
    for file in files:
        prefix = f"{file}: " if len(files) > 1 else ""
        if columns:
            named += [(prefix + name, partial(from_file, file, name, **overrides)) for name in columns]
        elif every_column and (document := _parsed(file, overrides)):
            openers = columns_of(document, overrides)
            openers = one_for_each_market(openers) if as_bars else openers
            named += [(prefix + name, opener) for name, opener in openers.items()]
        else:
            named.append((file, partial(from_file, file, **overrides)))
    named += from_tickers(
        [(ticker, ticker) for ticker in tickers] + [(one.name, one.ticker) for one in markets], interval
    )
    return named + [(EXAMPLES[name].title, partial(from_example, name)) for name in examples]


def columns_of(document: Document, overrides: Mapping[str, Any]) -> dict[str, Opener]:
    """Every real series of a parsed file, by name."""
    return {entry.heading.name: partial(from_document, document, entry, overrides) for entry in document.series}


def one_for_each_market(columns: Mapping[str, Opener]) -> dict[str, Opener]:
    """The columns of a file, with the close standing for all that belong to the same bars."""
    kept: dict[Hashable, tuple[str, Opener]] = {}
    for name, opener in columns.items():
        try:
            source = opener()
        except InputError:
            kept[name] = name, opener  # It fails again when it is opened.
            continue
        key = name if source.bars is None else (source.bars.attrs["name"], "bars")
        if key not in kept or key == (source.series.name, "bars"):
            kept[key] = name, partial(replace, source)
    return dict(kept.values())


def _parsed(file: str, overrides: Mapping[str, Any]) -> Document | None:
    try:
        return open_document(*read_source(file), checked_options(dict(overrides)))
    except InputError:
        return None  # It fails again when it is opened, and the other sources go on.


def _refuse_idle_options(has_file: bool, has_file_options: bool, has_ticker: bool, interval: str) -> None:
    if has_file_options and not has_file:
        raise InputError("--column and the reading options apply to files only. Leave them out.")
    if interval != "daily" and not has_ticker:
        raise InputError("--interval applies to a ticker only. Leave it out.")
