"""Describe what the library and the commands offer, in a form that can be stored and compared.

A description is a flat dict from a path, such as "fit().ar[]", to a type. A release keeps its promise if every stored
path is still there with the same type.
"""

import csv
import dataclasses
import inspect
import io
import json
import numbers
from functools import cache

import click
import numpy as np
import pandas as pd
from click.testing import CliRunner

import lmcore
from lmcore.cli import main
from tests.yahoo_server import loopback_yahoo

INTERNAL = {"pending", "sample", "parameters", "stationary", "cells", "curves"}
TABLE = "date,a,b\n" + "".join(f"{1900 + k}-01-01,{np.sin(k * k):.4f},{np.cos(k**3):.4f}\n" for k in range(80))
_SCALARS = {"bool": bool | np.bool_, "int": numbers.Integral, "float": numbers.Real, "str": str}

JSON_COMMANDS = [
    "analyze --example nile_minima --draws 19 --format json",
    "analyze --example sp500 --transform abs_returns --start 2017 --format json",
    "analyze --example el_nino --format json",
    "analyze --example nile_flow --q 3 --m 20 --scale 5 --format json",
    "compare --example sp500 --example nasdaq --transform abs_returns --period 2015: --format json",
    "compare --example nile_minima --period 622:950 --period 951: --independent --format json",
    "screen --example nile_minima --example sp500 --transform auto --period 2017: --period :1284 --format json",
]
CSV_COMMANDS = ["analyze --example nile_flow --format csv", "screen --example nile_flow --format csv"]
OTHER_COMMANDS = [
    "--version",
    "--help",
    "--no-such-flag",
    "no-such-command",
    "analyze",
    "analyze no-such-file.csv",
    "analyze --example nile_flow",
    "analyze --example nile_flow --format latex",
    "analyze --example nile_flow --m 5000",
    "analyze --example nile_flow --transform no-such-step",
    "analyze --example nile_flow --example-typo",
    "analyze --example nile_flow --ticker ^GSPC",
    "analyze --example nile_flow --start 1965",
    "compare --example sp500",
    "compare --example sp500 --example nasdaq --transform returns",
    "screen",
    "screen no-such-file.csv",
    "screen no-such-file.csv --example nile_flow",
    "replicate no-such-paper",
]


def describe(value, path):
    """The type of a value and of everything in it. An absent value promises only its name."""
    for name, kind in _SCALARS.items():
        if isinstance(value, kind):
            return {path: name}
    found = {path: "any" if value is None else type(value).__name__}
    if isinstance(value, pd.DataFrame):
        found |= {f"{path}[{name}]": _column_type(value[name]) for name in value}
        return found | {f"{path}.index": _column_type(value.index)}
    if isinstance(value, pd.Series):
        return found | {f"{path}[]": _column_type(value), f"{path}.index": _column_type(value.index)}
    if isinstance(value, list | tuple):
        # Lists of sentences or cycles may turn out empty, so `broken` excuses what lies under "[]" in an empty one.
        found |= {} if value else {f"{path}[]": "empty"}
        for item in value:
            for key, kind in describe(item, f"{path}[]").items():
                found[key] = found.get(key, kind) if kind in ("any", "empty") else kind
    elif isinstance(value, dict):
        for key, item in value.items():
            found |= describe(item, f"{path}[{key}]")
    elif dataclasses.is_dataclass(value):
        for name in _attributes(value) - ({"series"} if isinstance(value, lmcore.Model) else set()):
            if not inspect.ismethod(item := getattr(value, name)):
                found |= describe(item, f"{path}.{name}")
    return found


def _column_type(column):
    kinds = {"b": "bool", "i": "int", "u": "int", "f": "float", "M": "date"}
    return kinds.get(column.dtype.kind, "str")


def _attributes(value):
    return {name for name in (*dir(value), *value.__dataclass_fields__) if name[0] != "_"} - INTERNAL


def broken(promised, now):
    """A line for each promised path that is gone or has another type."""
    empty = tuple(path for path, kind in now.items() if kind == "empty")
    return [
        f"{path} was {kind}, and is {now.get(path, 'gone')}"
        for path, kind in promised.items()
        if kind != "empty" and not path.startswith(empty) and (path not in now or kind not in ("any", now[path]))
    ]


def arguments(function, path):
    """Each argument's position, or that it is passed by name, and its default."""
    found = {path: "function"}
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            found[f"{path}({'*' if each.kind == each.VAR_POSITIONAL else '**'})"] = "taken"
            continue
        if each.kind != each.KEYWORD_ONLY:
            found[f"{path}({each.name}) position"] = position
        if each.kind != each.POSITIONAL_ONLY:
            found[f"{path}({each.name})"] = "taken"
        if each.default is not each.empty:
            found[f"{path}({each.name}) default"] = repr(each.default)
    required = [key for key in found if key.endswith(")") and "*" not in key and f"{key} default" not in found]
    return found | {f"{path} required": len(required)}


