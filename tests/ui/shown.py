"""Read from an AppTest the charts, tables and code that a page sent to the browser."""

import json
from xml.etree import ElementTree

import pandas as pd


def figures(app, **options):
    """Each chart's figure. `options` go to `json.loads`."""
    charts = (each.proto for each in app.get("bidi_component") if each.proto.component_name == "lmcore.chart")
    return [json.loads(chart.bytes.splitlines()[1], **options) for chart in charts]


def tables(app):
    return [_frame(table) for part in _parts(app) for table in part.iter("table")]


def around_tables(app):
    """The headings and notes that are sent together with tables."""
    return ["".join(each.itertext()).strip() for part in _parts(app) for each in part.iter() if each.tag in ("h3", "p")]


def page_code(app):
    """What the fold at the foot of the page shows once it is opened, or None if there is no fold."""
    if not [fold for fold in app.get("status") + app.get("expander") if "in Python" in fold.label]:
        return None
    app.session_state["page_code"] = True
    return app.run().code[-1].value


def _frame(table):
    rows = [["".join(cell.itertext()) for cell in row] for row in table.iterfind(".//tbody/tr")]
    return pd.DataFrame(rows, columns=["".join(name.itertext()) for name in table.iter("th")] or None)


def _parts(app):
    bodies = (each.proto.body for each in app.get("html") if "<table" in each.proto.body)
    return [ElementTree.fromstring(f"<x>{body.replace('<br>', ' ')}</x>") for body in bodies]
