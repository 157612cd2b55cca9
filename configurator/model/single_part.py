"""A single part, which has a code but no application to be sized for."""

from collections.abc import Sequence
from dataclasses import dataclass

from configurator.model.application import Application
from configurator.model.product import BomLine, CodePart, Component, Fact, Product
from configurator.model.verdicts import Check
from configurator.notation.text import Words


@dataclass(kw_only=True, eq=False)
class Part(Product):
    parts: Sequence[CodePart]
    name: Words
    figures: Sequence[Fact] = ()
    doubt: Check | None = None
    pieces: Sequence[BomLine] = ()  # if it is more than itself, as a rail pair is
    components: tuple[Component, ...] = ()
    graded: bool = False  # made in accuracy grades and with options, as rails are
    rail_mm: float | None = None
    cage_mm: float | None = None
    weighs_g: float | None = None
    rated_n: tuple[float, float] | None = None

    def code_parts(self) -> Sequence[CodePart]:
        return self.parts

    @property
    def title(self) -> Words:
        return self.name

    def bom(self, application: Application) -> Sequence[BomLine]:
        return self.pieces or [BomLine(self.code, self.name, 1, self.components)]

    def facts(self, application: Application) -> Sequence[Fact]:
        return self.figures

    def availability(self) -> Check | None:
        return self.doubt

    @property
    def rail_length_mm(self) -> float | None:
        return self.rail_mm

    @property
    def cage_length_mm(self) -> float | None:
        return self.cage_mm

    @property
    def mass_g(self) -> float | None:
        return self.weighs_g

    @property
    def ratings_n(self) -> tuple[float, float] | None:
        return self.rated_n