def signatures():
    found = {}
    for name in lmcore.__all__:
        item = getattr(lmcore, name)
        if inspect.isfunction(item):
            found |= arguments(item, name)
        elif dataclasses.is_dataclass(item):
            for attribute in sorted(_attributes(item)):
                member, path = getattr(item, attribute, None), f"{name}.{attribute}"
                found |= arguments(member, path) if inspect.isfunction(member) else {path: "attribute"}
        else:
            found[name] = item.__base__.__name__ if inspect.isclass(item) else type(item).__name__
    return found | arguments(lmcore.Result, "Result")


def results():
    """What each public function returns."""
    nile, prices = lmcore.example("nile_minima"), lmcore.example("sp500").iloc[-300:]
    analysis, model = lmcore.analyze(nile, draws=19), lmcore.fit(nile, "arfima", (1, 1))
    study = lmcore.study(["white_noise", "arfima,d:0.3"], [100], ["lo", "gph"], 20)
    x, y = lmcore.simulate_pair(200)
    with loopback_yahoo():
        fetched = lmcore.fetch("^GSPC")
    returned = {name: getattr(lmcore, name)(nile) for name in analysis.results if name in lmcore.__all__}
    returned |= {f"analyze().to_{name}": getattr(analysis, f"to_{name}")() for name in ("frame", "csv", "text")}
    returned |= {
        "analyze": analysis,
        "between": lmcore.between(prices, "2018", "2018-06"),
        "compare": lmcore.compare(x, y),
        "diagnose": lmcore.diagnose(lmcore.example("nile_flow")),
        "diagnose().to_dict": lmcore.diagnose(lmcore.example("el_nino")).to_dict(),
        "example": nile,
        "fetch": fetched,
        "fit": model,
        "fit().forecast": model.forecast(3),
        "fit().spectrum": model.spectrum(np.array([0.1])),
        "fit().to_frame": model.to_frame(),
        "goodness_of_fit": lmcore.goodness_of_fit(model),
        "gph().interval": lmcore.gph(nile).interval(),
        "gph(stack)": lmcore.gph(np.stack((x, y))),
        "load": lmcore.load(io.BytesIO(TABLE.encode()), "b", separator=",", header_row=1, date_order="ymd"),
        "load_columns": lmcore.load_columns(io.BytesIO(TABLE.encode())),
        "rank_models": lmcore.rank_models(x),
        "screen": lmcore.screen({"prices": prices, "nile": nile}, "auto"),
        "simulate": lmcore.simulate("fgn", 50),
        "simulate_pair": lmcore.simulate_pair(50),
        "study": study,
        "study().size_curves": study.size_curves(),
        "study().size_power_curves": study.size_power_curves("white_noise", "arfima,d:0.3"),
        "study().to_frame": study.to_frame(),
        "transform": lmcore.transform(prices, "returns"),
        "transform(array)": lmcore.transform(x, "none"),
    }
    return {path: kind for name, value in returned.items() for path, kind in describe(value, f"{name}()").items()}


def options():
    """Every command's flags and free arguments, by "command flag"."""
    context = click.Context(main)
    commands = {"lmcore": main} | {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {
        f"{name} {flag}": option
        for name, command in commands.items()
        for option in command.params
        for flag in (option.opts if isinstance(option, click.Option) else ["ARGUMENT"])
    }


def flags():
    found = {}
    for path, option in options().items():
        facts = option.to_info_dict()
        kinds = {"Int": "int", "Float": "float", "Bool": "bool"}
        found[path] = kinds.get(facts["type"]["param_type"].removesuffix("Range"), "str")
        found[f"{path} required"] = option.required
        if option.multiple or option.nargs == -1:
            found[f"{path} repeatable"] = True
        elif isinstance(facts["default"], str | float | int) and not facts.get("is_flag"):
            found[f"{path} default"] = facts["default"]
    return found


def choices():
    return {path: list(each.type.choices) for path, each in options().items() if isinstance(each.type, click.Choice)}


@cache
def run(command):
    return CliRunner().invoke(main, command.split())


def exit_codes():
    return {command: run(command).exit_code for command in (*JSON_COMMANDS, *CSV_COMMANDS, *OTHER_COMMANDS)}


def stored_output():
    """The keys and types of each command's JSON, and the columns of its CSV."""
    found = {}
    for number, command in enumerate(JSON_COMMANDS):
        document = json.loads(run(command).stdout)
        found |= describe(document, f"{command.split()[0]} {number}: ")
        found[f"{command.split()[0]} {number}: format"] = document["format_version"]
    for command in CSV_COMMANDS:
        header = next(csv.reader(io.StringIO(run(command).stdout)))
        found |= {f"{command.split()[0]} csv: {name}": "column" for name in header}
    return found


DESCRIPTIONS = {each.__name__: each for each in (signatures, results, flags, exit_codes, stored_output)}
