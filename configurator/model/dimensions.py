"""Dimensions that are labelled with what they measure."""

from configurator.model.shapes import Dimension
from configurator.notation.text import Joined, Quantity, Words


def figure(value_mm: float, letter: str = "") -> Words:
    number = Quantity(value_mm, decimals=2)
    return Joined([letter, number], " = ") if letter else number


def across(start: float, end: float, foot: float, level: int, letter: str = "") -> Dimension:
    return Dimension(start, end, foot, level, figure(end - start, letter))


def upright(start: float, end: float, foot: float, level: int) -> Dimension:
    return Dimension(start, end, foot, level, figure(end - start), upright=True)


def diameter(centre: float, size: float, foot: float, level: int) -> Dimension:
    return Dimension(centre - size / 2, centre + size / 2, foot, level, Joined(["Ø", figure(size)]))
