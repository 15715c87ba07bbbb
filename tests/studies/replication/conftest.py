from dataclasses import replace

import pytest

from lmcore.core.recent import Recent
from lmcore.studies.replication import PAPERS
from lmcore.studies.replication.paper import MonteCarlo


@pytest.fixture
def tiny_papers(monkeypatch):
    """The five papers with a handful of replications at their shortest length, for tests of the output's form."""

    def shrunk(experiment):
        if not isinstance(experiment, MonteCarlo):
            return experiment
        return replace(experiment, quick=dict.fromkeys(list(experiment.quick)[:1], 4))

    monkeypatch.setattr("lmcore.ui.pages.lab.replication._SHARED", Recent(10))
    for name, paper in PAPERS.items():
        experiments = {key: shrunk(experiment) for key, experiment in paper.experiments.items()}
        monkeypatch.setitem(PAPERS, name, replace(paper, experiments=experiments))
