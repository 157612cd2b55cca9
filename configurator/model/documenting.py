"""What a family hands to pages and documents. None of it has a say in a verdict."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from configurator.mechanics.loads import Duty
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.article import Article, GuideSet
from configurator.model.rating import Rating
from configurator.model.shapes import View
from configurator.model.solids import Model
from configurator.model.stage import StagePart
from configurator.model.verdicts import OWN_RULE, Sourced, cite
from configurator.notation.text import Quantity, Text, Words


class Component(NamedTuple):
    """Something that a price list can name, with the measures and options that its price may go by."""

    part: str
    number: int = 1
    elements: int | None = None
    length_mm: float | None = None
    options: tuple[str, ...] = ()


class BomLine(NamedTuple):
    part: str
    description: Words
    quantity: int
    # What one piece is made up of, if a price list needn't name its full part number.
    components: tuple[Component, ...] = ()
    # Options that the part has although its number doesn't show them.
    unstated: tuple[str, ...] = ()
    # The description is part of what is ordered: the number alone would name something else too.
    specified: bool = False
    # What comes with one piece, and is neither priced nor ordered on its own.
    contains: tuple["BomLine", ...] = ()


class Fact(NamedTuple):
    label: Words
    value: Words
    sources: Sequence[Sourced] = ()
    remark: Words = ""
    sets_preload: bool = False  # it then stands on the datasheet's first page

    @property
    def source(self) -> str:
        return cite(self.sources)

    @property
    def is_own_rule(self) -> bool:
        return any(source.provenance == OWN_RULE.provenance for source in self.sources)

    @classmethod
    def section(cls, product: Article, source: Sourced) -> "Fact":
        label = Text("Width × height of one guide")
        if product.width_mm is None or product.height_mm is None:
            return cls(label, Quantity(None))
        return cls(
            label, Text("{width} × {height:mm}", width=product.width_mm, height=product.height_mm), [source]
        )


class Step(NamedTuple):
    """One line of a calculation. `numbers` is the formula again, as arithmetic that gives `value`."""

    label: Words
    formula: Words
    numbers: str
    value: float
    unit: str = ""


class Instruction(NamedTuple):
    title: Words
    text: Words


class Variant(NamedTuple):
    """One answer to a `Choice`: the code it leads to, and the parameter if the code doesn't say it."""

    label: Words
    selected: bool
    code: str
    parameter: str | None = None


class Choice(NamedTuple):
    parameter: str
    label: Words
    help: Words
    variants: Sequence[Variant]

    @classmethod
    def flag(cls, parameter: str, label: Words, help: Words, code: str, application: Application) -> "Choice":
        """A yes or no that the code doesn't say."""
        on = bool(application.choices.get(parameter))
        return cls(
            parameter, label, help, [Variant(Text("No"), not on, code), Variant(Text("Yes"), on, code, "1")]
        )


class Stage(NamedTuple):
    """The slide and the base that a set goes between."""

    parts: tuple[StagePart, StagePart]
    facts: Sequence[Fact]
    remarks: Sequence[Words]


class DocumentsOfProduct(ABC):
    def __init__(self, product: Article) -> None:
        self.product = product

    @abstractmethod
    def bom(self, application: Application) -> Sequence[BomLine]:
        """The parts of one set."""

    @abstractmethod
    def facts(self, application: Application) -> Sequence[Fact]:
        """Ratings and dimensions, each with its source."""

    # Optional from here on.

    def choices(self, application: Application) -> Sequence[Choice]:
        return ()

    def customer_supplies(self, application: Application) -> Sequence[BomLine]:
        """What the set needs but doesn't include. `part` holds a size, if one is known."""
        return ()

    def model(self, application: Application) -> Model | None:
        """Its solids, from which every picture, the section and the STEP file are made."""
        return None

    def stage(self, application: Application) -> Stage | None:
        return None

    def mounting(self, application: Application) -> Sequence[Fact]:
        return ()

    def assembly(self, application: Application) -> Sequence[Instruction]:
        """How to mount it, in order."""
        return ()

    def drawing(self, application: Application) -> Sequence[View]:
        """The views that the tables establish, the main one first."""
        return ()


class DocumentsOfGuide(DocumentsOfProduct):
    """`analysis` gives the one that the checks went by, so that documents state the same preload."""

    def __init__(self, guide: GuideSet, analysis: Callable[[Application], Analysis | None]) -> None:
        self.product = self.guide = guide
        self.analysis = analysis

    @abstractmethod
    def load_steps(self, application: Application, duty: Duty, rating: Rating) -> Iterable[Step]:
        """From one phase's forces and moments to its equivalent load."""

    # Optional from here on.

    def rating_steps(self, application: Application) -> Iterable[Step]:
        """How the ratings and the family's own factors come about."""
        return ()

    def carrier_names(self) -> Sequence[Words]:
        """For the rows of `Loading.carriers`."""
        return [Text("Set")]
