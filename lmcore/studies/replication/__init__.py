"""Rerun the five source papers' tables with the package's own functions."""

from lmcore.studies.replication.results import Replication
from lmcore.studies.replication.running import PAPERS, replicate

__all__ = ["PAPERS", "Replication", "replicate"]
