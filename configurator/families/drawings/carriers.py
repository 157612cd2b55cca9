"""Views of blocks on a profile rail, or of units on a raceway."""

from typing import NamedTuple

from configurator.families.drawings.cage_guide import hole_dimensions, section, stroke_ends
from configurator.model import breaks
from configurator.model.dimensions import figure
from configurator.model.shapes import Box, Dimension, Holes, Kind, Layer, Line, Shape, View
from configurator.notation.text import Text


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
    if track.holes:
        places = (middle + x + share * stroke_mm for x in centres_mm for share in (-0.5, 0, 0.5))
        reach_mm = breaks.reach_mm(carrier.length_mm, carrier.top_mm)
        track = track._replace(holes=track.holes.near(places, reach_mm))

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
        Dimension(
            first - half, first + half, carrier.top_mm, 2 if last > first else 1, figure(carrier.length_mm)
        ),
    ]
    if last > first:
        dimensions.append(Dimension(first, last, carrier.top_mm, 1, figure(last - first)))
    found = [View(Text("Side view at mid-stroke"), shapes(0), dimensions)]
    if track.width_mm and track.holes and carrier.width_mm:
        top: list[Shape] = [Box(Layer.RAIL, 0, -track.width_mm / 2, track.length_mm, track.width_mm)]
        top += track.holes.shapes(0, 0, track.width_mm / 2)
        top += (
            Box(Layer.ENVELOPE, middle + x - half, -carrier.width_mm / 2, 2 * half, carrier.width_mm)
            for x in centres_mm
        )
        found.append(View(Text("Top view"), top, [], Kind.TOP))
    found += stroke_ends(shapes, stroke_mm, first - half, last + half, carrier.top_mm)
    if carrier.width_mm:
        outline: list[Shape] = [Box(Layer.ENVELOPE, 0, carrier.bottom_mm, carrier.width_mm, height_mm)]
        rail = []
        if track.width_mm and track.height_mm:
            left = (carrier.width_mm - track.width_mm) / 2
            outline.append(Box(Layer.RAIL, left, 0, track.width_mm, track.height_mm))
            rail.append(Dimension(left, left + track.width_mm, 0, -1, figure(track.width_mm)))
        found.append(section(outline, carrier.width_mm, carrier.top_mm, *rail))
    return found
