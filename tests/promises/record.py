"""Record what this release offers: `python -m tests.promises.record`, once, at the release's commit."""

import inspect
import json
from pathlib import Path

import lmcore
from lmcore.catalog import CATALOG
from lmcore.processes import OVERLAYS, PROCESSES, Recipe
from lmcore.sources.examples import EXAMPLES
from lmcore.ui.shared.shell import PAGES
from tests.promises import links, offers

FOLDER = Path(__file__).parent.parent / "data" / "released"


def accepted(parameter):
    """Link texts that a parameter takes: all of a choice, and both ends of a range."""
    recipes = [
        Recipe(name, **{key: each.default for key, each in PROCESSES[name].parameters.items()}) for name in PROCESSES
    ]
    recipes.append(Recipe("white_noise", **{name: each.high for name, each in OVERLAYS.items()}))
    special = {
        "sim": recipes,
        "lab": recipes,
        "study": [recipe.model for recipe in recipes],
        "study_n": [100, 250, 500, 1000, 2000, 5000, 10_000],
        "study_methods": CATALOG,
        "study_length": [100],
        "examples": [",".join(EXAMPLES)],
        "start": ["2008", "2008-09", "2008-09-15"],
        "end": ["2008", "2008-09", "2008-09-15"],
    }
    inside = inspect.getclosurevars(parameter.parse).nonlocals if inspect.isfunction(parameter.parse) else {}
    usual = inside.get("options") or ([inside["low"], inside["high"]] if "low" in inside else ["ABC"])
    return [str(each) for each in special.get(parameter.name, usual)]


def record():
    views = {}
    for link in links.LINKS:
        page = links.opened(link)
        assert not page.app.exception, link
        views[link] = page.view
    parameters = {
        name: {
            "default": None if each.default is None else str(each.default),
            "takes": {text: links.parsed(each, text) for text in accepted(each)},
        }
        for name, each in sorted(links.parameters().items())
    }
    simulations = {name: f"{(lmcore.simulate(name, 64, 1) ** 2).sum():.8g}" for name in PROCESSES}
    found = {name: dict(sorted(describe().items())) for name, describe in offers.DESCRIPTIONS.items()}
    found |= {"choices": offers.choices(), "pages": list(PAGES.values()), "simulations": simulations}
    return found | {"link_parameters": parameters, "links": views}


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / f"{lmcore.__version__}.json").write_text(json.dumps(record(), indent=1) + "\n", encoding="utf-8")
