"""The shapes that a drawing is made of. Coordinates are in mm, with y pointing up."""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from configurator.notation.text import Words

# Up to this length a rail has all its holes, and a DXF file shows it whole.
LONGEST_WHOLE_MM = 10_000
_MOST_HOLES = 500


class Layer(StrEnum):
    RAIL = "RAIL"
    SLIDE = "SLIDE"
    CAGE = "CAGE"
    HOLES = "HOLES"
    CENTRE = "CENTRE"
    ENVELOPE = "ENVELOPE"
    SCREWS = "SCREWS"
    BREAKS = "BREAKS"


class Kind(StrEnum):
    MAIN = "MAIN"
    TOP = "TOP"
    STROKE_END = "STROKE_END"
    SECTION = "SECTION"
    MOUNTING = "MOUNTING"
    PART_SECTION = "PART_SECTION"
    PART_PLAN = "PART_PLAN"


class Box(NamedTuple):
    layer: Layer
    x: float
    y: float
    width: float
    height: float


class Circle(NamedTuple):
    layer: Layer
    x: float
    y: float
    diameter: float


class Line(NamedTuple):
    layer: Layer
    x1: float
    y1: float
    x2: float
    y2: float


class Polygon(NamedTuple):
    layer: Layer
    points: Sequence[tuple[float, float]]


class Dimension(NamedTuple):
    """The distance from `start` to `end`, with extension lines that begin at `foot`.

    It stands in row `level` outside the view, so that its text has room at any scale: above or to the
    right when positive, below or to the left when negative.
    """

    start: float
    end: float
    foot: float
    level: int
    label: Words
    upright: bool = False
    true_mm: float | None = None  # where it spans a break, and so is longer than it is drawn


Shape = Box | Circle | Line | Polygon


class Holes(NamedTuple):
    end_distance_mm: float
    pitch_mm: float
    number: int
    diameter_mm: float | None = None
    shown: Sequence[int] | None = None  # by index, if not all are

    @property
    def last_mm(self) -> float:
        return self.end_distance_mm + (self.number - 1) * self.pitch_mm

    def positions_mm(self) -> list[float]:
        indices = range(self.number) if self.shown is None else self.shown
        return [self.end_distance_mm + index * self.pitch_mm for index in indices]

    def near(self, places_mm: Iterable[float], reach_mm: float) -> "Holes":
        """Of a very long rail, only the holes at its ends and these places. The rest lie in its breaks."""
        if self.number <= _MOST_HOLES or self.last_mm <= LONGEST_WHOLE_MM:
            return self
        reach = math.ceil(reach_mm / self.pitch_mm) + 1
        nearest = (round((place - self.end_distance_mm) / self.pitch_mm) for place in places_mm)
        around = {at + step for at in (0, *nearest, self.number - 1) for step in range(-reach, reach + 1)}
        return self._replace(shown=sorted(index for index in around if 0 <= index < self.number))

    def shapes(self, x: float, y: float, mark_mm: float) -> Iterator[Shape]:
        """Circles along a rail that starts at x; centre marks where the diameter is unknown."""
        for position in self.positions_mm():
            if self.diameter_mm:
                yield Circle(Layer.HOLES, x + position, y, self.diameter_mm)
            else:
                yield Line(Layer.HOLES, x + position, y - mark_mm / 2, x + position, y + mark_mm / 2)


class View(NamedTuple):
    title: Words
    shapes: Sequence[Shape]
    dimensions: Sequence[Dimension]
    kind: Kind = Kind.MAIN
    notes: Sequence[Words] = ()  # for a file that has no tables beside the view

    @property
    def is_section(self) -> bool:
        return self.kind == Kind.SECTION

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top of the shapes."""
        xs, ys = [], []
        for shape in self.shapes:
            if isinstance(shape, Box):
                xs += [shape.x, shape.x + shape.width]
                ys += [shape.y, shape.y + shape.height]
            elif isinstance(shape, Circle):
                xs += [shape.x - shape.diameter / 2, shape.x + shape.diameter / 2]
                ys += [shape.y - shape.diameter / 2, shape.y + shape.diameter / 2]
            elif isinstance(shape, Polygon):
                xs += [x for x, _y in shape.points]
                ys += [y for _x, y in shape.points]
            else:
                xs += [shape.x1, shape.x2]
                ys += [shape.y1, shape.y2]
        return min(xs), min(ys), max(xs), max(ys)
