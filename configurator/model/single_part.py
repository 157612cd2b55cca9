"""A single part, which has a code but no application to be sized for."""

from collections.abc import Sequence
from dataclasses import dataclass

from configurator.model.application import Application
from configurator.model.checking import ChecksOfProduct
from configurator.model.documenting import DocumentsOfProduct
from configurator.model.fit import Footprint
from configurator.model.product import BomLine, CodePart, Component, Fact, Guide, Product
from configurator.model.verdicts import Check
from configurator.notation.text import Words


class _PartChecks(ChecksOfProduct):
    product: "Part"

    def availability(self) -> Check | None:
        return self.product.doubt


class _PartDocuments(DocumentsOfProduct):
    product: "Part"

    def bom(self, application: Application) -> Sequence[BomLine]:
        part = self.product
        return part.pieces or [BomLine(part.code, part.name, 1, part.components)]

    def facts(self, application: Application) -> Sequence[Fact]:
        return self.product.figures


@dataclass(kw_only=True, eq=False)
class Part(Product):
    checks_class = _PartChecks
    documents_class = _PartDocuments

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
    # Of a block: a guide that has this one block and a rail of no length.
    on_a_rail: Guide | None = None

    def code_parts(self) -> Sequence[CodePart]:
        return self.parts

    @property
    def title(self) -> Words:
        return self.name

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

    @property
    def footprint(self) -> Footprint | None:
        return self.on_a_rail.footprint if self.on_a_rail else None
