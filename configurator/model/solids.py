"""A set's solids as plain data, in mm at mid-stroke. Every picture, the section and the STEP file start here.

x runs along the travel from the set's middle, y across and z up from the seat.
"""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from configurator.model.shapes import Dimension
from configurator.notation.text import Words

Point = tuple[float, float]  # y and z

ASSUMED_DISTANCE = 2.5  # † in widths of one guide, where no rail distance is given


class Role(StrEnum):
    FIXED = "fixed"
    MOVING = "moving"
    CAGE = "cage"
    RACEWAY = "raceway"  # the customer's: it stands in pictures only


class Prism(NamedTuple):
    outline: tuple[Point, ...]  # anticlockwise
    start: float
    end: float
    metal: bool = True

    @classmethod
    def centred(cls, outline: Iterable[Point], length: float) -> "Prism":
        return cls(tuple(outline), -length / 2, length / 2)


class Bore(NamedTuple):
    """Along z. A counterbored hole is two of these."""

    x: float
    y: float
    bottom: float
    top: float
    diameter: float


class SideBore(NamedTuple):
    """Along y."""

    x: float
    z: float
    left: float
    right: float
    diameter: float


class RollingElement(NamedTuple):
    x: float
    y: float
    z: float
    diameter: float
    length: float = 0  # a ball has none
    flank: int = 0  # 1 if it bears pressing loads, −1 if lifting ones, 0 if both
    axis: Point = (0, 1)


class Solid(NamedTuple):
    """Its prisms less its bores. A cage's prism is the room that its elements sweep."""

    name: str
    role: Role
    prisms: tuple[Prism, ...]
    bores: tuple[Bore, ...] = ()
    elements: tuple[RollingElement, ...] = ()
    apart: Point = (0, 0)  # the way it goes in an exploded view
    side: int = 0  # of the guide that it belongs to
    side_bores: tuple[SideBore, ...] = ()  # only in slide and base, which are never moved into place

    @property
    def bounds(self) -> tuple[float, float, float, float, float, float]:
        """The lowest x, y and z, then the highest."""
        ys, zs = zip(*(point for prism in self.prisms for point in prism.outline), strict=True)
        start, end = min(p.start for p in self.prisms), max(p.end for p in self.prisms)
        return start, min(ys), min(zs), end, max(ys), max(zs)

    def placed(self, dx: float = 0, dy: float = 0, dz: float = 0, way: int = 1) -> "Solid":
        """With `way` −1, mirrored across its guide first."""
        return self._replace(
            prisms=tuple(
                Prism(tuple((way * y + dy, z + dz) for y, z in outline[::way]), start + dx, end + dx, metal)
                for outline, start, end, metal in self.prisms
            ),
            bores=tuple(
                Bore(x + dx, way * y + dy, low + dz, top + dz, d) for x, y, low, top, d in self.bores
            ),
            elements=tuple(
                RollingElement(x + dx, way * y + dy, z + dz, diameter, length, flank, (way * ay, az))
                for x, y, z, diameter, length, flank, (ay, az) in self.elements
            ),
            apart=(way * self.apart[0], self.apart[1]),
        )


class Model(NamedTuple):
    guide: Sequence[Solid]  # one of them, about y = 0, with +y pointing away from the other
    stroke_mm: float
    given_distance_mm: float | None
    side_by_side: bool = True
    section_dimensions: Sequence[Dimension] = ()
    # What is inferred or left out. Without a known section the solids only show the principle.
    remarks: Sequence[Words] = ()
    to_scale: bool = True
    set_screws: bool = False  # one behind each hole of an outer rail
    has_all_holes: bool = True  # a very long rail has only those at its ends and its blocks

    @property
    def width_mm(self) -> float:
        return 2 * max(solid.bounds[4] for solid in self.guide)

    @property
    def distance_mm(self) -> float:
        """Between the guides' middles."""
        if not self.side_by_side:
            return 0
        return (self.to_scale and self.given_distance_mm) or round(ASSUMED_DISTANCE * self.width_mm)

    @property
    def solids(self) -> list[Solid]:
        return [
            solid.placed(dy=side * self.distance_mm / 2, way=side or 1)._replace(side=side)
            for side in ((-1, 1) if self.side_by_side else (0,))
            for solid in self.guide
        ]


def rectangle(left: float, bottom: float, right: float, top: float) -> tuple[Point, ...]:
    return (left, bottom), (right, bottom), (right, top), (left, top)
