"""What a product is: its code, rows and dimensions. Checks and documents both build on this."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from catalog.models import Series
from catalog.snapshot import Bound, Catalogue
from configurator.model.application import Application
from configurator.model.fit import Footprint
from configurator.notation.text import Words


class CodePart(NamedTuple):
    """A piece of an order code with what it means. The pieces, joined, are the code."""

    separator: str
    text: str
    meaning: Words


def stroke_reserve_mm(catalogue: Catalogue, series: Series, application: Application) -> float:
    """What a set should give beyond the stroke: as entered, else as the maker prints it, else our rule."""
    if application.stroke_mm is None:
        return 0
    if application.stroke_reserve_mm is not None:
        return application.stroke_reserve_mm
    if series.stroke_reserve_pct is not None:
        return round(application.stroke_mm * series.stroke_reserve_pct / 100, 6)
    by_share_mm = round(application.stroke_mm * catalogue.rule(series, "stroke_reserve_pct").value / 100, 6)
    return max(by_share_mm, catalogue.rule(series, "stroke_reserve_mm").value)


def is_steep(catalogue: Catalogue, application: Application, series: Series | None = None) -> bool:
    """So steep that a cage should have anti-creep."""
    limit = catalogue.rule(series, "creep_incline_deg") if series else catalogue.limits["creep_incline_deg"]
    return application.angles_deg[0] >= limit.value


@dataclass(kw_only=True, eq=False)
class Article(ABC):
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

    def limit(self, name: str) -> Bound:
        return self.catalogue.rule(self.series, name)

    # Optional from here on.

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

    @property
    def footprint(self) -> Footprint | None:
        return None

    @property
    def weakest_shares(self) -> tuple[float, float]:
        """Of C and of C0, what is left in the direction in which it carries least."""
        return 1, 1


@dataclass(kw_only=True, eq=False)
class GuideSet(Article):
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
    def moving_length_mm(self, application: Application) -> float | None:
        """How much of the slide's length the guide takes up."""

    # Optional from here on.

    @property
    def seal_drag_n(self) -> float:
        return 0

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
    def named_symbols(self) -> list[str]:
        """What its code asks for in its maker's own terms, such as a coating or a special seal."""
        return []

    @property
    def own_choices(self) -> Mapping[str, Any]:
        """The parameters with which selection would build a guide like this one."""
        return {}

    @property
    def carrying_cage_mm(self) -> float | None:
        """The length of cage that carries. None for a guide without a cage."""
        return None

    @property
    def usable_stroke_mm(self) -> float | None:
        """The longest stroke, unless its parts leave less room than is listed."""
        return self.max_stroke_mm

    def stroke_reserve_mm(self, application: Application) -> float:
        return stroke_reserve_mm(self.catalogue, self.series, application)

    def length_in_motion(self, application: Application) -> Words | None:
        return None
