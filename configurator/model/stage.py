"""The slide and the base as two machined parts, in the coordinates of a set's solids."""

from typing import NamedTuple

from configurator.model.solids import Solid
from configurator.notation.text import Words

SLIDE, BASE = "Slide", "Base"  # the names of their solids


class StagePart(NamedTuple):
    title: Words
    solid: Solid
    shoulders_mm: tuple[float, float]  # y of the two faces that its rails stand against
    seat_mm: float  # z of the faces that they lie on
    back_mm: float  # z of its plain side
