"""What the Lab says of one simulated series."""

from lmcore.core.errors import InputError
from lmcore.core.result import LEVEL, rejects
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_pvalue
from lmcore.headline import headline
from lmcore.methods.comparison.two_sample import compare
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.prepare.judged import judge
from lmcore.processes import Recipe
from lmcore.verdict import Verdict

_ADDED = ("shift", "jumps", "trend", "cycle")
_RUNS_LOW = 0.25  # From this d the sample mean takes a visible share of the variance at the Lab's lengths.


def truth_title(recipe: Recipe, sample: Sample) -> str:
    """The estimate is the headline, so that the Overview gives the same one for this series."""
    d = headline(sample).d
    return f"True d = {format_number(recipe.true_d)}, " + (
        "with no estimate" if d is None else f"estimated d = {format_number(d)}"
    )


def estimate_reading(recipe: Recipe, sample: Sample) -> str:
    """The periodogram shows the slope of the values as they are, so that is given too where it differs."""
    estimate, plain = headline(sample), exact_local_whittle(sample)
    if (interval := estimate.interval(1 - LEVEL)) is None:
        return " ".join(estimate.notes)
    low, high = interval
    outcome = "holds" if low <= recipe.true_d <= high else "misses"
    added = " Added shifts, trends and cycles leave the true d alone." if _has_additions(recipe) else ""
    ends = f"{format_number(low)} to {format_number(high)}"
    reading = f"From {recipe.n:,} values, the {1 - LEVEL:.0%} interval of {ends} {outcome} the truth.{added}"
    if format_number(plain.d) == format_number(estimate.d):
        return reading
    return f"{reading} The estimate {_allowance(sample)}. The values as they are give {format_number(plain.d)}."


def _allowance(sample: Sample) -> str:
    judged = judge(sample)
    done = {"sets cycles aside": bool(judged.cycles), "uses ranks": judged.is_ranked}
    return " and ".join(words for words, is_done in done.items() if is_done) or "sets apparent flaws aside"


def verdict_reading(verdict: Verdict) -> str:
    return f"Verdict, from the values alone: **{verdict.title}**."


def pair_reading(first: Sample, second: Sample) -> str:
    try:
        pvalue = compare(first, second).pvalue
    except InputError as error:
        return str(error)
    reading = "rejects" if rejects(pvalue) else "does not reject"
    return f"The two-sample test {reading} equal memory at the {LEVEL:.0%} level (p-value {format_pvalue(pvalue)})."


def about_truth(recipe: Recipe) -> str:
    truth = recipe.truth
    parts = ["Dots come from this one series."]
    if truth.spectrum or truth.autocovariances:
        added = _has_additions(recipe)
        parts.append(f"Dashes are the theory{', without the added shifts, trend or cycle' if added else ''}.")
    if truth.spectrum is None:
        parts.append("We have no formula for this spectrum.")
    if truth.autocovariances is None:
        stationary = truth.d < 0.5
        parts.append(
            "We have none for these autocorrelations." if stationary else "From d = 0.5 no true autocorrelations exist."
        )
    elif truth.d >= _RUNS_LOW:
        parts.append("Measured autocorrelations tend to run low here: the sample mean soaks up the slowest swings.")
    return " ".join(parts)


def _has_additions(recipe: Recipe) -> bool:
    return any(recipe.settings[name] for name in _ADDED)


def python(recipe: Recipe) -> str:
    lines = ["analysis = lmcore.analyze(x)", "print(analysis.headline)", "print(analysis.verdict.sentence)"]
    return "\n".join(["import lmcore", "", f"x = {recipe.code()}", *lines])
