"""The papers' cells, and a part of each paper's quick run."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from lmcore import InputError
from lmcore.methods.detection.long_run_variance import lag_one_coefficient
from lmcore.methods.detection.partial_sums import kolmogorov, rescaled_variance
from lmcore.methods.estimation.log_periodogram import gph
from lmcore.methods.estimation.variance_scale import variance_scale
from lmcore.processes import Recipe
from lmcore.studies.replication import PAPERS, fu, replicate
from lmcore.studies.replication.agreement import OurFigure, agrees
from lmcore.studies.replication.paper import MonteCarlo, draw
from lmcore.studies.replication.results import compared
from lmcore.studies.replication.running import estimates

SKIP = PAPERS["davidson-rambaccussing"]


def quick(paper, wanted, **more):
    cells = [cell for cell in paper.cells() if wanted(cell)]
    found = estimates(paper, cells, **{"full": False, "seed": 0} | more)
    return [compared(paper, cell, ours) for cell, ours in found.items()]


def test_every_cell_of_every_table_is_there():
    sizes = {name: dict(Counter(cell.table for cell in paper.cells())) for name, paper in PAPERS.items()}
    assert sizes == {
        "boutahar": {"1": 99} | dict.fromkeys("234567", 54),
        "chen-deo": dict.fromkeys(("I", "II", "III", "IV", "V", "VI"), 76),
        "davidson-rambaccussing": {"1": 30, "2": 72, "3": 72, "4": 24, "5": 45, "6": 24, "7": 8, "corrected": 108},
        "fu": {"1": 624, "2": 288, "3": 312, "4": 42, "5": 30},
        "lavancier": {"independent": 90, "mean q": 90, "dependent": 45},
    }


@pytest.mark.parametrize("paper", PAPERS.values(), ids=PAPERS)
def test_the_full_run_covers_every_comparable_cell_and_each_note_is_used(paper):
    cells = paper.cells()
    assert len(set(cells)) == len(cells)
    assert {cell.note for cell in cells} - {""} == set(paper.notes)
    for cell in cells:
        if (yardstick := paper.note(cell).yardstick) != "nothing":
            assert np.isfinite(float(getattr(cell, yardstick)))
            if isinstance(experiment := paper.experiments[cell.experiment], MonteCarlo):
                assert experiment.full[cell.n] >= 200
                assert cell.rerun_replications >= 200


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("boutahar", lambda cell: True),
        ("chen-deo", lambda cell: True),
        ("fu", lambda cell: cell.n <= 500),
        ("lavancier", lambda cell: "d1:0.2,d2:0.4" in cell.process or "d1:0,d2:0," in cell.process),
        (SKIP.name, lambda cell: cell.n == 250 and (cell.table in "234" or cell.process == "arfima,d:0.2,ar:0.3")),
        (SKIP.name, lambda cell: cell.table == "corrected" and cell.n <= 1000),
    ],
)
def test_95_percent_of_the_cells_agree(name, wanted):
    outcomes = [each.outcome for each in quick(PAPERS[name], wanted)]
    assert len(outcomes) >= 30
    assert outcomes.count("agrees") >= 0.95 * len(outcomes)


def test_the_corrected_bootstraps_match_the_rerun():
    def wanted(cell):
        return cell.experiment == "corrected bootstraps" and cell.n == 250 and cell.process == "arma,ar:0.9"

    assert [each.outcome for each in quick(SKIP, wanted, full=True)] == ["agrees", "agrees"]


def test_table_one_of_the_skip_paper_has_a_closed_form():
    for each in quick(SKIP, lambda cell: cell.table == "1"):
        assert each.outcome == "agrees"
        assert each.ours.value == pytest.approx(float(each.cell.rerun), abs=5e-5)


def test_a_wrong_process_is_caught():
    paper = PAPERS["chen-deo"]
    # The text gives -0.1 for the second coefficient, and the table's note -0.15.
    cells = [replace(cell, process="arma,ar:0.8/-0.1") for cell in paper.cells() if cell.table == "III"]
    outcomes = [compared(paper, *found).outcome for found in estimates(paper, cells, False, 0).items()]
    assert outcomes.count("differs") > 0.9 * len(cells)


def test_a_cells_figure_depends_on_the_seed_but_not_on_the_workers_or_the_other_cells():
    def figures(wanted, **more):
        return {each.cell: each.ours.value for each in quick(PAPERS["boutahar"], wanted, **more)}

    def one_table(cell):
        return cell.n == 100 and cell.table == "5"

    alone = figures(one_table)
    assert alone.items() <= figures(lambda cell: cell.n == 100).items()
    assert alone == figures(one_table, workers=2)
    assert alone != figures(one_table, seed=1)


def test_fus_shared_variances_give_the_products_estimate():
    recipe = Recipe("arfima", n=250, d=0.1)
    errors = fu.exponent_errors(recipe, np.random.default_rng(0), 5)["100 MSE, scale n^0.6"]
    d = variance_scale(draw(recipe, np.random.default_rng(0), 5), 27).d
    np.testing.assert_allclose(errors, 100 * (d - 0.1) ** 2)


def printed_rule(sample):
    a = lag_one_coefficient(sample)
    return rescaled_variance(sample, np.rint((6 * a**2 * sample.n / (1 - a**2) ** 2) ** 0.2).astype(int)).pvalue


@pytest.mark.parametrize(
    ("note", "table", "measure", "pvalue"),
    [
        ("exchanged rules", "2", "Q at 5%", printed_rule),
        ("fixed m", "4", "GPH at 5%", lambda sample: gph(sample, int(sample.n**0.8)).pvalue),
        ("half level", "1", "K at 10%", lambda sample: 2 * kolmogorov(sample).pvalue),
    ],
)
def test_boutahars_figures_return_under_the_settings_that_the_notes_name(note, table, measure, pvalue):
    (ours,) = quick(PAPERS["boutahar"], lambda cell: (cell.table, cell.n, cell.measure) == (table, 1000, measure))
    assert (ours.cell.note, ours.outcome, ours.agrees_with_published) == (note, "agrees", False)
    sample = draw(Recipe.parse(ours.cell.process), np.random.default_rng(0), 2000)
    rejects = pvalue(sample) <= float(measure.split()[-1].rstrip("%")) / 100
    assert agrees(OurFigure.of(rejects, percent=True), ours.cell.published, 1000)


def test_an_unknown_paper_is_refused():
    with pytest.raises(InputError, match="boutahar, chen-deo"):
        replicate("hurst")
