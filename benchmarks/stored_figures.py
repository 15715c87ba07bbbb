"""The yardstick of `benchmarks.feel`: the Overview's four figures, made beforehand for each m, and nothing else."""

import sys

import streamlit as st
from streamlit.web import cli

import lmcore
from lmcore.figures.views import series_plot
from lmcore.report.pictures import three_views


@st.cache_resource
def stored():
    x = lmcore.transform(lmcore.example("sp500"), "abs_returns")
    analyses = {m: lmcore.analyze(x, m=m) for m in range(300, 321)}
    return {
        m: [series_plot(a.sample, 120), *(view.figure for view in three_views(a, 300))] for m, a in analyses.items()
    }


if st.runtime.exists():
    st.set_page_config(layout="wide")
    figures = stored()[st.sidebar.slider("m", 300, 320)]
    for number, (place, figure) in enumerate(zip([st, *st.columns(3)], figures, strict=True)):
        place.plotly_chart(figure, key=str(number), config={"displayModeBar": False})
else:
    cli.main(["run", __file__, "--server.headless=true", "--server.port", sys.argv[sys.argv.index("--port") + 1]])
