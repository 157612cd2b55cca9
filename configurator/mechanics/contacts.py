"""The load on every rolling contact of two cages under a rigid slide. Units are N and mm.

Each position of a cage has two contacts, one on either flank of the groove, so there are four rows. A
contact that is compressed by d carries Q = k · dⁿ. The slide moves by u = (uy, uz, rx, ry, rz) until the
contacts balance the load w = (Fy, Fz, Mx, My, Mz), taken about the cages' centre.

Inside, moments are divided by their arm and rotations multiplied by it: half the rail distance for roll, half
the cage for pitch and yaw. All five are then forces or lengths, and the geometry depends on the count alone.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SIN_45 = math.sqrt(0.5)
# The rows as (side along y, direction of the contact's push along z).
ROWS = ((-1, 1), (-1, -1), (1, 1), (1, -1))
MOST_STEPS = 200
_TOLERANCE, _ROUNDING = 1e-7, 1e-13


class ConvergenceError(ArithmeticError):
    pass


class Elements(NamedTuple):
    """The carrying elements of one cage."""

    number: int
    pitch_mm: float
    weight: float  # of each contact: ½ for crossed rollers, as nobody knows which way the first one faces
    exponent: float  # n
    stiffness: float  # k, of both raceways together
    dispersion: float  # ε, by which Lundberg and Palmgren sum up the contacts' lives

    @classmethod
    def rollers(cls, number: int, pitch_mm: float, length_mm: float, crossed: bool) -> "Elements":
        """Line contact: k = 35948 · Lw^(8/9), as in ISO/TS 16281."""
        return cls(number, pitch_mm, 0.5 if crossed else 1, 10 / 9, 35948 * length_mm ** (8 / 9), 9 / 8)

    @classmethod
    def balls(cls, number: int, pitch_mm: float, diameter_mm: float) -> "Elements":
        """Hertz's point contact of steel on flat flanks: k = 37912 · √D."""
        return cls(number, pitch_mm, 1, 3 / 2, 37912 * math.sqrt(diameter_mm), 10 / 9)

    @property
    def share(self) -> float:
        """N · s: a contact's load times this is the load on the set that it stands for."""
        return 2 * self.weight * self.number * SIN_45

    def arms_mm(self, rail_distance_mm: float | None) -> Array:
        """Without a rail distance there is no roll moment, and any arm serves."""
        half_mm = (self.number - 1) * self.pitch_mm / 2
        return np.array([1, 1, (rail_distance_mm or 2) / 2, half_mm, half_mm])


def needle_length_mm(c0_per_100_n: float, pitch_mm: float, diameter_mm: float) -> float:
    """The effective length at which a needle carries its share of C0 at 4000 MPa, where Q = 221 · D · Lw.

    >>> round(needle_length_mm(88_900, 4.5, 2), 2)
    6.4
    """
    return c0_per_100_n * pitch_mm / (200 * SIN_45 * 221 * diameter_mm)


class _Geometry(NamedTuple):
    directions: Array  # g, a line for each contact
    products: Array  # g · gᵀ / Z, flattened
    taper: Array  # what rails that are 1 out of parallel add to d
    diagonal: Array  # of Σ g · gᵀ / Z, which has no other entries


@lru_cache(maxsize=256)
def _geometry(number: int) -> _Geometry:
    along = np.tile(np.linspace(-1, 1, number), 4)
    side, flank = np.repeat(np.array(ROWS, float), number, axis=0).T
    g = SIN_45 * np.stack([side, flank, side * flank, -along * flank, along * side], axis=1)
    products = (g[:, :, None] * g[:, None, :]).reshape(-1, 25) / number
    return _Geometry(g, products, SIN_45 * along / 2 * (side > 0), products.sum(axis=0)[::6])


def slope_of(compression: Array, exponent: float) -> Array:
    """dⁿ⁻¹. Roots take a third of the time of a power, and this is where the solver spends it."""
    return np.cbrt(np.cbrt(compression)) if exponent == 10 / 9 else compression ** (exponent - 1)


