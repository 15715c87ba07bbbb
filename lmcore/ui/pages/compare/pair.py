"""The Compare page's test of two series: the sidebar's series against a second one, or two periods of it."""

from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from lmcore.core.errors import InputError, require_length
from lmcore.core.provenance import notes_of
from lmcore.core.wording import format_number, format_position
from lmcore.figures.compare import pair_plot
from lmcore.methods.comparison.two_sample import LOW_POWER_NOTE, compare, reading, workings
from lmcore.methods.comparison.two_sample_pairing import pair_up
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.estimation.fexp import MIN_LENGTH
from lmcore.report.findings import confidence_text, describe, interval_text, name_of
from lmcore.sources.dates import between
from lmcore.sources.examples import EXAMPLES
from lmcore.steps import TRANSFORMS, transform
from lmcore.ui.shared import source, state, upload
from lmcore.ui.shared.shell import chart
from lmcore.ui.shared.text import inert, show_notes
from lmcore.ui.shared.view import View

_MODES = {"pair": "Two series", "screen": "Many series"}
_KINDS = {"example": "Example", "ticker": "Ticker", "column": "Column", "file": "File", "period": "Two periods"}
_PARTNERS = {"sp500": "nasdaq", "nasdaq": "sp500"}
_SECOND_UPLOAD = "second_upload"

MODE = state.choice("view", _MODES, "pair")
KIND = state.choice("against", _KINDS, None)
EXAMPLE = state.choice("second_example", EXAMPLES, None)
TICKER = state.Parameter("second_ticker", "", str)
COLUMN = state.Parameter("second_column", "", str, linked=False)  # A column's name is part of the upload.
TRANSFORM = state.choice("second_transform", ("same", *TRANSFORMS), "same")
SPLIT = state.number("split", 0, 10**9, None)
DEPENDENT = state.flag("dependent", True)


@dataclass(frozen=True)
class Rivals:
    """The two series as analysed, before they are aligned."""

    names: tuple[str, str]
    x: pd.Series
    y: pd.Series


def choose_mode() -> None:
    st.segmented_control(
        "Compare",
        list(_MODES),
        format_func=_MODES.__getitem__,
        required=True,
        help="Test two series for equal memory, or list d and the verdict for many.",
        **MODE.widget(),
    )


def choose_rivals(view: View) -> Rivals | None:
    """Draw the choice of the second series. None until the visitor has supplied one."""
    partner = _PARTNERS.get(view.selection.source.link.get("example", ""))
    has_columns = view.selection.source.kind == "file" and len(upload.picked_columns(source.UPLOAD_KEY)) > 1
    kinds = [kind for kind in _KINDS if kind != "column" or has_columns]
    usual = "example" if partner else "column" if has_columns else "period"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choose_mode()
        kind = st.selectbox(
            "Against",
            kinds,
            format_func=_KINDS.__getitem__,
            help="What the sidebar's series is compared with: a second series, or its own later part.",
            **KIND.widget(KIND.get() if KIND.get() in kinds else usual),
        )
        if kind == "period":
            return _periods(view.analyzer.series)
        second = _second(view, kind, partner)
        name = st.selectbox(
            "Analyse the second",
            ("same", *TRANSFORMS),
            format_func=lambda key: TRANSFORMS.get(key, "like the first").capitalize(),
            help="Usually both series get the same transform.",
            **TRANSFORM.widget(),
        )
    if kind == "file":
        second = upload.file_picker(_SECOND_UPLOAD)
        upload.show_reading(_SECOND_UPLOAD)
    if second is None:
        return None
    selection = view.selection
    try:
        y = transform(between(second, selection.start, selection.end), selection.transform if name == "same" else name)
    except InputError as error:
        raise InputError(f"The second series: {error}") from None
    names = name_of(view.analyzer.series), name_of(y)
    return Rivals(
        names if names[0] != names[1] else (f"{names[0]} (first)", f"{names[1]} (second)"), view.analyzer.series, y
    )


def _second(view: View, kind: str, partner: str | None) -> pd.Series | None:
    """The second series, if one control chooses it. A file needs more room."""
    if kind == "example":
        return _example(partner)
    return _ticker() if kind == "ticker" else _column(view) if kind == "column" else None


def _example(partner: str | None) -> pd.Series:
    name = st.selectbox(
        "Second example",
        list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key].title,
        help="It needs the same time step as the first series.",
        **EXAMPLE.widget(EXAMPLE.get() or partner or "sp500"),
    )
    return source.example_source(name).series


def _ticker() -> pd.Series | None:
    typed = st.text_input("Second ticker", placeholder="^DJI", help="As Yahoo Finance spells it.", **TICKER.widget())
    return source.fetched("second", typed, source.INTERVAL.get()).series if typed.strip() else None


def _column(view: View) -> pd.Series:
    columns = upload.picked_columns(source.UPLOAD_KEY)
    other = next(name for name in columns if name != view.selection.source.series.name)
    shown = COLUMN.get() if COLUMN.get() in columns else other
    return columns[st.selectbox("Second column", list(columns), help="Of the same file.", **COLUMN.widget(shown))]


def _periods(series: pd.Series) -> Rivals:
    """The longest two periods of one length that meet at the chosen point."""
    n = len(series)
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
        "point before looking at the result; the sidebar's dates set the outer ends.",
        **SPLIT.widget(split),
    )
    size = min(split, n - split)
    names = f"{label(split - size)} to {label(split - 1)}", f"{label(split)} to {label(split + size - 1)}"
    return Rivals(names, series.iloc[split - size : split], series.iloc[split : split + size])


def show_comparison(view: View, rivals: Rivals) -> None:
    pair, level = pair_up(rivals.x, rivals.y), view.settings.level
    result = compare(rivals.x, rivals.y, view.settings.q, DEPENDENT.get())
    m = view.settings.m and min(view.settings.m, pair.first.max_frequencies)
    estimates = [exact_local_whittle(sample, m) for sample in (pair.first, pair.second)]
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{inert(reading(result, level))}**")
        for place, name, estimate in zip(st.columns(2), rivals.names, estimates, strict=True):
            place.metric(
                f"Apparent d: {inert(name)}",
                format_number(estimate.d),
                delta_description=f"{confidence_text(level)}: {interval_text(estimate, level)} · "
                f"H = {format_number(estimate.hurst)}",
                help=f"Exact local Whittle with m = {estimate.settings['m']:,}, on the values compared. Whether the "
                "memory is real is a question for the Overview.",
            )
        show_notes(note for note in result.notes if note != LOW_POWER_NOTE)
    chart(pair_plot(rivals.names, (pair.first, pair.second), estimates, 290), "The two periodograms")
    st.caption("Each series is scaled to variance 1. Equal memory means parallel slopes on the left.")
    st.toggle(
        "Allow for correlation between the two series",
        help="Leave this on unless the series are unrelated. The version for independent series rejects too "
        "seldom when they move together.",
        **DEPENDENT.widget(),
    )
    fixed = " A large fixed q takes away most of the test's power." * (view.settings.q is not None)
    st.caption(inert(workings(result) + fixed))
    st.caption(inert(f"First: {describe(rivals.x)}. Second: {describe(rivals.y)}."))
    show_notes([*(note for note in result.notes if note == LOW_POWER_NOTE), *notes_of(rivals.x), *notes_of(rivals.y)])
