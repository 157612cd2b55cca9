"""The solids of a profile rail with its blocks."""

from collections.abc import Iterator
from itertools import product

from catalog.models import Block
from configurator.families import rules
from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.mechanics.blocks import spaced
from configurator.model import breaks
from configurator.model.application import Application
from configurator.model.dimensions import across, diameter, upright
from configurator.model.shapes import Dimension, Holes
from configurator.model.solids import Bore, Model, Point, Prism, Role, Solid, rectangle
from configurator.notation.text import Text, Words


def build_model(guide: ProfileRailSet, application: Application) -> Model | None:
    block, rail = guide.block, guide.rail
    if not (rail.width_mm < block.width_mm and _gap_mm(block) < rail.height_mm < block.height_mm):
        return None
    half, body_mm = rail.width_mm / 2, _body_width_mm(guide)
    outline = rectangle(-half, 0, half, rail.height_mm)
    centres_mm = spaced(guide.per_row, guide.distance_mm)
    holes = guide.holes.near(
        (guide.length_mm / 2 + x for x in centres_mm),
        breaks.reach_mm(guide.carrier_length_mm, block.height_mm),
    )
    bores = tuple(_rail_bores(guide, holes))
    solids = [Solid(f"Rail {rail}", Role.FIXED, (Prism.centred(outline, guide.length_mm),), bores)]
    one = Solid("", Role.MOVING, _block_prisms(guide, body_mm), tuple(_block_bores(block)), apart=(0, 2))
    solids += (
        one.placed(dx=x)._replace(name=f"Block {block} {number}") for number, x in enumerate(centres_mm, 1)
    )
    remarks: list[Words] = [
        Text("The raceways' contour is not printed. Threads are plain holes of their nominal size.")
    ]
    if body_mm < block.width_mm:
        remarks.append(
            Text("Below its flange the block is taken to be as wide as the narrow blocks of its rail.")
        )
    if block.nipple_mm:
        remarks.append(
            Text("Leave {length:mm} at one end of each block for its grease nipple.", length=block.nipple_mm)
        )
    if not block.gap_mm:
        remarks.append(Text("The gap under the block is not printed, and only sketched."))
    if block.holes > 4:
        remarks.append(Text("Only the four outer holes of a block are shown."))
    if guide.bellows:
        remarks.append(Text("The bellows are left out."))
    stroke_mm = min(application.stroke_mm or guide.max_stroke_mm, guide.max_stroke_mm)
    return Model(
        solids,
        stroke_mm,
        application.rail_distance_mm,
        guide.side_by_side,
        list(_dimensions(guide)),
        remarks,
        has_all_holes=holes.shown is None,
    )


def _gap_mm(block: Block) -> float:
    """Under the block. Where it isn't printed, a quarter of the rail's height is drawn."""
    return block.gap_mm or block.rail.height_mm / 4


def _body_width_mm(guide: ProfileRailSet) -> float:
    block, siblings = guide.block, guide.stock.blocks_of_rail.get(guide.rail.pk, [])
    if not (block.flange_mm and block.flange_mm < block.height_mm - _gap_mm(block)):
        return block.width_mm
    widths = (other.width_mm for other in siblings if not other.flange_mm)
    return min(
        (width for width in widths if guide.rail.width_mm < width < block.width_mm), default=block.width_mm
    )


def _block_prisms(guide: ProfileRailSet, body_mm: float) -> tuple[Prism, ...]:
    block, rail, length = guide.block, guide.rail, guide.carrier_length_mm

    def outline(*side: Point) -> tuple[Point, ...]:
        """From the channel for the rail outwards and up the +y side, and the same on the other."""
        channel = rail.width_mm / 2
        half = ((channel, rail.height_mm), (channel, _gap_mm(block)), (body_mm / 2, _gap_mm(block)), *side)
        return (*half, *((-y, z) for y, z in reversed(half)))

    top, edge = block.height_mm, block.width_mm / 2
    plain = metal = outline((body_mm / 2, top))
    if block.flange_mm and body_mm < block.width_mm:
        metal = outline((body_mm / 2, top - block.flange_mm), (edge, top - block.flange_mm), (edge, top))
    if not (block.metal_length_mm and block.metal_length_mm < length):
        return (Prism.centred(metal, length),)
    inner, outer = block.metal_length_mm / 2, length / 2
    return Prism(metal, -inner, inner), Prism(plain, -outer, -inner, False), Prism(plain, inner, outer, False)


def _block_bores(block: Block) -> Iterator[Bore]:
    if block.through_hole_mm:
        size, depth = block.through_hole_mm, block.flange_mm
    else:
        size, depth = rules.nominal_diameter_mm(block.hole), block.thread_depth_mm or block.flange_mm
    along = block.hole_spacing_along_mm
    for x in spaced(2 if along else 1, along or 0):
        for y in spaced(2, block.hole_spacing_across_mm):
            if size and depth:
                yield Bore(x, y, block.height_mm - depth, block.height_mm, size)


def _rail_bores(guide: ProfileRailSet, holes: Holes) -> Iterator[Bore]:
    top, hole = guide.rail.height_mm, guide.rail_holes
    rows = spaced(guide.hole_rows, guide.rail.hole_row_spacing_mm or 0)
    for position, y in product(holes.positions_mm(), rows):
        x = position - guide.length_mm / 2
        if hole.bore_mm:
            yield Bore(x, y, 0, top, hole.bore_mm)
        elif hole.thread_depth_mm and holes.diameter_mm:
            yield Bore(x, y, 0, hole.thread_depth_mm, holes.diameter_mm)
        if hole.counterbore_mm and (depth := hole.counterbore_depth_mm):
            yield Bore(x, y, top - depth, top, hole.counterbore_mm)


def _dimensions(guide: ProfileRailSet) -> Iterator[Dimension]:
    block, rail, top = guide.block, guide.rail, guide.block.height_mm
    edge, holes, channel = block.width_mm / 2, block.hole_spacing_across_mm / 2, rail.width_mm / 2
    yield across(-edge, edge, top, 2, "W")
    yield across(-holes, holes, top, 1, "B")
    if hole_mm := guide.holes.diameter_mm:
        yield diameter((rail.hole_row_spacing_mm or 0) / 2, hole_mm, 0, -1)
    yield across(-channel, channel, 0, -2, "W1")
    yield upright(0, top, edge, 2)
    yield upright(0, rail.height_mm, channel, 1)
    if block.gap_mm:
        yield upright(0, block.gap_mm, -channel, -1)
    if block.flange_mm:
        yield upright(top - block.flange_mm, top, -edge, -1)
