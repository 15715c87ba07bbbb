"""`lmcore equal-memory`."""

from lmcore.cli.several import comparison_command
from lmcore.report.comparison.documents import equality_document

command = comparison_command(
    "equal-memory", "Estimate d jointly for two to eight series, and test that it is equal.", equality_document
)
