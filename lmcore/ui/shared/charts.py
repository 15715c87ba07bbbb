"""A Plotly chart that changes in place. Streamlit's own is built anew at every change, which takes far longer."""

import json
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lmcore.report.page import Block, file_name
from lmcore.ui import plotly_script
from lmcore.ui.shared import painting

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def draw(figure: go.Figure, alt: str, key: str, is_clickable: bool = False) -> Any:
    """If the chart `is_clickable`, returns the `customdata` of the point that was clicked just now, or else None."""
    if lacking := {trace.type for trace in figure.data} - plotly_script.TRACES:
        raise NotImplementedError(f"The dashboard's plotly.js would draw {lacking} as lines.")
    painting.give_way_if_patient()
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"filename": file_name(alt, extension="png").removesuffix(".png"), "scale": 2},
    }
    about = json.dumps({"alt": alt, "config": config, "isClickable": is_clickable, "library": plotly_script.address()})
    component = st.components.v2.component("lmcore.chart", js=_SCRIPT, isolate_styles=False)
    encoded = getattr(figure, "_frozen", None) or figure.to_json()
    return component(
        key=key,
        data=f"{about}\n{encoded}".encode(),  # Anything but bytes would be encoded twice more.
        height=round(figure.layout.height),
        on_point_change=(lambda: None) if is_clickable else None,
    ).get("point")


def frozen(picture: Block) -> Block:
    """Encode its figure once and for all. It must not be changed afterwards."""
    if picture.figure:
        picture.figure._frozen = picture.figure.to_json()
    return picture
