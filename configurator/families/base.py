from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from django import forms

from catalog.models import RailProfile, Series
from catalog.snapshot import Catalogue
from configurator.model.application import Application
from configurator.model.article import stroke_reserve_mm
from configurator.model.product import Guide, Product
from configurator.model.series_options import offer
from configurator.model.solids import Model
from configurator.notation.codes import Scanner
from configurator.notation.text import Quantity, Words


class Row(NamedTuple):
    code: str  # what the row opens in the configurator
    label: str
    cells: Sequence[Words]

    @classmethod
    def from_values(cls, code: str, label: str, *values: float | Words | None) -> "Row":
        cells = [Quantity(v, decimals=3) if v is None or isinstance(v, int | float) else v for v in values]
        return cls(code, label, cells)


class Table(NamedTuple):
    title: Words
    columns: Sequence[Words]
    rows: list[Row]
    note: Words = ""


def strokes_to_build_for_mm(catalogue: Catalogue, series: Series, application: Application) -> list[float]:
    """With the reserve first. Where that takes too much room or cage, the bare stroke may still do."""
    stroke_mm, reserve_mm = application.stroke_mm or 0, stroke_reserve_mm(catalogue, series, application)
    return [stroke_mm + reserve_mm, stroke_mm] if reserve_mm else [stroke_mm]


class Family(ABC):
    """One kind of guide: how its candidates are built and its codes are read."""

    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        """The family's own URL parameters. Their values arrive in `Application.choices`."""
        return {}

    def ways_out(self, application: Application) -> dict[str, Words]:
        """Own yes-or-no parameters that are worth trying when nothing fits, and how to suggest each."""
        return {}

    def priced_options(self, catalogue: Catalogue, series: Series) -> Iterable[str]:
        """The symbols that its bills of materials can ask a surcharge for."""
        return offer(catalogue).options_of(series)

    def model_of_size(self, catalogue: Catalogue, profile: RailProfile) -> Model | None:
        """A short piece of guide with this profile, which need not be saved, nor have rails and cages yet."""
        return None

    def counterparts(self, series: Series, product: Product, wanted: Application) -> Iterable[Product]:
        """Those of the series that have the product's height and width, made as like it as they can be."""
        return ()

    def faults(self, catalogue: Catalogue, series: Series) -> Iterable[tuple[str, Words]]:
        """What is wrong with the series' patterns, each with the field that holds the pattern."""
        return ()

    def series_reading(self, code: str, catalogue: Catalogue) -> Iterable[Series]:
        """All whose patterns take this code."""
        return ()

    def part_names(self, catalogue: Catalogue) -> Iterable[str]:
        """How codes can start that neither a designation nor a sample code starts like."""
        return ()

    def lookalikes(self, catalogue: Catalogue) -> Iterable[str]:
        """Regular expressions for what is meant as one of the family's codes, even if it is none."""
        return ()

    @abstractmethod
    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[Guide]]:
        """The candidates for an application with a stroke: per size and kind, from short to long.

        Of two that are equally good and long, selection takes the earlier.
        """

    @abstractmethod
    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        """The product that the code names; None if the code isn't this family's. May raise CodeError."""

    @abstractmethod
    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterable[str]:
        """A valid code for each row of the series, to offer for codes that can't be repaired."""

    @abstractmethod
    def tables(self, catalogue: Catalogue, series: Series) -> list[Table]:
        """The series as tables to browse."""
