"""What a family hands to selection, pages and documents: a product, and a guide that can be sized."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from catalog.models import MotionLimit, Series
from catalog.snapshot import Catalogue, indexed
from configurator.mechanics.loads import Duty, Loading
from configurator.model.application import Application
from configurator.model.rating import Capacity, Rating, default_safety
from configurator.model.shapes import View
from configurator.model.verdicts import APPROVAL, FAIL, PASS, Check, Finding, Sourced, cite
from configurator.notation.text import Quantity, Text, Words


class CodePart(NamedTuple):
    """A piece of an order code with what it means. The pieces, joined, are the code."""

    separator: str
    text: str
    meaning: Words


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


class Fact(NamedTuple):
    label: Words
    value: Words
    sources: Sequence[Sourced] = ()
    remark: Words = ""

    @property
    def source(self) -> str:
        return cite(self.sources)

    @classmethod
    def section(cls, product: "Product", source: Sourced) -> "Fact":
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


class Outlook(NamedTuple):
    """What selection may take for granted about a guide and the longer ones of its ladder."""

    all_need_approval: bool = False
    none_lighter: bool = False


@indexed
def motion_limits(catalogue: Catalogue) -> dict[tuple[int, bool], MotionLimit]:
    return {(limit.series_id, limit.anti_creep): limit for limit in catalogue.active(MotionLimit)}


@dataclass(kw_only=True, eq=False)
class Product(ABC):
    """Anything that has an order code. Figures that don't apply or aren't known are None."""

    catalogue: Catalogue
    series: Series
    accuracy: str = "Q8"
    options: frozenset[str] = frozenset()

    @property
    def code(self) -> str:
        return "".join(part.separator + part.text for part in self.code_parts())

    @abstractmethod
    def code_parts(self) -> Sequence[CodePart]: ...

    @property
    @abstractmethod
    def title(self) -> Words:
        """What it is, in a few words."""

    @abstractmethod
    def bom(self, application: Application) -> Sequence[BomLine]:
        """The parts of one set."""

    @abstractmethod
    def facts(self, application: Application) -> Sequence[Fact]:
        """Ratings and dimensions, each with its source."""

    @abstractmethod
    def availability(self) -> Check | None:
        """Why it can't simply be ordered, if so."""

    @property
    def quantity_per_set(self) -> int:
        return 1

    @property
    def rail_length_mm(self) -> float | None:
        return None

    @property
    def cage_length_mm(self) -> float | None:
        return None

    @property
    def max_stroke_mm(self) -> float | None:
        return None

    @property
    def mass_g(self) -> float | None:
        return None

    @property
    def width_mm(self) -> float | None:
        return None

    @property
    def height_mm(self) -> float | None:
        return None

    @property
    def ratings_n(self) -> tuple[float, float] | None:
        return None

    def option_findings(self, application: Application) -> Iterable[Finding]:
        """What this family has to say about the options, beyond their availability."""
        return ()

    def choices(self, application: Application) -> Sequence[Choice]:
        return ()

    def mounting(self, application: Application) -> Sequence[Fact]:
        return ()

    def assembly(self, application: Application) -> Sequence[Instruction]:
        """How to mount it, in order."""
        return ()

    def drawing(self, application: Application) -> Sequence[View]:
        """The views that the tables establish, the main one first."""
        return ()


