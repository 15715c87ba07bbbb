"""Is the memory the same, and is it shared? Each function takes `quote`, which makes a series' name safe to show."""

from collections.abc import Callable
from statistics import NormalDist

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.result import Result, rejects
from lmcore.core.wording import format_number, listed
from lmcore.methods.comparison.cointegration import Cointegration
from lmcore.methods.estimation.exact_whittle import standard_error
from lmcore.report.change import VISIBLE_GAP
from lmcore.report.comparison.several import Comparison
from lmcore.report.comparison.two_sample import reading, workings
from lmcore.report.conclusion import Conclusion, p_text, sentences
from lmcore.report.findings import confidence_text, interval_text
from lmcore.verdict.result import LONG, SHIFTS, UNIT_ROOT

Quote = Callable[[str], str]


def leading(found: Comparison, quote: Quote = str) -> list[Conclusion]:
    """The answers in the order in which to read them."""
    equality, relations = read_equality(found, quote), read_relations(found, quote)
    if relations is None:
        return [equality]
    return [relations, equality] if found.relation else [equality, relations]


def read_equality(found: Comparison, quote: Quote = str) -> Conclusion:
    if found.is_withheld and not found.equality.is_cointegrated:
        return _read_misfit(found, quote)
    if found.is_withheld:
        cause = "The series are cointegrated" if found.relation else "Side by side, the periods share their slow swings"
        text = (
            f"{cause}, and a test of equal memory then rejects even when d is equal. So the test and the joint "
            "estimates are withheld, and each series' own d is shown."
        )
        return Conclusion("Equal memory is not tested", text)
    pvalue, d = found.equality.pvalue, found.d
    differs, most, least = bool(rejects(pvalue, found.level)), str(d.idxmax()), str(d.idxmin())
    ends = f"{format_number(d[most])} for {quote(most)} against {format_number(d[least])} for {quote(least)}"
    if differs:
        title = "The memory differs"
        joint = f"The joint test rejects equal d ({p_text(pvalue)}): it is {ends}."
        caveat = "Noise or a level shift in one series can cause that too."
    else:
        title = "No difference in memory is found"
        joint = f"The joint test finds no difference in d ({p_text(pvalue)}): {ends} may be chance."
        joint = sentences(joint, _on_wide_gap(found, most, least))
        caveat = "That is no proof that they are equal."
    if not (found.two_sample_holds and isinstance(found.two_sample, Result)):
        return Conclusion(title, sentences(joint, caveat))
    other = f"Lavancier's test ({p_text(found.two_sample.pvalue)})"
    if bool(rejects(found.two_sample.pvalue, found.level)) == differs:
        first = f"{other} {'rejects equal memory' if differs else 'finds no difference in memory'}."
        return Conclusion(title, sentences(first, joint.replace("The joint test", "The joint test also", 1), caveat))
    if differs:
        return Conclusion(title, sentences(joint, f"{other} has less power, and does not find it.", caveat))
    text = sentences(
        joint, f"{other} does reject equal memory. It weighs the very slowest swings most, such as a shift."
    )
    return Conclusion("The two tests of equal memory disagree", text)


def _on_wide_gap(found: Comparison, most: str, least: str) -> str:
    """Why the test can pass a gap that the intervals in the table would not."""
    errors = found.equality.stderr[[most, least]]
    margin = NormalDist().inv_cdf(1 - found.level / 2) * np.hypot(*errors)
    if len(found.d) > 2 or found.d[most] - found.d[least] <= margin:
        return ""
    return "The gap looks wide, but the test first evens out turbulent spells and extreme values, which narrows it."


def _read_misfit(found: Comparison, quote: Quote) -> Conclusion:
    """Intervals that do not overlap show a difference however the series are correlated."""
    text = (
        "The joint estimates lie far from each series' own, as when the gaps between the series have more memory than "
        "they do. So they and their test are withheld, and each series' own d is shown."
    )
    d = found.d
    margin = NormalDist().inv_cdf(1 - found.level / 2) * standard_error(found.panel.m)
    if np.ptp(d) <= 2 * margin:
        return Conclusion("Equal memory is not tested", f"{text} Their intervals overlap.")
    most, least = (f"{format_number(d[name])} for {quote(str(name))}" for name in (d.idxmax(), d.idxmin()))
    return Conclusion("The memory differs", f"d is {most} against {least}, and their intervals do not overlap. {text}")


