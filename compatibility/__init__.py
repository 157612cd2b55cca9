"""Keeps the programs, queued tasks and settings of earlier releases working. The project needs none of it.

`old_names.py` lists what has moved or been renamed, and `former_code.py` holds what is no longer used.
`old_methods.py` and `former_guides.py` serve programs that use a guide's checks and documents as its methods.
Each of the project's packages calls `install` when it is first imported.
"""

import sys
from collections.abc import Sequence
from functools import partial, reduce
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from compatibility import old_methods
from compatibility.old_names import EMPTIED_PACKAGES, MOVED_MODULES, RENAMED

_NOW_PACKAGES = {old for old, new in MOVED_MODULES.items() if new.startswith(f"{old}.")}
_WITH_OLD_NAMES = {name.partition(":")[0] for name in RENAMED} | _NOW_PACKAGES


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in _WITH_OLD_NAMES:
            spec = PathFinder.find_spec(name, path)
            if spec and spec.origin:
                spec.loader = _LoaderWithOldNames(name, spec.origin)
            return spec
        if name in MOVED_MODULES or name in EMPTIED_PACKAGES:
            return ModuleSpec(name, _MovedLoader(), is_package=name in EMPTIED_PACKAGES)
        return None


class _MovedLoader(Loader):
    def exec_module(self, module: ModuleType) -> None:
        if new_name := MOVED_MODULES.get(module.__name__):
            sys.modules[module.__name__] = import_module(new_name)


class _LoaderWithOldNames(SourceFileLoader):
    """Loads a module as usual, and then gives it and its classes their old names."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_find_by_old_name, module.__name__)
        if module.__name__ == "configurator.model.product":
            old_methods.equip(module)
        for old, new in RENAMED.items():
            module_name, _colon, path = old.partition(":")
            class_name, _dot, method = path.rpartition(".")
            if module_name == module.__name__ and class_name:
                owner = getattr(module, class_name)
                setattr(owner, method, vars(owner)[new.rpartition(".")[2]])


def _find_by_old_name(module_name: str, name: str) -> Any:
    """Python asks this for whatever a module doesn't have."""
    if new := RENAMED.get(f"{module_name}:{name}"):
        new_module, _colon, path = new.partition(":")
        return reduce(getattr, path.split("."), import_module(new_module))
    if module_name in _NOW_PACKAGES and name.isidentifier() and not name.startswith("__"):
        is_one_of_its_modules = find_spec(f"{module_name}.{name}") is not None  # which Python imports next
        if not is_one_of_its_modules:
            return getattr(import_module(MOVED_MODULES[module_name]), name)
    raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
