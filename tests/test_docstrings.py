"""Every public function says what it takes, and has an example that runs."""

import doctest
import inspect
import re

import pytest

import lmcore

PUBLIC = {name: getattr(lmcore, name) for name in lmcore.__all__ if not name.startswith("_")}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(inspect.unwrap(value))]
WITHOUT_AUTHORS = ("lmcore.sources", "lmcore.steps", "lmcore.screening", "lmcore.analysis", "lmcore.studies")


@pytest.mark.parametrize("name", PUBLIC)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner, report = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE), []
    for test in doctest.DocTestFinder().find(PUBLIC[name], name, globs=PUBLIC | {"lmcore": lmcore}):
        runner.run(test, out=report.append)
    assert not runner.failures, "".join(report)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_its_parameters_its_source_and_an_example(name):
    function = PUBLIC[name]
    text = inspect.getdoc(function)
    assert doctest.DocTestParser().get_examples(text), "It has no example."
    entries = re.findall(r"^    ([\w*, ]+):", text.partition("Args:")[2], re.MULTILINE)
    assert set(inspect.signature(function).parameters) <= set(re.findall(r"\w+", " ".join(entries)))
    if not function.__module__.startswith(WITHOUT_AUTHORS):
        assert re.search(r"[a-z.]\s\(?(19|20)\d\d", text), "It names no authors and year."
