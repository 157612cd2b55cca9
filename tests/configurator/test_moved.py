"""Programs written against an earlier release keep working."""

import inspect
import re
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from configurator.moved import MOVED

ROOT = Path(__file__).parents[2]


def released_names():
    """Lines of `module:name (arguments)`. A star marks an argument that only a keyword can give."""
    for path in sorted((ROOT / "tests/releases").glob("names-*.txt")):
        yield from re.findall(r"^([\w.]+):([\w.]+)(?: \((.*)\))?$", path.read_text(), re.MULTILINE)


def test_every_released_name_is_importable_and_takes_its_arguments():
    names = list(released_names())
    assert len(names) > 900
    for module, name, arguments in names:
        found = reduce(getattr, name.split("."), import_module(module))
        if not arguments:
            continue
        parameters = {
            n: p for n, p in inspect.signature(found).parameters.items() if n not in ("self", "cls")
        }
        positional = [argument for argument in arguments.split() if argument[0] != "*"]
        known = set(arguments.replace("*", "").split())
        assert list(parameters)[: len(positional)] == positional, (module, name)
        assert known <= set(parameters), (module, name)
        added = [
            p
            for n, p in parameters.items()
            if n not in known and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        ]
        assert [p.name for p in added if p.default is p.empty] == [], (module, name)


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_name_is_the_same_module(old, new):
    package, _dot, name = f"configurator.{old}".rpartition(".")
    assert getattr(__import__(package, fromlist=[name]), name) is import_module(f"configurator.{new}")


def test_the_project_uses_only_the_new_names():
    names = "|".join(map(re.escape, [*MOVED, "drawings"]))
    old = re.compile(rf"(from|import) configurator(\.| import (.*, )?)({names})\b")
    packages = ("raceway", "catalog", "configurator", "orders", "benchmarks", "tests")
    sources = [path for package in packages for path in (ROOT / package).rglob("*.py")]
    assert old.search("from configurator" + " import pdf")
    assert [path for path in sources if old.search(path.read_text())] == []
