"""The table of all tests in LaTeX."""

from lmcore.catalog import CATALOG, QUESTIONS
from lmcore.core.wording import format_number, format_pvalue
from lmcore.report.findings import Findings, describe, name_of
from lmcore.report.tables import settings_text
from lmcore.report.text import printable

_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "·": r"\textperiodcentered{}"}
)


def to_latex(findings: Findings) -> str:
    caption = f"{name_of(findings.series)} · {describe(findings.series)}. {findings.verdict.sentence}"
    lines = [r"\begin{table}", r"\centering\footnotesize", rf"\caption{{{_escaped(caption)}}}"]
    lines += [r"\begin{tabular}{lrrrrrp{2.8cm}}", r"\hline"]
    lines += [r"Method & Statistic & $p$ & Calibrated $p$ & $d$ & s.e. & Setting \\"]
    for question in QUESTIONS:
        lines += [r"\hline", rf"\multicolumn{{7}}{{l}}{{\emph{{{_escaped(question)}}}}} \\"]
        lines += [_row(key, findings) for key, method in CATALOG.items() if method.question == question]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", r"\end{table}", ""])


def _row(key: str, findings: Findings) -> str:
    result, title = findings.results[key], _escaped(CATALOG[key].title)
    if not result.available:
        return rf"{title} & \multicolumn{{6}}{{p{{9cm}}}}{{{_escaped(result.reason)}}} \\"
    numbers = (
        format_number(result.statistic, 3),
        format_pvalue(result.pvalue),
        format_pvalue(result.calibrated_pvalue),
        format_number(result.d, 3),
        format_number(result.stderr, 3),
    )
    cells = [f"${number.replace(',', '')}$" if number else "" for number in numbers]
    return " & ".join([title, *cells, _escaped(settings_text(result))]) + r" \\"


def _escaped(text: str) -> str:
    return printable(text).translate(_ESCAPES)
