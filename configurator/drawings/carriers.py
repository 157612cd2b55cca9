"""Views of blocks on a profile rail, or of units on a raceway."""

from typing import NamedTuple

from configurator.drawings.cage_guide import figure, hole_dimensions
from configurator.drawings.shapes import Box, Dimension, Holes, Layer, Line, Shape, View
from configurator.text import Text


class Track(NamedTuple):
    """A rail; without a height, a raceway that isn't part of the set."""

    length_mm: float
    width_mm: float | None = None
    height_mm: float | None = None
    holes: Holes | None = None


class Carrier(NamedTuple):
    length_mm: float
    width_mm: float | None
    top_mm: float  # above the mounting face
    bottom_mm: float = 0


def views(*, track: Track, carrier: Carrier, centres_mm: list[float], stroke_mm: float) -> list[View]:
    middle, half = track.length_mm / 2, carrier.length_mm / 2
    height_mm = carrier.top_mm - carrier.bottom_mm

    def shapes(travel_mm: float) -> list[Shape]:
        drawn: list[Shape] = [Line(Layer.ENVELOPE, 0, 0, track.length_mm, 0)]
        if track.height_mm:
            drawn = [Box(Layer.RAIL, 0, 0, track.length_mm, track.height_mm)]
            positions = track.holes.positions_mm() if track.holes else []
            drawn += (Line(Layer.HOLES, x, 0, x, track.height_mm) for x in positions)
        for centre in centres_mm:
            drawn.append(
                Box(Layer.SLIDE, middle + travel_mm + centre - half, carrier.bottom_mm, 2 * half, height_mm)
            )
        return drawn

    first, last = middle + centres_mm[0], middle + centres_mm[-1]
    dimensions = [
        *hole_dimensions(track.holes, 0),
        Dimension(0, track.length_mm, 0, -2 if track.holes else -1, figure(track.length_mm)),
        Dimension(first - half, first + half, carrier.top_mm, 1, figure(carrier.length_mm)),
    ]
    if last > first:
        dimensions.append(Dimension(first, last, carrier.top_mm, 2, figure(last - first)))
    return [View(Text("Side view at mid-stroke"), shapes(0), dimensions)]
