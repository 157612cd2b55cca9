"""The solids of a row of units, standing on their raceway at z = 0."""

from catalog.models import RollerUnit
from configurator.families.roller_units.sets import RollerUnitSet
from configurator.mechanics.blocks import spaced
from configurator.model.application import Application
from configurator.model.dimensions import across, upright
from configurator.model.solids import Bore, Model, Prism, Role, Solid, rectangle
from configurator.notation.text import Text, Words


def build_model(guide: RollerUnitSet, application: Application) -> Model | None:
    unit = guide.unit
    if not (unit.length_mm and unit.width_mm and unit.height_mm):
        return None
    edge, top = unit.width_mm / 2, unit.height_mm
    seat, flange = min(unit.mounting_height_mm or top, top), unit.flange_mm or 0
    flanged = 0 < flange < seat and 0 < (unit.body_width_mm or 0) < unit.width_mm
    half = (unit.body_width_mm or 0) / 2 if flanged else edge
    body = Prism.centred(rectangle(-half, 0, half, top), unit.length_mm)
    dimensions = [
        across(-edge, edge, seat, 2 if unit.hole_spacing_across_mm else 1),
        upright(0, top, half, 2 if seat < top else 1),
    ]
    one = Solid("", Role.MOVING, (body,), apart=(0, 1))
    if flanged:
        length = min(unit.flange_length_mm or unit.length_mm, unit.length_mm)
        wings = [rectangle(left, seat - flange, left + edge - half, seat) for left in (-edge, half)]
        one = one._replace(
            prisms=(body, *(Prism.centred(wing, length) for wing in wings)),
            bores=_bores(unit, seat - flange, seat),
        )
        dimensions += [across(-half, half, 0, -1), upright(seat - flange, seat, -edge, -1)]
    if seat < top:
        dimensions.append(upright(0, seat, edge, 1))
    if one.bores:
        dimensions.append(across(one.bores[0].y, -one.bores[0].y, seat, 1, "B"))
    solids = [
        one.placed(dx=x)._replace(name=f"Unit {unit} {number}")
        for number, x in enumerate(spaced(guide.per_row, guide.distance_mm), 1)
    ]
    track = Prism.centred(rectangle(-edge, -top / 4, edge, 0), guide.track_length_mm(application) or 0)
    remarks: list[Words] = [
        Text("A unit is its envelope. The rollers are not printed, and the raceway is not part of the set.")
    ]
    if guide.fixture or guide.pad:
        remarks.append(Text("Fixtures and pads are left out."))
    return Model(
        [Solid("Raceway", Role.RACEWAY, (track,)), *solids],
        application.stroke_mm or 0,
        application.rail_distance_mm,
        guide.side_by_side,
        dimensions,
        remarks,
    )


def _bores(unit: RollerUnit, bottom: float, top: float) -> tuple[Bore, ...]:
    along, apart, size = unit.hole_spacing_along_mm, unit.hole_spacing_across_mm, unit.hole_diameter_mm
    if not (along and apart and size):
        return ()
    return tuple(Bore(x, y, bottom, top, size) for x in spaced(2, along) for y in spaced(2, apart))
