"""Views of one guide of a cage set: a fixed rail, a moving rail and the cage between them."""

from typing import NamedTuple

from configurator.drawings.shapes import Box, Circle, Dimension, Holes, Layer, Shape, View
from configurator.text import Joined, Quantity, Text, Words


class Rail(NamedTuple):
    length_mm: float
    holes: Holes | None


class Cage(NamedTuple):
    length_mm: float
    elements: int
    pitch_mm: float
    diameter_mm: float


def figure(value_mm: float, letter: str = "") -> Words:
    number = Quantity(value_mm, decimals=2)
    return Joined([letter, number], " = ") if letter else number


def hole_dimensions(holes: Holes | None, foot: float) -> list[Dimension]:
    """End distance and pitches of a rail that starts at x = 0, in the first row below it."""
    if holes is None:
        return []
    first, last = holes.positions_mm()[0], holes.positions_mm()[-1]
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
    # Where the width is unknown the rails are strips of no stated size, just wide enough to show the cage.
    across = width_mm or 5 * (cage.diameter_mm if cage else 2)
    inset = hole_offset_mm or across / 5
    middle = fixed.length_mm / 2

    def shapes(travel_mm: float) -> list[Shape]:
        start = middle - moving.length_mm / 2 + travel_mm
        drawn: list[Shape] = [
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
    return [View(Text("Side view onto the holes, at mid-stroke"), shapes(0), dimensions)]