@dataclass(kw_only=True, eq=False)
class Guide(Product):
    """A complete set, which can be rated for an application."""

    needs_raceway: ClassVar[bool] = False
    # The family's parameters that are typed, not chosen, once such a set is picked.
    typed_parameters: ClassVar[tuple[str, ...]] = ()

    @property
    @abstractmethod
    def size(self) -> str:
        """Selection offers one guide per size."""

    @property
    @abstractmethod
    def ratings_n(self) -> tuple[float, float]:
        """C and C0 as rated, before any factor: of the set, or of each of its carriers."""

    @abstractmethod
    def capacity(self, application: Application) -> Capacity: ...

    @abstractmethod
    def loading(self, application: Application) -> Loading: ...

    @abstractmethod
    def stroke_check(self, stroke_mm: float) -> Check: ...

    @abstractmethod
    def load_steps(self, application: Application, duty: Duty, rating: Rating) -> Iterable[Step]:
        """From one phase's forces and moments to its equivalent load."""

    def rating_steps(self, application: Application) -> Iterable[Step]:
        """How the ratings and the family's own factors come about."""
        return ()

    def riding_case(self, application: Application) -> Application | None:
        """The application with its plain `load` travelling on the slide, where that changes the loads."""
        return None

    def carrier_names(self) -> Sequence[Words]:
        """For the rows of `Loading.carriers`."""
        return [Text("Set")]

    @property
    def seal_drag_n(self) -> float:
        return 0

    @abstractmethod
    def moving_length_mm(self, application: Application) -> float | None:
        """How much of the slide's length the guide takes up."""

    def track_length_mm(self, application: Application) -> float | None:
        """What `max_length` limits."""
        return self.rail_length_mm

    @property
    def side_by_side(self) -> bool:
        """Whether it is two guides at the rail distance."""
        return True

    @property
    def carrier_count(self) -> int:
        return 1

    @property
    def maker_class(self) -> str | None:
        """Its accuracy class, where the maker has classes of its own."""
        return None

    @property
    def element_diameter_mm(self) -> float | None:
        return None

    @property
    def anti_creep(self) -> bool:
        return False

    @property
    def provided_options(self) -> frozenset[str]:
        return self.options

    @property
    def own_choices(self) -> Mapping[str, Any]:
        """The parameters with which selection would build a guide like this one."""
        return {}

    def outlook(self, application: Application) -> Outlook:
        return Outlook()

    @property
    def motion_limit(self) -> MotionLimit | None:
        limits = motion_limits(self.catalogue)
        return limits.get((self.series.pk, self.anti_creep)) or limits.get((self.series.pk, False))

    @property
    def anti_creep_limit(self) -> MotionLimit | None:
        """The limit that anti-cage creep would bring to a guide that lacks it."""
        return None

    def speed_findings(self, speed_m_per_s: float | None) -> list[Finding] | None:
        """For a guide whose own speed limit replaces that of its series."""
        return None

    def safety_findings(self, rating: Rating) -> Iterable[Finding]:
        return ()

    def required_safety(self, application: Application) -> tuple[float, Sequence[Sourced]]:
        if application.safety is not None:
            return application.safety, ()
        limit = default_safety(self.catalogue, application)
        return limit.value, (limit,)

    def length_in_motion(self, application: Application) -> Words | None:
        return None

    def temperature_check(self, temperature_c: float) -> Check:
        finding = self.temperature_finding(temperature_c, self.series.temperature_max_c, self.series.code)
        return Check.of("temperature", [finding], "Tmin ≤ T ≤ Tmax", self.series)

    def temperature_finding(self, temperature_c: float, max_c: float, subject: Words) -> Finding:
        figures = {"value": temperature_c, "low": self.series.temperature_min_c, "high": max_c}
        if temperature_c > max_c:
            text = Text("{value:°C} exceeds {high:°C} for {subject}.", subject=subject, **figures)
            return Finding(FAIL, text, (max_c + 273) / (temperature_c + 273))
        if temperature_c < self.series.temperature_min_c:
            text = Text("{value:°C} is below {low:°C}; the maker must confirm cage and lubricant.", **figures)
            return Finding(APPROVAL, text)
        return Finding(PASS, Text("{value:°C} lies within {low} to {high:°C}.", **figures))

    def orientation_findings(self, application: Application) -> Iterable[Finding]:
        return ()

    def life_findings(self, rating: Rating) -> Iterable[Finding]:
        return ()

    def own_checks(self, application: Application) -> Iterator[Check]:
        """The family's checks that need no load."""
        return iter(())

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        """The family's checks of a rated guide."""
        return iter(())
