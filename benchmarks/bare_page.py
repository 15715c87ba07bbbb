"""The yardstick of `benchmarks.start`: a Streamlit page with one chart, and nothing of lmcore."""

import sys

import streamlit as st
from streamlit.web import cli

if st.runtime.exists():
    import numpy as np
    import plotly.graph_objects as go

    st.plotly_chart(go.Figure(go.Scatter(y=np.random.default_rng(0).standard_normal(2000))))
else:
    flags = ["--server.headless=true", "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
    cli.main(["run", __file__, *flags, "--server.port", sys.argv[sys.argv.index("--port") + 1]])
