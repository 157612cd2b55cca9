"""What the families with patterns do alike."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import ClassVar, cast

from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.families.base import Family
from configurator.families.patterns.faults import pattern_faults
from configurator.families.patterns.grammar import SET, grammar_of
from configurator.families.patterns.reading import Reader, read_first
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import CodeError, MismatchError, Scanner
from configurator.notation.matching import Miss, match
from configurator.notation.text import Text, Words


class PatternFamily(Family):
    key: ClassVar[str]
    # Single parts first, as the code of a set often starts with that of a part.
    reader_classes: ClassVar[tuple[type[Reader], ...]]

    @abstractmethod
    def read_accessory(self, scanner: Scanner, catalogue: Catalogue) -> Product | None:
        """A part that goes by its designation, and needs no pattern."""

    def readers(self, catalogue: Catalogue) -> list[Reader]:
        """Of retired series too, so that an old code is told what became of it."""
        if self not in catalogue.memo:
            own = sorted(
                (s for s in catalogue.rows(Series) if s.family == self.key), key=lambda s: not s.offered
            )
            catalogue.memo[self] = [
                reader_class(catalogue, series)
                for reader_class in self.reader_classes
                for series in own
                if reader_class.kind in grammar_of(catalogue, series).patterns
            ]
        return cast(list[Reader], catalogue.memo[self])

    def read(self, scanner: Scanner, catalogue: Catalogue, application: Application) -> Product | None:
        mismatch = None
        try:
            if product := read_first(scanner, self.readers(catalogue), application):
                return product
        except MismatchError as error:
            mismatch = error
        scanner.at = 0
        try:
            if accessory := self.read_accessory(scanner, catalogue):
                return accessory
        except CodeError:
            if mismatch is None:
                raise
        if mismatch:
            raise mismatch
        return None

    def series_reading(self, code: str, catalogue: Catalogue) -> Iterator[Series]:
        scanner = Scanner(code)
        for reader in (each for each in self.readers(catalogue) if scanner.text.startswith(each.heads)):
            if isinstance(found := match(reader.pattern, reader.slots, scanner), Miss):
                continue
            try:
                product = reader.build(scanner, found, Application())
            except CodeError:  # it fits the pattern all the same, so its own series may never see it
                yield reader.series
            else:
                yield from [product.series] if product else []

    def faults(self, catalogue: Catalogue, series: Series) -> Iterable[tuple[str, Words]]:
        grammar = grammar_of(catalogue, series)
        if SET not in grammar.patterns:
            yield SET, Text("The series has no pattern for its codes, so it is not offered.")
            return
        for reader in self.readers(catalogue):
            if reader.series == series:
                yield from ((reader.kind, text) for text in pattern_faults(reader))
        for kind in grammar.patterns.keys() - {reader_class.kind for reader_class in self.reader_classes}:
            yield kind, Text("This kind of guide has no such part.")
        in_patterns = {name for pattern in grammar.patterns.values() for name in pattern.names}
        for slot in sorted(grammar.symbols.keys() - in_patterns):
            yield SET, Text("There are symbols for {slot}, but no pattern has that slot.", slot=f"{{{slot}}}")
        for missing in self.unwritable(catalogue, series):
            yield SET, Text("The series is made with {what}, but its code cannot say so.", what=missing)

    @abstractmethod
    def unwritable(self, catalogue: Catalogue, series: Series) -> Iterable[str]:
        """The options, grades and other choices of the series that its pattern has no place for."""
