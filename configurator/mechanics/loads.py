"""Forces and moments on a slide, and the equivalent load of a cage guide.

x runs along the travel, y across it and z away from the mounting face. The origin is the guides' centre
at mid-stroke. Forces are in N, lengths in mm and moments in Nmm.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from configurator.mechanics.life import mean_load_n, ramp_load_n
from configurator.mechanics.motion import Phase

GRAVITY_M_PER_S2 = 9.81

Vector = tuple[float, float, float]
DOWN: dict[str, Vector] = {
    "horizontal": (0, 0, -1),
    "inverted": (0, 0, 1),
    "wall": (0, -1, 0),
    "vertical": (-1, 0, 0),
}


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


def cage_loading(duties: Iterable[Duty], levers: Levers, shift_mm: float, exponent: float) -> Loading:
    """Loads of a cage guide whose slide runs `shift_mm` (a quarter of the stroke) off the cage's centre.

    Peaks and ramps take the worse stroke end. A run takes the mean along the stroke.
    """
    row = []
    for duty in duties:
        peak_n = max(cage_load_n(duty, levers, -shift_mm), cage_load_n(duty, levers, shift_mm))
        runs = duty.phase.kind == "run" and shift_mm > 0
        load_n = _mean_along_stroke_n(duty, levers, shift_mm, exponent) if runs else peak_n
        row.append(PhaseLoad(duty.phase, load_n, peak_n))
    return summarise([tuple(row)], exponent)


def steady_loading(phases: Iterable[Phase], load_n: float) -> Loading:
    """P = load throughout, as the catalogues take it."""
    return Loading(load_n, load_n, (tuple([PhaseLoad(phase, load_n, load_n) for phase in phases]),))


def load_along_stroke(duty: Duty, levers: Levers, shift_mm: float) -> list[tuple[float, float]]:
    """(offset, P) at the stroke ends and wherever a moment changes its sign. Between them P is linear."""
    riding_fy, riding_fz = duty.riding
    offsets = {-shift_mm, shift_mm}
    for moment, slope in ((duty.wrench.my, -riding_fz), (duty.wrench.mz, riding_fy)):
        if abs(moment) < abs(slope) * shift_mm:
            offsets.add(-moment / slope)
    return [(offset, cage_load_n(duty, levers, offset)) for offset in sorted(offsets)]


def _mean_along_stroke_n(duty: Duty, levers: Levers, shift_mm: float, exponent: float) -> float:
    points = load_along_stroke(duty, levers, shift_mm)
    pieces = ((ramp_load_n(p0, p1, exponent), x1 - x0) for (x0, p0), (x1, p1) in pairwise(points))
    return mean_load_n(pieces, exponent)
