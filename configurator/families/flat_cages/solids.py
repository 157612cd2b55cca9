"""The solids of an RWS guide: each rail is half of the pair's envelope."""

from configurator.families import rules
from configurator.families.flat_cages.sets import MiniatureSet
from configurator.model.application import Application
from configurator.model.dimensions import across, upright
from configurator.model.solids import Bore, Model, Prism, Role, Solid, rectangle
from configurator.notation.text import Text, Words


def build_model(guide: MiniatureSet, application: Application) -> Model:
    profile = guide.profile
    half, height, offset = profile.width_mm / 2, profile.height_mm, profile.hole_offset_mm or 0
    size = rules.nominal_diameter_mm(profile.screw)
    bored = 0 < size / 2 < offset < half - size / 2
    solids = []
    for name, role, length, way in (
        ("Inner", Role.MOVING, guide.row.length_mm, -1),
        ("Outer", Role.FIXED, guide.outer_mm, 1),
    ):
        places = guide.holes(length).positions_mm() if bored else []
        rail = Solid(
            f"{name} rail {profile}, {length} mm",
            role,
            (Prism.centred(rectangle(0, 0, half, height), length),),
            tuple(Bore(x - length / 2, half - offset, 0, height, size) for x in places),
            apart=(1, 0),
        )
        solids.append(rail.placed(way=way))
    dimensions = [across(-half, half, height, 1, "B"), upright(0, height, half, 1)]
    remarks: list[Words] = [
        Text("Each rail is half of the pair's envelope. Grooves, cage and counterbores are not printed.")
    ]
    if bored:
        dimensions.append(across(-half, offset - half, 0, -1, "a2"))
        remarks.append(
            Text("A hole has the screw's size, and a2 is read as its distance from the outer face.")
        )
    stroke_mm = min(guide.stroke_for(application), guide.max_stroke_mm)
    return Model(solids, stroke_mm, application.rail_distance_mm, True, dimensions, remarks)
