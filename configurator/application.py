"""What the customer asks of a guide."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from configurator import quantities
from configurator.mechanics import life, loads, motion
from configurator.mechanics.loads import Duty, Force, Mass

DEFAULT_LIFE_KM = 1000.0


def _parameter(name: str, default: Any = None) -> Any:
    return field(default=default, metadata={"parameter": name})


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
    # The families' own parameters (cage, screws, …) by name; only those that were given.
    choices: Mapping[str, Any] = field(default_factory=dict)

    @property
    def has_load(self) -> bool:
        return self.load_n is not None

    @property
    def can_select(self) -> bool:
        return self.has_load and self.stroke_mm is not None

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
    def phases(self) -> tuple[motion.Phase, ...]:
        # With no stroke to go by, assume that the slide never stops accelerating: the worst share.
        speed = self.peak_speed_m_per_s if self.stroke_mm else None
        return motion.cycle(self.stroke_mm or 1.0, speed, self.peak_acceleration_m_per_s2, None)

    @cached_property
    def duties(self) -> tuple[Duty, ...]:
        """What the guides carry in each phase."""
        _x, y, z = loads.DOWN["horizontal" if self.orientation == "vertical" else self.orientation]
        force = Force(0, y * (self.load_n or 0), z * (self.load_n or 0))
        return tuple(Duty(phase, loads.resultant([force]), (force.fy, force.fz)) for phase in self.phases)

    @cached_property
    def riding_duties(self) -> tuple[Duty, ...]:
        """`load` as a mass at the origin. In vertical travel it counts as pressing."""
        load_n = self.load_n or 0.0
        duties = []
        for phase in self.phases:
            if self.orientation == "vertical":
                force = Force(fz=-load_n)
            else:
                mass = Mass(load_n / loads.GRAVITY_M_PER_S2)
                force = loads.body_force(mass, loads.DOWN[self.orientation], phase.acceleration_m_per_s2)
            duties.append(Duty(phase, loads.resultant([force]), (force.fy, force.fz)))
        return tuple(duties)

    @cached_property
    def parameters(self) -> Mapping[str, str]:
        """The shortest URL parameters that mean this application, in any language."""
        values = {
            item.metadata["parameter"]: value
            for item in fields(self)
            if item.metadata and (value := getattr(self, item.name)) != item.default
        }
        return {name: _written(value) for name, value in {**values, **self.choices}.items()}


ATTRIBUTES = {item.metadata["parameter"]: item.name for item in fields(Application) if item.metadata}


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, frozenset):
        return ",".join(sorted(value))
    return value if isinstance(value, str) else quantities.write(value)
