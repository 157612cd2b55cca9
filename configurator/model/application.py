"""What the customer asks of a guide."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from configurator.mechanics import loads, motion
from configurator.mechanics.loads import Duty, Force, Mass
from configurator.mechanics.mounted import Cases
from configurator.model.moving import Moving
from configurator.model.verdicts import Check

DEFAULT_LIFE_KM = 1000.0


class AtRest(NamedTuple):
    """A move's loads without its acceleration."""

    move: int
    ends: tuple[float, float]
    duty: Duty
    masses: tuple[Mass, ...]


@dataclass(frozen=True, kw_only=True)
class Application(Moving):
    """The inputs, with the motion and the loads that follow from them."""

    @cached_property
    def required_life_km(self) -> float:
        """Of a distance, hours and cycles, the most demanding one."""
        from_hours = (self.life_hours or 0) * (self.km_per_hour or 0)
        from_cycles = (self.life_cycles or 0) * (self.cycle_km or 0)
        return max(self.life_km or 0, from_hours, from_cycles) or DEFAULT_LIFE_KM

    def _acts(self, name: str, move: int | None) -> bool:
        return move is None or name not in self.during or move in self.during[name]

    def forces_in(self, phase: motion.Phase, move: int | None = None) -> dict[str, Force]:
        """Everything that acts on the slide, by its parameter's name."""
        along = phase.acceleration_m_per_s2
        acting = {name: loads.body_force(mass, self.down, along) for name, mass in self.masses.items()}
        acting = {name: force for name, force in {**acting, **self.forces}.items() if self._acts(name, move)}
        if self.load_n:  # it keeps its full size at any incline
            _x, y, z = loads.gravity_direction(0, self.angles_deg[1])
            acting["load"] = Force(0, y * self.load_n, z * self.load_n)
        return acting

    @cached_property
    def duties(self) -> tuple[Duty, ...]:
        """What the guides carry in each phase."""
        return tuple(
            self._duty(phase, at.move) for phase, at in zip(self.phases, self.stretches, strict=True)
        )

    def stretch_of(self, duty: Duty) -> motion.Stretch | None:
        return next((at for own, at in zip(self.duties, self.stretches, strict=True) if own is duty), None)

    def _duty(self, phase: motion.Phase, move: int) -> Duty:
        acting = self.forces_in(phase, move)
        riding = [force for name, force in acting.items() if name != "load" or not self.centred]
        fx, fy, fz, mx, my, mz = loads.resultant(acting.values(), self.drive_y_mm, self.drive_z_mm)
        for name, push in self._pushes(phase, acting).items() if self.levers_mm else ():
            if lever := self.levers_mm.get(name):
                my += push.fx * (lever[1] - (push.z - self.drive_z_mm))
                mz -= push.fx * (lever[0] - (push.y - self.drive_y_mm))
        wrench = loads.Wrench(
            fx, fy, fz, mx + 1000 * self.mx_nm, my + 1000 * self.my_nm, mz + 1000 * self.mz_nm
        )
        return Duty(phase, wrench, (sum(f.fy for f in riding), sum(f.fz for f in riding)))

    def _pushes(self, phase: motion.Phase, acting: Mapping[str, Force]) -> dict[str, Force]:
        """What pushes along x, with a riding `load` as a mass on the drive's line."""
        pushes = dict(acting)
        if self.load_n and not self.centred:
            mass = Mass(self.load_n / loads.GRAVITY_M_PER_S2, 0, self.drive_y_mm, self.drive_z_mm)
            pushes["load"] = loads.body_force(mass, self.down, phase.acceleration_m_per_s2)
        return {name: force for name, force in pushes.items() if force.fx}

    @cached_property
    def pushes_off_the_drive_mm(self) -> dict[str, float]:
        """For whatever pushes along x in some phase, its distance from the drive's line."""
        return {
            name: math.hypot(push.y - self.drive_y_mm, push.z - self.drive_z_mm)
            for phase, at in zip(self.phases, self.stretches, strict=True)
            for name, push in self._pushes(phase, self.forces_in(phase, at.move)).items()
        }

    def with_levers(self, lever_mm: float) -> list["Application"]:
        """With what pushes nearer to the drive's line than this moved out to it, on each of four sides."""
        held: dict[float, list[Application]] = vars(self).setdefault("_with_levers", {})
        if lever_mm not in held:
            near = {name: lever_mm for name, mm in self.pushes_off_the_drive_mm.items() if mm < lever_mm}
            if "load" in near:  # it lies at the guides' centre, which may be further from the drive
                near["load"] = max(lever_mm, math.hypot(self.drive_y_mm, self.drive_z_mm))
            sides = ((0, 1), (0, -1), (1, 0), (-1, 0)) if near else ()
            held[lever_mm] = [
                replace(self, levers_mm={name: (y * mm, z * mm) for name, mm in near.items()})
                for y, z in sides
            ]
        return held[lever_mm]

    @cached_property
    def checks_by_kind(self) -> dict[object, list[Check]]:
        """Where the assessment keeps those that many guides share."""
        return {}

    @cached_property
    def load_cases(self) -> Cases:
        return Cases.from_cycle(self.duties, self.stretches)

    @cached_property
    def elastic_load_cases(self) -> Cases:
        return Cases.from_cycle(self.duties, self.stretches, elastic=True)

    @cached_property
    def moves_at_rest(self) -> tuple[AtRest, ...]:
        """Without those that repeat an earlier one's loads over the same way."""
        found: dict[object, AtRest] = {}
        for move, (first, last) in {at.move: at.move_ends for at in self.stretches}.items():
            duty, ends = (
                self._duty(motion.Phase("run", True, 0.0, 0.0), move),
                (min(first, last), max(first, last)),
            )
            masses = tuple(mass for name, mass in self.masses.items() if self._acts(name, move))
            found.setdefault((ends, duty, masses), AtRest(move, ends, duty, masses))
        return tuple(found.values())

    @cached_property
    def riding(self) -> "Application | None":
        """A plain `load` as a mass at the origin; None if it is centred or beside masses and forces."""
        if self.load_n is None or self.centred or self.described:
            return None
        if self.inclined:
            return replace(self, load_n=None, forces={"f1": self.forces_in(self.phases[0])["load"]})
        return replace(self, load_n=None, masses={"m1": Mass(self.load_n / loads.GRAVITY_M_PER_S2)})
