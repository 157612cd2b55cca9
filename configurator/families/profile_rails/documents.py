"""What pages and datasheets show of a profile-rail guide."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from catalog.models import NORMAL, Block
from configurator.families import carriers
from configurator.families.drawings import carriers as carrier_drawing
from configurator.mechanics import blocks, geometry
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, CodePart, Component, Fact, Variant
from configurator.model.shapes import View
from configurator.model.verdicts import OWN_RULE, derived_from
from configurator.notation.text import Joined, Quantity, Text, Words

if TYPE_CHECKING:
    from configurator.families.profile_rails.guide import ProfileRailGuide

MOST_BLOCKS = 4
OFFSET_SPACING_MM = 500


def code_parts(guide: "ProfileRailGuide") -> list[CodePart]:
    def flag(present: bool, symbol: str, meaning: Words, separator: str = "") -> list[CodePart]:
        return [CodePart(separator, symbol, meaning)] if present else []

    seal, clearance = guide.seal, guide.clearance
    return [
        CodePart(
            "",
            guide.rail.designation,
            Text("{name}, size {size}", name=guide.series.name, size=guide.rail.size),
        ),
        CodePart("", guide.block.style, guide.block.description),
        CodePart("", str(guide.per_row), Text("Blocks on the rail")),
        *flag(bool(guide.seal_symbol), guide.seal_symbol or "", seal.description if seal else Text("Seal")),
        *flag(
            guide.clearance_symbol != NORMAL,
            guide.clearance_symbol,
            clearance.get_symbol_display() if clearance else Text("Clearance"),
        ),
        *flag(guide.stainless_blocks, "M", Text("Stainless blocks")),
        CodePart("+", f"{guide.length_mm}L", Text("Rail length in mm")),
        *flag(guide.y_rail, "Y", Text("Standard rail holes")),
        *guide.class_parts(""),
        *flag(guide.cover_strip, "Z", Text("Cover strip")),
        *flag(guide.jointed, "T", Text("Jointed rail")),
        *flag(guide.stainless_rail, "M", Text("Stainless rail")),
        *flag(guide.rows == 2, "II", Text("One of two parallel rails; order two"), "-"),
    ]


def stroke_for(guide: "ProfileRailGuide", application: Application) -> float:
    return application.stroke_mm or guide.max_stroke_mm


def _components(guide: "ProfileRailGuide") -> tuple[Component, ...]:
    usual_seal = next(iter(guide.stock.seals(guide.series)), None)
    grade = guide.maker_class
    of_block = [
        guide.seal_symbol != usual_seal and guide.seal_symbol,
        guide.clearance_symbol,
        grade,
        guide.stainless_blocks and "M",
    ]
    of_rail = [grade, guide.cover_strip and "Z", guide.jointed and "T", guide.stainless_rail and "M"]
    block, rail = (
        tuple(s for s in symbols if isinstance(s, str) and s != NORMAL) for symbols in (of_block, of_rail)
    )
    return (
        Component(guide.block.designation, guide.per_row, options=block),
        Component(guide.rail.designation, length_mm=guide.length_mm, options=rail),
    )


def bom(guide: "ProfileRailGuide", application: Application) -> list[BomLine]:
    text = Text(
        "Rail of {length:mm} with {count} × {block}",
        length=guide.length_mm,
        count=guide.per_row,
        block=guide.block,
    )
    lines = [BomLine(guide.code, text, guide.rows, _components(guide))]
    if bellows := guide.bellows:
        compressed, extended = geometry.bellows_mm(stroke_for(guide, application), bellows.expansion_ratio)
        number, priced = (
            f"{bellows}-{compressed}/{extended}",
            Component(bellows.designation, length_mm=extended),
        )
        lines.append(BomLine(number, Text("Bellows, one at each end"), 2 * guide.rows, (priced,)))
    if guide.with_caps and guide.rail.cap:
        lines.append(BomLine(guide.rail.cap, Text("Cap, one per rail hole"), guide.holes.number * guide.rows))
    return lines


def block_facts(block: Block) -> list[Fact]:
    basis = Text("per block, on the {basis:km} basis", basis=block.rail.series.life_basis_km)
    moments = Joined(map(Quantity, (block.pitch_moment_nm, block.yaw_moment_nm, block.roll_moment_nm)), " / ")
    spacing = Joined(
        map(Quantity, filter(None, (block.hole_spacing_across_mm, block.hole_spacing_along_mm))), " × "
    )
    return [
        Fact(Text("Dynamic rating C"), Quantity(block.c_dyn_n, "N"), [block], basis),
        Fact(Text("Static rating C0"), Quantity(block.c0_n, "N"), [block], Text("per block")),
        Fact(Text("Static pitch / yaw / roll moment"), Joined([moments, "Nm"]), [block], Text("per block")),
        Fact(
            Text("Holes in the block"),
            Text("{hole} at {spacing} mm", hole=block.hole, spacing=spacing),
            [block],
        ),
    ]


def facts(guide: "ProfileRailGuide", application: Application) -> list[Fact]:
    rail, holes = guide.rail, guide.holes
    hole_remark = Text(
        "Ø {bore:mm}, {end:mm} from the ends", bore=rail.hole_diameter_mm, end=holes.end_distance_mm
    )
    found = [
        *block_facts(guide.block),
        Fact(Text("Block length with seals"), Quantity(guide.carrier_length_mm, "mm"), [guide.block]),
        Fact(Text("Longest stroke"), Quantity(guide.max_stroke_mm, "mm"), [derived_from(rail)]),
        Fact.section(guide, guide.block),
        Fact(
            Text("Mounting holes"),
            Text("{count} per rail, {pitch:mm} apart", count=holes.number, pitch=holes.pitch_mm),
            [derived_from(rail)],
            hole_remark,
        ),
        Fact(Text("Mass of the set"), Quantity(guide.mass_g, "g"), [derived_from(rail)]),
    ]
    if chosen := guide.accuracy_class:
        bands = guide.stock.parallelism.get(chosen.pk, [])
        band = next((row for row in bands if guide.length_mm <= row.length_up_to_mm), None)
        found.append(
            Fact(
                Text("Running parallelism"),
                Quantity(band.parallelism_um if band else None, "µm"),
                [band] if band else [],
            )
        )
        if tolerance := guide.stock.tolerances.get((rail.pk, chosen.pk)):
            span = Text("{low} to {high:µm}", low=tolerance.height_lower_um, high=tolerance.height_upper_um)
            remark = Text("{spread:µm} among the blocks of a set", spread=tolerance.height_spread_um)
            found.append(Fact(Text("Height tolerance"), span, [tolerance], remark))
    return found


def mounting(guide: "ProfileRailGuide", application: Application) -> Iterator[Fact]:
    rail = guide.rail
    if clearance := guide.clearance:
        span = Text("{low} to {high:µm}", low=clearance.lowest_um, high=clearance.highest_um)
        yield Fact(Text("Radial clearance"), span, [clearance], Text("negative is preload, set by the maker"))
        if guide.rows == 2:
            yield Fact(
                Text("Parallelism of the rails, at most"),
                Quantity(clearance.parallelism_um, "µm"),
                [clearance],
            )
            distance_mm = application.rail_distance_mm or OFFSET_SPACING_MM
            yield Fact(
                Text("Height offset of the seats, at most"),
                Quantity(clearance.height_offset_um * distance_mm / OFFSET_SPACING_MM, "µm"),
                [derived_from(clearance)],
                Text("at a rail distance of {distance:mm}, and in proportion", distance=distance_mm),
            )
    yield Fact(Text("Shoulder height at the rail"), Quantity(rail.shoulder_mm, "mm"), [rail])
    yield Fact(Text("Shoulder height at the block"), Quantity(rail.block_shoulder_mm, "mm"), [rail])
    yield Fact(Text("Corner radius, at most"), Quantity(rail.corner_radius_mm, "mm"), [rail])
    if guide.seal:
        exact = guide.seal_symbol == rail.seal_drag_symbol
        remark = Text("all blocks; printed for the {symbol} seal and for LaCS", symbol=rail.seal_drag_symbol)
        sources = [derived_from(rail)] if exact else [derived_from(rail), OWN_RULE]
        yield Fact(Text("Seal drag"), Quantity(guide.seal_drag_n, "N"), sources, remark)


def choices(guide: "ProfileRailGuide", application: Application) -> list[Choice]:
    stock = guide.stock

    def variants(field: str, values: Iterable[tuple[Any, Words]], recut: bool = False) -> list[Variant]:
        found = []
        for value, label in values:
            selected = getattr(guide, field) == value
            other = guide if selected else replace(guide, **{field: value})
            # What changes the blocks' length or number changes the rail that the stroke needs.
            if recut and not selected:
                too_short = other.per_row * other.carrier_length_mm > other.length_mm
                if application.stroke_mm or too_short:
                    other = other.for_stroke(application.stroke_mm or guide.max_stroke_mm)
            parameter = "1" if field == "with_bellows" and value else None
            found.append(Variant(label, selected, other.code, parameter))
        return found

    no_yes = [(False, Text("No")), (True, Text("Yes"))]
    styles = [
        (block, Joined([block.style, block.description], " · "))
        for block in stock.blocks_of_rail.get(guide.rail.pk, [])
        if block.stainless or not guide.stainless_blocks
    ]
    seals = [(symbol, symbol) for symbol in stock.seals(guide.series)]
    clearances = [(symbol, row.get_symbol_display()) for symbol, row in stock.clearances(guide.rail).items()]
    classes = [(row, row.name) for row in carriers.accuracy_classes(guide.catalogue, guide.series).values()]
    counts = [(count, str(count)) for count in range(1, MOST_BLOCKS + 1)]
    found = [
        Choice("block", Text("Block"), Text("Long blocks carry more."), variants("block", styles, True)),
        Choice("rails", Text("Rails"), Text("Side by side."), variants("rows", counts[:2])),
        Choice(
            "blocks", Text("Blocks per rail"), Text("They share the load."), variants("per_row", counts, True)
        ),
        Choice(
            "seal",
            Text("Seals"),
            Text(
                "UU seals the ends, SS the sides too. DD doubles them, ZZ and KK add scrapers, "
                "HH a contact scraper, QZ a lubricator."
            ),
            variants("seal_symbol", seals, True),
        ),
        Choice(
            "clearance",
            Text("Clearance"),
            Text("Preload adds stiffness, and asks for better seats."),
            variants("clearance_symbol", clearances),
        ),
        Choice(
            "grade",
            Text("Accuracy class"),
            Text("Decides the running parallelism."),
            variants("accuracy_class", classes),
        ),
        Choice(
            "bellows",
            Text("Bellows"),
            Text("They need room on the rail at both ends."),
            variants("with_bellows", no_yes, True),
        ),
        Choice.flag(
            "caps",
            Text("Hole caps"),
            Text("They keep chips out of the rail's holes."),
            guide.code,
            application,
        ),
    ]
    if guide.rail.cover_strip or guide.cover_strip:
        remark = Text("A steel strip over the rail's holes.")
        found.append(Choice("cover_strip", Text("Cover strip"), remark, variants("cover_strip", no_yes)))
    return found


def drawing(guide: "ProfileRailGuide", application: Application) -> list[View]:
    block, rail = guide.block, guide.rail
    return carrier_drawing.views(
        track=carrier_drawing.Track(guide.length_mm, rail.width_mm, rail.height_mm, guide.holes),
        carrier=carrier_drawing.Carrier(
            guide.carrier_length_mm, block.width_mm, block.height_mm, block.gap_mm
        ),
        centres_mm=blocks.spaced(guide.per_row, guide.distance_mm),
        stroke_mm=min(stroke_for(guide, application), guide.max_stroke_mm),
    )
