"""Each page ends with the lines that reproduce it, and they run."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from lmcore.catalog import CATALOG
from lmcore.ui.shared.shell import PAGES
from tests.sources.files.tables import rows
from tests.ui.pages.test_pages import headline, opened, ran
from tests.ui.shown import page_code, tables

NILE = {"example": "nile_minima", "end": "900"}


def reproduced(app):
    names = {}
    exec(page_code(app), names)
    return names


@pytest.mark.parametrize("page", PAGES)
def test_the_lines_of_each_page_run(page):
    names = reproduced(opened(PAGES[page], **NILE))
    made = [*names.values(), *names.get("figures", {}).values()]
    assert [value for value in made if isinstance(value, pd.Series | pd.DataFrame | np.ndarray | go.Figure)]


@pytest.mark.parametrize(
    "view",
    [
        {"example": "sp500", "start": "2003", "end": "2006-06", "m": "90", "q": "3", "draws": "99", "seed": "5"},
        {"example": "nasdaq", "start": "2015", "transform": "range_volatility+detrend", "skip": "4"},
        {"sim": "fgn,n:400,seed:2,hurst:0.8", "window": "bartlett", "level": "0.1"},
    ],
)
def test_the_overviews_lines_give_the_numbers_shown(view):
    app = opened(**view)
    analysis = reproduced(app)["analysis"]
    assert headline(app) == f"{analysis.headline.d:.2f}"
    shown = tables(app)[1].set_index("Test")
    for key in ("lo", "rescaled_variance", "gph"):
        row, result = shown.loc[CATALOG[key].title], analysis.results[key]
        assert row["Statistic"] == f"{result.statistic:.3f}"
        assert result.calibrated_pvalue is None or row["Calibrated\u00a0p"] == f"{result.calibrated_pvalue:.3f}"


def test_the_lines_for_an_upload_read_the_same_file(tmp_path, monkeypatch):
    text = "Date,Open,Close\n" + rows("{d:%F},{o},{v}")
    (tmp_path / "it's.csv").write_text(text)
    app = ran(opened(source="file").file_uploader[0].set_value(("it's.csv", text.encode(), "text/csv")))
    monkeypatch.chdir(tmp_path)
    assert headline(app) == f"{reproduced(app)['analysis'].headline.d:.2f}"
