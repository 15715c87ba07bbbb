"""A row of buttons that chooses which part of a page is shown."""

from collections.abc import Mapping
from typing import Any

import streamlit as st


def switch(label: str, names: Mapping[Any, str], bound: dict[str, Any]) -> Any:
    """One of the keys of `names`. Only screen readers get the label, and `bound` is a parameter's `widget()`."""
    return st.segmented_control(
        label, list(names), format_func=names.__getitem__, required=True, label_visibility="collapsed", **bound
    )
