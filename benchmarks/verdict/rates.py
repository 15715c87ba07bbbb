"""How often the verdict is right, wrong or undecided, on simulated processes and on real series."""

import pandas as pd

from benchmarks.verdict.runs import draws, in_parallel
from lmcore.core.sample import as_single
from lmcore.methods.estimation.local_whittle import bandwidth, local_whittle
from lmcore.methods.spurious.qu import qu
from lmcore.verdict import diagnose
from lmcore.verdict.decision import STRENGTHS
from lmcore.verdict.result import LONG, UNDECIDED

RULES = {
    "whittle": "Local Whittle finds d > 0",
    "qu": "The same, d < 0.85, and Qu's test agrees",
    "long": "The verdict",
}


def outcome(x, case):
    """One row of a table of outcomes. `undecided` is neither right nor wrong."""
    sample = as_single(x)
    verdict, estimate = diagnose(sample), local_whittle(sample, m=bandwidth(sample, None, 0.65))
    rejects = estimate.pvalue < 0.05 and estimate.d > 0
    return {
        "name": case.name,
        "label": verdict.label,
        "strength": verdict.strength,
        "is_long": LONG in case.accepted,
        "right": verdict.label in case.accepted,
        "wrong": verdict.label not in (*case.accepted, UNDECIDED),
        "long": verdict.label == LONG,
        "whittle": rejects,
        "qu": rejects and estimate.d < 0.85 and qu(sample, prewhiten=False).pvalue >= 0.05,
    }


def _runs(case, n, runs, seed):
    return [{"n": n, **outcome(x, case)} for x in draws(case, n, runs, seed)]


def simulated(cases, lengths, runs, seed, workers=1):
    jobs = [(case, n, runs, seed) for n in lengths for case in cases]
    return pd.DataFrame([row for rows in in_parallel(_runs, jobs, workers) for row in rows])


def observed(cases, workers=1):
    return pd.DataFrame(in_parallel(outcome, [(case.series, case) for case in cases], workers))


def percentages(outcomes, rule="long"):
    """False long memory on average and in the worst process, long memory found, other labels right, and
    wrong labels among the strong ones.
    """
    others, strong = outcomes[~outcomes.is_long], outcomes[outcomes.strength == "strong"]
    shares = {
        "false": others[rule].mean(),
        "worst": others.groupby("name")[rule].mean().max(),
        "found": outcomes[outcomes.is_long][rule].mean(),
        "others": others.right.mean(),
        "strong": strong.wrong.mean(),
    }
    return 100 * pd.Series(shares)


def error_rates(outcomes):
    """By length, the percentage that is wrong, undecided, and wrong among those of each strength."""
    overall = outcomes.assign(undecided=outcomes.label == UNDECIDED).groupby("n")[["wrong", UNDECIDED]].mean()
    by_strength = outcomes.groupby(["n", "strength"]).wrong.mean().unstack().reindex(columns=list(STRENGTHS))
    return (100 * overall.join(by_strength)).round(1)
