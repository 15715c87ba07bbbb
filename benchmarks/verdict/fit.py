"""Fit the verdict's weights to simulated series, and store them: `python -m benchmarks.verdict.fit`."""

import json
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

from benchmarks.known_answers import CORE, WIDER
from benchmarks.verdict.lifelike import LIFELIKE
from benchmarks.verdict.runs import draws, in_parallel
from lmcore.prepare.judged import judge
from lmcore.verdict import weights
from lmcore.verdict.contest import Contest
from lmcore.verdict.result import EXPLANATIONS

SEED = 1  # The error rates are measured with another.
RUNS = {150: 6, 500: 9, 2000: 12, 6000: 6}  # By length. The many wider processes get a third of these.
_KEPT = 60  # Each label's best cells hold all of its evidence that matters.
_MISLABELLED = 0.002  # Bounds the loss from a series that looks nothing like its process.
_LENGTH_RIDGE = 4.0


class Observation(NamedTuple):
    """The best cells of each label in the contest of one series, and which labels are right."""

    evidence: np.ndarray
    cells: np.ndarray
    n: int
    accepted: list


def observe(x, accepted):
    contest = Contest(judge(x))
    cells = np.arange(np.prod(weights.CELLS)).reshape(weights.CELLS)[contest.kinds].ravel()
    labels = np.broadcast_to(contest.labels[:, None], contest.evidence.shape).ravel()
    relative = contest.evidence.ravel() - contest.evidence.max()
    by_label = np.where(labels == np.arange(len(EXPLANATIONS))[:, None], relative, -np.inf)
    best = np.argpartition(-by_label, _KEPT)[:, :_KEPT]
    evidence = np.maximum(np.take_along_axis(by_label, best, axis=1), -200)
    return Observation(evidence, cells[best], contest.bands.n, [label in accepted for label in EXPLANATIONS])


def observe_case(case, n, runs):
    return [observe(x, case.accepted) for x in draws(case, n, runs, SEED)]


def jobs():
    lists = ((CORE, 1), (WIDER, 3), (LIFELIKE, 1))
    return [(case, n, runs // fewer) for n, runs in RUNS.items() for cases, fewer in lists for case in cases]


def fit_weights(observations):
    """Minimise the log loss of the accepted labels, with a standard normal prior on each part's weight."""
    evidence, cells, lengths, accepted = map(np.array, zip(*observations, strict=True))
    scales = np.array([weights.length_scale(n) for n in lengths])
    names = sorted({name for parts in weights.parts_of_cells() for name in parts})
    design = np.array([[name in parts for name in names] for parts in weights.parts_of_cells()], float)
    ridge = np.concatenate([np.ones(len(names)), np.full(len(EXPLANATIONS), _LENGTH_RIDGE), [0]])

    def loss(vector):
        of_parts, of_length, trust = np.split(vector, [len(names), -1])
        log_odds = trust * evidence + (design @ of_parts)[cells]
        by_label = logsumexp(log_odds, axis=2)
        shares = softmax(by_label + np.outer(scales, of_length), axis=1)
        right = (shares * accepted).sum(axis=1, keepdims=True)
        pull = shares * (right - accepted) / (right + _MISLABELLED)
        by_cell = pull[..., None] * np.exp(log_odds - by_label[..., None])
        gradient = [np.bincount(cells.ravel(), by_cell.ravel(), len(design)) @ design, scales @ pull]
        gradient = np.concatenate([*gradient, [np.vdot(by_cell, evidence)]]) + ridge * vector
        return ridge @ vector**2 / 2 - np.log(right + _MISLABELLED).sum(), gradient

    start = np.append(np.zeros(len(ridge) - 1), 1)
    found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-6}).x
    keys = [*names, *(f"length, {label}" for label in EXPLANATIONS), "trust"]
    return dict(zip(keys, (found.round(2) + 0).tolist(), strict=True))


def store(fitted):
    Path(str(weights.WEIGHTS_FILE)).write_text(json.dumps(fitted, indent=2) + "\n", encoding="utf-8")


@click.command(help=__doc__)
@click.option("--workers", type=click.IntRange(1), default=1)
def main(workers):
    store(fit_weights([each for part in in_parallel(observe_case, jobs(), workers) for each in part]))


if __name__ == "__main__":
    main()
