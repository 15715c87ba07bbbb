"""`lmcore replicate`."""

import textwrap
from pathlib import Path

import click
import pandas as pd

from lmcore.cli import options
from lmcore.report.tables import to_csv
from lmcore.report.text import aligned
from lmcore.studies.replication import PAPERS, Replication, replicate
from lmcore.studies.replication.results import RULE, readable


@click.command("replicate", context_settings={"show_default": True})
@click.argument("paper", type=click.Choice(tuple(PAPERS), case_sensitive=False), required=False)
@click.option("--full", is_flag=True, help="Every cell, with more replications: about 20 minutes for all five.")
@click.option("--seed", default=0, help="The seed of the simulations.")
@click.option("--workers", default=1, help="Processes that share the work, or -1 for every core. Same numbers.")
@click.option("--format", "format_name", type=click.Choice(("text", "csv")), default="text", help="The output's form.")
@options.output
def command(paper: str | None, full: bool, seed: int, workers: int, format_name: str, output: Path | None) -> None:
    """Rerun a paper's tables, and print ours beside the published figures.

    With no paper named, rerun all five. The quick mode takes under a minute for each.
    """
    if output and not output.exists():
        options.write("", output)  # A path that cannot be written should fail before the long run, not after it.
        output.unlink()
    runs = []
    for name in [paper] if paper else PAPERS:
        with options.progress_bar(PAPERS[name].title) as progress:
            runs.append(replicate(name, full, seed, workers=workers, progress=progress))
    options.write(to_csv(pd.concat(run.to_frame() for run in runs)) if format_name == "csv" else to_text(runs), output)


def to_text(runs: list[Replication]) -> str:
    """The cells come first, so that the counts and the differences are what stays on the screen."""
    lines = []
    for run in runs:
        shown = run.having("agrees", "differs", "not comparable")
        lines += [run.paper.title, _wrapped(run.paper.summary), "", *aligned(readable(shown)), ""]
        lines += _notes(run.explanations(shown))
    for run in runs:
        if differing := run.having("differs"):
            lines += [f"Cells that differ: {run.paper.title}", "", *aligned(readable(differing)), ""]
            lines += _notes(run.explanations(differing))
    mode = "Full run" if runs[0].full else "Quick run (--full does every cell, with narrower margins)"
    lines += [f"{mode}, seed {runs[0].seed}", "", *aligned(pd.DataFrame(map(_counts, runs))), ""]
    last_column = "The last column sets every note aside, and compares each cell that has one with its printed figure."
    return "\n".join([*lines, _wrapped(f"{RULE} {last_column}")]) + "\n"


def _counts(run: Replication) -> dict[str, object]:
    counts = run.counts()
    return {
        "Paper": run.paper.name,
        "Agree": f"{counts.share:.1%}",
        "With published": counts.published,
        "With rerun": counts.rerun,
        "Not comparable": counts.not_comparable,
        "Not run": counts.not_run,
        "All printed figures": counts.any_published,
    }


def _notes(explanations: dict[str, str]) -> list[str]:
    return [*(_wrapped(f"{key}: {text}", "  ") for key, text in explanations.items()), ""]


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 110, subsequent_indent=indent)
