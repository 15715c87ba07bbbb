"""What a release offered and stored is still there: additions pass, and a removal, rename or changed type fails."""

import io
import json

import pytest

import lmcore
from tests.promises import offers
from tests.promises.offers import arguments, broken, describe
from tests.support import ROOT

RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted((ROOT / "tests/data/released").glob("*.json"))}


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


@pytest.mark.parametrize("part", offers.DESCRIPTIONS)
def test_nothing_released_is_gone_or_retyped(release, part):
    faults = broken(release[part], offers.DESCRIPTIONS[part]())
    assert not faults, "\n".join(faults)


def test_each_flag_takes_its_old_values(release):
    options = offers.options()
    for path, values in release["choices"].items():
        for value in values:
            options[path].type.convert(value, options[path], None)


def test_the_library_takes_the_old_names_of_examples_and_transforms(release):
    prices = lmcore.between(lmcore.example("sp500"), "2010").resample("ME").last()
    for name in release["choices"]["analyze --transform"]:
        assert len(lmcore.transform(prices, name)) >= len(prices) - 1
    for name in release["choices"]["analyze --example"]:
        assert len(lmcore.example(name)) >= 100


def test_each_reading_flag_is_still_a_keyword_of_load(release):
    reading = [path for path in release["flags"] if path.startswith("screen --") and path.count(" ") == 1]
    others = {"transform", "m", "format", "output", "ticker", "example", "column", "period", "interval"}
    names = {path.removeprefix("screen --").replace("-", "_") for path in reading} - others
    assert len(names) >= 14
    assert len(lmcore.load(io.BytesIO(offers.TABLE.encode()), **dict.fromkeys(names))) == 80


def test_a_seed_gives_the_same_simulation(release):
    for name, squares in release["simulations"].items():
        assert (lmcore.simulate(name, 64, 1) ** 2).sum() == pytest.approx(float(squares), rel=1e-7), name


@pytest.mark.parametrize(
    ("now", "passes"),
    [
        ({"d": 0.2, "rows": [{"n": 5, "new": ""}], "start": "2008", "more": 1}, True),
        ({"d": 0.2, "rows": [], "start": None}, True),
        ({"rows": [{"n": 5}], "start": None}, False),
        ({"d": 0.2, "rows": [{"n": 5}]}, False),
        ({"d": 0.2, "rows": [{"length": 5}], "start": None}, False),
        ({"d": "0.2", "rows": [{"n": 5}], "start": None}, False),
        ({"d": None, "rows": [{"n": 5}], "start": None}, False),
        ({"d": 0.2, "rows": [{"n": 5.0}], "start": None}, False),
        ({"d": 0.2, "rows": {"n": 5}, "start": None}, False),
    ],
)
def test_the_comparison_of_documents(now, passes):
    assert (not broken(describe({"d": 0.1, "rows": [{"n": 1}], "start": None}, ""), describe(now, ""))) == passes


@pytest.mark.parametrize(
    ("now", "passes"),
    [
        (lambda x, m=None, more=1, *, seed=0: 0, True),
        (lambda x, m=None, seed=0: 0, True),
        (lambda x, more=1, m=None, *, seed=0: 0, False),
        (lambda x, m=None, *, seed=0, more: 0, False),
        (lambda x, *, m=None, seed=0: 0, False),
        (lambda y, m=None, *, seed=0: 0, False),
        (lambda x, m=None, *, seed=1: 0, False),
        (lambda x, m=None: 0, False),
    ],
)
def test_the_comparison_of_signatures(now, passes):
    assert (not broken(arguments(lambda x, m=None, *, seed=0: 0, "f"), arguments(now, "f"))) == passes
