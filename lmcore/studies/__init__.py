"""Monte Carlo studies of the catalogue's methods, and of the analyses outside it."""

from lmcore.studies.analyses import analysis_study
from lmcore.studies.results import Study
from lmcore.studies.running import study

__all__ = ["Study", "analysis_study", "study"]
