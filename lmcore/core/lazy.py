"""Import a package's names when they are first used (PEP 562)."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module, resources
from importlib.util import find_spec
from typing import Any


def lazy_names(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`.

    They read the imports that its `__init__.py` writes for type checkers, so there is no second list to keep true.
    """
    namespace = vars(sys.modules[package])

    @cache
    def homes() -> dict[str, str]:
        nodes = ast.walk(ast.parse(resources.files(package).joinpath("__init__.py").read_bytes()))
        imports = (node for node in nodes if isinstance(node, ast.ImportFrom))
        return {alias.name: str(node.module) for node in imports for alias in node.names}

    def attribute(name: str) -> Any:
        if name in namespace["__all__"]:
            return namespace.setdefault(name, getattr(import_module(homes()[name]), name))
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return attribute, lambda: sorted({*namespace, *namespace["__all__"]})
