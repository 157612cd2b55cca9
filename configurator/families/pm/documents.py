"""What pages and datasheets show of a PM set: parts, figures, choices and the drawing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from catalog.models import Element, GdScrew, Rail
from configurator.application import Application
from configurator.checks import derived_from
from configurator.drawings import cage_guide
from configurator.drawings.shapes import Holes, View
from configurator.families.pm import suffixes
from configurator.product import BomLine, Choice, Fact, Variant
from configurator.text import Joined, Quantity, Text, Words

if TYPE_CHECKING:
    from configurator.families.pm.guide import CageGuide

SCREW_CHOICES = {"adjustable": Text("Adjustable rail"), "all": Text("All rails"), "none": Text("None")}
_CAGE_OPTIONS = {"SS": Text("stainless"), "UHV": Text("UHV-cleaned"), "CL": Text("cleanroom-packed")}


def rail_lines(guide: "CageGuide") -> list[BomLine]:
    rail, suffix = guide.rail, suffixes.text(guide)
    if not rail.mate_designation:
        return [BomLine(rail.designation + suffix, Text("Rail, {length:mm}", length=rail.length_mm), 4)]
    return [
        BomLine(rail.designation + suffix, Text("V-groove rail, {length:mm}", length=rail.length_mm), 2),
        BomLine(rail.mate_designation + suffix, Text("Prism rail, {length:mm}", length=rail.length_mm), 2),
    ]


def cage_description(guide: "CageGuide", application: Application) -> Words:
    cage_type = guide.cage.cage_type
    parts = [
        Text("Cage of {material}", material=cage_type.material),
        Text("{count} {elements}", count=guide.element_count, elements=Element(cage_type.element).label),
        *(text for option, text in _CAGE_OPTIONS.items() if option in guide.options),
    ]
    if guide.anti_creep:
        parts.append(
            Text("with anti-cage creep for a stroke of {stroke:mm}", stroke=guide.stroke_for(application))
        )
    return Joined(parts, ", ")


def unnumbered(description: Words) -> Text:
    return Text("{description}, size to be confirmed", description=description)


def gd_screw(guide: "CageGuide") -> GdScrew | None:
    screw = guide.profile.gd_screw
    return screw if screw and screw.active else None


def screw_choice(guide: "CageGuide", application: Application) -> str:
    return str(application.choices.get("screws") or ("adjustable" if gd_screw(guide) else "none"))


def accessories(guide: "CageGuide", application: Application) -> Iterator[BomLine]:
    for piece in guide.end_pieces:
        description = piece.description if piece.numbered else unnumbered(piece.description)
        yield BomLine(piece.designation, description, piece.quantity)
    rails = {"adjustable": 1, "all": 4, "none": 0}[screw_choice(guide, application)]
    if not rails:
        return
    purpose = Text("Attachment screw for the adjustable rail") if rails == 1 else Text("Attachment screw")
    if not guide.rail.hole_count:
        yield BomLine("GD screw", unnumbered(Text("Attachment screws for one rail, one per hole")), rails)
    elif screw := gd_screw(guide):
        yield BomLine(screw.designation, Joined([purpose, screw.thread], ", "), rails * guide.rail.hole_count)
    else:
        yield BomLine("GD screw", unnumbered(purpose), rails * guide.rail.hole_count)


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
    found = [_cage_choice(guide, application), _end_piece_choice(guide), _screw_choice(guide, application)]
    return [choice for choice in found if len(choice.variants) > 1]


def _cage_choice(guide: "CageGuide", application: Application) -> Choice:
    variants = []
    for cage in guide.stock.cages(guide.profile):
        cage_type = cage.cage_type
        if cage != guide.cage and (not cage.offered or (cage_type.stainless and "SS" not in guide.options)):
            continue
        other = guide if cage == guide.cage else guide.recut(cage, application)
        if other.cut_length_mm <= guide.rail.length_mm and (other is guide or other.code != guide.code):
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
    rail = cage_guide.Rail(guide.rail.length_mm, holes(guide.rail))
    return cage_guide.views(
        fixed=rail,
        moving=rail,
        cage=cage_guide.Cage(
            guide.cut_length_mm, guide.element_count, guide.pitch_mm, guide.cage.diameter_mm
        ),
        stroke_mm=min(guide.stroke_for(application), guide.max_stroke_mm),
        width_mm=guide.width_mm,
        height_mm=guide.height_mm,
        hole_offset_mm=guide.profile.hole_offset_mm,
    )
