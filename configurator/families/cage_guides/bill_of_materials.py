"""The lines for rails, cages, end pieces and screws."""

from collections.abc import Iterator

from catalog.models import Element, GdScrew, Rail
from catalog.snapshot import Catalogue
from configurator.families.cage_guides import spelling, suffixes
from configurator.families.cage_guides.preloading import adjustable_rail, table_row
from configurator.families.cage_guides.sets import CageSet
from configurator.families.cage_guides.suffixes import Suffixes
from configurator.families.patterns.grammar import joined
from configurator.model.application import Application
from configurator.model.product import BomLine, Component
from configurator.notation.text import Joined, Text, Words

SCREW_CHOICES = {"adjustable": Text("Adjustable rail"), "all": Text("All rails"), "none": Text("None")}


_CAGE_OPTIONS = {"SS": Text("stainless"), "UHV": Text("UHV-cleaned"), "CL": Text("cleanroom-packed")}


def rail_line(
    catalogue: Catalogue, rail: Rail, name: str, found: Suffixes, description: Words, quantity: int
) -> BomLine:
    priced = Component(name, options=suffixes.priced(catalogue, rail.profile.series, found))
    return BomLine(
        joined(spelling.rail_parts(catalogue, rail, name, found)), description, quantity, (priced,)
    )


def rail_lines(guide: CageSet) -> list[BomLine]:
    fixed, moving, found = guide.rail, guide.moving_rail, guide.suffixes
    on_slide = found
    if guide.short_rail:
        found, on_slide = (
            found._replace(options=o) for o in (guide.options - {"RI"}, guide.options | {"RI"})
        )
    if fixed.mate_designation:
        lines = [
            (fixed, fixed.designation, found, Text("V-groove rail, {length:mm}", length=fixed.length_mm), 2),
            (
                moving,
                moving.mate_designation,
                on_slide,
                Text("Prism rail, {length:mm}", length=moving.length_mm),
                2,
            ),
        ]
    elif guide.short_rail:
        lines = [
            (fixed, fixed.designation, found, Text("Rail, {length:mm}", length=fixed.length_mm), 2),
            (
                moving,
                moving.designation,
                on_slide,
                Text("Rail with rounded inlets, {length:mm}", length=moving.length_mm),
                2,
            ),
        ]
    else:
        lines = [(fixed, fixed.designation, found, Text("Rail, {length:mm}", length=fixed.length_mm), 4)]
    if not guide.has_single_parts:
        return [BomLine("", description, quantity) for *_part, description, quantity in lines]
    return [rail_line(guide.catalogue, *line) for line in lines]


def cage_line(guide: CageSet, application: Application) -> BomLine:
    if not guide.has_single_parts:
        return BomLine("", cage_description(guide, application), 2)
    cut = guide.element_count, guide.cut_length_mm
    number = spelling.cage_number(guide.catalogue, guide.profile.series, guide.cage, cut, guide.options)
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
        spelling.cage_name(cage_type),
        Text("{count} {elements}", count=guide.element_count, elements=Element(cage_type.element).label),
        *(text for option, text in _CAGE_OPTIONS.items() if option in guide.options),
    ]
    if guide.anti_creep and guide.has_single_parts:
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


def screw_name(guide: CageSet) -> str | None:
    """What the maker calls its screws with a thin shank. None if it has none."""
    return guide.stock.screw_names.get(guide.series.maker_id)


def screw_choice(guide: CageSet, application: Application) -> str:
    if screw_name(guide) is None:
        return "none"
    return str(application.choices.get("screws") or ("adjustable" if guide.profile.gd_screw else "none"))


def whole_set(guide: CageSet, description: Words, plain_code: str, application: Application) -> BomLine:
    """One line for rails and cages that are sold under one number. `plain_code` is what is priced."""
    symbols = [s for s in suffixes.priced(guide.catalogue, guide.series, guide.suffixes) if s != "ACC"]
    contains = [*rail_lines(guide), cage_line(guide, application)]
    is_specified = guide.has_single_parts and guide.anti_creep
    if not guide.has_single_parts:
        contains += [BomLine("", p.description, guide.quantity_of(p)) for p in guide.end_pieces]
        if "end_piece" in guide.grammar.slots_of_set:
            symbols += [piece.style for piece in guide.end_pieces[:1] if piece.in_code]
        elif guide.chosen_end_style != next(iter(guide.end_styles), None):
            description, is_specified = Joined([description, contains[-1].description], ", "), True
    priced = Component(plain_code, options=tuple(symbols))
    return BomLine(guide.code, description, 1, (priced,), specified=is_specified, contains=tuple(contains))


def accessories(guide: CageSet, application: Application) -> Iterator[BomLine]:
    for piece in guide.end_pieces if guide.has_single_parts else ():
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
    rails = (
        [adjustable_rail(guide, application)]
        if choice == "adjustable"
        else [guide.moving_rail, guide.rail] * 2
    )
    purpose = (
        Text("Attachment screw for the adjustable rail") if len(rails) == 1 else Text("Attachment screw")
    )
    if not all(rail.hole_count for rail in rails):
        yield unnumbered(
            guide,
            f"{screw_name(guide)} screw set",
            Text("Attachment screws for one rail, one per hole"),
            len(rails),
        )
        return
    count = sum(rail.hole_count or 0 for rail in rails)
    if screw := gd_screw(guide):
        yield BomLine(screw.designation, Joined([purpose, screw.thread], ", "), count)
    else:
        yield unnumbered(guide, f"{screw_name(guide)} screw", purpose, count)


def customer_supplies(guide: CageSet, application: Application) -> Iterator[BomLine]:
    moving, fixed, row = guide.moving_rail.hole_count, guide.rail.hole_count, table_row(guide)
    adjustable = adjustable_rail(guide, application).hole_count
    thread = row.set_screw.thread if row else ""
    if adjustable:
        yield BomLine(thread, Text("Set screws, one per hole of the adjustable rail"), adjustable)
    else:
        yield BomLine(thread, Text("Set of set screws, one per hole of the adjustable rail"), 1)
    choice = screw_choice(guide, application)
    if choice == "all":
        return
    if moving and fixed:
        count = 2 * (fixed + moving) - ((adjustable or 0) if choice == "adjustable" else 0)
        text = Text("Screws for the rails: into their threads, or smaller ones through them")
        yield BomLine(guide.profile.hole_thread, text, count)
    else:
        yield BomLine("", Text("Set of screws for one rail"), 3 if choice == "adjustable" else 4)
