"""Views of one guide of a cage set: a fixed rail, a moving rail and the cage between them."""

from collections.abc import Callable
from typing import NamedTuple

from configurator.model.dimensions import figure
from configurator.model.shapes import Box, Circle, Dimension, Holes, Kind, Layer, Line, Shape, View
from configurator.notation.text import Joined, Text


class Rail(NamedTuple):
    length_mm: float
    holes: Holes | None


class Cage(NamedTuple):
    length_mm: float
    elements: int
    pitch_mm: float
    diameter_mm: float


def hole_dimensions(holes: Holes | None, foot: float) -> list[Dimension]:
    """End distance and pitches of a rail that starts at x = 0, in the first row below it."""
    if holes is None:
        return []
    first, last = holes.end_distance_mm, holes.last_mm
    dimensions = [Dimension(0, first, foot, -1, figure(first))]
    if holes.number > 1:
        label = Joined([holes.number - 1, figure(holes.pitch_mm)], " × ")
        dimensions.append(Dimension(first, last, foot, -1, label))
    return dimensions


def views(
    *,
    fixed: Rail,
    moving: Rail,
    cage: Cage | None,
    stroke_mm: float,
    width_mm: float | None,
    height_mm: float | None,
    hole_offset_mm: float | None,
) -> list[View]:
    # Where the width is unknown a rail is only a line of its length, set off enough to show the cage.
    across = width_mm or 3 * (cage.diameter_mm if cage else 2)
    inset = (hole_offset_mm or across / 4) if width_mm else 0
    middle = fixed.length_mm / 2

    def shapes(travel_mm: float) -> list[Shape]:
        start = middle - moving.length_mm / 2 + travel_mm
        drawn: list[Shape] = [
            Line(Layer.RAIL, 0, 0, fixed.length_mm, 0),
            Line(Layer.SLIDE, start, across, start + moving.length_mm, across),
        ]
        if width_mm:
            drawn = [
                Box(Layer.RAIL, 0, 0, fixed.length_mm, across / 2),
                Box(Layer.SLIDE, start, across / 2, moving.length_mm, across / 2),
            ]
        for rail, x, y in ((fixed, 0, inset), (moving, start, across - inset)):
            drawn += rail.holes.shapes(x, y, across / 4) if rail.holes else ()
        if cage:
            centre, band = middle + travel_mm / 2, 1.2 * cage.diameter_mm
            drawn.append(
                Box(Layer.CAGE, centre - cage.length_mm / 2, (across - band) / 2, cage.length_mm, band)
            )
            first = centre - (cage.elements - 1) * cage.pitch_mm / 2
            drawn += (
                Circle(Layer.CAGE, first + index * cage.pitch_mm, across / 2, cage.diameter_mm)
                for index in range(cage.elements)
            )
        return drawn

    dimensions = hole_dimensions(fixed.holes, inset)
    dimensions.append(
        Dimension(0, fixed.length_mm, 0, -2 if fixed.holes else -1, figure(fixed.length_mm, "A"))
    )
    if cage:
        half = cage.length_mm / 2
        dimensions.append(Dimension(middle - half, middle + half, across / 2, 1, figure(cage.length_mm, "K")))
    if width_mm:
        dimensions.append(Dimension(0, width_mm, fixed.length_mm, 1, figure(width_mm), upright=True))
    slide_start = middle - moving.length_mm / 2
    if moving.length_mm != fixed.length_mm:
        dimensions.append(
            Dimension(
                slide_start,
                slide_start + moving.length_mm,
                across,
                2 if cage else 1,
                figure(moving.length_mm),
            )
        )
    found = [View(Text("View onto the holes, at mid-stroke"), shapes(0), dimensions)]
    found += stroke_ends(shapes, stroke_mm, slide_start, slide_start + moving.length_mm, across)
    if width_mm and height_mm:
        found.append(section([Box(Layer.ENVELOPE, 0, 0, width_mm, height_mm)], width_mm, height_mm))
    return found


def stroke_ends(
    shapes: Callable[[float], list[Shape]], stroke_mm: float, start_mm: float, end_mm: float, top_mm: float
) -> list[View]:
    """`start_mm` and `end_mm` bound the moving part at mid-stroke."""
    if stroke_mm <= 0:
        return []
    half, label = stroke_mm / 2, figure(stroke_mm / 2, "H/2")
    return [
        View(
            Text("At the start of the stroke"),
            shapes(-half),
            [Dimension(end_mm - half, end_mm, top_mm, 1, label)],
            Kind.STROKE_END,
        ),
        View(
            Text("At the end of the stroke"),
            shapes(half),
            [Dimension(start_mm, start_mm + half, top_mm, 1, label)],
            Kind.STROKE_END,
        ),
    ]


def section(shapes: list[Shape], width_mm: float, height_mm: float, *more: Dimension) -> View:
    dimensions = [
        Dimension(0, width_mm, height_mm, 1, figure(width_mm)),
        Dimension(0, height_mm, width_mm, 1, figure(height_mm), upright=True),
        *more,
    ]
    return View(Text("Cross-section envelope"), shapes, dimensions, Kind.SECTION)
