"""The lines for PM's rails, cages, end pieces and screws."""

from collections.abc import Iterator

from catalog.models import Element, GdScrew
from catalog.snapshot import Catalogue
from configurator.families.pm import suffixes
from configurator.families.pm.preloading import table_row
from configurator.families.pm.sets import CageSet
from configurator.families.pm.suffixes import Suffixes
from configurator.model.application import Application
from configurator.model.product import BomLine, Component
from configurator.notation.text import Joined, Text, Words

SCREW_CHOICES = {"adjustable": Text("Adjustable rail"), "all": Text("All rails"), "none": Text("None")}


_CAGE_OPTIONS = {"SS": Text("stainless"), "UHV": Text("UHV-cleaned"), "CL": Text("cleanroom-packed")}


def rail_line(catalogue: Catalogue, name: str, found: Suffixes, description: Words, quantity: int) -> BomLine:
    symbols = tuple(part.text for part in suffixes.parts(catalogue, found))
    return BomLine("-".join([name, *symbols]), description, quantity, (Component(name, options=symbols),))


def rail_lines(guide: CageSet) -> list[BomLine]:
    fixed, moving, found = guide.rail, guide.moving_rail, guide.suffixes
    on_slide = found
    if guide.short_rail:
        found, on_slide = (
            found._replace(options=o) for o in (guide.options - {"RI"}, guide.options | {"RI"})
        )
    if fixed.mate_designation:
        lines = [
            (fixed.designation, found, Text("V-groove rail, {length:mm}", length=fixed.length_mm), 2),
            (moving.mate_designation, on_slide, Text("Prism rail, {length:mm}", length=moving.length_mm), 2),
        ]
    elif guide.short_rail:
        lines = [
            (fixed.designation, found, Text("Rail, {length:mm}", length=fixed.length_mm), 2),
            (
                moving.designation,
                on_slide,
                Text("Rail with rounded inlets, {length:mm}", length=moving.length_mm),
                2,
            ),
        ]
    else:
        lines = [(fixed.designation, found, Text("Rail, {length:mm}", length=fixed.length_mm), 4)]
    return [rail_line(guide.catalogue, *line) for line in lines]


def cage_line(guide: CageSet, number: str, application: Application) -> BomLine:
    shown = number.split("-")
    options = tuple(o for o in ("ACC", "ACCI", *_CAGE_OPTIONS) if o in guide.options)
    # A stainless cage type is priced as such, and not once more by its option.
    priced = tuple(o for o in options if o != "SS" or not guide.cage.cage_type.stainless)
    component = Component(
        guide.cage.designation, elements=guide.element_count, length_mm=guide.cut_length_mm, options=priced
    )
    unstated = tuple(option for option in options if option not in shown)
    return BomLine(
        number, cage_description(guide, application), 2, (component,), unstated, specified=bool(options)
    )


def cage_description(guide: CageSet, application: Application) -> Words:
    cage_type = guide.cage.cage_type
    parts = [
        Text("Cage of {material}", material=cage_type.material),
        Text("{count} {elements}", count=guide.element_count, elements=Element(cage_type.element).label),
        *(text for option, text in _CAGE_OPTIONS.items() if option in guide.options),
    ]
    if guide.anti_creep:
        parts.append(
            Text(
                "with anti-cage creep for a stroke of {stroke:mm}",
                stroke=guide.ordered_stroke_mm(application),
            )
        )
    return Joined(parts, ", ")


def unnumbered(guide: CageSet, kind: str, description: Words, quantity: int) -> BomLine:
    text = Text(
        "{description} ({profile}), size to be confirmed", description=description, profile=guide.profile
    )
    return BomLine(kind, text, quantity, (Component(f"{kind} {guide.profile}"),), specified=True)


def gd_screw(guide: CageSet) -> GdScrew | None:
    screw = guide.profile.gd_screw
    return screw if screw and screw.active else None


def screw_choice(guide: CageSet, application: Application) -> str:
    return str(application.choices.get("screws") or ("adjustable" if guide.profile.gd_screw else "none"))


def accessories(guide: CageSet, application: Application) -> Iterator[BomLine]:
    for piece in guide.end_pieces:
        for part in (*guide.carriers_of(piece), piece):
            description: Words = part.description
            if piece.mounts_on:  # the catalogue gives one count for both, and no part number for the pair
                description = Text("{description}, to be confirmed", description=description)
            line = part.designation, description, guide.quantity_of(piece)
            yield (
                BomLine(*line, specified=bool(piece.mounts_on)) if part.numbered else unnumbered(guide, *line)
            )
    choice = screw_choice(guide, application)
    if choice == "none":
        return
    # With an overrunning cage, the short rail is the adjustable one.
    rails = [guide.moving_rail] if choice == "adjustable" else [guide.moving_rail, guide.rail] * 2
    purpose = (
        Text("Attachment screw for the adjustable rail") if len(rails) == 1 else Text("Attachment screw")
    )
    if not all(rail.hole_count for rail in rails):
        yield unnumbered(
            guide, "GD screw set", Text("Attachment screws for one rail, one per hole"), len(rails)
        )
        return
    count = sum(rail.hole_count or 0 for rail in rails)
    if screw := gd_screw(guide):
        yield BomLine(screw.designation, Joined([purpose, screw.thread], ", "), count)
    else:
        yield unnumbered(guide, "GD screw", purpose, count)


def customer_supplies(guide: CageSet, application: Application) -> Iterator[BomLine]:
    moving, fixed, row = guide.moving_rail.hole_count, guide.rail.hole_count, table_row(guide)
    thread = row.set_screw.thread if row else ""
    if moving:
        yield BomLine(thread, Text("Set screws, one per hole of the adjustable rail"), moving)
    else:
        yield BomLine(thread, Text("Set of set screws, one per hole of the adjustable rail"), 1)
    choice = screw_choice(guide, application)
    if choice == "all":
        return
    if moving and fixed:
        count = 2 * fixed + (moving if choice == "adjustable" else 2 * moving)
        text = Text("Screws for the rails: into their threads, or smaller ones through them")
        yield BomLine(guide.profile.hole_thread, text, count)
    else:
        yield BomLine("", Text("Set of screws for one rail"), 3 if choice == "adjustable" else 4)
