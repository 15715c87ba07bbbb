"""Monte Carlo studies of the catalogue's methods."""

from lmcore.studies.results import Study
from lmcore.studies.running import study

__all__ = ["Study", "study"]
