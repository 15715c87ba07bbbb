"""The figures of So what?."""

from functools import partial

import plotly.graph_objects as go

from lmcore.core.errors import InputError
from lmcore.report.findings import Findings
from lmcore.report.so_what.sections import consequences_of, sections


def _figure(name: str, findings: Findings) -> go.Figure:
    section = sections(consequences_of(findings))[name]
    if section.figure is None:
        raise InputError(section.conclusion.text)
    return section.figure


PLOTS = {name: partial(_figure, name) for name in ("mean", "trend", "level_shift")}
