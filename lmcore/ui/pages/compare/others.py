"""The choice of what the sidebar's series is compared with: up to seven others, or its own later period."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lmcore.core.errors import InputError, one_of, require_length
from lmcore.core.provenance import is_declared_price
from lmcore.core.wording import format_position
from lmcore.methods.comparison.panel import MOST_SERIES, distinct
from lmcore.methods.estimation.fexp import MIN_LENGTH
from lmcore.report.findings import name_of
from lmcore.sources import ranges
from lmcore.sources.choice import Source, from_example
from lmcore.sources.examples import EXAMPLES
from lmcore.steps import TRANSFORMS, transform
from lmcore.ui.shared import source, state, upload
from lmcore.ui.shared.view import View

_KINDS = {"example": "Examples", "ticker": "Tickers", "column": "Columns", "file": "A file", "period": "Two periods"}
_PARTNERS = {"sp500": "nasdaq", "nasdaq": "sp500"}
_SECOND_UPLOAD = "second_upload"
_MOST_OTHERS = MOST_SERIES - 1


def _examples(text: str) -> str:
    names = [name for name in text.split(",") if name]
    for name in names:
        one_of("The example", name, EXAMPLES)
    return ",".join(dict.fromkeys(names))


KIND = state.choice("against", _KINDS, None)
EXAMPLE = state.Parameter("second_example", None, _examples)
TICKER = state.Parameter("second_ticker", "", str)
# The names of columns are part of the upload, so no link is given them. They are kept one a line.
COLUMN = state.Parameter("second_column", "", str, linked=False)
TRANSFORM = state.choice("second_transform", ("same", *TRANSFORMS), "same")
SPLIT = state.number("split", 0, 10**9, None)


@dataclass(frozen=True)
class Chosen:
    """The series as analysed, before they are aligned. `code` makes them from `x`, as `x` and the dict `others`.

    `key` is equal only for the same series.
    """

    series: dict[str, pd.Series]
    code: list[str]
    key: tuple
    are_periods: bool = False


def choose_others(view: View, row: DeltaGenerator) -> Chosen | None:
    """Draw the choice in `row`, and a second file's uploader below it. None until there is a second series."""
    first = view.selection.source
    partner = _PARTNERS.get(first.link.get("example", ""))
    has_columns = first.kind == "file" and len(upload.picked_sources(source.UPLOAD_KEY)) > 1
    kinds = [kind for kind in _KINDS if kind != "column" or has_columns]
    # The other columns beside a closing price are usually its own open, high, low and volume.
    usual = "example" if partner else "column" if has_columns and not is_declared_price(first.series) else "period"
    with row:
        kind = st.selectbox(
            "Against",
            kinds,
            format_func=_KINDS.__getitem__,
            help="What the sidebar's series is compared with: up to seven others, or its own later part.",
            width=140,
            **KIND.widget(KIND.get() if KIND.get() in kinds else usual),
        )
        if kind == "period":
            return _periods(view)
        place = st.container()
        steps = st.selectbox(
            "Analyse them",
            ("same", *TRANSFORMS),
            format_func=lambda key: TRANSFORMS.get(key, "like the first").capitalize(),
            help="Usually all the series get the same steps.",
            width=170,
            **TRANSFORM.widget(),
        )
    if kind == "file":
        others = _file()
    else:
        with place:
            others = _example(partner) if kind == "example" else _ticker() if kind == "ticker" else _column(first)
    return _prepared(view, others, steps) if others else None


def _prepared(view: View, others: list[Source], wanted: str) -> Chosen:
    selection, series, calls = view.selection, [view.analyzer.series], []
    for other in others:
        steps = selection.transform if wanted == "same" else wanted
        if wanted == "same" and other.bars is None:
            steps = steps.replace(ranges.STEP, other.transform)
        try:
            series.append(transform(other.data_for(steps, selection.start, selection.end), steps))
        except InputError as error:
            raise InputError(f"{other.title}: {error}") from None
        data = other.code_for(steps)
        if selection.start or selection.end:
            data = f"lmcore.between({data}, {selection.start or None!r}, {selection.end or None!r})"
        calls.append(data if steps == "none" else f"lmcore.transform({data}, {steps!r})")
    names = distinct([name_of(series[0]), *(other.title for other in others)])
    code = ["others = {", *(f"    {name!r}: {call}," for name, call in zip(names[1:], calls, strict=True)), "}"]
    return Chosen(dict(zip(names, series, strict=True)), code, (*names, *others, wanted))


