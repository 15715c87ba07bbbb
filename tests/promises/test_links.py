"""A link made by an earlier release reopens the same view."""

import importlib
import pkgutil
from functools import cache
from urllib.parse import parse_qsl

import pytest

from lmcore import ui
from lmcore.ui.shared.shell import PAGES
from tests.promises import links
from tests.promises.test_offers import RELEASES

VIEWS = {link: view for release in RELEASES.values() for link, view in release["links"].items()}
PARAMETERS = {name: facts for release in RELEASES.values() for name, facts in release["link_parameters"].items()}
opened = cache(links.opened)


def given(link):
    return dict(parse_qsl(link.partition("?")[2]))


def test_each_page_keeps_its_address():
    for page in {page for release in RELEASES.values() for page in release["pages"]}:
        assert page in PAGES.values()
        assert (links.APP.parent / page).exists()


def test_the_links_hold_every_parameter():
    # The name of a column is part of an upload, which no link can bring.
    assert {name for link in VIEWS for name in given(link)} == set(PARAMETERS) - {"second_column"}


@pytest.mark.parametrize("link", VIEWS, ids=lambda link: link[:60])
def test_an_old_link_reopens_its_view(link):
    page = opened(link)
    assert not page.app.exception
    assert not page.app.error
    assert {name: page.values.get(name, "never read") for name in given(link)} == given(link)
    if "source" not in given(link):  # The upload is no part of the link.
        assert {name: page.view.get(name) for name in VIEWS[link]} == VIEWS[link]


def test_each_parameter_keeps_its_values_and_its_default():
    """A link leaves out what has its default value, so a new default would change an old view."""
    for module in pkgutil.walk_packages(ui.__path__, f"{ui.__name__}."):
        importlib.import_module(module.name)
    now = links.parameters()
    for link in VIEWS:
        if (given(link).keys() & PARAMETERS.keys()) - now.keys():
            opened(link)
            now |= links.PARAMETERS
    assert set(PARAMETERS) - set(now) == set()
    for name, facts in PARAMETERS.items():
        assert facts["default"] in (None, str(now[name].default)), name
        assert {text: repr(links.parsed(now[name], text)) for text in facts["takes"]} == {
            text: repr(value) for text, value in facts["takes"].items()
        }, name
