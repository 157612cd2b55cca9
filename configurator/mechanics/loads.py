"""Forces and moments on a slide, and the equivalent load of a cage guide.

x runs along the travel, y across it and z away from the mounting face. The origin is the guides' centre
at mid-stroke. Forces are in N, lengths in mm and moments in Nmm.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from configurator.mechanics.life import mean_load_n, ramp_load_n
from configurator.mechanics.motion import Phase, Stretch

GRAVITY_M_PER_S2 = 9.81

Vector = tuple[float, float, float]
Span = tuple[float, float]
DOWN: dict[str, Vector] = {
    "horizontal": (0, 0, -1),
    "inverted": (0, 0, 1),
    "wall": (0, -1, 0),
    "vertical": (-1, 0, 0),
}
# Incline and tilt, in degrees.
ANGLES = {"horizontal": (0, 0), "inverted": (0, 180), "wall": (0, 90), "vertical": (90, 0)}


def gravity_direction(incline_deg: float, tilt_deg: float) -> Vector:
    """With the travel raised from the horizontal by `incline_deg`, and the guides turned about it.

    >>> gravity_direction(30, 90)[0], gravity_direction(0, 90)
    (-0.5, (0.0, -1.0, 0.0))
    """
    incline, tilt = math.radians(incline_deg), math.radians(tilt_deg)
    x, y, z = math.sin(incline), math.cos(incline) * math.sin(tilt), math.cos(incline) * math.cos(tilt)
    return 0 - round(x, 14), 0 - round(y, 14), 0 - round(z, 14)


class Mass(NamedTuple):
    kg: float
    x: float = 0
    y: float = 0
    z: float = 0


class Force(NamedTuple):
    fx: float = 0
    fy: float = 0
    fz: float = 0
    x: float = 0
    y: float = 0
    z: float = 0


class Wrench(NamedTuple):
    """What the slide puts on the guides, about the origin. The drive, not the guides, takes `fx`."""

    fx: float
    fy: float
    fz: float
    mx: float
    my: float
    mz: float


class Duty(NamedTuple):
    """One phase with its loads. `riding` is the part of fy and fz that travels with the slide."""

    phase: Phase
    wrench: Wrench
    riding: tuple[float, float]


class PhaseLoad(NamedTuple):
    phase: Phase
    load_n: float  # counts for the life
    peak_n: float  # counts for the static safety


class Loading(NamedTuple):
    """The equivalent loads that a set is rated by."""

    mean_n: float
    max_n: float
    # The load in each phase: one row for a cage guide, one per block or unit otherwise.
    carriers: tuple[tuple[PhaseLoad, ...], ...]

    @property
    def varies(self) -> bool:
        """Whether any carrier's load differs from phase to phase."""
        return any(
            abs(load.load_n - row[0].load_n) > 1e-6 * self.max_n for row in self.carriers for load in row
        )

    def deciding(self, exponent: float) -> tuple[int, int]:
        """Which carrier has the highest mean, and which the highest peak."""
        indexes = range(len(self.carriers))
        by_mean = max(indexes, key=lambda index: _mean_n(self.carriers[index], exponent))
        peaks = [max(load.peak_n for load in row) for row in self.carriers]
        return by_mean, by_mean if peaks[by_mean] >= max(peaks) else peaks.index(max(peaks))


def _mean_n(row: Iterable[PhaseLoad], exponent: float) -> float:
    return mean_load_n(((load.load_n, load.phase.distance_mm) for load in row), exponent)


def body_force(mass: Mass, down: Vector, acceleration_m_per_s2: float) -> Force:
    """Weight and inertia of a mass on a slide that accelerates along +x.

    >>> body_force(Mass(2, z=10), DOWN["horizontal"], 5)
    Force(fx=-10.0, fy=0.0, fz=-19.62, x=0, y=0, z=10)
    """
    gx, gy, gz = (GRAVITY_M_PER_S2 * component for component in down)
    return Force(mass.kg * (gx - acceleration_m_per_s2), mass.kg * gy, mass.kg * gz, *mass[1:])


def resultant(forces: Iterable[Force], drive_y: float = 0, drive_z: float = 0) -> Wrench:
    """Sum of forces and of r × F, with the drive taking every force along x on its own line.

    >>> resultant([Force(fx=10, fz=-100, x=30, y=20, z=50)], drive_z=10)
    Wrench(fx=10.0, fy=0.0, fz=-100.0, mx=-2000.0, my=3400.0, mz=-200.0)
    """
    fx = fy = fz = mx = my = mz = 0.0
    for f in forces:
        fx, fy, fz = fx + f.fx, fy + f.fy, fz + f.fz
        mx += f.y * f.fz - f.z * f.fy
        my += (f.z - drive_z) * f.fx - f.x * f.fz
        mz += f.x * f.fy - (f.y - drive_y) * f.fx
    return Wrench(fx, fy, fz, mx, my, mz)


