"""What has been released keeps working. Add to these lists; never take from them."""

import inspect
import json
import re

import click

import lmcore
from lmcore.cli import main
from lmcore.ui.shared.shell import PAGES
from tests.support import ROOT

RELEASED = json.loads((ROOT / "tests" / "data" / "public_surface.json").read_text())
INTERNAL = {
    "Analysis": {"pending", "sample"},
    "Model": {"parameters", "series", "stationary"},
    "Study": {"cells"},
    "Verdict": {"curves"},
}


def surface():
    """Each function's arguments, each class's attributes, each command's flags, the pages and the link parameters."""
    found = {}
    for name in lmcore.__all__:
        item = getattr(lmcore, name)
        if inspect.isfunction(item):
            found[name] = list(inspect.signature(item).parameters)
        elif inspect.isclass(item) and item is not lmcore.InputError:
            found[name] = sorted(
                {*item.__dataclass_fields__, *(key for key in dir(item) if key[0] != "_")} - INTERNAL.get(name, set())
            )
        else:
            found[name] = []
    context = click.Context(main)
    commands = {f"lmcore {name}": main.get_command(context, name) for name in main.list_commands(context)}
    for name, command in {"lmcore": main, **commands}.items():
        found[name] = [flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")]
    found["pages"] = list(PAGES.values())
    code = "".join(
        path.read_text(encoding="utf-8") for folder in ("lmcore/ui", "pages") for path in (ROOT / folder).rglob("*.py")
    )
    found["link parameters"] = sorted(set(re.findall(r'state\.(?:Parameter|choice|number|flag)\(\s*"(\w+)"', code)))
    return found


def test_nothing_released_is_gone():
    now = surface()
    for name, parts in RELEASED.items():
        if inspect.isfunction(getattr(lmcore, name, None)):
            assert now[name][: len(parts)] == parts, f"{name} must keep its arguments, in their order"
        else:
            assert set(parts) <= set(now[name]), name


def test_nothing_is_public_by_accident():
    assert {name: set(parts) for name, parts in surface().items()} == {
        name: set(parts) for name, parts in RELEASED.items()
    }
