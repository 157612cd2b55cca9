from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator

from django import forms

from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.application import Application
from configurator.codes import Scanner
from configurator.product import Guide, Product


class Family(ABC):
    """One kind of guide: how its candidates are built and its codes are read."""

    def parameters(self, catalogue: Catalogue) -> dict[str, forms.Field]:
        """The family's own URL parameters. Their values arrive in `Application.choices`."""
        return {}

    @abstractmethod
    def ladders(
        self, catalogue: Catalogue, series: Series, application: Application
    ) -> Iterator[Iterable[Guide]]:
        """The candidates for an application with a stroke: per size and kind, from short to long."""

    @abstractmethod
    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        """The product that the code names; None if the code isn't this family's. May raise CodeError."""

    @abstractmethod
    def sample_codes(self, catalogue: Catalogue, series: Series) -> Iterable[str]:
        """A valid code for each row of the series, to offer for codes that can't be repaired."""
