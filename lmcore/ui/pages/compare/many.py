"""The Compare page's screen of many series."""

import pandas as pd
import streamlit as st

from lmcore.core.errors import InputError
from lmcore.core.recent import Recent
from lmcore.figures.screen import screen_plot
from lmcore.report import screen as said
from lmcore.report.page import Block
from lmcore.screening import Period, dates_of, parse_periods, screen, wants_bars
from lmcore.sources import ranges
from lmcore.sources.choice import Source
from lmcore.ui.pages.compare import markets
from lmcore.ui.pages.compare.markets import MAX_PERIODS, MAX_TICKERS, Members
from lmcore.ui.pages.compare.pair import choose_mode
from lmcore.ui.shared import export, selection, show, source, state, upload
from lmcore.ui.shared.budgeted import room_to_work
from lmcore.ui.shared.text import inert, show_error, show_notes
from lmcore.ui.shared.waiting import progress_bar, stop_if_unwanted

# What one visitor may ask of a shared server.
MAX_SERIES_PERIODS = 200
MAX_VALUES = 5_000_000

_SHARED = Recent(16)  # Screens of the examples, which a class on one link shares.
_ERRORS_IN_VIEW = 2  # More are folded away, so that they do not push the results off the screen.


def page() -> None:
    with st.sidebar, st.container(gap="xsmall"):
        members = markets.choose_members()
    with st.container(gap="xxsmall"):
        title_row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        title_row.header(members.title if members.series else "Many series", anchor=False)
        row = st.container(horizontal=True, vertical_alignment="bottom")
        with row:
            choose_mode()
    if not members.series:
        st.info("Choose the series in the sidebar.")
        return
    transform, periods = markets.TRANSFORM.get(), parse_periods(markets.PERIODS.get())
    table = _screened(members, transform, periods)
    with title_row:
        hint = "Every row, with more columns than the page shows."
        show.csv_button("Download CSV", f"{members.title} screen", lambda: table, help=hint)
        export.page_buttons(members.title, private=members.kind == "file")
    if members.kind == "file":
        upload.show_reading(source.UPLOAD_KEY, every_column=True)
    done = table[table["error"] == ""].reset_index(drop=True)
    if done.empty:
        _show_errors(members, table)
        return
    with row:
        chosen = _choose_row(done)
    show.answer(said.tally(table), said.scope(table))
    clicked = _show_chart(done)
    if (opened := clicked if chosen is None else chosen) is not None:
        _open(members, done.iloc[opened])
    _show_errors(members, table)
    show.say(said.plot_key(table))
    _show_tables(table, done)
    show.code(*_code(members, transform, periods))


def _screened(members: Members, transform: str, periods: list[Period]) -> pd.DataFrame:
    _check_size(members, len(periods))

    def compute() -> pd.DataFrame:
        lengths = [len(one.series) for one in members.series.values() if isinstance(one, Source)]
        with room_to_work(2 * max(lengths, default=0)), progress_bar("Screening the series") as progress:
            return screen(members.series, transform, periods or None, progress=progress)

    cache = _SHARED if members.kind == "example" else st.session_state.setdefault("screens", Recent(4))
    with st.spinner("Screening"):
        return cache.get((members.kind, members.key, transform, tuple(periods)), compute, stop_if_unwanted)


def _check_size(members: Members, periods: int) -> None:
    count = len(members.series)
    values = sum(len(one.series) for one in members.series.values() if isinstance(one, Source))
    for asked, most, what in (
        (count if markets.KIND.get() == "ticker" else 0, MAX_TICKERS, "tickers"),
        (periods, MAX_PERIODS, "periods"),
        (count * max(periods, 1), MAX_SERIES_PERIODS, "series, each counted once for each period"),
        (values * max(periods, 1), MAX_VALUES, "values, each counted once for each period"),
    ):
        if asked > most:
            raise InputError(
                f"The dashboard screens at most {most:,} {what}, and this asks for {asked:,}. "
                "Ask for fewer, or use the command lmcore screen, which has no limit."
            )


def _choose_row(done: pd.DataFrame) -> int | None:
    """The chart's rows, for a keyboard."""
    names = said.row_names(done, brief=True)
    st.selectbox(
        "Open a row in the Overview",
        range(len(done)),
        index=None,
        format_func=names.__getitem__,
        placeholder="Open a row in the Overview",
        label_visibility="collapsed",
        **state.bound("row_menu", None, lambda row: st.session_state.update(row_to_open=row)),
    )
    return st.session_state.pop("row_to_open", None)


def _show_chart(done: pd.DataFrame) -> int | None:
    """Return the row that was clicked."""
    figure = screen_plot(done, said.row_names(done, brief=True))
    return show.chart(figure, "Each series' d, verdict and reach", is_clickable=True)


def _open(members: Members, row: pd.Series) -> None:
    one = members.series[row["series"]]
    dates = dates_of(row, lambda: (one if isinstance(one, Source) else one()).series)
    source.INTERVAL.reset()
    selection.open_in_overview(members.kind, members.handles[row["series"]], row["transform"], *dates)


def _show_errors(members: Members, table: pd.DataFrame) -> None:
    errors = said.remarks(table, "error")
    for message in errors[:_ERRORS_IN_VIEW]:
        show_error(message)
    if len(errors) > _ERRORS_IN_VIEW:
        with st.expander(f"All {len(errors)} reasons why rows were not analysed"):
            show_notes(errors)
    else:
        show.page().blocks.update({text: Block(text=inert(text)) for text in errors})
    if errors and members.kind == "ticker":
        st.button("Try again", icon=":material/refresh:", on_click=lambda: st.session_state.pop("screens", None))


def _show_tables(table: pd.DataFrame, done: pd.DataFrame) -> None:
    with st.expander("The rows as a table"):
        show.table("The rows", said.readable(table).map(inert))
    if notes := said.remarks(table, "notes"):
        with st.expander(f"Notes on the rows ({len(notes)})"):
            show_notes(notes)
    with st.expander("Moments and Fu's variance-scale statistics"):
        st.dataframe(said.fu_table(done), hide_index=True, row_height=28)
        st.markdown(said.FU_SOURCE)


def _code(members: Members, transform: str, periods: list[Period]) -> list[str]:
    """A function for each series, so that one that fails costs only its row."""
    lines = ["import lmcore", "", "series = {"]
    for name, one in members.series.items():
        if members.kind == "ticker":
            lines.append(f"    {name!r}: lambda: lmcore.fetch_bars({members.handles[name]!r}),")
        elif isinstance(one, Source):
            has_ranges = wants_bars(transform) and one.transform == ranges.STEP
            lines.append(f"    {name!r}: {one.code_for(ranges.STEP) if has_ranges else one.code},")
    arguments = f"series, {transform!r}" + (f", {periods!r}" if periods else "")
    return [*lines, "}", f"table = lmcore.screen({arguments})", "lmcore.plot_screen(table)"]