def summarise(carriers: Iterable[tuple[PhaseLoad, ...]], exponent: float) -> Loading:
    """The worst carrier's mean over the cycle, and the worst peak of any."""
    rows = tuple(carriers)
    return Loading(
        max(_mean_n(row, exponent) for row in rows), max(p.peak_n for row in rows for p in row), rows
    )


class Levers(NamedTuple):
    """N of equivalent load per Nmm of moment about each axis."""

    roll: float
    pitch: float
    yaw: float


def cage_levers(rail_distance_mm: float | None, contact_length_mm: float) -> Levers:
    """2 / X for roll, and 6 / Kt for pitch and yaw: a load that varies linearly along the cage.

    This project's rule. Without a rail distance there must be no roll moment.

    >>> cage_levers(80, 60)
    Levers(roll=0.025, pitch=0.1, yaw=0.1)
    """
    return Levers(2 / rail_distance_mm if rail_distance_mm else 0, *(6 / contact_length_mm,) * 2)


def cage_load_n(duty: Duty, levers: Levers, offset_mm: float) -> float:
    """P = |Fy| + |Fz| + the moments times their levers, with the slide `offset_mm` off the cage's centre."""
    w, (riding_fy, riding_fz) = duty.wrench, duty.riding
    return (
        abs(w.fy)
        + abs(w.fz)
        + levers.roll * abs(w.mx)
        + levers.pitch * abs(w.my - offset_mm * riding_fz)
        + levers.yaw * abs(w.mz + offset_mm * riding_fy)
    )


def cage_loading(
    duties: Iterable[Duty],
    levers: Levers,
    shift_mm: float,
    exponent: float,
    stretches: Sequence[Stretch] = (),
) -> Loading:
    """Loads of a cage guide whose slide is `shift_mm` (a quarter of the stroke) off its centre at either end.

    Peaks and ramps take the worse end of their move, which without `stretches` is the whole stroke. A run
    takes the mean along its move, and an assumed ramp the mean along itself.
    """
    row = []
    for index, duty in enumerate(duties):
        ends, along = offsets_mm(duty, shift_mm, stretches[index] if stretches else None)
        peak_n = max(cage_load_n(duty, levers, ends[0]), cage_load_n(duty, levers, ends[1]))
        load_n = _mean_between_n(duty, levers, along, exponent) if along else peak_n
        row.append(PhaseLoad(duty.phase, load_n, peak_n))
    return summarise([tuple(row)], exponent)


def offsets_mm(duty: Duty, shift_mm: float, stretch: Stretch | None) -> tuple[Span, Span | None]:
    """Of the slide from the cage's centre: at the move's ends, and of the way that a mean is taken along."""
    first, last = stretch.move_ends if stretch else (-0.5, 0.5)
    ends = along = 2 * shift_mm * min(first, last), 2 * shift_mm * max(first, last)
    if duty.phase.kind != "run":
        if not (stretch and stretch.gentle):
            return ends, None
        along = 2 * shift_mm * min(stretch.start, stretch.end), 2 * shift_mm * max(stretch.start, stretch.end)
    return ends, along if along[0] < along[1] else None


def steady_loading(phases: Iterable[Phase], load_n: float) -> Loading:
    """P = load throughout, as the catalogues take it."""
    return Loading(load_n, load_n, (tuple([PhaseLoad(phase, load_n, load_n) for phase in phases]),))


def load_between(duty: Duty, levers: Levers, span_mm: Span) -> list[tuple[float, float]]:
    """(offset, P) at the span's ends and wherever a moment changes its sign. Between them P is linear."""
    riding_fy, riding_fz = duty.riding
    offsets = set(span_mm)
    for moment, slope in ((duty.wrench.my, -riding_fz), (duty.wrench.mz, riding_fy)):
        if slope and span_mm[0] < -moment / slope < span_mm[1]:
            offsets.add(-moment / slope)
    return [(offset, cage_load_n(duty, levers, offset)) for offset in sorted(offsets)]


def _mean_between_n(duty: Duty, levers: Levers, span_mm: Span, exponent: float) -> float:
    points = load_between(duty, levers, span_mm)
    pieces = ((ramp_load_n(p0, p1, exponent), x1 - x0) for (x0, p0), (x1, p1) in pairwise(points))
    return mean_load_n(pieces, exponent)
