"""The upload box, and what the reader understood."""

import pandas as pd
import streamlit as st

from lmcore.core.provenance import notes_of
from lmcore.sources.files import load_columns


def file_picker(key: str) -> pd.Series | None:
    upload = st.file_uploader("File", key=f"{key}_upload", help="A table with a column of numbers.")
    if upload is not None:
        upload.seek(0)
        st.session_state[key] = load_columns(upload)
    return next(iter(picked_columns(key).values()), None)


def picked_columns(key: str) -> dict[str, pd.Series]:
    return st.session_state.get(key, {})


def show_reading(key: str) -> None:
    for series in picked_columns(key).values():
        st.text("\n".join(notes_of(series)))