class Equilibrium(NamedTuple):
    """One line for each load case."""

    elements: Elements
    movement_mm: Array  # u, with the rotations times their arms
    compression_mm: Array  # d, row after row; below zero where a contact is open
    condensed: Array | None = None  # K, where an elastic slide has its share in it

    @property
    def loads_n(self) -> Array:
        return self.elements.stiffness * np.maximum(self.compression_mm, 0) ** self.elements.exponent

    @property
    def pressing_n(self) -> Array:
        """s · Σ b · Q, which rolling friction goes by. Preload alone gives twice its lateral force."""
        return np.asarray(SIN_45 * self.elements.weight * self.loads_n.sum(axis=1))

    @property
    def stiffness_n_per_mm(self) -> Array:
        """K = Σ b · n · k · dⁿ⁻¹ · g · gᵀ"""
        if self.condensed is not None:
            return self.condensed
        number, _pitch, weight, exponent, stiffness, _dispersion = self.elements
        slopes = slope_of(np.maximum(self.compression_mm, 0), exponent) @ _geometry(number).products
        return (number * weight * exponent * stiffness * slopes).reshape(-1, 5, 5)


def solve(
    elements: Elements, loads_n: Array, preload_n: Array | float, taper_mm: Array | float = 0
) -> Equilibrium:
    """All load cases at once, with the slide on the outer rails.

    `loads_n` has a line for each case: w, with the moments divided by their arms. `preload_n` is the lateral
    force on one cage, and `taper_mm` how far the rails are out of parallel over its length.

    A centred load without preload is shared by half of the crossed rollers, each at 45°:

    >>> rollers = Elements.rollers(14, 4.4, 2, crossed=True)
    >>> float(solve(rollers, np.array([[0, -2000, 0, 0, 0]]), 0).loads_n.max().round(1))
    202.0
    """
    number, _pitch, weight, exponent, stiffness, _dispersion = elements
    geometry, unit_n = _geometry(number), weight * number * stiffness
    # Each case is scaled so that its forces and its compressions are near 1.
    size_n = np.abs(loads_n) @ np.array([1, 1, 1, 2, 2])
    scale_n = size_n + preload_n + unit_n * np.abs(taper_mm / 4) ** exponent + 1e-30
    scale_mm = (scale_n / unit_n) ** (1 / exponent)
    seated = (preload_n / (2 * SIN_45) / scale_n) ** (1 / exponent)
    start = seated[:, None]
    if np.any(taper_mm):
        start = start + (taper_mm / scale_mm)[:, None] * geometry.taper
    movement = _minimise(geometry, exponent, loads_n / scale_n[:, None], start, size_n / scale_n)
    compression = start - movement @ geometry.directions.T
    return Equilibrium(elements, movement * scale_mm[:, None], compression * scale_mm[:, None])


def _minimise(geometry: _Geometry, exponent: float, loads: Array, start: Array, size: Array) -> Array:
    """Newton's method on the energy, which is convex. A step that raises it is halved.

    The damping carries it across the flat valleys that rows without contact leave.
    """
    across, summed = geometry.directions.T, geometry.directions * (4 / len(geometry.directions))
    allowed = (_TOLERANCE * size / 4 + _ROUNDING) ** 2
    # As if every contact were a linear spring, of which only half bear once the load outweighs the preload.
    trial = loads / geometry.diagonal * (0.95 + 1.1 * np.maximum(0, 3 * size - 2))[:, None]
    found, pending = np.empty_like(trial), np.arange(len(trial))
    accepted, lowest = trial, np.full(len(trial), np.inf)
    for _step in range(MOST_STEPS):
        compression = np.maximum(start - trial @ across, 0)
        slope = slope_of(compression, exponent)
        force = slope * compression
        residual = loads + force @ summed
        error = np.einsum("ij,ij->i", residual, residual)
        open_cases = ~(error <= allowed)
        if not open_cases.all():
            found[pending] = trial
            if not open_cases.any():
                return found
        energy = np.einsum("ij,ij->i", force, compression) * (4 / len(summed) / (exponent + 1))
        energy -= np.einsum("ij,ij->i", loads, trial)
        matrices = slope @ geometry.products * exponent
        matrices[:, ::6] += (0.02 * np.sqrt(error) + _ROUNDING)[:, None]
        step = np.linalg.solve(matrices.reshape(-1, 5, 5), residual[:, :, None])[:, :, 0]
        if (better := energy <= lowest + _ROUNDING).all():
            accepted, lowest, trial = trial, energy, trial + step
        else:
            halved = (accepted + trial) / 2
            accepted, lowest = np.where(better[:, None], trial, accepted), np.where(better, energy, lowest)
            trial = np.where(better[:, None], trial + step, halved)
        if not open_cases.all():
            pending, trial, accepted, lowest, loads, start, allowed = (
                values[open_cases] for values in (pending, trial, accepted, lowest, loads, start, allowed)
            )
    raise ConvergenceError(f"{len(pending)} load cases found no equilibrium in {MOST_STEPS} steps.")