def _several(
    label: str, parameter: state.Parameter[Any], separator: str, titles: dict[str, str], usual: str
) -> list[str]:
    """A choice of several, which the parameter holds as one text. A lone separator stands for none."""
    text = usual if parameter.get() == parameter.default else parameter.get()
    key = f"control_{parameter.name}"
    st.session_state[key] = [name for name in text.split(separator) if name in titles][:_MOST_OTHERS]
    return st.multiselect(
        label,
        list(titles),
        format_func=titles.__getitem__,
        max_selections=_MOST_OTHERS,
        help="Up to seven, with the same time step as the first series.",
        key=key,
        on_change=lambda: parameter.set(separator.join(st.session_state[key]) or separator),
    )


def _example(partner: str | None) -> list[Source]:
    titles = {name: entry.title for name, entry in EXAMPLES.items()}
    return [from_example(name) for name in _several("Other examples", EXAMPLE, ",", titles, partner or "sp500")]


def _ticker() -> list[Source]:
    hint = "Up to seven, as Yahoo Finance spells them, with commas between."
    typed = st.text_input("Other tickers", placeholder="^DJI, ^FTSE", help=hint, **TICKER.widget())
    tickers = list(dict.fromkeys(typed.upper().replace(",", " ").split()))
    if len(tickers) > _MOST_OTHERS:
        raise InputError(f"Give at most {_MOST_OTHERS} other tickers, not {len(tickers)}. Many series takes more.")
    return [source.fetched(f"other {place}", ticker, source.INTERVAL.get()) for place, ticker in enumerate(tickers)]


def _column(first: Source) -> list[Source]:
    openers = upload.picked_sources(source.UPLOAD_KEY)
    titles = {name: name for name in openers if name != first.series.name}
    usual = "" if is_declared_price(first.series) else next(iter(titles))
    return [openers[name]() for name in _several("Other columns", COLUMN, "\n", titles, usual)]


def _file() -> list[Source]:
    upload.file_picker(_SECOND_UPLOAD)
    upload.show_reading(_SECOND_UPLOAD)
    return [second] if (second := upload.picked_source(_SECOND_UPLOAD)) else []


def _periods(view: View) -> Chosen:
    """The longest two periods of one length that meet at the chosen point."""
    series, n = view.analyzer.series, view.analyzer.sample.n
    require_length(n, 2 * MIN_LENGTH + 1, "Comparing two periods")
    state.keep_within(SPLIT, MIN_LENGTH, n - MIN_LENGTH, "The start of the second period")
    split = SPLIT.get() or n // 2
    points = sorted({*range(MIN_LENGTH, n - MIN_LENGTH + 1, 1 + n // 400), split})
    label = partial(format_position, series.index)
    labels = {point: label(point) for point in points}
    if len(set(labels.values())) < len(labels):  # Streamlit tells a slider's stops apart by their labels.
        labels = {point: f"value {point + 1:,}" for point in points}
    st.select_slider(
        "The second period starts at",
        points,
        format_func=labels.__getitem__,
        help="The test needs two periods of one length, so it takes the longest that fit on both sides. Choose the "
        "point before looking at the result; the date range sets the outer ends.",
        **SPLIT.widget(split),
    )
    size = min(split, n - split)
    names = distinct([f"{label(start)} to {label(start + size - 1)}" for start in (split - size, split)])
    periods = series.iloc[split - size : split], series.iloc[split : split + size]
    code = [f"x, others = x.iloc[{split - size}:{split}], {{{names[1]!r}: x.iloc[{split}:{split + size}]}}"]
    return Chosen(dict(zip(names, periods, strict=True)), code, (split,), are_periods=True)
