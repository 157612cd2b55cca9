"""A set of units with its fixtures and pads."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from catalog.models import Element, Fixture, RollerUnit, SpringPad
from configurator.families.carriers import CarrierSet
from configurator.mechanics import life
from configurator.mechanics.blocks import BlockLoad
from configurator.mechanics.loads import Duty
from configurator.model.application import Application
from configurator.model.product import CodePart
from configurator.notation.text import Text, Words

SEAL = "UU"


@dataclass(kw_only=True, eq=False)
class RollerUnitSet(CarrierSet):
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

    def equivalent_n(self, load: BlockLoad, duty: Duty) -> tuple[float, float]:
        # Whatever doesn't press fails the direction check; until then it counts in full.
        load_n = abs(load.fz) + abs(load.fy)
        return load_n, load_n
