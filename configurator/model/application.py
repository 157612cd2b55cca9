"""What the customer asks of a guide."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

from configurator.mechanics import life, loads, motion
from configurator.mechanics.loads import Duty, Force, Mass
from configurator.mechanics.mounted import Cases
from configurator.notation import quantities

DEFAULT_LIFE_KM = 1000.0


def _parameter(name: str, default: Any = None) -> Any:
    return field(default=default, metadata={"parameter": name})


class AtRest(NamedTuple):
    """A move's loads without its acceleration."""

    move: int
    ends: tuple[float, float]
    duty: Duty
    masses: tuple[Mass, ...]


@dataclass(frozen=True, kw_only=True)
class Application:
    """Validated inputs. None means “not given”. Each field names its URL parameter."""

    load_n: float | None = _parameter("load")
    stroke_mm: float | None = _parameter("stroke")
    centred: bool = _parameter("centred", False)
    life_km: float | None = _parameter("life")
    life_hours: float | None = _parameter("life_hours")
    cycles_per_min: float | None = _parameter("cycles")
    accuracy: str = _parameter("accuracy", "Q8")
    options: frozenset[str] = _parameter("options", frozenset())
    speed_m_per_s: float | None = _parameter("speed")
    acceleration_m_per_s2: float | None = _parameter("acceleration")
    deceleration_m_per_s2: float | None = _parameter("deceleration")
    drive_y_mm: float = _parameter("drive_y", 0.0)
    drive_z_mm: float = _parameter("drive_z", 0.0)
    temperature_c: float = _parameter("temperature", 20.0)
    reliability_pct: float = _parameter("reliability", 90.0)
    shocks: bool = _parameter("shocks", False)
    safety: float | None = _parameter("safety")
    load_factor: float | None = _parameter("load_factor")
    orientation: str = _parameter("orientation", "horizontal")
    rail_distance_mm: float | None = _parameter("rail_distance")
    slide_length_mm: float | None = _parameter("slide_length")
    max_length_mm: float | None = _parameter("max_length")
    max_width_mm: float | None = _parameter("max_width")
    max_height_mm: float | None = _parameter("max_height")
    series: frozenset[str] = _parameter("series", frozenset())
    preload_pct: float | None = _parameter("preload")
    parallelism_um: float | None = _parameter("parallelism")
    block_preload_n: float | None = _parameter("block_preload")
    point_x_mm: float = _parameter("point_x", 0.0)
    point_y_mm: float = _parameter("point_y", 0.0)
    point_z_mm: float = _parameter("point_z", 0.0)
    max_deflection_um: float | None = _parameter("max_deflection")
    min_stiffness_n_per_um: float | None = _parameter("min_stiffness")
    min_frequency_hz: float | None = _parameter("min_frequency")
    # By name: m1 to m10, f1 to f10.
    masses: Mapping[str, Mass] = field(default_factory=dict)
    forces: Mapping[str, Force] = field(default_factory=dict)
    # The families' own parameters (cage, screws, …) by name; only those that were given.
    choices: Mapping[str, Any] = field(default_factory=dict)

    @property
    def described(self) -> bool:
        """Whether the loads come from masses and forces, and not from `load` alone."""
        return bool(self.masses or self.forces)

    @property
    def has_load(self) -> bool:
        return self.load_n is not None or self.described

    @property
    def can_select(self) -> bool:
        return self.has_load and self.stroke_mm is not None

    @property
    def asks_for_stiffness(self) -> bool:
        return bool(self.max_deflection_um or self.min_stiffness_n_per_um or self.min_frequency_hz)

    @property
    def point_mm(self) -> loads.Vector:
        return self.point_x_mm, self.point_y_mm, self.point_z_mm

    @property
    def km_per_hour(self) -> float | None:
        if self.stroke_mm and self.cycles_per_min:
            return life.travel_km_per_hour(self.stroke_mm, self.cycles_per_min)
        return None

    @cached_property
    def required_life_km(self) -> float:
        """With both a distance and hours given, the more demanding one."""
        from_hours = (self.life_hours or 0) * (self.km_per_hour or 0)
        return max(self.life_km or 0, from_hours) or DEFAULT_LIFE_KM

    @cached_property
    def implied_motion(self) -> tuple[float, float] | tuple[None, None]:
        if self.stroke_mm and self.cycles_per_min:
            return motion.least_motion(self.stroke_mm, self.cycles_per_min)
        return None, None

    @cached_property
    def peak_speed_m_per_s(self) -> float | None:
        return self.speed_m_per_s or self.implied_motion[0]

    @cached_property
    def peak_acceleration_m_per_s2(self) -> float | None:
        return self.acceleration_m_per_s2 or self.implied_motion[1]

    @cached_property
    def highest_acceleration_m_per_s2(self) -> float | None:
        return max(self.peak_acceleration_m_per_s2 or 0, self.deceleration_m_per_s2 or 0) or None

    @cached_property
    def unchecked_speed_m_per_s(self) -> float | None:
        """With an acceleration but no speed: what the slide would reach if it never stopped accelerating."""
        ramp = self.phases[0]
        if self.peak_speed_m_per_s or not self.stroke_mm:
            return None
        return math.sqrt(2 * ramp.acceleration_m_per_s2 * ramp.distance_mm / 1000) or None

    @cached_property
    def phases(self) -> tuple[motion.Phase, ...]:
        # With no stroke to go by, assume that the slide never stops accelerating: the worst share.
        speed = self.peak_speed_m_per_s if self.stroke_mm else None
        return motion.cycle(
            self.stroke_mm or 1.0, speed, self.peak_acceleration_m_per_s2, self.deceleration_m_per_s2
        )

    def forces_in(self, phase: motion.Phase) -> dict[str, Force]:
        """Everything that acts on the slide, by its parameter's name."""
        down = loads.DOWN[self.orientation]
        acting = {
            name: loads.body_force(m, down, phase.acceleration_m_per_s2) for name, m in self.masses.items()
        }
        acting |= self.forces
        if self.load_n:
            # In vertical travel `load` counts as pressing.
            _x, y, z = loads.DOWN["horizontal"] if self.orientation == "vertical" else down
            acting["load"] = Force(0, y * self.load_n, z * self.load_n)
        return acting

    @cached_property
    def duties(self) -> tuple[Duty, ...]:
        """What the guides carry in each phase."""
        return tuple(map(self._duty, self.phases))

    def _duty(self, phase: motion.Phase) -> Duty:
        acting = self.forces_in(phase)
        riding = [force for name, force in acting.items() if name != "load" or not self.centred]
        wrench = loads.resultant(acting.values(), self.drive_y_mm, self.drive_z_mm)
        return Duty(phase, wrench, (sum(f.fy for f in riding), sum(f.fz for f in riding)))

    @cached_property
    def stretches(self) -> tuple[motion.Stretch, ...]:
        return motion.stretches(self.phases)

    @cached_property
    def load_cases(self) -> Cases:
        return Cases.of(self.duties, self.stretches)

    @cached_property
    def moves_at_rest(self) -> tuple[AtRest, ...]:
        """The way back has the same loads as the way out."""
        duty = self._duty(motion.Phase("run", True, self.stroke_mm or 1.0, 0.0))
        return (AtRest(1, (-0.5, 0.5), duty, tuple(self.masses.values())),)

    @cached_property
    def riding(self) -> "Application | None":
        """A plain `load` as a mass at the origin; None if it is centred or beside masses and forces."""
        if self.load_n is None or self.centred or self.described:
            return None
        if self.orientation == "vertical":
            return replace(self, load_n=None, forces={"f1": Force(fz=-self.load_n)})
        return replace(self, load_n=None, masses={"m1": Mass(self.load_n / loads.GRAVITY_M_PER_S2)})

    @cached_property
    def parameters(self) -> Mapping[str, str]:
        """The shortest URL parameters that mean this application, in any language."""
        values = {
            item.metadata["parameter"]: value
            for item in fields(self)
            if item.metadata and (value := getattr(self, item.name)) != item.default
        }
        for name, mass in self.masses.items():
            values |= {name: mass.kg} | {
                f"{name}_{axis}": getattr(mass, axis) for axis in "xyz" if getattr(mass, axis)
            }
        for name, force in self.forces.items():
            # fz always stands, so that a force of nothing survives the round trip.
            values |= {
                f"{name}_{part}": value for part, value in force._asdict().items() if value or part == "fz"
            }
        return {name: _written(value) for name, value in {**values, **self.choices}.items()}


ATTRIBUTES = {item.metadata["parameter"]: item.name for item in fields(Application) if item.metadata}


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, frozenset):
        return ",".join(sorted(value))
    return value if isinstance(value, str) else quantities.write(value)
