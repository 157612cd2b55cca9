from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from catalog.models import Element, Fixture, RollerUnit, SpringPad
from configurator.families import carriers, rules
from configurator.families.carriers import CarrierGuide
from configurator.families.drawings import carriers as carrier_drawing
from configurator.families.roller_units import assembly
from configurator.mechanics import blocks, life
from configurator.mechanics.blocks import BlockLoad
from configurator.mechanics.loads import Duty
from configurator.model.application import Application
from configurator.model.product import BomLine, Choice, CodePart, Component, Fact, Instruction, Step, Variant
from configurator.model.rating import Rating
from configurator.model.shapes import View
from configurator.model.verdicts import (
    APPROVAL,
    FAIL,
    NOTE,
    OWN_RULE,
    PASS,
    Check,
    Finding,
    derived_from,
    exceeds,
)
from configurator.notation.text import Joined, Quantity, Text, Words, n

SEAL = "UU"
FIXTURES_PER_UNIT = 2
_NEGLIGIBLE = 1e-6


@dataclass(kw_only=True, eq=False)
class RollerUnitGuide(CarrierGuide):
    """Its code names one unit."""

    needs_raceway = True

    unit: RollerUnit
    sealed: bool = False
    fixture_style: str | None = None
    with_pad: bool = False

    @property
    def size(self) -> str:
        return self.unit.designation

    @property
    def title(self) -> Words:
        return Text("{name}, set of {count}", name=self.series.name, count=self.carrier_count)

    @property
    def quantity_per_set(self) -> int:
        return self.carrier_count

    @property
    def carrier_length_mm(self) -> float | None:
        return self.unit.length_mm

    @property
    def mass_g(self) -> float | None:
        return self.unit.mass_g and self.carrier_count * self.unit.mass_g

    @property
    def width_mm(self) -> float | None:
        return self.unit.width_mm

    @property
    def height_mm(self) -> float | None:
        return pad.installed_height_mm if (pad := self.pad) else self.unit.height_mm

    @property
    def ratings_n(self) -> tuple[float, float]:
        return self.unit.c_dyn_n, self.unit.c0_n

    @property
    def exponent(self) -> float:
        return life.BALL_EXPONENT if self.unit.element == Element.BALL else life.ROLLER_EXPONENT

    @property
    def pad(self) -> SpringPad | None:
        pad = self.unit.spring_pad
        return pad if self.with_pad and pad and pad.active else None

    @property
    def fixtures(self) -> list[Fixture]:
        return [fixture for fixture in self.unit.fixtures.all() if fixture.active]

    @property
    def fixture(self) -> Fixture | None:
        """The style asked for; else, where the unit needs one, the plain one."""
        fixtures = self.fixtures
        default = next(iter(fixtures), None) if self.unit.needs_fixtures else None
        return next((fixture for fixture in fixtures if fixture.style == self.fixture_style), default)

    @property
    def own_choices(self) -> Mapping[str, Any]:
        return {"seal": SEAL if self.sealed else "none"}

    def track_length_mm(self, application: Application) -> float | None:
        moving_mm = self.moving_length_mm(application)
        return moving_mm and moving_mm + (application.stroke_mm or 0)

    def code_parts(self) -> list[CodePart]:
        seal = [CodePart(" ", SEAL, Text("With seal"))] if self.sealed else []
        return [CodePart("", self.unit.designation, self.series.name), *seal, *self.class_parts(" ")]

    def availability(self) -> Check | None:
        return rules.retirement(filter(None, [self.unit, self.accuracy_class]))

    def equivalent_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float]:
        # Whatever doesn't press fails the direction check; until then it counts in full.
        load_n = abs(load.fz) + abs(load.fy)
        return load_n, load_n

    def equivalent_steps(self, load: BlockLoad, duty: Duty) -> Iterator[Step]:
        numbers = f"|{n(load.fz, bare=True)}| + |{n(load.fy, bare=True)}|"
        yield Step(
            Text("Equivalent load"), "P = |Fzi| + |Fyi|", numbers, self.equivalent_n(load, duty)[0], "N"
        )

    def assembly(self, application: Application) -> Sequence[Instruction]:
        return assembly.instructions(self.series, self.fixture, self.pad)

    def stroke_check(self, stroke_mm: float) -> Check:
        return Check.of(
            "stroke", [Finding(PASS, Text("Only the raceway limits the stroke."))], "", self.series
        )

    def speed_findings(self, speed_m_per_s: float | None) -> list[Finding] | None:
        if (limit := self.unit.speed_max_m_per_s) is None:
            return None
        figures = {"speed": speed_m_per_s, "limit": limit, "unit": self.unit}
        if not speed_m_per_s:
            return [Finding(PASS, Text("Not given; the limit is {limit:m/s}.", **figures))]
        if exceeds(speed_m_per_s, limit):
            return [
                Finding(
                    FAIL,
                    Text("Speed {speed:m/s} exceeds {limit:m/s} for {unit}.", **figures),
                    limit / speed_m_per_s,
                )
            ]
        return [Finding(PASS, Text("Speed {speed:m/s} is within {limit:m/s}.", **figures))]

    def option_findings(self, application: Application) -> Iterator[Finding]:
        if self.sealed and not self.unit.sealable:
            yield Finding(
                FAIL, Text("{unit} is not made with the UU seal; only the Z types are.", unit=self.unit), 0
            )
        if self.with_pad and not self.pad:
            yield Finding(FAIL, Text("No spring pad is listed for {unit}.", unit=self.unit), 0)
        if self.unit.needs_fixtures and not self.fixture:
            yield Finding(APPROVAL, Text("{unit} mounts with fixtures, but none is listed.", unit=self.unit))
        if self.fixture_style and self.fixture_style not in [fixture.style for fixture in self.fixtures]:
            yield Finding(
                FAIL, Text("{style} fixtures don't fit {unit}.", style=self.fixture_style, unit=self.unit), 0
            )
        if "MP" in self.options:
            yield Finding(NOTE, Text("For MP, all units of a set are ordered in one height class."))

    def own_checks(self, application: Application) -> Iterator[Check]:
        yield from super().own_checks(application)
        text = Joined(filter(None, [Text("The raceway is not part of the set."), self.series.raceway]))
        yield Check.of("raceway", [Finding(NOTE, text)], "", self.series)
        if application.preload_pct:
            yield rules.preload_check(self.series, application.preload_pct)

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        yield self._direction_check(application)
        if pad := self.pad:
            load_n = max(rating.loading.max_n, self.unit.c_dyn_n * (application.preload_pct or 0) / 100)
            figures = {"load": load_n, "limit": pad.load_max_n, "pad": pad}
            if exceeds(load_n, pad.load_max_n):
                text = Text(
                    "{load:N} on a unit exceeds the {limit:N} of {pad}. Use more units, or no pad.", **figures
                )
                finding = Finding(FAIL, text, pad.load_max_n / load_n)
            else:
                finding = Finding(
                    PASS, Text("{load:N} on a unit is within the {limit:N} of {pad}.", **figures)
                )
            yield Check.of("spring_pad", [finding], "P0 ≤ Pmax", pad)

    def _direction_check(self, application: Application) -> Check:
        loads = [load for _duty, loads in self.carrier_loads(application) for load in loads]
        causes: list[Words] = []
        if (lift_n := max(load.fz for load in loads)) > _NEGLIGIBLE:
            causes.append(Text("a lift-off load of {load:N}", load=lift_n))
        if (side_n := max(abs(load.fy) for load in loads)) > _NEGLIGIBLE:
            causes.append(Text("a lateral load of {load:N}", load=side_n))
        if max(abs(load.mx) + abs(load.my) + abs(load.mz) for load in loads) > _NEGLIGIBLE:
            causes.append(Text("a moment that no spacing takes"))
        if causes:
            text = Text(
                "These units only press, but one would get {causes}. Add opposed units.",
                causes=Joined(causes, ", "),
            )
            finding = Finding(FAIL, text, 0)
        else:
            finding = Finding(PASS, Text("Every unit is pressed onto the raceway."))
        return Check.of("direction", [finding], "Fz ≤ 0; Fy = 0", self.series, OWN_RULE)

    def bom(self, application: Application) -> list[BomLine]:
        count = self.carrier_count
        priced = Component(self.unit.designation, options=tuple(part.text for part in self.code_parts()[1:]))
        lines = [BomLine(self.code, self.series.name, count, (priced,))]
        if fixture := self.fixture:
            kind = Text("Fixture with wiper") if fixture.wiper else Text("Fixture")
            lines.append(
                BomLine(
                    fixture.designation,
                    Text("{kind}, one at each end †", kind=kind),
                    FIXTURES_PER_UNIT * count,
                )
            )
        if pad := self.pad:
            lines.append(BomLine(pad.designation, Text("Spring pad"), count))
        return lines

    def facts(self, application: Application) -> list[Fact]:
        unit, chosen = self.unit, self.accuracy_class
        found = [
            Fact(Text("Dynamic rating C"), Quantity(unit.c_dyn_n, "N"), [unit], Text("per unit")),
            Fact(Text("Static rating C0"), Quantity(unit.c0_n, "N"), [unit], Text("per unit")),
            Fact(Text("Length of a unit"), Quantity(unit.length_mm, "mm"), [unit]),
            Fact.section(self, unit),
            Fact(Text("Mass of the units"), Quantity(self.mass_g, "g"), [derived_from(unit)]),
        ]
        if application.stroke_mm:
            found.append(
                Fact(
                    Text("Raceway length, at least"),
                    Quantity(self.track_length_mm(application), "mm"),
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

    def mounting(self, application: Application) -> list[Fact]:
        unit, series, found = self.unit, self.series, []
        if share := application.preload_pct or series.preload_advised_pct:
            remark = Text("{share:%} of C, where opposed units preload it", share=share)
            found.append(
                Fact(
                    Text("Preload"), Quantity(unit.c_dyn_n * share / 100, "N"), [derived_from(series)], remark
                )
            )
        if unit.screw and not self.fixture:
            found.append(Fact(Text("Mounting screws"), unit.screw, [unit]))
        if pad := self.pad:
            remark = Text("{screw} screw; at most {limit:N}", screw=pad.screw, limit=pad.load_max_n)
            found.append(
                Fact(Text("Spring rate of the pad"), Quantity(pad.rate_n_per_mm, "N/mm"), [pad], remark)
            )
        return [*found, *rules.seat_facts(self, application)]

    def choices(self, application: Application) -> list[Choice]:
        code, fixture = self.code, self.fixture
        counts = [
            Variant(str(n), n == self.carrier_count, code, str(n))
            for n in sorted({2, 4, 6, 8, self.carrier_count})
        ]
        classes = [
            Variant(row.symbol, row == self.accuracy_class, replace(self, accuracy_class=row).code)
            for row in carriers.accuracy_classes(self.catalogue, self.series).values()
        ]
        fixtures = [Variant(row.designation, row == fixture, code, row.style) for row in self.fixtures]
        if fixtures and not self.unit.needs_fixtures:
            fixtures.insert(0, Variant(Text("None"), fixture is None, code))
        seals = [
            Variant(label, sealed == self.sealed, replace(self, sealed=sealed).code)
            for label, sealed in ((Text("No"), False), (Text("Yes"), True))
            if self.unit.sealable or self.sealed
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
        if self.unit.spring_pad or self.with_pad:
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
        unit = self.unit
        if not (unit.length_mm and unit.height_mm):
            return ()
        return carrier_drawing.views(
            track=carrier_drawing.Track(self.track_length_mm(application) or 0),
            carrier=carrier_drawing.Carrier(unit.length_mm, unit.width_mm, unit.height_mm),
            centres_mm=blocks.spaced(self.per_row, self.distance_mm),
            stroke_mm=application.stroke_mm or 0,
        )
