"""What the commands `equal-memory` and `cointegration` write."""

from dataclasses import fields
from typing import Any

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.methods.answer import Answer
from lmcore.report.comparison import answers
from lmcore.report.comparison.several import Comparison
from lmcore.report.conclusion import Conclusion, as_text, required, sentences, series_facts
from lmcore.report.json import dumps
from lmcore.report.text import aligned


def equality_document(found: Comparison, form: str) -> str:
    conclusion = answers.read_equality(found)
    if form == "json":
        return _json(found, found.equality, conclusion)
    return _text(found, answers.leading(found) if found.relation else [conclusion])


def cointegration_document(found: Comparison, form: str) -> str:
    conclusion = answers.read_relations(found)
    if found.relations is None or conclusion is None:
        raise InputError("The two series have no dates in common, so they cannot be cointegrated.")
    result = required(found.relations)
    if form == "json":
        return _json(found, result, conclusion)
    return _text(found, [Conclusion(conclusion.title, sentences(conclusion.text, answers.relation_details(result)))])


def _text(found: Comparison, conclusions: list[Conclusion]) -> str:
    table = aligned(pd.DataFrame(answers.estimates_table(found)))
    return as_text(table, conclusions, [answers.read_estimates(found), *found.notes])


def _json(found: Comparison, result: Answer, conclusion: Conclusion) -> str:
    """Numbers by series are lists in the order of `series`, so that no name of a user's becomes a key."""
    numbers: dict[str, Any] = {item.name: getattr(result, item.name) for item in fields(result) if item.compare}
    numbers |= {name: numbers[name].to_numpy() for name in ("correlations", "weights") if name in numbers}
    series = [
        series_facts(x) | {"name": name, "verdict": found.verdicts[name].label} for name, x in found.series.items()
    ]
    notes = list(dict.fromkeys([*found.notes, *result.notes]))
    return dumps({"series": series, "reading": conclusion, **numbers, "notes": notes})
