"""What pages and datasheets show of a profile-rail guide."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from catalog.models import Meaning
from configurator.families import carriers
from configurator.families.carriers import CarrierDocuments
from configurator.families.drawings import carriers as carrier_drawing
from configurator.families.patterns.choices import symbol_choices
from configurator.families.patterns.grammar import BLOCK, RAIL
from configurator.families.profile_rails import assembly, equivalent, facts, solids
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
from configurator.model.verdicts import derived_from
from configurator.notation.text import Joined, Quantity, Text, Words, n

# The meanings that cost extra on the rail, in the order in which they are listed.
_PRICED: dict[str, int] = {Meaning.COVER_STRIP: 1, Meaning.JOINTED: 2, Meaning.STAINLESS_RAIL: 3}


class ProfileRailDocuments(CarrierDocuments):
    guide: ProfileRailSet

    def bom(self, application: Application) -> list[BomLine]:
        guide = self.guide
        figures = {"length": guide.length_mm, "count": guide.per_row, "block": guide.block}
        text, priced_parts = Text("Rail of {length:mm} with {count} × {block}", **figures), components(guide)
        if (rails := guide.rows // guide.quantity_per_set) > 1:
            text = Text("{rails} rails of {length:mm}, each with {count} × {block}", rails=rails, **figures)
            priced_parts = tuple(part._replace(number=rails * part.number) for part in priced_parts)
        if guide.bellows:
            text = Text("{guide}, rail and blocks prepared for bellows", guide=text)
        if is_unsaid := guide.jointed and not guide.grammar.can_say(Meaning.JOINTED):
            text = Text("{guide}, jointed", guide=text)
        is_specified = bool(guide.bellows) or is_unsaid
        lines = [BomLine(guide.code, text, guide.quantity_per_set, priced_parts, specified=is_specified)]
        if bellows := guide.bellows:
            compressed, extended = geometry.bellows_mm(
                _stroke_for(guide, application), bellows.expansion_ratio
            )
            number, priced = (
                f"{bellows}-{compressed}/{extended}",
                Component(bellows.designation, length_mm=extended),
            )
            lines.append(BomLine(number, Text("Bellows, one at each end"), 2 * guide.rows, (priced,)))
        if guide.with_caps and guide.rail.cap:
            lines.append(BomLine(guide.rail.cap, Text("Cap, one per rail hole"), _rail_screws(guide)))
        return lines

    def customer_supplies(self, application: Application) -> list[BomLine]:
        guide = self.guide
        block, holes = guide.block, guide.rail_holes
        for_rails = BomLine(
            holes.screw,
            Text("Screws for the rails, through Ø {bore:mm}", bore=holes.bore_mm),
            _rail_screws(guide),
        )
        if holes.thread:
            for_rails = for_rails._replace(
                part=holes.thread, description=Text("Screws for the rails, from below")
            )
        size, screws = block.hole, Text("Screws for the blocks")
        if not size.startswith("M"):
            size, screws = "", Text("Screws for the blocks, through {hole}", hole=block.hole)
        return [for_rails, BomLine(size, screws, block.holes * guide.carrier_count)]

    def model(self, application: Application) -> Model | None:
        return solids.build_model(self.guide, application)

    def _nipple_facts(self) -> Iterator[Fact]:
        block, seal, label = self.guide.block, self.guide.seal, Text("Grease nipple")
        if seal and seal.lubricator:
            yield Fact(label, Text("None"), [seal], Text("the lubricator takes its place"))
        elif seal and seal.contact_scraper and block.scraper_nipple:
            yield Fact(label, block.scraper_nipple, [block], Text("at the block's side"))
        elif block.nipple:
            remark = Text(
                "projects {length} from the block's end with the usual seals",
                length=Quantity(block.nipple_mm, "mm"),
            )
            yield Fact(label, block.nipple, [block], remark if block.nipple_mm else "")

    def facts(self, application: Application) -> list[Fact]:
        guide = self.guide
        rail = guide.rail
        found = [
            *facts.of_block(guide.block),
            *self._nipple_facts(),
            Fact(Text("Block length with seals"), Quantity(guide.carrier_length_mm, "mm"), [guide.block]),
            Fact(Text("Longest stroke"), Quantity(guide.max_stroke_mm, "mm"), [derived_from(rail)]),
            Fact.section(guide, guide.block),
            facts.holes(guide),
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
                span = Text(
                    "{low} to {high:µm}", low=tolerance.height_lower_um, high=tolerance.height_upper_um
                )
                remark = Text("{spread:µm} among the blocks of a set", spread=tolerance.height_spread_um)
                found.append(
                    Fact(
                        Text("Height tolerance"),
                        span,
                        [tolerance],
                        remark if tolerance.height_spread_um else "",
                    )
                )
        return found

    def equivalent_steps(self, load: BlockLoad, duty: Duty) -> Iterator[Step]:
        return equivalent.steps(self.guide, load, duty)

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
        guide = self.guide
        rail = guide.rail
        if clearance := guide.clearance:
            yield from facts.of_clearance(guide, clearance, application)
        for label, length_mm in (
            (Text("Shoulder height at the rail"), rail.shoulder_mm),
            (Text("Shoulder height at the block"), rail.block_shoulder_mm),
            (Text("Corner radius, at most"), rail.corner_radius_mm),
        ):
            yield Fact(label, Quantity(length_mm, "mm"), [rail] if length_mm else [])
        if rail.screw_torque_nm and not (guide.fastening and not guide.fastening.usual):
            remark = Joined(filter(None, [rail.screw, Text("in iron or steel; softer beds take less")]), ", ")
            yield Fact(
                Text("Torque of the fixing screws"), Quantity(rail.screw_torque_nm, "Nm"), [rail], remark
            )
        if guide.seal:
            yield facts.seal_drag(guide)
        yield from facts.relubrication(guide, application)

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return assembly.instructions(self.guide)

    def choices(self, application: Application) -> list[Choice]:
        guide = self.guide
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
                if field == "rows" and not guide.grammar.can_say(Meaning.TWO_RAILS):
                    parameter = str(value)
                found.append(Variant(label, selected, other.code, parameter))
            return found

        no_yes = [(False, Text("No")), (True, Text("Yes"))]
        styles = [
            (block, Joined([block.style, block.description], " · "))
            for block in stock.blocks_of_rail.get(guide.rail.pk, [])
            if block.stainless or not guide.stainless_blocks
        ]
        made = stock.seals(guide.series)
        seals = [
            (symbol, symbol if seal.in_code else Text("Standard"))
            for symbol, seal in made.items()
            if seal.fits(guide.block) or seal == guide.seal
        ]
        fastenings: list[tuple[Any, Words]] = [
            (row, Joined([row.symbol, row.name], " · "))
            for row in stock.fastenings.get(guide.rail.pk, ())
            if row.active
        ]
        if fastenings and stock.fastening(guide.rail, None) is None:
            fastenings.insert(0, (None, Text("From above")))
        clearances = [(symbol, row.label) for symbol, row in stock.clearances(guide.rail).items()]
        classes = [
            (row, row.name) for row in carriers.accuracy_classes(guide.catalogue, guide.series).values()
        ]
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
                guide.seal.description if guide.seal else "",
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
        found.append(
            Choice(
                "fastening",
                Text("Holes"),
                Text("How the rails are fastened."),
                variants("fastening", fastenings),
            )
        )
        found += symbol_choices(
            guide.grammar, guide.rail.size, guide.extras, lambda extras: replace(guide, extras=extras).code
        )
        unlisted = {
            "bellows": not (guide.with_bellows or guide.rail.pk in stock.bellows),
            "caps": not (guide.with_caps or guide.rail.cap),
        }
        return [choice for choice in found if len(choice.variants) > 1 and not unlisted.get(choice.parameter)]

    def drawing(self, application: Application) -> list[View]:
        guide = self.guide
        block, rail = guide.block, guide.rail
        return carrier_drawing.views(
            track=carrier_drawing.Track(guide.length_mm, rail.width_mm, rail.height_mm, guide.holes),
            carrier=carrier_drawing.Carrier(
                guide.carrier_length_mm, block.width_mm, block.height_mm, block.gap_mm or 0
            ),
            centres_mm=blocks.spaced(guide.per_row, guide.distance_mm),
            stroke_mm=min(_stroke_for(guide, application), guide.max_stroke_mm),
        )


def _stroke_for(guide: ProfileRailSet, application: Application) -> float:
    return application.stroke_mm or guide.max_stroke_mm


def _rail_screws(guide: ProfileRailSet) -> int:
    return guide.rows * guide.hole_rows * guide.holes.number


def components(guide: ProfileRailSet) -> tuple[Component, ...]:
    """The blocks of one rail, and the rail. What is usual is in their prices."""
    parts, series, slots = guide.stock, guide.series, guide.slots()
    usual = {
        "seal": next(iter(parts.seals(series)), None),
        "preload": parts.usual_clearance(guide.rail),
        "grade": carriers.usual_class(guide.catalogue, series),
        "fastening": getattr(parts.fastening(guide.rail, None), "symbol", None),
    }
    special = {name: part.text for name in usual for part in slots.get(name, ()) if part.text != usual[name]}
    of_block = [special[name] for name in ("seal", "preload", "grade") if name in special]
    of_rail = [special[name] for name in ("fastening", "grade") if name in special]
    patterns = guide.grammar.patterns
    on_rail, on_block = (patterns[kind].names if kind in patterns else [] for kind in (RAIL, BLOCK))
    for symbol in sorted(guide.symbols, key=lambda symbol: _PRICED.get(symbol.meaning, 0)):
        if symbol.meaning == Meaning.STAINLESS_BLOCKS:
            of_block.append(symbol.symbol)
        elif symbol.meaning in _PRICED:
            of_rail.append(symbol.symbol)
        elif not symbol.meaning:  # it belongs to the part whose own code can show it, or else to both
            of_block += [symbol.symbol] if symbol.slot in on_block or symbol.slot not in on_rail else []
            of_rail += [symbol.symbol] if symbol.slot in on_rail or symbol.slot not in on_block else []
    return (
        Component(guide.block.designation, guide.per_row, options=tuple(of_block)),
        Component(guide.rail.designation, length_mm=guide.length_mm, options=tuple(of_rail)),
    )
