"""What the Lab says of one simulated series."""

from lmcore.core.errors import InputError
from lmcore.core.result import LEVEL, Result, rejects
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_pvalue
from lmcore.methods.comparison.two_sample import compare
from lmcore.processes import Recipe
from lmcore.verdict import Verdict

_ADDED = ("shift", "jumps", "trend", "cycle")
_RUNS_LOW = 0.25  # From this d the sample mean takes a visible share of the variance at the Lab's lengths.


def truth_title(recipe: Recipe, estimate: Result) -> str:
    return f"True d = {format_number(recipe.true_d)}, estimated d = {format_number(estimate.d)}"


def estimate_reading(recipe: Recipe, estimate: Result) -> str:
    interval = estimate.interval(1 - LEVEL)
    assert interval is not None
    low, high = interval
    outcome = "holds" if low <= recipe.true_d <= high else "misses"
    added = " Added shifts, trends and cycles leave the true d alone." if _has_additions(recipe) else ""
    ends = f"{format_number(low)} to {format_number(high)}"
    return f"From {recipe.n:,} values, the {1 - LEVEL:.0%} interval of {ends} {outcome} the truth.{added}"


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
    lines = ["print(lmcore.exact_local_whittle(x))", "print(lmcore.diagnose(x).sentence)"]
    return "\n".join(["import lmcore", "", f"x = {recipe.code()}", *lines])
