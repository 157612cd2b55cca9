"""The lines of a calculation that roller and needle guides share."""

from collections.abc import Iterator

from configurator.families.cage_guides.sets import CageSet
from configurator.model.application import Application
from configurator.model.product import Step
from configurator.notation.text import Text, n


def carrying(guide: CageSet) -> Iterator[Step]:
    label, count = Text("Carrying elements per cage"), guide.carrying_count
    if guide.short_rail and count < guide.element_count:
        yield Step(
            label,
            "Z = floor(A1 / t)",
            f"max(2; floor({guide.short_rail.length_mm} / {n(guide.pitch_mm)}))",
            count,
        )
    else:
        is_standard = count == guide.rail.standard_count
        formula = Text("Z, of the standard cage") if is_standard else Text("Z, from the order code")
        yield Step(label, formula, str(count), count)


def levers(guide: CageSet, application: Application) -> Iterator[Step]:
    length_mm, found = guide.contact_length_mm, guide.levers(application)
    yield Step(
        Text("Contact length"),
        "Kt = (Z − 1) · t",
        f"({guide.carrying_count} − 1) · {n(guide.pitch_mm)}",
        length_mm,
        "mm",
    )
    if application.rail_distance_mm:
        yield Step(
            Text("Lever for roll"),
            "kx = 2 / X †",
            f"2 / {n(application.rail_distance_mm)}",
            found.roll,
            "/mm",
        )
    yield Step(
        Text("Lever for pitch and yaw"), "ky = kz = 6 / Kt †", f"6 / {n(length_mm)}", found.pitch, "/mm"
    )
