"""What pages and datasheets show of a PM set: parts, figures, choices and the drawing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from catalog.models import Element, GdScrew, Rail
from catalog.snapshot import Catalogue
from configurator.families.drawings import cage_guide
from configurator.families.pm import cages, suffixes
from configurator.families.pm.suffixes import Suffixes
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, Component, Fact, Variant
from configurator.model.shapes import Holes, View
from configurator.model.verdicts import derived_from
from configurator.notation.text import Joined, Quantity, Text, Words

if TYPE_CHECKING:
    from configurator.families.pm.guide import CageGuide

SCREW_CHOICES = {"adjustable": Text("Adjustable rail"), "all": Text("All rails"), "none": Text("None")}
_CAGE_OPTIONS = {"SS": Text("stainless"), "UHV": Text("UHV-cleaned"), "CL": Text("cleanroom-packed")}


def rail_line(catalogue: Catalogue, name: str, found: Suffixes, description: Words, quantity: int) -> BomLine:
    symbols = tuple(part.text for part in suffixes.parts(catalogue, found))
    return BomLine("-".join([name, *symbols]), description, quantity, (Component(name, options=symbols),))


def rail_lines(guide: "CageGuide") -> list[BomLine]:
    fixed, moving, found = guide.rail, guide.moving_rail, guide.suffixes
    on_slide = found._replace(options=guide.options | {"RI"}) if guide.short_rail else found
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


def cage_line(guide: "CageGuide", number: str, application: Application) -> BomLine:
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


def cage_description(guide: "CageGuide", application: Application) -> Words:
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
                stroke=min(guide.stroke_for(application), guide.max_stroke_mm),
            )
        )
    return Joined(parts, ", ")


def unnumbered(guide: "CageGuide", kind: str, description: Words, quantity: int) -> BomLine:
    text = Text(
        "{description} ({profile}), size to be confirmed", description=description, profile=guide.profile
    )
    return BomLine(kind, text, quantity, (Component(f"{kind} {guide.profile}"),), specified=True)


def gd_screw(guide: "CageGuide") -> GdScrew | None:
    screw = guide.profile.gd_screw
    return screw if screw and screw.active else None


def screw_choice(guide: "CageGuide", application: Application) -> str:
    return str(application.choices.get("screws") or ("adjustable" if guide.profile.gd_screw else "none"))


def accessories(guide: "CageGuide", application: Application) -> Iterator[BomLine]:
    for piece in guide.end_pieces:
        line = piece.designation, piece.description, guide.quantity_of(piece)
        yield BomLine(*line) if piece.numbered else unnumbered(guide, *line)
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


def hole_fact(rail: Rail) -> Fact:
    if not (rail.hole_count and rail.hole_pitch_mm):
        return Fact(Text("Mounting holes"), Quantity(None))
    value = Text("{count} per rail, {pitch:mm} apart", count=rail.hole_count, pitch=rail.hole_pitch_mm)
    profile = rail.profile
    if profile.hole_thread and profile.hole_diameter_mm:
        text = Text(
            "{thread}, through hole Ø {bore:mm}", thread=profile.hole_thread, bore=profile.hole_diameter_mm
        )
        return Fact(Text("Mounting holes"), value, [rail], text)
    return Fact(Text("Mounting holes"), value, [rail])


def facts(guide: "CageGuide", application: Application) -> list[Fact]:
    c_dyn_n, c0_n = guide.ratings_n
    dynamic, static, dynamic_sources, static_sources = guide.rating_fact
    cage, rail = guide.cage, guide.rail
    elements = Text(
        "{count} {elements} Ø {diameter:mm}, pitch {pitch:mm}",
        count=guide.element_count,
        elements=Element(cage.cage_type.element).label,
        diameter=cage.diameter_mm,
        pitch=guide.pitch_mm,
    )
    return [
        Fact(Text("Dynamic rating C"), Quantity(c_dyn_n, "N"), dynamic_sources, dynamic),
        Fact(Text("Static rating C0"), Quantity(c0_n, "N"), static_sources, static),
        Fact(Text("Rail length A"), Quantity(rail.length_mm, "mm"), [rail]),
        Fact(Text("Cage length K"), Quantity(guide.cut_length_mm, "mm"), guide.cage_sources, elements),
        Fact(Text("Longest stroke"), Quantity(guide.max_stroke_mm, "mm"), guide.cage_sources),
        Fact(Text("Length in motion"), guide.length_in_motion(application), [derived_from(rail)]),
        Fact.section(guide, guide.profile),
        hole_fact(rail),
        Fact(
            Text("Mass of the four rails"),
            Quantity(guide.mass_g, "g"),
            [derived_from(rail)] if guide.mass_g else [],
        ),
    ]


def choices(guide: "CageGuide", application: Application) -> list[Choice]:
    found = [
        _cage_choice(guide, application),
        _end_piece_choice(guide),
        _hole_choice(guide),
        _screw_choice(guide, application),
    ]
    if guide.short_rail:
        label, remark = (
            Text("Slide laid on"),
            Text("Held only by its weight, it may be shorter against the long rails."),
        )
        found.append(Choice.flag("laid_on", label, remark, guide.code, application))
    return [choice for choice in found if len(choice.variants) > 1]


def _cage_choice(guide: "CageGuide", application: Application) -> Choice:
    variants, siblings = [], guide.stock.cages(guide.profile)
    for cage in siblings:
        cage_type = cage.cage_type
        if cage != guide.cage and (not cage.offered or (cage_type.stainless and "SS" not in guide.options)):
            continue
        other = guide if cage == guide.cage else guide.recut(cage, application)
        plain_in_stainless = "SS" in guide.options and cages.stainless_version(cage, siblings)
        if other is guide or (other.cut_length_mm <= guide.rail.length_mm and not plain_in_stainless):
            label = Joined(
                [cage_type.code, Joined([cage_type.material, Element(cage_type.element).label], ", ")], " · "
            )
            variants.append(Variant(label, other is guide, other.code))
    return Choice(
        "cage", Text("Cage"), Text("The material decides temperature, vacuum and orientation."), variants
    )


def _end_piece_choice(guide: "CageGuide") -> Choice:
    variants = []
    for style in guide.offered_end_styles:
        pieces = guide.end_styles[style]
        code = replace(guide, end_style=style).code
        in_code = code.endswith(f" {style}")
        label = pieces[0].description if len(pieces) == 1 else Text("End pieces {style}", style=style)
        variants.append(Variant(label, style == guide.chosen_end_style, code, None if in_code else style))
    return Choice(
        "end_piece", Text("End pieces"), Text("They keep the cage in; wipers also keep dirt out."), variants
    )


def _hole_choice(guide: "CageGuide") -> Choice:
    variants = [
        Variant(
            Joined([option.code, option.name], " · "),
            option == guide.holes if guide.holes else option.standard,
            replace(guide, holes=option).code,
        )
        for option in suffixes.hole_options(guide.catalogue).get(guide.series.pk, ())
    ]
    return Choice("holes", Text("Holes"), Text("How the rails are fastened."), variants)


def _screw_choice(guide: "CageGuide", application: Application) -> Choice:
    chosen = screw_choice(guide, application)
    variants = [Variant(label, value == chosen, guide.code, value) for value, label in SCREW_CHOICES.items()]
    return Choice(
        "screws", Text("GD screws"), Text("Their thin shank leaves room to set the preload."), variants
    )


def holes(rail: Rail) -> Holes | None:
    if rail.hole_count and rail.hole_pitch_mm and rail.hole_end_distance_mm:
        return Holes(
            rail.hole_end_distance_mm, rail.hole_pitch_mm, rail.hole_count, rail.profile.hole_diameter_mm
        )
    return None


def drawing(guide: "CageGuide", application: Application) -> list[View]:
    return cage_guide.views(
        fixed=cage_guide.Rail(guide.rail.length_mm, holes(guide.rail)),
        moving=cage_guide.Rail(guide.moving_rail.length_mm, holes(guide.moving_rail)),
        cage=cage_guide.Cage(
            guide.cut_length_mm, guide.element_count, guide.pitch_mm, guide.cage.diameter_mm
        ),
        stroke_mm=min(guide.stroke_for(application), guide.max_stroke_mm),
        width_mm=guide.width_mm,
        height_mm=guide.height_mm,
        hole_offset_mm=guide.profile.hole_offset_mm,
    )
