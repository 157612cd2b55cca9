"""The motion cycle: one stroke out and one back."""

from typing import Literal, NamedTuple


class Phase(NamedTuple):
    kind: Literal["accelerate", "run", "brake"]
    outward: bool
    distance_mm: float
    acceleration_m_per_s2: float  # along +x


class Stretch(NamedTuple):
    """Where a phase runs, from mid-stroke and as shares of the stroke."""

    move: int
    start: float
    end: float
    move_ends: tuple[float, float]
    gentle: bool = False  # its ramps are assumed: the least that the move needs


def least_motion(stroke_mm: float, cycles_per_min: float) -> tuple[float, float]:
    """Speed (m/s) and acceleration (m/s²) below which no profile makes the cycles: 2·H·f and 16·H·f².

    >>> least_motion(50, 600)
    (1.0, 80.0)
    """
    stroke_m, hertz = stroke_mm / 1000, cycles_per_min / 60
    return 2 * stroke_m * hertz, 16 * stroke_m * hertz**2


def cycle(
    stroke_mm: float, speed: float | None, acceleration: float | None, deceleration: float | None
) -> tuple[Phase, ...]:
    """Accelerate, run and brake, out and back. Speed in m/s, the others in m/s².

    Each ramp takes s = v² / 2a. If the stroke is too short to reach the speed, or there is no speed,
    the ramps share the stroke; without acceleration there is only the run.

    >>> [(phase.kind, phase.distance_mm) for phase in cycle(200, 1, 10, 5)[:3]]
    [('accelerate', 50.0), ('run', 50.0), ('brake', 100.0)]
    """
    up, down = acceleration or deceleration, deceleration or acceleration
    out = [Phase("run", True, stroke_mm, 0.0)]
    if up and down:
        up_mm, down_mm = stroke_mm * down / (up + down), stroke_mm * up / (up + down)
        run = []
        if speed and (ramp_mm := 500 * speed**2 / up) < up_mm * (1 - 1e-9):
            up_mm, down_mm = ramp_mm, 500 * speed**2 / down
            run = [Phase("run", True, stroke_mm - up_mm - down_mm, 0.0)]
        out = [Phase("accelerate", True, up_mm, up), *run, Phase("brake", True, down_mm, -down)]
    back = [Phase(kind, False, distance_mm, 0.0 - along_x) for kind, _, distance_mm, along_x in out]
    return (*out, *back)
