"""What pages and datasheets show of a profile-rail guide."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from catalog.models import NORMAL, Block
from configurator.families import carriers, rules
from configurator.families.carriers import CarrierDocuments
from configurator.families.drawings import carriers as carrier_drawing
from configurator.families.profile_rails import assembly, equivalent, solids
from configurator.families.profile_rails.sets import MOST_BLOCKS, ProfileRailSet
from configurator.mechanics import blocks, geometry
from configurator.mechanics.blocks import BlockLoad
from configurator.mechanics.loads import Duty
from configurator.model.application import Application
from configurator.model.product import (
    BomLine,
    Choice,
    Component,
    Fact,
    Instruction,
    Step,
    Variant,
)
from configurator.model.rating import Rating
from configurator.model.shapes import View
from configurator.model.solids import Model
from configurator.model.verdicts import OWN_RULE, derived_from
from configurator.notation.text import Joined, Quantity, Text, Words, n

OFFSET_SPACING_MM = 500


class ProfileRailDocuments(CarrierDocuments, ProfileRailSet):
    def bom(self, application: Application) -> list[BomLine]:
        text = Text(
            "Rail of {length:mm} with {count} × {block}",
            length=self.length_mm,
            count=self.per_row,
            block=self.block,
        )
        if self.bellows:
            text = Text("{guide}, rail and blocks prepared for bellows", guide=text)
        lines = [BomLine(self.code, text, self.rows, _components(self), specified=bool(self.bellows))]
        if bellows := self.bellows:
            compressed, extended = geometry.bellows_mm(
                _stroke_for(self, application), bellows.expansion_ratio
            )
            number, priced = (
                f"{bellows}-{compressed}/{extended}",
                Component(bellows.designation, length_mm=extended),
            )
            lines.append(BomLine(number, Text("Bellows, one at each end"), 2 * self.rows, (priced,)))
        if self.with_caps and self.rail.cap:
            lines.append(
                BomLine(self.rail.cap, Text("Cap, one per rail hole"), self.holes.number * self.rows)
            )
        return lines

    def customer_supplies(self, application: Application) -> list[BomLine]:
        block, bore = (
            self.block,
            Text("Screws for the rails, through Ø {bore:mm}", bore=self.rail.hole_diameter_mm),
        )
        per_block = 4 if block.hole_spacing_along_mm else 2
        size, screws = block.hole, Text("Screws for the blocks")
        if not size.startswith("M"):
            size, screws = "", Text("Screws for the blocks, through {hole}", hole=block.hole)
        return [
            BomLine("", bore, self.rows * self.holes.number),
            BomLine(size, screws, per_block * self.carrier_count),
        ]

    def model(self, application: Application) -> Model | None:
        return solids.build_model(self, application)

    def _nipple_facts(self) -> Iterator[Fact]:
        block, seal, label = self.block, self.seal, Text("Grease nipple")
        if seal and seal.lubricator:
            yield Fact(label, Text("None"), [seal], Text("the QZ lubricator takes its place"))
        elif seal and seal.contact_scraper and block.scraper_nipple:
            yield Fact(label, block.scraper_nipple, [block], Text("at the block's side"))
        elif block.nipple:
            remark = Text(
                "projects {length} from the block's end with UU or SS", length=Quantity(block.nipple_mm, "mm")
            )
            yield Fact(label, block.nipple, [block], remark)

    def facts(self, application: Application) -> list[Fact]:
        rail, holes = self.rail, self.holes
        hole_remark = Text(
            "Ø {bore:mm}, {end:mm} from the ends", bore=rail.hole_diameter_mm, end=holes.end_distance_mm
        )
        if rail.counterbore_depth_mm:
            hole_remark = rules.with_counterbore(hole_remark, rail.counterbore_mm, rail.counterbore_depth_mm)
        found = [
            *block_facts(self.block),
            *self._nipple_facts(),
            Fact(Text("Block length with seals"), Quantity(self.carrier_length_mm, "mm"), [self.block]),
            Fact(Text("Longest stroke"), Quantity(self.max_stroke_mm, "mm"), [derived_from(rail)]),
            Fact.section(self, self.block),
            Fact(
                Text("Mounting holes"),
                Text("{count} per rail, {pitch:mm} apart", count=holes.number, pitch=holes.pitch_mm),
                [derived_from(rail)],
                hole_remark,
            ),
            Fact(Text("Mass of the set"), Quantity(self.mass_g, "g"), [derived_from(rail)]),
        ]
        if chosen := self.accuracy_class:
            bands = self.stock.parallelism.get(chosen.pk, [])
            band = next((row for row in bands if self.length_mm <= row.length_up_to_mm), None)
            found.append(
                Fact(
                    Text("Running parallelism"),
                    Quantity(band.parallelism_um if band else None, "µm"),
                    [band] if band else [],
                )
            )
            if tolerance := self.stock.tolerances.get((rail.pk, chosen.pk)):
                span = Text(
                    "{low} to {high:µm}", low=tolerance.height_lower_um, high=tolerance.height_upper_um
                )
                remark = Text("{spread:µm} among the blocks of a set", spread=tolerance.height_spread_um)
                found.append(Fact(Text("Height tolerance"), span, [tolerance], remark))
        return found

    def equivalent_steps(self, load: BlockLoad, duty: Duty) -> Iterator[Step]:
        return equivalent.steps(self, load, duty)

    def load_steps(self, application: Application, duty: Duty, rating: Rating) -> Iterator[Step]:
        preload_n = application.block_preload_n or 0
        for step in super().load_steps(application, duty, rating):
            yield step
            if str(step.formula).startswith("P = ") and step.value < 2.8 * preload_n:
                yield Step(
                    Text("The same with the preload"),
                    "P = (P / (2.8 · V) + 1)^1.5 · V †",
                    f"({n(step.value)} / ({n(2.8)} · {n(preload_n)}) + 1)^{n(1.5)} · {n(preload_n)}",
                    blocks.with_preload_n(step.value, preload_n),
                    "N",
                )

    def mounting(self, application: Application) -> list[Fact]:
        return list(self._mounting(application))

    def _mounting(self, application: Application) -> Iterator[Fact]:
        rail = self.rail
        if clearance := self.clearance:
            span = Text("{low} to {high:µm}", low=clearance.lowest_um, high=clearance.highest_um)
            yield Fact(
                Text("Radial clearance"),
                span,
                [clearance],
                Text("negative is preload, set by the maker"),
                sets_preload=True,
            )
            if self.rows == 2:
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
        if self.seal:
            exact = self.seal_symbol == rail.seal_drag_symbol
            remark = Text(
                "all blocks; printed for the {symbol} seal and for LaCS", symbol=rail.seal_drag_symbol
            )
            sources = [derived_from(rail)] if exact else [derived_from(rail), OWN_RULE]
            yield Fact(Text("Seal drag"), Quantity(self.seal_drag_n, "N"), sources, remark)

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return assembly.instructions(self)

    def choices(self, application: Application) -> list[Choice]:
        stock = self.stock

        def variants(field: str, values: Iterable[tuple[Any, Words]], recut: bool = False) -> list[Variant]:
            found = []
            for value, label in values:
                selected = getattr(self, field) == value
                other = self if selected else replace(self, **{field: value})
                # What changes the blocks' length or number changes the rail that the stroke needs.
                if recut and not selected:
                    too_short = other.per_row * other.carrier_length_mm > other.length_mm
                    if application.stroke_mm or too_short:
                        other = other.for_stroke(application.stroke_mm or self.max_stroke_mm)
                parameter = "1" if field == "with_bellows" and value else None
                found.append(Variant(label, selected, other.code, parameter))
            return found

        no_yes = [(False, Text("No")), (True, Text("Yes"))]
        styles = [
            (block, Joined([block.style, block.description], " · "))
            for block in stock.blocks_of_rail.get(self.rail.pk, [])
            if block.stainless or not self.stainless_blocks
        ]
        seals = [(symbol, symbol) for symbol in stock.seals(self.series)]
        clearances = [
            (symbol, row.get_symbol_display()) for symbol, row in stock.clearances(self.rail).items()
        ]
        classes = [(row, row.name) for row in carriers.accuracy_classes(self.catalogue, self.series).values()]
        counts = [(count, str(count)) for count in range(1, MOST_BLOCKS + 1)]
        found = [
            Choice("block", Text("Block"), Text("Long blocks carry more."), variants("block", styles, True)),
            Choice("rails", Text("Rails"), Text("Side by side."), variants("rows", counts[:2])),
            Choice(
                "blocks",
                Text("Blocks per rail"),
                Text("They share the load."),
                variants("per_row", counts, True),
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
                self.code,
                application,
            ),
        ]
        if self.rail.cover_strip or self.cover_strip:
            remark = Text("A steel strip over the rail's holes.")
            found.append(Choice("cover_strip", Text("Cover strip"), remark, variants("cover_strip", no_yes)))
        return found

    def drawing(self, application: Application) -> list[View]:
        block, rail = self.block, self.rail
        return carrier_drawing.views(
            track=carrier_drawing.Track(self.length_mm, rail.width_mm, rail.height_mm, self.holes),
            carrier=carrier_drawing.Carrier(
                self.carrier_length_mm, block.width_mm, block.height_mm, block.gap_mm
            ),
            centres_mm=blocks.spaced(self.per_row, self.distance_mm),
            stroke_mm=min(_stroke_for(self, application), self.max_stroke_mm),
        )


def _stroke_for(guide: ProfileRailSet, application: Application) -> float:
    return application.stroke_mm or guide.max_stroke_mm


def _components(guide: ProfileRailSet) -> tuple[Component, ...]:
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
            Text("{depth:mm} deep", depth=block.thread_depth_mm) if block.thread_depth_mm else "",
        ),
    ]
