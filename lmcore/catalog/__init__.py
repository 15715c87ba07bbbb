"""One entry per method. The panel, the command line, the Lab, the report and the lessons all read it."""

from lmcore.catalog import checks, estimators, memory
from lmcore.catalog.entry import AMOUNT, MEMORY, QUESTIONS, SPURIOUS, STATIONARY, Law, Method
from lmcore.catalog.references import REFERENCES
from lmcore.catalog.settings import Settings

_METHODS = (*memory.METHODS, *estimators.METHODS, *checks.METHODS)
CATALOG: dict[str, Method] = {
    method.id: method for question in QUESTIONS for method in _METHODS if method.question == question
}
HEADLINE = "exact_local_whittle"

__all__ = [
    "AMOUNT",
    "CATALOG",
    "HEADLINE",
    "MEMORY",
    "QUESTIONS",
    "REFERENCES",
    "SPURIOUS",
    "STATIONARY",
    "Law",
    "Method",
    "Settings",
]
