"""The guessing game's rounds and score."""

from collections.abc import Collection
from dataclasses import dataclass

from lmcore.core.wording import format_number
from lmcore.studies.game import ANSWERS, deal
from lmcore.verdict import Verdict, diagnose


@dataclass(frozen=True)
class Round:
    """The truth and the guess are labels of the verdict."""

    truth: str
    story: str
    guess: str
    verdict: Verdict

    def is_right(self, label: str) -> bool | None:
        """None for "no clear answer", which is neither right nor wrong."""
        return label == self.truth if label in ANSWERS else None

    @property
    def verdict_reading(self) -> str:
        return f"{self.verdict.sentence} Evidence: {self.verdict.strength}."


def play(number: int, guess: str) -> Round:
    dealt = deal(number)
    story = f"It is {dealt.story}. The true d is {format_number(dealt.recipe.true_d)}."
    return Round(dealt.label, story, guess, diagnose(dealt.recipe.series()))


def score(rounds: Collection[Round]) -> str:
    yours = sum(each.guess == each.truth for each in rounds)
    ours = sum(each.verdict.label == each.truth for each in rounds)
    return f"Right so far, of {len(rounds)}: you {yours}, the verdict {ours}." if rounds else "Guess below."
