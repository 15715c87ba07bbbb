"""`lmcore replicate`."""

import click

from lmcore.cli import options
from lmcore.report.replication import as_csv, as_json, as_text
from lmcore.studies.replication import PAPERS, replicate

_FORMATS = {"text": as_text, "csv": as_csv, "json": as_json}


@click.command("replicate", context_settings={"show_default": True})
@click.argument("paper", type=click.Choice(tuple(PAPERS), case_sensitive=False), required=False)
@click.option("--full", is_flag=True, help="Every cell, with more replications: about 20 minutes for all five.")
@click.option("--seed", default=0, help="The seed of the simulations.")
@click.option("--workers", default=1, help="Processes that share the work, or -1 for every core. Same numbers.")
@options.formats(*_FORMATS)
def command(paper: str | None, full: bool, seed: int, workers: int, output: options.Output) -> None:
    """Rerun a paper's tables, and print ours beside the published figures.

    With no paper named, rerun all five. The quick mode takes under a minute for each.
    """
    runs = []
    for name in [paper] if paper else PAPERS:
        with options.progress_bar(PAPERS[name].title) as progress:
            runs.append(replicate(name, full, seed, workers=workers, progress=progress))
    output.write(_FORMATS[output.format](runs))
