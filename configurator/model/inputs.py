"""The validated inputs, and the URL parameters that they come from and go back to."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from configurator.mechanics import loads
from configurator.mechanics.loads import Force, Mass
from configurator.mechanics.moves import Move
from configurator.notation import quantities

ROOM_TEMPERATURE_C = 20.0
STRUCTURE_PARAMETERS = (
    "slide_material",
    "base_material",
    "slide_thickness",
    "outer_rails",
    "assembly_temperature",
    "temperature_min",
    "slide_warmer",
)


def _parameter(name: str, default: Any = None) -> Any:
    return field(default=default, metadata={"parameter": name})


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Validated inputs. None means “not given”. Each field names its URL parameter."""

    load_n: float | None = _parameter("load")
    stroke_mm: float | None = _parameter("stroke")
    stroke_reserve_mm: float | None = _parameter("stroke_reserve")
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
    temperature_c: float = _parameter("temperature", ROOM_TEMPERATURE_C)
    reliability_pct: float = _parameter("reliability", 90.0)
    shocks: bool = _parameter("shocks", False)
    safety: float | None = _parameter("safety")
    load_factor: float | None = _parameter("load_factor")
    orientation: str = _parameter("orientation", "horizontal")
    incline_deg: float | None = _parameter("incline")
    tilt_deg: float | None = _parameter("tilt")
    mx_nm: float = _parameter("mx", 0.0)
    my_nm: float = _parameter("my", 0.0)
    mz_nm: float = _parameter("mz", 0.0)
    start_mm: float = _parameter("start", 0.0)
    rail_distance_mm: float | None = _parameter("rail_distance")
    slide_length_mm: float | None = _parameter("slide_length")
    max_length_mm: float | None = _parameter("max_length")
    max_width_mm: float | None = _parameter("max_width")
    max_height_mm: float | None = _parameter("max_height")
    series: frozenset[str] = _parameter("series", frozenset())
    other_makers: bool = _parameter("other_makers", False)
    preload_pct: float | None = _parameter("preload")
    parallelism_um: float | None = _parameter("parallelism")
    block_preload_n: float | None = _parameter("block_preload")
    point_x_mm: float = _parameter("point_x", 0.0)
    point_y_mm: float = _parameter("point_y", 0.0)
    point_z_mm: float = _parameter("point_z", 0.0)
    max_deflection_um: float | None = _parameter("max_deflection")
    deflection_in_motion: bool = _parameter("deflection_in_motion", False)
    min_stiffness_n_per_um: float | None = _parameter("min_stiffness")
    min_frequency_hz: float | None = _parameter("min_frequency")
    # Slide and base. Any of these asks for the analysis with an elastic slide, in heat and cold.
    slide_material: str | None = _parameter("slide_material")
    base_material: str | None = _parameter("base_material")
    slide_thickness_mm: float | None = _parameter("slide_thickness")
    outer_rails: str | None = _parameter("outer_rails")
    assembly_temperature_c: float | None = _parameter("assembly_temperature")
    temperature_min_c: float | None = _parameter("temperature_min")
    slide_warmer_k: float | None = _parameter("slide_warmer")
    # By name: m1 to m10, f1 to f10.
    masses: Mapping[str, Mass] = field(default_factory=dict)
    forces: Mapping[str, Force] = field(default_factory=dict)
    moves: Mapping[int, Move] = field(default_factory=dict)
    # The moves in which a mass or force acts, unless that is all of them.
    during: Mapping[str, frozenset[int]] = field(default_factory=dict)
    life_cycles: float | None = None  # typed into `life`
    stroke_assumed: bool = field(default=False, compare=False)  # taken from the moves
    # For checks that try a variation: (y, z) from the drive's line at which these push along x,
    levers_mm: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # and whether a speed that was only assumed counts.
    counts_assumed_speed: bool = True
    # The families' own parameters (cage, screws, …) by name; only those that were given.
    choices: Mapping[str, Any] = field(default_factory=dict)

    @property
    def described(self) -> bool:
        """Whether the loads come from masses, forces or moments, and not from `load` alone."""
        return bool(self.masses or self.forces or self.mx_nm or self.my_nm or self.mz_nm)

    @property
    def lacks_rail_distance(self) -> bool:
        """For two guides side by side."""
        needs_it = self.masses or self.forces or self.mx_nm or self.has_structure
        return self.rail_distance_mm is None and bool(needs_it)

    @cached_property
    def has_structure(self) -> bool:
        """Whether anything is said about slide and base."""
        return any(getattr(self, ATTRIBUTES[name]) is not None for name in STRUCTURE_PARAMETERS)

    @cached_property
    def temperatures_c(self) -> tuple[float, ...]:
        """The hottest that base or slide get in service, and then the coldest if that differs."""
        ends = {self.temperature_c, *([] if self.temperature_min_c is None else [self.temperature_min_c])}
        ends |= {end + (self.slide_warmer_k or 0) for end in ends}
        return tuple(dict.fromkeys((max(ends), min(ends))))

    @property
    def hottest_c(self) -> float:
        return self.temperatures_c[0]

    @cached_property
    def angles_deg(self) -> tuple[float, float]:
        """Incline and tilt, however they were given."""
        incline, tilt = loads.ANGLES[self.orientation]
        return (
            incline if self.incline_deg is None else self.incline_deg,
            tilt if self.tilt_deg is None else self.tilt_deg,
        )

    @cached_property
    def down(self) -> loads.Vector:
        return loads.gravity_direction(*self.angles_deg)

    @property
    def inclined(self) -> bool:
        return self.angles_deg[0] > 0

    @property
    def horizontal(self) -> bool:
        return not any(self.angles_deg)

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
        values |= {
            f"{name}_moves": ",".join(map(str, sorted(numbers))) for name, numbers in self.during.items()
        }
        for number, move in self.moves.items():
            parts = zip(("speed", "acceleration", "dwell"), move[1:], strict=True)
            values |= {f"move{number}_to": move.to_mm} | {f"move{number}_{part}": v for part, v in parts if v}
        if self.stroke_assumed:
            values.pop("stroke", None)
        if self.life_cycles:
            values["life"] = f"{quantities.write(self.life_cycles)} cycles"
        return {name: _written(value) for name, value in {**values, **self.choices}.items()}


ATTRIBUTES = {item.metadata["parameter"]: item.name for item in fields(Inputs) if item.metadata}


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, frozenset):
        return ",".join(sorted(value))
    return value if isinstance(value, str) else quantities.write(value)
