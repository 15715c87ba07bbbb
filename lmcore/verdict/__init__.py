"""One answer to "does this series have long memory?", from letting rival explanations compete."""

from lmcore.verdict.decision import diagnose
from lmcore.verdict.result import Rival, Verdict

__all__ = ["Rival", "Verdict", "diagnose"]
