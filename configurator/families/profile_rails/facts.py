"""Figures of a block, a rail and their mounting, each with its source."""

from collections.abc import Iterator

from catalog.models import Block, Clearance
from configurator.families import rules
from configurator.families.profile_rails.sets import ProfileRailSet
from configurator.model.application import Application
from configurator.model.product import Fact
from configurator.model.verdicts import OWN_RULE, derived_from
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text, Words

OFFSET_SPACING_MM = 500


def of_block(block: Block) -> list[Fact]:
    basis = Text("per block, on the {basis:km} basis", basis=block.rail.series.life_basis_km)
    moments = Joined(map(Quantity, (block.pitch_moment_nm, block.yaw_moment_nm, block.roll_moment_nm)), " / ")
    spacing = Joined(
        map(Quantity, filter(None, (block.hole_spacing_across_mm, block.hole_spacing_along_mm))), " × "
    )
    holes: Words = Text("{hole} at {spacing} mm", hole=block.hole, spacing=spacing)
    if block.holes > 4:
        holes = Text("{count} in all; the outer ones {holes}", count=block.holes, holes=holes)
    return [
        Fact(Text("Dynamic rating C"), Quantity(block.c_dyn_n, "N"), [block], basis),
        Fact(Text("Static rating C0"), Quantity(block.c0_n, "N"), [block], Text("per block")),
        Fact(Text("Static pitch / yaw / roll moment"), Joined([moments, "Nm"]), [block], Text("per block")),
        Fact(
            Text("Holes in the block"),
            holes,
            [block],
            Text("{depth:mm} deep", depth=block.thread_depth_mm) if block.thread_depth_mm else "",
        ),
    ]


def holes(guide: ProfileRailSet) -> Fact:
    pattern, hole, rail = guide.holes, guide.rail_holes, guide.rail
    remark = Text("Ø {bore:mm}, {end:mm} from the ends", bore=hole.bore_mm, end=pattern.end_distance_mm)
    if hole.thread:
        depth = Quantity(hole.thread_depth_mm, "mm")
        remark = Text(
            "{thread} from below, {depth} deep, {end:mm} from the ends",
            thread=hole.thread,
            depth=depth,
            end=pattern.end_distance_mm,
        )
    elif hole.counterbore_mm and hole.counterbore_depth_mm:
        remark = rules.with_counterbore(remark, hole.counterbore_mm, hole.counterbore_depth_mm)
    if rail.hole_row_spacing_mm:
        remark = Text("{hole}; in two rows {apart:mm} apart", hole=remark, apart=rail.hole_row_spacing_mm)
    value = Text(
        "{count} per rail, {pitch:mm} apart", count=guide.hole_rows * pattern.number, pitch=pattern.pitch_mm
    )
    return Fact(Text("Mounting holes"), value, [derived_from(rail)], remark)


def of_clearance(guide: ProfileRailSet, clearance: Clearance, application: Application) -> Iterator[Fact]:
    if clearance.lowest_um is not None and clearance.highest_um is not None:
        span = Text("{low} to {high:µm}", low=clearance.lowest_um, high=clearance.highest_um)
        remark = Text("negative is preload, set by the maker")
        yield Fact(Text("Radial clearance"), span, [clearance], remark, sets_preload=True)
    if preload_n := guide.class_preload_n:
        remark = Text("{share:%} of C at most, set by the maker", share=clearance.preload_pct)
        yield Fact(
            Text("Preload"), Quantity(preload_n, "N"), [derived_from(clearance)], remark, sets_preload=True
        )
    if guide.rows == 1:
        return
    parallelism_um = clearance.parallelism_um
    yield Fact(
        Text("Parallelism of the rails, at most"),
        Quantity(parallelism_um, "µm"),
        [clearance] if parallelism_um else [],
    )
    if offset_um := clearance.height_offset_um:
        distance_mm = application.rail_distance_mm or OFFSET_SPACING_MM
        yield Fact(
            Text("Height offset of the seats, at most"),
            Quantity(offset_um * distance_mm / OFFSET_SPACING_MM, "µm"),
            [derived_from(clearance)],
            Text("at a rail distance of {distance:mm}, and in proportion", distance=distance_mm),
        )


def seal_drag(guide: ProfileRailSet) -> Fact:
    rail, label = guide.rail, Text("Seal drag")
    if rail.seal_drag_n is None:
        return Fact(label, Quantity(None), remark=Text("It is not printed, so the friction leaves it out."))
    is_exact = rail.seal_drag_symbol in ("", guide.seal_symbol)
    remark: Words = Text("all blocks")
    if rail.seal_drag_symbol:
        remark = Text("all blocks; printed for the {symbol} seal", symbol=rail.seal_drag_symbol)
    sources = [derived_from(rail)] if is_exact else [derived_from(rail), OWN_RULE]
    return Fact(label, Quantity(guide.seal_drag_n, "N"), sources, remark)


def relubrication(guide: ProfileRailSet, application: Application) -> Iterator[Fact]:
    """A block with a lubricator has an interval of its own, which the maker gives."""
    travel, soonest, latest = (
        guide.catalogue.bound(guide.series, f"relubrication_{name}")
        for name in ("km", "months", "months_max")
    )
    if travel is None or (guide.seal and guide.seal.lubricator):
        return
    remark: list[Words] = []
    if km_per_hour := application.km_per_hour:
        remark.append(Text("{hours} of this application", hours=Estimate(travel.value / km_per_hour, "h")))
    if soonest and latest:
        remark.append(
            Text("or every {soonest} to {latest} months", soonest=soonest.value, latest=latest.value)
        )
    yield Fact(Text("Lubricate about every"), Quantity(travel.value, "km"), [travel], Joined(remark, "; "))
