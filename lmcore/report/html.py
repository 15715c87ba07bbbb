"""The self-contained report."""

from dataclasses import asdict
from importlib.resources import files

from lmcore.core.version import VERSION
from lmcore.report.findings import D_SCALE, Findings, describe, key_figures, name_of, source_line, sureness
from lmcore.report.methods_paragraph import bibliography, methods_paragraph
from lmcore.report.tables import panel, unbroken

_WIDTH = 680  # Pixels that fit both A4 and Letter.


def to_html(findings: Findings) -> str:
    # Imported here so that `import lmcore` loads neither Jinja nor Plotly.
    import jinja2
    from plotly.offline import get_plotlyjs

    from lmcore.figures.verdict import rival_odds
    from lmcore.figures.views import series_plot
    from lmcore.report.pictures import Picture, three_views

    pictures = (
        Picture("The series", series_plot(findings.sample, 200), ""),
        *three_views(findings, 260),
        Picture("Rival explanations", rival_odds(findings.verdict), "The verdict weighs these against each other."),
    )
    charts = [
        picture.figure.update_layout(template="simple_white", width=_WIDTH).to_html(
            full_html=False, include_plotlyjs=False, div_id=f"figure-{number}", config={"staticPlot": True}
        )
        for number, picture in enumerate(pictures)
    ]
    template = (files("lmcore.report") / "report.html.jinja").read_text(encoding="utf-8")
    return jinja2.Template(template, autoescape=True, undefined=jinja2.StrictUndefined).render(
        name=name_of(findings.series),
        description=describe(findings.series),
        source=source_line(findings.series),
        verdict=findings.verdict,
        sureness=sureness(findings.verdict),
        key_figures=key_figures(findings),
        d_scale=D_SCALE,
        notes=findings.notes,
        pictures=zip(pictures, charts, strict=True),
        sections=panel(findings),
        unbroken=unbroken,
        zip=zip,
        settings=asdict(findings.settings),
        paragraph=methods_paragraph(findings),
        references=bibliography(findings),
        version=VERSION,
        plotly=get_plotlyjs(),
    )
