"""What was done, in words that could go into a thesis."""

from lmcore.catalog import AMOUNT, CATALOG, HEADLINE, MEMORY, REFERENCES, SPURIOUS, STATIONARY
from lmcore.core.version import VERSION
from lmcore.report.findings import Findings, confidence_text


def methods_paragraph(findings: Findings) -> str:
    settings, headline = findings.settings, findings.headline
    sentences = [f"The {len(findings.series):,} values were analysed with lmcore {VERSION}."]
    if headline.available:
        sentences.append(
            f"The memory parameter d was estimated by exact local Whittle, following {CATALOG[HEADLINE].reference}, on "
            f"m = {headline.settings['m']:,} Fourier frequencies; its {confidence_text(settings.level)} uses the "
            "finite-sample standard error."
        )
    for question, lead in (
        (AMOUNT, "It was checked against the estimators in"),
        (STATIONARY, "Stationarity was tested as in"),
        (MEMORY, "Short memory was tested against long memory as in"),
        (SPURIOUS, "Whether the memory is spurious was tested as in"),
    ):
        if cited := _cited(findings, question):
            sentences.append(f"{lead} {'; '.join(cited)}.")
    sentences.append(f"Tests were read at the {100 * settings.level:g}% level, with no correction for their number.")
    models = [result.details.get("calibration_model") for result in findings.results.values()]
    if model := next(filter(None, models), None):
        sentences.append(
            f"Calibrated p-values rank each statistic among {settings.draws:,} series simulated (seed {settings.seed}) "
            f"from a fitted short-memory model, {model}, by a wild bootstrap; the skip-sampling test uses its "
            f"own {settings.bootstrap} bootstrap."
        )
    sentences.append(
        "The verdict is lmcore's own method: it weighs long memory against short-memory, level-shift, trend and "
        "random-walk explanations by their average likelihoods."
    )
    return " ".join(sentences)


def bibliography(findings: Findings) -> list[str]:
    cited = {CATALOG[key].reference for key, result in findings.results.items() if result.available}
    return [f"{name}. {REFERENCES[name]}" for name in sorted(cited)]


def _cited(findings: Findings, question: str) -> list[str]:
    used = (m for m in CATALOG.values() if m.question == question and findings.results[m.id].available)
    return list(dict.fromkeys(method.reference for method in used if method.id != HEADLINE))
