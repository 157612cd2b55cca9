"""What the 3D view needs: the solids, and the load on the elements along the stroke."""

from typing import Any

from configurator.documents import element_loads
from configurator.documents.picture import COLOURS, PLASTIC
from configurator.model.documenting import Stage
from configurator.model.solids import Model, Role, Solid
from configurator.model.stage import BASE, SLIDE
from configurator.sizing.assessment import Result

_TRAVEL = {Role.MOVING: 1, Role.CAGE: 0.5}
_PARTS = (226, 221, 208)  # the customer's slide and base


def build_scene(result: Result, model: Model, stage: Stage | None = None) -> dict[str, Any]:
    height_mm = max(solid.bounds[5] for solid in model.guide)
    solids = list(map(_solid, model.solids))
    scene = {"solids": solids, "stroke": model.stroke_mm, "height": height_mm, "loads": _loads(result)}
    return scene | {"stage": [_solid(part.solid) for part in stage.parts]} if stage else scene


def _solid(solid: Solid) -> dict[str, Any]:
    colour = _PARTS if solid.name in (SLIDE, BASE) else COLOURS[solid.role]
    return {
        "prisms": [[*prism[:3], colour if prism.metal else PLASTIC] for prism in solid.prisms],
        "bores": solid.bores,
        "side_bores": solid.side_bores,
        "elements": solid.elements,
        "apart": solid.apart,
        "side": solid.side,
        "travel": _TRAVEL.get(solid.role, 0),
    }


def _loads(result: Result) -> dict[str, Any] | None:
    """Per stop and row, the compression along it, as a share of the highest."""
    analysis = result.analysis
    if analysis is None or (found := element_loads.along_the_stroke(analysis)) is None:
        return None
    travels, _duties, state = found
    elements = analysis.contacts.elements
    samples = element_loads.along_the_rows(analysis, state)
    return {
        "travels": travels.tolist(),
        "rows": (samples / max(float(samples.max()), 1e-12)).round(4).tolist(),
        "exponent": elements.exponent,
        "span": (elements.number - 1) * elements.pitch_mm,
        "pitch": elements.pitch_mm,
        "overruns": not analysis.mounting.shift_mm,
    }
