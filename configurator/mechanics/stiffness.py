"""Stiffness, deflection and natural frequency of a slide on its rolling contacts."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from configurator.mechanics.contacts import Array
from configurator.mechanics.loads import Mass, Vector
from configurator.mechanics.mounted import Mounting

_SINGULAR = 1e-9


class Response(NamedTuple):
    """At a point of the slide. None where rows have lifted off, or it takes an unknown rail distance."""

    lifts_off: bool
    y_n_per_um: float | None = None
    z_n_per_um: float | None = None
    deflection_um: Vector | None = None
    frequency_hz: float | None = None

    @property
    def least_n_per_um(self) -> float | None:
        return min(self.y_n_per_um, self.z_n_per_um) if self.y_n_per_um and self.z_n_per_um else None

    @property
    def distance_um(self) -> float | None:
        return math.hypot(*self.deflection_um) if self.deflection_um else None


def worse_of(one: Response, other: Response) -> Response:
    """Figure by figure, as for rails that may be out of parallel either way."""
    if one.lifts_off or other.lifts_off:
        return Response(lifts_off=True)

    def lower(name: str) -> float | None:
        figures = getattr(one, name), getattr(other, name)
        return None if None in figures else float(min(figures))

    deflections = one.deflection_um, other.deflection_um
    further = max(one, other, key=lambda response: response.distance_um or 0)
    deflection_um = None if None in deflections else further.deflection_um
    return Response(False, lower("y_n_per_um"), lower("z_n_per_um"), deflection_um, lower("frequency_hz"))


class Pose(NamedTuple):
    loads: Array  # w, about the cage's centre
    offset_mm: float  # of the slide's centre from the cage's
    preload_n: float
    masses: Sequence[Mass] = ()


def _levers(point: Iterable[float], offset_mm: float, drive: tuple[float, float]) -> Array:
    """J: how far a point moves along x, y and z with u. The drive holds its own line still along x."""
    x, y, z = point
    x += offset_mm
    return np.array([[0, 0, 0, z - drive[1], drive[0] - y], [1, 0, -z, 0, x], [0, 1, y, -x, 0]], float)


def responses(
    mounting: Mounting, poses: Sequence[Pose], point: Vector, drive: tuple[float, float]
) -> list[Response]:
    """Stiffness is 1 / (J · K⁻¹ · Jᵀ), and the frequency 1 / (2π √λ) for the largest λ of K⁻¹ · M."""
    arms = mounting.elements.arms_mm(mounting.rail_distance_mm)
    loads, preloads_n = np.array([pose.loads for pose in poses]), np.array([pose.preload_n for pose in poses])
    offsets_mm = np.array([pose.offset_mm for pose in poses])
    state = mounting.solved(loads, preloads_n, offsets_mm)
    movements = state.movement_mm
    # Rails that are out of parallel, and a plate that heat has bowed, move the slide without any load.
    if mounting.taper_mm or (mounting.slide and (mounting.slide.strain or mounting.slide.tightening_mm)):
        movements = movements - mounting.solved(0 * loads, preloads_n, offsets_mm).movement_mm
    values, vectors = np.linalg.eigh(state.stiffness_n_per_mm)
    found = []
    for pose, movement, value, vector in zip(poses, movements, values, vectors, strict=True):
        if value[0] <= _SINGULAR * value[-1]:
            found.append(Response(lifts_off=True))
            continue
        root = vector / np.sqrt(value)  # K⁻¹ = root · rootᵀ
        levers = _levers(point, pose.offset_mm, drive) / arms
        _x, y_mm_per_n, z_mm_per_n = ((levers @ root) ** 2).sum(axis=1).tolist()
        dx, dy, dz = (1000 * levers @ movement).round(9).tolist()
        frequency_hz = None
        if pose.masses:
            moved = np.concatenate(
                [math.sqrt(m.kg / 1000) * _levers(m[1:], pose.offset_mm, drive) / arms for m in pose.masses]
            )
            frequency_hz = 1 / (2 * math.pi * float(np.linalg.norm(moved @ root, 2)))
        response = Response(
            False, 0.001 / y_mm_per_n, 0.001 / z_mm_per_n, (dx + 0, dy + 0, dz + 0), frequency_hz
        )
        found.append(response if mounting.rail_distance_mm else _without_roll(response, point, movement))
    return found


def _without_roll(response: Response, point: Vector, movement: Array) -> Response:
    _x, y, z = point
    rolls = (y or z) and abs(movement[2]) > 1e-6 * np.abs(movement).max()
    return Response(
        lifts_off=False,
        y_n_per_um=None if z else response.y_n_per_um,
        z_n_per_um=None if y else response.z_n_per_um,
        deflection_um=None if rolls else response.deflection_um,
    )
