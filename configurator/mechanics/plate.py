"""The slide as an elastic plate, reduced to how its two roller lines give way. Units are N and mm.

It is a Mindlin plate with membrane stiffness and a steel bar under each edge, solved by the Rayleigh–Ritz
method. Five fields describe it: the mid-plane moves by u, v and w along x, y and z, and a point at the height
z moves by z · a along x and z · b along y on top of that. Each field is a sum of products of Legendre
polynomials. The plate is symmetric in x and in y, so the problem falls into four that are solved apart.
"""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from configurator.mechanics.contacts import Array

TERMS = 11, 9  # along and across
SHEAR_FACTOR = 5 / 6
# Whether a field is odd along x and across y, in a deformation that is symmetric in both.
_ODD = {"u": (1, 0), "v": (0, 1), "w": (0, 0), "a": (1, 0), "b": (0, 1)}


class Bar(NamedTuple):
    """The rail under each edge."""

    width_mm: float
    height_mm: float
    modulus: float  # E, in N/mm²


class Plate(NamedTuple):
    length_mm: float
    span_mm: float  # X
    thickness_mm: float
    modulus: float  # E, in N/mm²
    poisson: float
    bar: Bar

    @property
    def depth_mm(self) -> float:
        """e: the roller lines lie this far below the mid-plane."""
        return (self.thickness_mm + self.bar.height_mm) / 2


class Edges(NamedTuple):
    """How the roller lines move against the plate's middle half, which carries the payload.

    A movement is a list of Legendre coefficients along the plate: of y and of z at the −y edge, then of both
    at the +y edge. A force is the work that it does on each of these polynomials.
    """

    flexibility: Array  # mm per N
    bow_mm: Array  # if the bars outgrow the plate by a strain of 1


class _Line(NamedTuple):
    """The polynomials of one direction, from −1 to 1."""

    value: Array  # at the Gauss points, times the root of their weights
    slope: Array
    ends: Array
    mean: Array  # over the middle half
    tilt: Array  # the slope of the straight line that fits best there


def _line(terms: int) -> _Line:
    points, weights = legendre.leggauss(terms)
    root, middle = np.sqrt(weights)[:, None], legendre.legvander(points / 2, terms - 1)
    slopes = legendre.legval(points, legendre.legder(np.eye(terms))).T
    return _Line(
        root * legendre.legvander(points, terms - 1),
        root * slopes,
        legendre.legvander(np.array([-1.0, 1]), terms - 1),
        weights @ middle / 2,
        3 * (weights * points) @ middle,
    )


class _Symmetry:
    """The polynomials of one of the four symmetries. Nothing here depends on a plate's size or material."""

    def __init__(self, terms: tuple[int, int], odd: tuple[int, int]) -> None:
        self.x, self.y = x, y = _line(terms[0]), _line(terms[1])
        self._degrees = {
            field: [np.arange((odd[axis] + own[axis]) % 2, terms[axis], 2) for axis in (0, 1)]
            for field, own in _ODD.items()
        }
        ends = np.cumsum([0, *(len(along) * len(across) for along, across in self._degrees.values())])
        self._places = {field: slice(*ends[index : index + 2]) for index, field in enumerate(_ODD)}
        self.size = int(ends[-1])
        value, by_x, by_y = (
            {field: self.of(field, along, across) for field in _ODD}
            for along, across in ((x.value, y.value), (x.slope, y.value), (x.value, y.slope))
        )
        bar_u, bar_a = (self.of(field, x.slope, y.ends) for field in "ua")
        pairs = [
            *(
                pair
                for p, q in ("uv", "ab")  # stretching, then bending
                for pair in (
                    (by_x[p], by_x[p]),
                    (by_y[q], by_y[q]),
                    (by_x[p], by_y[q]),
                    (by_y[p], by_y[p]),
                    (by_x[q], by_x[q]),
                    (by_y[p], by_x[q]),
                )
            ),
            *(
                pair
                for slope, turn in ((by_x["w"], value["a"]), (by_y["w"], value["b"]))  # shear
                for pair in ((slope, slope), (turn, turn), (slope, turn))
            ),
            *((bar_u, bar_u), (bar_a, bar_a), (bar_u, bar_a)),
        ]
        integrals = np.array([(one.T @ other + other.T @ one).ravel() / 2 for one, other in pairs])
        # Most entries are zero in all of them, as Legendre's polynomials are orthogonal.
        self.filled = np.flatnonzero(np.abs(integrals).max(axis=0) > 1e-9)
        self.integrals = integrals[:, self.filled]
        each = np.eye(terms[0])
        self.at_edges = {f: self.of(f, each, y.ends).reshape(-1, 2, self.size).swapaxes(0, 1) for f in "vwb"}
        self.growth = {f: self.of(f, x.ends[1] - x.ends[0], y.ends.sum(axis=0))[0] for f in "ua"}
        self.shifts = [self.of(field, x.mean, y.mean)[0] for field in "uvw"]
        self.turns = [self.of("w", x.tilt, y.mean)[0], self.of("w", x.mean, y.tilt)[0]]
        self.yaws = self.of("v", x.tilt, y.mean)[0], self.of("u", x.mean, y.tilt)[0]

    def of(self, field: str, along: Array, across: Array) -> Array:
        """A line for each pair of lines of `along` and `across`, a column for each unknown."""
        in_x, in_y = self._degrees[field]
        own = np.kron(np.atleast_2d(along)[:, in_x], np.atleast_2d(across)[:, in_y])
        found = np.zeros((len(own), self.size))
        found[:, self._places[field]] = own
        return found


