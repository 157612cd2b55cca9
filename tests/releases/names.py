"""The public Python names of this version, as tests/compatibility/test_old_names.py reads them."""

import ast
import inspect
import re
from collections.abc import Iterator
from functools import reduce
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Reached through a route, a command or a registry, and not by name.
INSIDES = re.compile(
    r"\.(migrations|admin|templatetags|views|web\.tags)\b|\.families\.(?!base$)|settings|wsgi"
)


def _defined(body, prefix=""):
    for node in body:
        if isinstance(node, ast.Assign | ast.AnnAssign) and not prefix:
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield from (name.id for name in ast.walk(target) if isinstance(name, ast.Name))
        elif isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name != "Meta":
            yield prefix + node.name
            if isinstance(node, ast.ClassDef):
                yield from _defined(node.body, f"{prefix}{node.name}.")


def _arguments(found):
    if not (callable(found) and (inspect.isroutine(found) or hasattr(found, "_fields"))):
        return ""
    names = (
        "*" * (parameter.kind == parameter.KEYWORD_ONLY) + name
        for name, parameter in inspect.signature(found).parameters.items()
        if name not in ("self", "cls")
        and parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
    )
    return f" ({' '.join(names)})"


def lines() -> Iterator[str]:
    for package in ("catalog", "configurator", "orders", "raceway"):
        for path in sorted((ROOT / package).rglob("*.py")):
            module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
            if INSIDES.search(module):
                continue
            for name in dict.fromkeys(_defined(ast.parse(path.read_text()).body)):
                if not re.search(r"(^|\.)_|^logger$", name):
                    found = reduce(getattr, name.split("."), import_module(module))
                    yield f"{module}:{name}{_arguments(found)}"
