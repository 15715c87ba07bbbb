"""The Lab's third section: rerun a paper's tables, and see what agrees."""

import streamlit as st

from lmcore.core.recent import Recent
from lmcore.processes.recipe import MAX_SEED
from lmcore.report.tables import to_csv
from lmcore.studies.replication import PAPERS, Replication, replicate
from lmcore.studies.replication.results import RULE, Comparison, readable
from lmcore.ui.shared import state
from lmcore.ui.shared.view import progress_bar

_SHARED = Recent(10)  # A class that opens one link waits for one run.
_EVERY_TABLE = "All"
_COLUMNS = {
    "Process": st.column_config.TextColumn(help="The real series, or what was simulated.", width=150),
    "n": st.column_config.TextColumn(help="The length of each series."),
    "Rerun": st.column_config.TextColumn(help="The figure from a second implementation."),
    "Margin": st.column_config.TextColumn(help="How far ours may be from the figure that it is compared with."),
    "Result": st.column_config.TextColumn(help="In brackets, which figure ours is compared with."),
    "Note": st.column_config.TextColumn(help="Explained below the table."),
}


def show() -> None:
    with st.sidebar:
        name = st.radio(
            "Paper",
            list(PAPERS),
            format_func=lambda name: PAPERS[name].title,
            help="The five papers that lmcore's tests come from.",
            **state.choice("paper", PAPERS, "boutahar").widget(),
        )
        seed = st.number_input(
            "Seed",
            0,
            MAX_SEED,
            help="Another seed draws other series. A difference that is only chance then goes away.",
            **state.number("paper_seed", 0, MAX_SEED, 0).widget(),
        )
    st.subheader(PAPERS[name].title, anchor=False)
    st.markdown(PAPERS[name].summary)
    if run := _run_when_asked(name, seed):
        _show_counts(run)
        differing, cells = st.tabs(["Cells that differ", "All cells"])
        with differing:
            _show_differences(run)
        with cells:
            _show_tables(run)
    st.caption(RULE)
    st.markdown("This page does the quick run. For every cell, with narrower margins:")
    st.code(f"lmcore replicate {name} --full" + (f" --seed {seed}" if seed else ""), language=None)


def _run_when_asked(name: str, seed: int) -> Replication | None:
    """The session keeps its latest run of each paper. Any click while one is under way abandons it."""
    runs = st.session_state.setdefault("replications", {})
    slot = st.empty()  # Drawn on every run, or the tabs below would move and forget which is open.
    if name in runs and runs[name].seed == seed:
        return runs[name]
    with slot.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Rerun the tables", type="primary", help="Simulate the paper's experiments with lmcore.")
        st.markdown("It takes 5 to 20 seconds.")
    if not asked:
        return None
    with slot.container(horizontal=True, vertical_alignment="center"):
        st.button("Stop", icon=":material/stop:", help="Abandon this run.")
        with progress_bar("Simulating the paper's experiments") as progress:
            runs[name] = _SHARED.get((name, seed), lambda: replicate(name, seed=seed, progress=progress))
    slot.empty()
    return runs[name]


def _show_counts(run: Replication) -> None:
    counts = run.counts()
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, count, meaning in (
            ("Agree with the paper", counts.published, "Cells compared with the published figure."),
            ("Agree with the rerun", counts.rerun, "Cells whose published figure cannot serve. Their notes say why."),
        ):
            if count.compared:
                st.metric(label, str(count), help=meaning, width="content", border=True)
        st.download_button(
            "CSV",
            lambda: to_csv(run.to_frame()),
            f"lmcore-replication-{run.paper.name}.csv",
            "text/csv",
            help="Every cell, with its figures, its margin and its note.",
            on_click="ignore",
            icon=":material/download:",
        )
    sentences = [f"{counts.share:.1%} of the compared cells agree."]
    if counts.not_comparable:
        sentences.append(f"{counts.not_comparable} cannot be compared.")
    if counts.not_run:
        sentences.append(f"{counts.not_run} are left to the full run.")
    if counts.any_published != counts.published:
        sentences.append(f"Against every printed figure, faulty or not, {counts.any_published} agree.")
    st.markdown(" ".join(sentences))


def _show_differences(run: Replication) -> None:
    if differing := run.having("differs"):
        _show_cells(run, differing, "differing")
    else:
        st.markdown("No cell is outside its margin in this run.")


def _show_tables(run: Replication) -> None:
    cells = run.having("agrees", "differs", "not comparable")
    tables = [_EVERY_TABLE, *sorted({each.cell.table for each in cells})]
    table = st.pills(
        "Table",
        tables,
        default=_EVERY_TABLE,
        required=True,
        help="The paper's own tables.",
        key=f"{run.paper.name}_table",
    )
    _show_cells(run, [each for each in cells if table in (_EVERY_TABLE, each.cell.table)], table)


def _show_cells(run: Replication, cells: list[Comparison], view: str) -> None:
    # A key for each view, so that the columns fit its own cells.
    st.dataframe(readable(cells), hide_index=True, column_config=_COLUMNS, key=f"{run.paper.name}_cells_{view}")
    for key, text in run.explanations(cells).items():
        st.markdown(f"**{key}**: {text}")
