"""Keeps the module names of version 0.1.0 importable. The project itself uses only the new ones."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "alternatives": "sizing.alternatives",
    "api": "web.api",
    "application": "model.application",
    "assessment": "sizing.assessment",
    "assessment.conditions": "sizing.assessment.conditions",
    "assessment.ordering": "sizing.assessment.ordering",
    "assessment.strength": "sizing.assessment.strength",
    "bodies": "intake.masses_and_forces",
    "bom": "documents.bill_of_materials",
    "browsing": "web.browsing",
    "calculation": "documents.calculation",
    "checks": "model.verdicts",
    "codes": "notation.codes",
    "comparison": "web.comparison",
    "cycle": "sizing.phase_loads",
    "datasheet": "documents.datasheet",
    "decoding": "sizing.decoding",
    "drawings.cage_guide": "families.drawings.cage_guide",
    "drawings.carriers": "families.drawings.carriers",
    "drawings.dxf": "documents.dxf",
    "drawings.plots": "documents.plots",
    "drawings.shapes": "model.shapes",
    "drawings.sketch": "documents.sketch",
    "drawings.svg": "documents.svg",
    "edits": "web.form_buttons",
    "fields": "notation.fields",
    "forms": "intake.forms",
    "links": "notation.links",
    "offer": "model.series_options",
    "page": "web.page",
    "parts": "model.single_part",
    "pdf": "documents.pdf",
    "pdf_process": "documents.side_process",
    "product": "model.product",
    "quantities": "notation.quantities",
    "rating": "model.rating",
    "selection": "sizing.selection",
    "sizing.assessment.offset": "model.offset_check",
    "starting_points": "intake.starting_points",
    "suggestions": "sizing.suggestions",
    "text": "notation.text",
    "views": "web.views",
}
_EMPTIED = "configurator.drawings"  # its modules went to three rooms


class _Finder:
    """An old name leads to the very module that has the new one, so both see the same classes and state."""

    def find_spec(self, name: str, *where: Any) -> ModuleSpec | None:
        # An old package's submodules too, which Python would otherwise load a second time.
        if name == _EMPTIED or (name.startswith("configurator.") and name.partition(".")[2] in MOVED):
            return ModuleSpec(name, self, is_package=name == _EMPTIED)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ != _EMPTIED:
            new_name = MOVED[module.__name__.partition(".")[2]]
            sys.modules[module.__name__] = import_module(f"configurator.{new_name}")


def install() -> None:
    sys.meta_path.insert(0, _Finder())
