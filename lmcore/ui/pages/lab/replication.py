"""The Lab's fourth section: rerun a paper's tables, and see what agrees."""

import streamlit as st

from lmcore.core.recent import Recent
from lmcore.processes.recipe import MAX_SEED
from lmcore.report.page import Block
from lmcore.report.replication import RULE, breakdown, readable, score
from lmcore.studies.replication import PAPERS, Replication, replicate
from lmcore.studies.replication.results import CheckedCell
from lmcore.ui.shared import show, state
from lmcore.ui.shared.waiting import progress_bar, stop_if_unwanted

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


def show_replication() -> None:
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
    show.answer(PAPERS[name].title, PAPERS[name].summary)
    if run := _run_when_asked(name, seed):
        show.answer(score(run.counts()))
        differing, cells = st.tabs(["Cells that differ", "All cells"])
        with differing:
            _show_differences(run)
        with cells:
            _show_tables(run)
        hint = "With its figures, its margin and its note."
        show.csv_button("Every cell as CSV", f"lmcore replication {name}", run.to_frame, help=hint)
    with st.expander("How cells are counted"):
        for sentence in (RULE, *(breakdown(run.counts()) if run else ())):
            show.say(sentence)
        command = f"lmcore replicate {name} --full" + (f" --seed {seed}" if seed else "")
        show.say(f"This page does the quick run. For every cell, with narrower margins: `{command}`")
    show.code(
        "from lmcore.studies.replication import replicate", "", f"cells = replicate({name!r}, seed={seed}).to_frame()"
    )


def _run_when_asked(name: str, seed: int) -> Replication | None:
    """The session keeps its latest run of each paper. Any click while one is under way abandons it."""
    runs = st.session_state.setdefault("replications", {})
    slot = st.empty()  # Drawn on every run, or the tabs below would move and forget which is open.
    if name in runs and runs[name].seed == seed:
        return runs[name]
    with slot.container(horizontal=True, vertical_alignment="center"):
        asked = st.button(
            "Rerun the tables", type=show.emphasis(), help="Simulate the paper's experiments with lmcore."
        )
        st.markdown("It takes 5 to 20 seconds.")
    if not asked:
        return None
    with slot.container(horizontal=True, vertical_alignment="center"):
        st.button("Stop", icon=":material/stop:", help="Abandon this run.")
        with progress_bar("Simulating the paper's experiments") as progress:
            runs[name] = _SHARED.get(
                (name, seed), lambda: replicate(name, seed=seed, progress=progress), stop_if_unwanted
            )
    slot.empty()
    return runs[name]


def _show_differences(run: Replication) -> None:
    if differing := run.having("differs"):
        _show_cells(run, differing, "differing")
        show.page().blocks["differing"] = Block("Cells that differ", table=readable(differing).to_dict("list"))
    else:
        show.say("No cell is outside its margin in this run.")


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


def _show_cells(run: Replication, cells: list[CheckedCell], view: str) -> None:
    # A key for each view, so that the columns fit its own cells.
    st.dataframe(readable(cells), hide_index=True, column_config=_COLUMNS, key=f"{run.paper.name}_cells_{view}")
    for key, text in run.explanations(cells).items():
        show.say(f"**{key}**: {text}")
