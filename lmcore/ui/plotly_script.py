"""plotly.js as the dashboard needs it: lines and bars. That is a quarter of the whole, and starts five times sooner."""

import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import plotly
import streamlit as st

TRACES = frozenset({"scatter", "bar"})
_FILE = f"plotly-{plotly.__version__}-lines-and-bars.js"
ROUTE = f"static/lmcore/{_FILE}"
# The bundle's last module, which adds each kind of chart: var m=f((a,b)=>{var x=core();x.register([first(),...rest]
_MAIN = re.compile(
    rb'var [\w$]+=[\w$]+\(\([\w$,]+\)=>\{(?:"use strict";)?var (?P<core>[\w$]+)=[\w$]+\(\);'
    rb"(?P=core)\.register\(\[(?P<first>[\w$]+)\(\)(?P<rest>[^]]*)\]"
)

has_route = False
"""Whether the server answers at `ROUTE`. That of `streamlit run` does not."""


def address() -> str:
    """From the server's root. Without its route it is a component's file, which browsers fetch at each visit."""
    if has_route:
        return ROUTE
    return f"component/{st.components.v1.declare_component('plotly', path=_folder().name).name}/{_FILE}"


@cache
def text() -> bytes:
    return lines_and_bars((Path(plotly.__file__).with_name("package_data") / "plotly.min.js").read_bytes())


def lines_and_bars(bundle: bytes) -> bytes:
    """Cut the other kinds of chart out of Plotly's bundle. One that is laid out otherwise stays whole.

    Its bundler puts each module after all that it needs. Lines belong to the core and bars are added first, so nothing
    that they need stands between the bars' module and the last one.
    """
    main = _MAIN.search(bundle, max(bundle.rfind(b".register([") - 100, 0))
    bars = main and re.search(rb"var %b=[^{]*\{[^{}]*\}\);" % re.escape(main["first"]), bundle)
    if not (main and bars and b'moduleType:"trace",name:"bar"' in bundle[: bars.start()]):
        return bundle
    return bundle[: bars.end()] + bundle[main.start() : main.start("rest")] + bundle[main.end("rest") :]


@cache
def _folder() -> TemporaryDirectory[str]:
    folder = TemporaryDirectory(prefix="lmcore-")
    Path(folder.name, _FILE).write_bytes(text())
    return folder