def read_relations(found: Comparison, quote: Quote = str) -> Conclusion | None:
    result = found.relations
    if result is None:
        return None
    if isinstance(result, InputError):
        return Conclusion("Shared memory cannot be tested", str(result))
    best, lowest = (format_number(d) for d in (result.candidates["d"].iloc[0], result.own_d.min()))
    if not result.rank:
        text = (
            f"The best combination has d = {best}, against {lowest} for the series with the least "
            f"({p_text(result.pvalue)}). So no cointegration is found: the rank is 0."
        )
        hides = len(result.own_d) > 2 and np.ptp(np.sort(result.own_d)[:2]) > 2 * result.stderr
        least = quote(str(result.own_d.idxmin()))
        caveat = f"{least} has less memory than the rest, which can hide a relation among the others."
        return Conclusion("No combination with less memory is found", sentences(text, caveat if hides else ""))
    count = "one such combination" if result.rank == 1 else f"{result.rank} such combinations"
    has_shifts = any(verdict.label == SHIFTS for verdict in found.verdicts.values())
    text = sentences(
        f"{formula(result.weights.iloc[0], quote)} has d = {best}, against at least {lowest} for each series "
        f"({p_text(result.pvalue)}). They are fractionally cointegrated with rank {result.rank}: {count}.",
        "The verdict finds a moving level, so what they share may be a shift or a trend."
        if has_shifts
        else "A shared level shift would look the same.",
    )
    return Conclusion("Their slow swings are shared, and cancel in a combination", text)


def formula(weights: pd.Series, quote: Quote = str) -> str:
    """For example "a − 0.33 × b". The series with weight 1 comes first."""
    lead = (weights - 1).abs().idxmin()
    return " ".join([quote(lead), *(_term(weight, quote(str(name))) for name, weight in weights.drop(lead).items())])


def _term(weight: float, name: str) -> str:
    return f"{'−' if weight < 0 else '+'} {abs(weight):.3g} × {name}"


def relation_details(result: Cointegration, quote: Quote = str) -> str:
    """The further combinations, and the regression."""
    if result.coefficients is None or result.intercept is None:
        return ""
    further = [
        f"Combination {place} is {formula(result.weights.loc[place], quote)}, with "
        f"d = {format_number(result.candidates['d'][place])}."
        for place in range(2, result.rank + 1)
    ]
    terms = " ".join(_term(slope, quote(str(name))) for name, slope in result.coefficients.items())
    return sentences(
        *further,
        f"A regression on the slowest waves gives {quote(str(result.coefficients.name))} = {result.intercept:.3g} "
        f"{terms}, and what it leaves has d = {format_number(result.residual_d)}.",
    )


def estimates_table(found: Comparison, quote: Quote = str) -> dict[str, list[str]]:
    """A d is called apparent unless the verdict is long memory or a random walk."""
    equality, names = found.equality, found.panel.names
    errors = pd.Series(standard_error(found.panel.m), names) if found.is_withheld else equality.stderr

    def cell(name: str) -> str:
        interval = interval_text(Result(d=found.d[name], stderr=errors[name]), found.level)
        mark = "" if found.verdicts[name].label in (LONG, UNIT_ROOT) else ", apparent"
        return f"{format_number(found.d[name])} ({interval}){mark}"

    heading = f"{'Own' if found.is_withheld else 'Joint'} d ({confidence_text(found.level)})"
    own = {} if found.is_withheld else {"Own d": [format_number(d) for d in equality.own_d]}
    return {
        "Series": [quote(name) for name in names],
        heading: [cell(name) for name in names],
        **own,
        "Verdict": [found.verdicts[name].title for name in names],
    }


def read_estimates(found: Comparison, quote: Quote = str) -> str:
    """What the estimates rest on, how closely the series move together, and why a headline d differs."""
    own = found.equality.own_d
    headlines = {name: verdict.estimate.d for name, verdict in found.verdicts.items() if verdict.estimate.available}
    apart = [
        f"{format_number(d)} for {quote(name)}" for name, d in headlines.items() if abs(d - own[name]) > VISIBLE_GAP
    ]
    return sentences(
        f"From {found.panel.n:,} values of each, and m = {found.panel.m:,} of their frequencies.",
        _correlations(found),
        f"With extreme values set aside and m automatic, as on the Overview, these dates give {listed(apart)}."
        if apart
        else "",
    )


def _correlations(found: Comparison) -> str:
    if found.is_withheld or found.relations is None:
        return ""
    table = found.equality.correlations.to_numpy()
    pairs = [value for place, row in enumerate(table) for value in row[:place]]
    span = " to ".join(dict.fromkeys(map(format_number, (min(pairs), max(pairs)))))
    return f"The joint d draws on the correlation of their slow swings, which is {span}."


def read_two_sample(found: Comparison) -> Conclusion | None:
    """Lavancier's test in full. Outside its theory its outcome is given, and not read."""
    result, title = found.two_sample, "Lavancier's two-sample V/S test"
    if result is None:
        return None
    if isinstance(result, InputError):
        return Conclusion(title, str(result))
    if found.two_sample_holds:
        return Conclusion(title, sentences(reading(result, found.level), workings(result)))
    text = sentences(f"It gives {p_text(result.pvalue)}, but do not rely on that.", *found.two_sample_doubts)
    return Conclusion(f"{title} does not suit these series", sentences(text, workings(result)))
