"""The self-contained report."""

import re
from collections.abc import Sequence
from dataclasses import asdict
from html import escape
from importlib.resources import files
from itertools import count
from typing import Any

from lmcore.core.version import VERSION
from lmcore.report import findings as said
from lmcore.report.findings import Findings
from lmcore.report.methods_paragraph import bibliography, methods_paragraph
from lmcore.report.naming import title_of
from lmcore.report.page import Block, Page
from lmcore.report.tables import panel, unbroken

_WIDTH = 680  # Pixels that fit both A4 and Letter.
_CODE_SPAN = re.compile(r"(`+) ?(.+?) ?\1(?!`)")


def to_html(findings: Findings, page: Page | None = None, beside: Sequence[str] = ()) -> str:
    """The report of an analysis. What a `page` said follows the verdict, and the sentences `beside` stand with it."""
    # Imported here so that `import lmcore` does not load Plotly.
    from lmcore.figures.verdict import rival_odds
    from lmcore.report import decisions, pictures

    series, verdict = findings.series, findings.verdict
    figures = (
        pictures.series(findings, 220),
        *pictures.three_views(findings, 260),
        Block("Rival explanations", "The verdict weighs these against each other.", rival_odds(verdict)),
    )
    return _render(
        title_of(series, said.name_of(series)),
        page,
        {
            "description": f"{said.describe(series)}. {said.source_line(series)}",
            "heading": said.verdict_heading(verdict),
            "sentences": [said.verdict_sentence(findings), *beside, verdict.explanation],
            "sureness": said.sureness(verdict),
            "key_figures": said.key_figures(findings),
            "d_scale": said.D_SCALE,
            "notes": findings.notes,
            "figures": figures,
            "decisions": decisions.decision_blocks(findings, page),
            "pvalues": pictures.pvalues(findings),
            "sections": panel(findings),
            "settings": asdict(findings.settings),
            "paragraph": methods_paragraph(findings),
            "references": bibliography(findings),
        },
    )


def page_to_html(name: str, page: Page) -> str:
    """The report of a page that analyses no single series."""
    return _render(name, page, None)


def markup(text: str) -> str:
    """A block's text as HTML: bold, code spans and line breaks. Icons and colours go, and the rest is text."""
    codes: list[str] = []

    def set_aside(span: re.Match[str]) -> str:
        codes.append(escape(span[2]))
        return "\0"

    text = escape(_CODE_SPAN.sub(set_aside, text.replace("\0", "")))
    text = re.sub(r":material/\w+: ?", "", text)
    text = re.sub(r":[a-z-]+\[([^][]*)\]", r"\1", text)
    text = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", text)
    text = re.sub(r" *\n+", "<br>", text)
    return re.sub("\0", lambda _: codes.pop(0), text)


def _render(name: str, page: Page | None, analysis: dict[str, Any] | None) -> str:
    import jinja2
    import plotly.graph_objects as go
    from plotly.offline import get_plotlyjs

    numbers = count()

    def chart(figure: go.Figure) -> str:
        on_white = go.Figure(figure).update_layout(template="simple_white", width=_WIDTH)
        options = {"div_id": f"figure-{next(numbers)}", "config": {"staticPlot": True}, "auto_play": False}
        return on_white.to_html(full_html=False, include_plotlyjs=False, **options)

    template = (files("lmcore.report") / "report.html.jinja").read_text(encoding="utf-8")
    return jinja2.Template(template, autoescape=True, undefined=jinja2.StrictUndefined).render(
        name=name,
        page=page,
        blocks=list(page.blocks.values()) if page else [],
        analysis=analysis,
        chart=chart,
        markup=markup,
        unbroken=unbroken,
        zip=zip,
        version=VERSION,
        plotly=get_plotlyjs(),
    )
