from collections.abc import Iterator, Sequence
from dataclasses import replace

from configurator.families import carriers, rules
from configurator.families.carriers import CarrierDocuments
from configurator.families.drawings import carriers as carrier_drawing
from configurator.families.roller_units import assembly, solids
from configurator.families.roller_units.sets import RollerUnitSet
from configurator.mechanics import blocks
from configurator.mechanics.blocks import BlockLoad
from configurator.mechanics.loads import Duty
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, Component, Fact, Instruction, Step, Variant
from configurator.model.shapes import View
from configurator.model.solids import Model
from configurator.model.verdicts import derived_from
from configurator.notation.text import Quantity, Text, n

FIXTURES_PER_UNIT = 2


class RollerUnitDocuments(CarrierDocuments):
    guide: RollerUnitSet

    def bom(self, application: Application) -> list[BomLine]:
        guide = self.guide
        count = guide.carrier_count
        priced = Component(
            guide.unit.designation, options=tuple(part.text for part in guide.code_parts()[1:])
        )
        lines = [BomLine(guide.code, guide.series.name, count, (priced,))]
        if fixture := guide.fixture:
            kind = Text("Fixture with wiper") if fixture.wiper else Text("Fixture")
            lines.append(
                BomLine(
                    fixture.designation,
                    Text("{kind}, one at each end †", kind=kind),
                    FIXTURES_PER_UNIT * count,
                )
            )
        if pad := guide.pad:
            lines.append(BomLine(pad.designation, Text("Spring pad"), count))
        return lines

    def customer_supplies(self, application: Application) -> list[BomLine]:
        guide = self.guide
        count, unit = guide.carrier_count, guide.unit
        found = [BomLine("", Text("Raceway, hardened and ground"), guide.rows)]
        if guide.fixture:
            found.append(BomLine("", Text("Set of screws for one unit's fixtures"), count))
        elif unit.hole_diameter_mm:
            found.append(BomLine(unit.screw, Text("Screws for the units"), 4 * count))
        return found

    def model(self, application: Application) -> Model | None:
        return solids.build_model(self.guide, application)

    def facts(self, application: Application) -> list[Fact]:
        guide = self.guide
        unit, chosen = guide.unit, guide.accuracy_class
        found = [
            Fact(Text("Dynamic rating C"), Quantity(unit.c_dyn_n, "N"), [unit], Text("per unit")),
            Fact(Text("Static rating C0"), Quantity(unit.c0_n, "N"), [unit], Text("per unit")),
            Fact(Text("Length of a unit"), Quantity(unit.length_mm, "mm"), [unit]),
            Fact.section(guide, unit),
            Fact(Text("Mass of the units"), Quantity(guide.mass_g, "g"), [derived_from(unit)]),
        ]
        if application.stroke_mm:
            found.append(
                Fact(
                    Text("Raceway length, at least"),
                    Quantity(guide.track_length_mm(application), "mm"),
                    [derived_from(unit)],
                )
            )
        if chosen and chosen.height_lower_um is not None and chosen.height_upper_um is not None:
            span = Text("{low} to {high:µm}", low=chosen.height_lower_um, high=chosen.height_upper_um)
            found.append(
                Fact(
                    Text("Height tolerance"),
                    span,
                    [chosen],
                    Text("the same class for all units in one plane"),
                )
            )
        return found

    def equivalent_steps(self, load: BlockLoad, duty: Duty) -> Iterator[Step]:
        numbers = f"|{n(load.fz, bare=True)}| + |{n(load.fy, bare=True)}|"
        yield Step(
            Text("Equivalent load"), "P = |Fzi| + |Fyi|", numbers, self.guide.equivalent_n(load, duty)[0], "N"
        )

    def mounting(self, application: Application) -> list[Fact]:
        guide = self.guide
        unit, series, found = guide.unit, guide.series, []
        if share := application.preload_pct or series.preload_advised_pct:
            remark = Text("{share:%} of C, where opposed units preload it", share=share)
            found.append(
                Fact(
                    Text("Preload"),
                    Quantity(unit.c_dyn_n * share / 100, "N"),
                    [derived_from(series)],
                    remark,
                    sets_preload=True,
                )
            )
        if unit.screw and not guide.fixture:
            found.append(Fact(Text("Mounting screws"), unit.screw, [unit], unit.screw_advice))
        if unit.mounting_height_mm:
            remark = Text("from the raceway to the seat; the rest of the unit lies in a recess")
            found.append(
                Fact(Text("Mounting height A"), Quantity(unit.mounting_height_mm, "mm"), [unit], remark)
            )
        if pad := guide.pad:
            remark = Text("{screw} screw; at most {limit:N}", screw=pad.screw, limit=pad.load_max_n)
            found.append(
                Fact(Text("Spring rate of the pad"), Quantity(pad.rate_n_per_mm, "N/mm"), [pad], remark)
            )
        return [*found, *rules.seat_facts(guide, application)]

    def assembly(self, application: Application) -> Sequence[Instruction]:
        guide = self.guide
        return assembly.instructions(guide.series, guide.fixture, guide.pad)

    def choices(self, application: Application) -> list[Choice]:
        guide = self.guide
        code, fixture = guide.code, guide.fixture
        counts = [
            Variant(str(n), n == guide.carrier_count, code, str(n))
            for n in sorted({2, 4, 6, 8, guide.carrier_count})
        ]
        classes = [
            Variant(row.symbol, row == guide.accuracy_class, replace(guide, accuracy_class=row).code)
            for row in carriers.accuracy_classes(guide.catalogue, guide.series).values()
        ]
        fixtures = [Variant(row.designation, row == fixture, code, row.style) for row in guide.fixtures]
        if fixtures and not guide.unit.needs_fixtures:
            fixtures.insert(0, Variant(Text("None"), fixture is None, code))
        seals = [
            Variant(label, sealed == guide.sealed, replace(guide, sealed=sealed).code)
            for label, sealed in ((Text("No"), False), (Text("Yes"), True))
            if guide.unit.sealable or guide.sealed
        ]
        found = [
            Choice("units", Text("Units"), Text("They share the load."), counts),
            Choice("seal", Text("Seal"), Text("Keeps dirt out and grease in."), seals),
            Choice(
                "grade",
                Text("Height class"),
                Text("Finer classes sort the units into narrower bands."),
                classes,
            ),
            Choice(
                "fixture",
                Text("Fixtures"),
                Text("They clamp the unit; SE and SEB also wipe the raceway."),
                fixtures,
            ),
        ]
        if guide.unit.spring_pad or guide.with_pad:
            found.append(
                Choice.flag(
                    "spring_pad",
                    Text("Spring pad"),
                    Text("Sets the preload with one screw."),
                    code,
                    application,
                )
            )
        return [choice for choice in found if len(choice.variants) > 1]

    def drawing(self, application: Application) -> Sequence[View]:
        guide = self.guide
        unit = guide.unit
        if not (unit.length_mm and unit.height_mm):
            return ()
        return carrier_drawing.views(
            track=carrier_drawing.Track(guide.track_length_mm(application) or 0),
            carrier=carrier_drawing.Carrier(unit.length_mm, unit.width_mm, unit.height_mm),
            centres_mm=blocks.spaced(guide.per_row, guide.distance_mm),
            stroke_mm=application.stroke_mm or 0,
        )
