"""What the 3D view needs: the solids, and the load on the elements along the stroke."""

from typing import Any

from configurator.documents import element_loads
from configurator.documents.picture import COLOURS, PLASTIC
from configurator.model.solids import Model, Role
from configurator.sizing.assessment import Result

_TRAVEL = {Role.MOVING: 1, Role.CAGE: 0.5}


def build_scene(result: Result, model: Model) -> dict[str, Any]:
    solids = [
        {
            "prisms": [
                [*prism[:3], COLOURS[solid.role] if prism.metal else PLASTIC] for prism in solid.prisms
            ],
            "bores": solid.bores,
            "elements": solid.elements,
            "apart": solid.apart,
            "side": solid.side,
            "travel": _TRAVEL.get(solid.role, 0),
        }
        for solid in model.solids
    ]
    height_mm = max(solid.bounds[5] for solid in model.guide)
    return {"solids": solids, "stroke": model.stroke_mm, "height": height_mm, "loads": _loads(result)}


def _loads(result: Result) -> dict[str, Any] | None:
    """Per stop and row, the compression at both ends, as a share of the highest."""
    analysis = result.analysis
    if analysis is None or (found := element_loads.along_the_stroke(analysis)) is None:
        return None
    travels, _duties, state = found
    elements = analysis.contacts.elements
    ends = state.compression_mm.reshape(len(travels), 4, elements.number)[:, :, [0, -1]]
    return {
        "travels": travels.tolist(),
        "rows": (ends / max(float(ends.max()), 1e-12)).round(4).tolist(),
        "exponent": elements.exponent,
        "span": (elements.number - 1) * elements.pitch_mm,
        "pitch": elements.pitch_mm,
        "overruns": not analysis.mounting.shift_mm,
    }
