"""Measure how often the verdict is wrong, beside two simple rules: `python -m benchmarks.verdict`."""

import json
import zlib
from pathlib import Path

import click
import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from benchmarks.known_answers import CORE, WIDER
from lmcore.core.sample import as_single
from lmcore.methods.estimation.local_whittle import bandwidth, local_whittle
from lmcore.methods.spurious.qu import qu
from lmcore.verdict import diagnose
from lmcore.verdict.decision import STRENGTHS
from lmcore.verdict.reliability import RATES_FILE
from lmcore.verdict.result import LABELS, LONG, UNDECIDED

SEED = 2718  # The prior weights and thresholds were set on other seeds.
LENGTHS = (500, 2000, 8000)
OTHER_LENGTHS = (50, 100, 250, 1000)
RULES = {"whittle": "Local Whittle finds d > 0", "qu": "The same, d < 0.85, and Qu's test agrees", LONG: "The verdict"}


def simple_rules(x):
    """Whether each of the two simple rules says "long memory", at the 5% level."""
    sample = as_single(x)
    estimate = local_whittle(sample, m=bandwidth(sample, None, 0.65))
    rejects = estimate.pvalue < 0.05 and estimate.d > 0
    return {"whittle": rejects, "qu": rejects and estimate.d < 0.85 and qu(sample, prewhiten=False).pvalue >= 0.05}


def measure(suite, case, n, runs, seed):
    """The percentage of runs that get each label, a right or a wrong one, and "long memory" from each simple rule."""
    rng, rows = np.random.default_rng([seed, n, zlib.crc32(case.name.encode())]), []
    while len(rows) < runs:
        x = case.draw(n, rng)
        if np.ptp(x) > 0:  # A short run of signs can be constant.
            verdict = diagnose(x)
            label = verdict.label
            outcome = {"right": label in case.accepted, "wrong": label not in (*case.accepted, UNDECIDED)}
            for word in STRENGTHS:
                outcome[word] = verdict.strength == word
                outcome[f"{word} and wrong"] = outcome[word] and outcome["wrong"]
            rows.append({**{name: label == name for name in LABELS}, **outcome, **simple_rules(x)})
    rates = 100 * pd.DataFrame(rows).mean()
    return {"suite": suite, "n": n, "process": case.name, "is_long": LONG in case.accepted, **rates}


def summary(rates):
    """The error rates, averaged over processes, as the rows of a Markdown table."""
    yield "| Processes | n | Rule | False long memory, mean | worst process | Long memory found | Others right |"
    yield "|---|--:|---|--:|--:|--:|--:|"
    for (suite, n), group in rates.groupby(["suite", "n"]):
        long, others = group[group.is_long], group[~group.is_long]
        for rule, name in RULES.items():
            right = f"{others.right.mean():.1f}" if rule == LONG else ""
            figures = f"{others[rule].mean():.1f} | {others[rule].max():.1f} | {long[rule].mean():.1f} | {right}"
            yield f"| {suite} | {n:,} | {name} | {figures} |"


def errors_by_strength(rates):
    """How often a verdict is wrong, over both lists of processes, as the rows of a Markdown table."""
    yield f"| n | Wrong | Undecided | {' | '.join(f'Wrong when {word}' for word in STRENGTHS)} |"
    yield "|--:" * (3 + len(STRENGTHS)) + "|"
    for n, row in rates.groupby("n").mean(numeric_only=True).iterrows():
        shares = [f"{100 * row[f'{word} and wrong'] / row[word]:.1f}" if row[word] else "" for word in STRENGTHS]
        yield f"| {n:,} | {row.wrong:.1f} | {row[UNDECIDED]:.1f} | {' | '.join(shares)} |"


@click.command(help=__doc__)
@click.option(
    "--runs", type=click.IntRange(1), default=200, help="Runs of each core process. Wider ones get a quarter."
)
@click.option("--seed", type=click.IntRange(0), default=SEED)
@click.option("--workers", type=click.IntRange(1), default=1)
@click.option("--save", is_flag=True, help="Measure more lengths, and store the rates that the verdict quotes.")
def main(runs, seed, workers, save):
    lengths = (*LENGTHS, *OTHER_LENGTHS) if save else LENGTHS
    suites = (("Core", CORE, runs), ("Wider", WIDER, max(runs // 4, 1)))
    jobs = [(suite, case, n, count, seed) for n in lengths for suite, cases, count in suites for case in cases]
    rows = []
    for row in Parallel(workers, return_as="generator")(delayed(measure)(*job) for job in jobs):
        rows.append(row)
        click.echo(f"\r{len(rows)} of {len(jobs)} done, now at n = {row['n']:,}", nl=len(rows) == len(jobs), err=True)
    rates = pd.DataFrame(rows)
    for (suite, n), group in rates.groupby(["suite", "n"]):
        table = group.set_index("process")[["right", *LABELS, "whittle", "qu"]]
        click.echo(f"{suite} processes, n = {n:,}, percent of runs\n{table.to_string(float_format='%.0f')}\n")
    click.echo("\n".join([*summary(rates[rates.n.isin(LENGTHS)]), "", *errors_by_strength(rates)]))
    if save:
        means = rates.groupby("n").mean(numeric_only=True)
        by_strength = {word: 100 * means[f"{word} and wrong"] / means[word] for word in STRENGTHS}
        table = means[["wrong", UNDECIDED]].assign(**by_strength).round(1)
        stored = {n: row.dropna().to_dict() for n, row in table.iterrows()}
        Path(str(RATES_FILE)).write_text(json.dumps(stored, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