@lru_cache(maxsize=2)
def _symmetries(terms: tuple[int, int]) -> list[_Symmetry]:
    return [_Symmetry(terms, (along, across)) for along, across in product((0, 1), repeat=2)]


def _energy_factors(plate: Plate) -> Array:
    """What each of a symmetry's integrals counts for, in their order."""
    x, y, h, nu, e = plate.length_mm / 2, plate.span_mm / 2, plate.thickness_mm, plate.poisson, plate.depth_mm
    half = (1 - nu) / 2
    plane = (
        plate.modulus / (1 - nu**2) * np.array([y / x, x / y, 2 * nu, half * x / y, half * y / x, 2 * half])
    )
    shear = (
        SHEAR_FACTOR * plate.modulus / (2 + 2 * nu) * h * np.array([y / x, x * y, 2 * y, x / y, x * y, 2 * x])
    )
    width_mm, height_mm, modulus = plate.bar
    bar = modulus * width_mm * height_mm / x * np.array([1, e**2 + height_mm**2 / 12, -2 * e])
    return np.concatenate([h * plane, h**3 / 12 * plane, shear, bar])


@lru_cache(maxsize=128)
def edges(plate: Plate, terms: tuple[int, int] = TERMS) -> Edges:
    """Holding the best rigid fit of the middle half still is the same as letting all loads enter there."""
    factors, e = _energy_factors(plate), plate.depth_mm
    found = np.zeros((4 * terms[0], 4 * terms[0] + 1))
    for symmetry in _symmetries(terms):
        at = symmetry.at_edges
        movement = np.stack([at["v"] - e * at["b"], at["w"]], axis=1).reshape(-1, symmetry.size)
        growth = plate.bar.modulus * plate.bar.width_mm * plate.bar.height_mm
        forces = np.vstack([movement, growth * (symmetry.growth["u"] - e * symmetry.growth["a"])])
        yaw = plate.length_mm * symmetry.yaws[0] - plate.span_mm * symmetry.yaws[1]
        held = np.array([*symmetry.shifts, *symmetry.turns, yaw / (plate.length_mm + plate.span_mm)])
        held = held[np.abs(held).max(axis=1) > 1e-12]
        stiffness = np.zeros(symmetry.size**2)
        stiffness[symmetry.filled] = factors @ symmetry.integrals
        matrix = np.block(
            [[stiffness.reshape(symmetry.size, -1), held.T], [held, np.zeros((len(held),) * 2)]]
        )
        solved = np.linalg.solve(matrix, np.vstack([forces.T, np.zeros((len(held), len(forces)))]))
        found += movement @ solved[: symmetry.size]
    return Edges((found[:, :-1] + found[:, :-1].T) / 2, found[:, -1])
