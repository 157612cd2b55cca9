"""The rolling contacts under an elastic slide, solved together with it. Units are N and mm.

The plate bends smoothly, so the compression along each of the four rows is a polynomial with few terms. The
unknowns are the payload's movement u, as in `contacts`, and the forces λ that bend the plate: the contact
loads less the even preload, as the work that they do on each polynomial.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from configurator.mechanics import plate as plates
from configurator.mechanics.contacts import (
    MOST_STEPS,
    ROWS,
    SIN_45,
    Array,
    ConvergenceError,
    Elements,
    Equilibrium,
    slope_of,
)
from configurator.mechanics.plate import Plate

TERMS_PER_ROW = plates.TERMS[0]
# A deflection is the small answer to the load alone. Life and safety go by load and preload together.
_TOLERANCE_OF_LOAD, _TOLERANCE_OF_ALL, _ROUNDING = 1e-5, 3e-4, 1e-11


class Slide(NamedTuple):
    """At one temperature."""

    plate: Plate
    inner_rails: bool = False
    tightening_mm: float = 0  # δ, of both cages together
    strain: float = 0  # by which the rails outgrow the plate


class _Rows(NamedTuple):
    shapes: Array  # the polynomials at each contact of a row; their mean squares are 1
    products: Array  # of each two of them, flattened
    rigid: Array  # G: the rows' polynomials for each part of u
    taper: Array  # those of rails that are 1 out of parallel
    even: Array  # those of a compression of 1 everywhere
    pushes: Array  # each row's direction, among y and z of both edges


@lru_cache(maxsize=64)
def _rows(number: int, inner_rails: bool, terms: int) -> _Rows:
    along = np.linspace(-1, 1, number)
    shapes = np.linalg.qr(legendre.legvander(along, min(terms, number) - 1))[0] * np.sqrt(number)
    one, line = shapes.mean(axis=0), along @ shapes / number
    side, flank = np.array(ROWS, float).T
    out = -side if inner_rails else side
    parts = (out, one), (flank, one), (side * flank, one), (-flank, line), (out, line)
    return _Rows(
        shapes,
        (shapes[:, :, None] * shapes[:, None, :]).reshape(number, -1),
        SIN_45 * np.stack([np.kron(*part) for part in parts], axis=1),
        SIN_45 / 2 * np.kron(side > 0, line),
        np.tile(one, 4),
        SIN_45
        * np.stack([out * (side < 0), flank * (side < 0), out * (side > 0), flank * (side > 0)], axis=1),
    )


@lru_cache(maxsize=8)
def _give(
    plate: Plate, inner_rails: bool, number: int, pitch_mm: float, offsets_mm: tuple[float, ...], terms: int
) -> tuple[Array, Array]:
    """For each offset of the slide from the cage's centre: C, in the rows' polynomials, and the bow."""
    rows, edges = _rows(number, inner_rails, terms), plates.edges(plate)
    places_mm = (np.arange(number) - (number - 1) / 2) * pitch_mm - np.array(offsets_mm)[:, None]
    # Elements stand beyond the rail's end only in a set that fails for its stroke.
    on_plate = legendre.legvander(np.clip(2 * places_mm / plate.length_mm, -1, 1), plates.TERMS[0] - 1)
    to_rows = np.kron(rows.pushes[None], rows.shapes.T @ on_plate / number)
    return to_rows @ edges.flexibility @ to_rows.swapaxes(1, 2), to_rows @ edges.bow_mm


class _Cases(NamedTuple):
    """A line for each load case, in units in which its forces and its compressions are near 1."""

    loads: Array
    start: Array  # the rows' compression before anything moves
    even: Array  # the even preload, as the forces are
    moves: Array  # [G | C]: what the unknowns take off the compression
    allowed: Array  # the square of the residual that counts as none


def solve(
    elements: Elements,
    slide: Slide,
    loads_n: Array,
    offsets_mm: Array,
    preloads_n: Array,
    tapers_mm: Array | float = 0,
    with_stiffness: bool = False,
) -> Equilibrium:
    """Like `contacts.solve`. `offsets_mm` has, for each case, the slide's centre from the cage's."""
    number, pitch_mm, weight, exponent, stiffness, _dispersion = elements
    rows, unit_n = _rows(number, slide.inner_rails, TERMS_PER_ROW), weight * number * stiffness
    distinct, which = np.unique(offsets_mm, return_inverse=True)
    try:
        flexibility, bow_mm = _give(
            slide.plate, slide.inner_rails, number, pitch_mm, tuple(distinct.tolist()), TERMS_PER_ROW
        )
        per_row_n = preloads_n / (2 * SIN_45)
        seated_mm = (per_row_n / unit_n) ** (1 / exponent) + SIN_45 * slide.tightening_mm / 2
        start_mm = np.outer(seated_mm, rows.even) - slide.strain * bow_mm[which]
        start_mm += np.outer(tapers_mm, rows.taper)
        size_n = np.abs(loads_n) @ np.array([1, 1, 1, 2, 2])
        scale_n = size_n + preloads_n + unit_n * np.abs(start_mm).max(axis=1) ** exponent + 1e-30
        scale_mm = (scale_n / unit_n) ** (1 / exponent)
        allowed_n = _TOLERANCE_OF_ALL * (size_n + preloads_n)
        if with_stiffness:
            allowed_n = _TOLERANCE_OF_LOAD * np.where(size_n > 0, size_n, preloads_n)
        rigid = np.broadcast_to(rows.rigid, (len(loads_n), *rows.rigid.shape))
        cases = _Cases(
            loads_n / scale_n[:, None],
            start_mm / scale_mm[:, None],
            np.outer(per_row_n / scale_n, rows.even),
            np.concatenate([rigid, flexibility[which] * (scale_n / scale_mm)[:, None, None]], axis=2),
            (allowed_n / scale_n + _ROUNDING) ** 2,
        )
        found = _minimise(rows, exponent, cases)
        compression = _compression(rows, cases, found)
        condensed = None
        if with_stiffness:
            slopes = exponent * slope_of(np.maximum(compression, 0), exponent)
            condensed = _condensed(rows, slopes, cases.moves) * (scale_n / scale_mm)[:, None, None]
    except np.linalg.LinAlgError as error:
        raise ConvergenceError("The plate's equations are singular.") from error
    scale_mm = scale_mm[:, None]
    return Equilibrium(
        elements, found[:, :5] * scale_mm, compression.reshape(len(found), -1) * scale_mm, condensed
    )


def _times(matrices: Array, vectors: Array) -> Array:
    return np.asarray((matrices @ vectors[:, :, None])[:, :, 0])


def _compression(rows: _Rows, cases: _Cases, unknowns: Array) -> Array:
    """A line for each row of each case."""
    return (cases.start - _times(cases.moves, unknowns)).reshape(-1, rows.shapes.shape[1]) @ rows.shapes.T


def _stiffened(rows: _Rows, slopes: Array, moves: Array) -> Array:
    """D · [G | C], where D is the contacts' stiffness in the rows' polynomials."""
    number, terms = rows.shapes.shape
    blocks = (slopes @ rows.products / number).reshape(-1, terms, terms)
    return np.asarray(blocks @ moves.reshape(len(blocks), terms, -1)).reshape(moves.shape)


def _condensed(rows: _Rows, slopes: Array, moves: Array) -> Array:
    """K = Gᵀ · (1 + D · C)⁻¹ · D · G"""
    stiffened = _stiffened(rows, slopes, moves)
    softened = np.linalg.solve(np.eye(len(rows.even)) + stiffened[:, :, 5:], stiffened[:, :, :5])
    return np.asarray(rows.rigid.T @ softened)


def _minimise(rows: _Rows, exponent: float, cases: _Cases) -> Array:
    """Newton's method on the convex energy of contacts and plate. A step that raises it is halved."""
    number, size = len(rows.shapes), len(rows.even) + 5
    trial = np.zeros((len(cases.loads), size))
    found, pending = np.empty_like(trial), np.arange(len(trial))
    accepted, lowest = trial, np.full(len(trial), np.inf)
    for count in range(MOST_STEPS):
        compression = np.maximum(_compression(rows, cases, trial), 0)
        slope = slope_of(compression, exponent)
        load = slope * compression
        forces = (load @ rows.shapes / number).reshape(len(trial), -1)
        residual = np.concatenate(
            [cases.loads + forces @ rows.rigid, forces - cases.even - trial[:, 5:]], axis=1
        )
        error = np.einsum("ij,ij->i", residual, residual)
        open_cases = ~(error <= cases.allowed)
        found[pending] = trial
        if not open_cases.any():
            return found
        bent = _times(cases.moves[:, :, 5:], trial[:, 5:])
        energy = (load * compression).reshape(len(trial), -1).sum(axis=1) / (number * (exponent + 1))
        energy += ((trial[:, 5:] / 2 + cases.even) * bent).sum(axis=1) - (cases.loads * trial[:, :5]).sum(
            axis=1
        )
        if not open_cases.all():
            cases = _Cases(*(values[open_cases] for values in cases))
            slope = slope[np.repeat(open_cases, 4)]
            pending, trial, accepted, lowest, energy, residual, error = (
                values[open_cases] for values in (pending, trial, accepted, lowest, energy, residual, error)
            )
        # The first step takes open contacts for closed ones, as the load is about to close some of them.
        stiffened = _stiffened(rows, exponent * (slope if count else np.maximum(slope, 0.4)), cases.moves)
        matrices = np.concatenate([rows.rigid.T @ stiffened, stiffened], axis=1)
        diagonal = matrices.reshape(len(trial), -1)[:, :: size + 1]
        diagonal[:, :5] += (0.02 * np.sqrt(error) + _ROUNDING)[:, None]
        diagonal[:, 5:] += 1
        step = np.linalg.solve(matrices, residual[:, :, None])[:, :, 0]
        better = energy <= lowest + _ROUNDING / 100
        halved = (accepted + trial) / 2
        accepted, lowest = np.where(better[:, None], trial, accepted), np.where(better, energy, lowest)
        trial = np.where(better[:, None], trial + step, halved)
    raise ConvergenceError(f"{len(pending)} load cases found no equilibrium in {MOST_STEPS} steps.")
