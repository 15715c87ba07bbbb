from pathlib import Path

import plotly
import plotly.graph_objects as go
import pytest

import lmcore
from lmcore.ui import plotly_script
from lmcore.ui.shared import charts

WHOLE = (Path(plotly.__file__).with_name("package_data") / "plotly.min.js").read_bytes()
# Plotly numbers the parts of an image at random.
DRAW = """async figure => decodeURIComponent(await Plotly.toImage(JSON.parse(figure), {format: 'svg'}))
    .replace(/(id="|#|scatter trace)[^")]*/g, '')"""


def test_the_cut_script_draws_lines_and_bars_as_the_whole_one_does(page):
    analysis = lmcore.analyze(lmcore.example("nile_minima"))
    figures = [analysis.plot(name) for name in ("series", "periodogram", "autocorrelations", "pvalues", "rivals")]
    assert {trace.type for figure in figures for trace in figure.data} == plotly_script.TRACES
    images = []
    for script in (WHOLE, plotly_script.text()):
        page.goto("about:blank")
        page.add_script_tag(content=script.decode())
        images.append([page.evaluate(DRAW, figure.to_json()) for figure in figures])
    assert images[0] == images[1]
    assert all('class="trace' in image for image in images[1])
    assert len(plotly_script.text()) < len(WHOLE) / 3


@pytest.mark.parametrize(("old", "new"), [(b".register([", b".add(["), (b'name:"bar"', b'name:"box"')])
def test_a_bundle_that_is_laid_out_otherwise_stays_whole(old, new):
    other = WHOLE.replace(old, new)
    assert plotly_script.lines_and_bars(other) == other


def test_another_kind_of_chart_is_refused_and_not_drawn_as_lines():
    with pytest.raises(NotImplementedError, match="heatmap"):
        charts.draw(go.Figure(go.Heatmap(z=[[1]])), "A map", "map")
