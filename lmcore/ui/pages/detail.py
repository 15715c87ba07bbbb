"""One test in depth: its numbers, and its statistic on its null distribution."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from lmcore.catalog import Method
from lmcore.core.wording import format_number, format_pvalue
from lmcore.figures.null_law import null_law_plot
from lmcore.report.findings import Findings, confidence_text, interval_text
from lmcore.report.tables import settings_text
from lmcore.ui.shared import shell
from lmcore.ui.shared.text import inert, show_notes

# The numbers in `Result.details` that a reader may want, with the way each is written.
_DETAILS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "F": ("Exponent F", format_number),
    "f": ("Coefficient f", format_number),
    "df": ("Degrees of freedom", str),
    "p_lower": ("Lower tail", format_pvalue),
    "p_upper": ("Upper tail", format_pvalue),
    "ratio": ("Variance ratio", format_number),
    "p_iid": ("Its p-value for iid data", format_pvalue),
    "slope": ("Local slope", format_number),
    "d_full": ("d of all values", format_number),
    "d_skip": ("d after skipping", format_number),
    "wald_pvalue": ("Wald p-value for d above 0", format_pvalue),
    "composite_pvalue": ("Composite p-value, which is no true p-value", format_pvalue),
    "calibration_model": ("Calibrated against", str),
}


def show_in_depth(method: Method, findings: Findings) -> None:
    """A page calls this twice, before and after the bootstraps."""
    _show_numbers(method, findings)
    result = findings.results[method.id]
    if method.is_test and result.available:
        figure = null_law_plot(method, result, findings.settings.level, 280)
        shell.chart(figure, "The statistic on its null distribution", key=f"null_law_{bool(findings.pending)}")
        st.caption(
            f"The curve shows the values that {method.null} would give in a very long series, and any bars show "
            "those of simulated series like this one. The further out the dashed line, the smaller the p-value."
        )


def _show_numbers(method: Method, findings: Findings) -> None:
    result, level = findings.results[method.id], findings.settings.level
    st.markdown(f"**{inert(method.reading(result, level).removesuffix('.'))}.**")
    with st.container(horizontal=True):
        if method.is_test and result.available:
            st.metric("Statistic", format_number(result.statistic, 3), help="The formula is below.")
            st.metric("p-value", format_pvalue(result.pvalue), help="From the textbook distribution.")
        if result.calibrated_pvalue is not None:
            st.metric("Calibrated p", format_pvalue(result.calibrated_pvalue), help="From the bootstrap draws.")
        if result.d is not None:
            for label, shift in (("Its own d", 0.0), ("Hurst (H)", 0.5)):
                interval = interval_text(result, level, shift) or None
                hint = f"With its {confidence_text(level)}, if the method has one."
                st.metric(label, format_number(result.d + shift), delta_description=interval, help=hint)
    details = [
        f"{label}: {write(result.details[key])}" for key, (label, write) in _DETAILS.items() if key in result.details
    ]
    setting = [f"Setting used: {settings_text(result)}"] if result.settings else []
    st.caption(inert(" · ".join(setting + details)))
    show_notes(result.notes[0 if result.available else 1 :])
