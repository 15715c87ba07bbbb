"""`lmcore cointegration`."""

from lmcore.cli.several import comparison_command
from lmcore.report.comparison.documents import cointegration_document

command = comparison_command(
    "cointegration", "Do two to eight series have a combination with less memory?", cointegration_document
)
