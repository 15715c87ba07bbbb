"""Measure the verdict on real and simulated series, beside its targets: `python -m benchmarks.verdict`."""

import json
from pathlib import Path

import click

from benchmarks.known_answers import CORE
from benchmarks.verdict import rates, real, targets
from benchmarks.verdict.held_out import HELD_OUT, LOOK_ALIKES
from lmcore.verdict.reliability import RATES_FILE

SEED = 2718  # The weights were fitted with another.
LENGTHS = (500, 2000)
OTHER_LENGTHS = (50, 100, 250, 1000, 8000)
_STOCKS = 8


def show(heading, rows):
    lines = [heading, ["---"] * len(heading), *rows]
    click.echo("".join(f"| {' | '.join(map(str, line))} |\n" for line in lines))


def real_targets(folder, workers):
    accepted = rates.observed(real.accepted_cases(folder), workers)
    unseen = rates.observed(real.unseen_cases(folder), workers)
    for outcomes in (accepted, unseen):
        show(["Not right", "Label", "Strength"], outcomes[~outcomes.right][["name", "label", "strength"]].to_numpy())
    indices, stocks = real.volatilities(folder, "indices"), real.volatilities(folder, "us_stocks")[1::2][:_STOCKS]
    yield from targets.record("Real series with an accepted answer", accepted, right=55, wrong=3, of=66)
    yield from targets.record("Real series kept aside", unseen, right=26, wrong=1, of=32)
    yield from targets.indices(rates.observed(indices, workers))
    yield from targets.windows(rates.observed(real.windows([*indices, *stocks]), workers))


def show_details(held_out, look_alikes):
    at_2000 = held_out[held_out.n == 2000]
    by_process = 100 * at_2000.groupby("name", sort=False)[["right", "wrong", "long"]].mean()
    show(
        ["Held-out process, 2,000 values", "Right", "Wrong", "Long memory"], by_process.round().astype(int).itertuples()
    )
    rules = [
        [name, *rates.percentages(at_2000, rule)[["false", "found"]].round(1)] for rule, name in rates.RULES.items()
    ]
    show(["Rule, on those processes", "False long memory", "Long memory found"], rules)
    show(
        ["Look-alike sums: values", "Called long memory"], (100 * look_alikes.groupby("n").long.mean()).round(1).items()
    )
    errors = rates.error_rates(held_out).astype(object).fillna("")
    heading = ["Values", "Wrong", "Undecided", *(f"Wrong when {word}" for word in errors.columns[2:])]
    show(heading, [[f"{n:,}", *row] for n, *row in errors.itertuples()])


@click.command(help=__doc__)
@click.option(
    "--data",
    envvar="LMCORE_TEST_DATA",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that holds real/ and panels/. Without it, only simulations are measured.",
)
@click.option("--runs", type=click.IntRange(1), default=40, help="Runs of each process at each length.")
@click.option("--seed", type=click.IntRange(0), default=SEED)
@click.option("--workers", type=click.IntRange(1), default=1)
@click.option("--save", is_flag=True, help="Measure more lengths, and store the rates that the verdict quotes.")
def main(data, runs, seed, workers, save):
    measured = list(real_targets(data, workers)) if data else []
    held_out = rates.simulated(HELD_OUT, (*LENGTHS, *OTHER_LENGTHS) if save else LENGTHS, runs, seed, workers)
    core = rates.simulated(CORE, [2000], runs, seed, workers)
    show_details(held_out, rates.simulated(LOOK_ALIKES, LENGTHS, runs, seed, workers))
    measured += targets.rates("Held-out processes", held_out, 2000, false=2, worst=20, found=85, others=92)
    measured += targets.rates("Held-out processes", held_out, 500, false=8, found=50, strong=5)
    measured += targets.rates("Textbook processes", core, 2000, false=2, found=90, others=92)
    show(["Series", "Measure", "Result", "Target", "Met"], [target.row() for target in measured])
    if save:
        stored = {n: row.dropna().to_dict() for n, row in rates.error_rates(held_out).iterrows()}
        Path(str(RATES_FILE)).write_text(json.dumps(stored, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
