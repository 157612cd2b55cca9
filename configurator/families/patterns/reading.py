"""Finds the pattern that a typed code fits, or says where it leaves the nearest one."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping

from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.families.patterns.grammar import SET, grammar_of
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import CodeError, MismatchError, Scanner, closest, squeeze
from configurator.notation.matching import Miss, OneOf, Reading, Slot, heads_of, match
from configurator.notation.text import Joined, Text

_MOST_LISTED = 12


class Reader(ABC):
    """Of one pattern of one series."""

    kind = SET

    def __init__(self, catalogue: Catalogue, series: Series) -> None:
        self.catalogue, self.series = catalogue, series
        self.grammar = grammar_of(catalogue, series)
        self.pattern = self.grammar.patterns[self.kind]
        self.own_slots = self.list_slots()
        self.slots = {**self.grammar.symbol_slots(), **self.own_slots}
        self.heads = heads_of(self.pattern, self.slots)

    @abstractmethod
    def list_slots(self) -> Mapping[str, Slot]:
        """Those that the family fills. Any other name is a slot of the series' symbols."""

    @abstractmethod
    def missing_slots(self) -> list[str]:
        """Without these, two products would have one code."""

    @abstractmethod
    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Product | None:
        """None if the code is another series' after all. May raise CodeError."""

    def always_filled(self) -> set[str]:
        """The slots that every spelled code has, though a typed one may leave some out."""
        return self.pattern.required_names

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        """None if the code doesn't even look like one of this pattern. The scanner stands at the miss."""
        if not miss.reading and not (miss.at and scanner.peek("[0-9]")):
            return None
        if fraction := scanner.peek(r"(?<=[0-9])\.[0-9]*"):
            reason = Text("Lengths are ordered in whole mm.")
            return scanner.fault(reason, end=miss.at + len(fraction), instead=[""])
        words = self.words_of(miss.possible)
        if not miss.needed:
            return scanner.leftover(words)
        if isinstance(piece := miss.needed[0], str):
            return scanner.fault(Text("“{text}” must follow here.", text=piece.strip()), instead=[piece])
        if not (words := self.words_of(piece.names)):
            return scanner.fault(Text("A number must follow here."))
        end = miss.at + len(scanner.peek("[0-9.]+|[A-Z]+"))
        reason = Text("One of these must follow here: {words}.", words=Joined(words[:_MOST_LISTED], ", "))
        return scanner.fault(
            reason, end=end, instead=closest(scanner.text[miss.at : end], words) or words[:3]
        )

    def words_of(self, names: Iterable[str]) -> list[str]:
        slots = (self.slots.get(name) for name in names)
        return [word for slot in slots if isinstance(slot, OneOf) for word in reversed(slot.words)]


def unknown_name(scanner: Scanner, reason: Text, made: Collection[str], rest: str) -> CodeError | None:
    """For a code that starts with the letters of some of these names, and `rest`, but is none of them."""
    for head in sorted({re.sub("[0-9].*", "", squeeze(name)) for name in made}, key=len, reverse=True):
        if head and (typed := re.match(f"{re.escape(head)}(?![A-Z]){rest}", scanner.text)):
            text = Text(reason.template, name=scanner.as_typed(0, typed.end()))
            error = scanner.fault(text, 0, typed.end(), closest(typed[0], list(map(squeeze, made))))
            error.position = scanner.fault(text, len(head)).position
            return error
    return None


def read_first(scanner: Scanner, readers: Iterable[Reader], application: Application) -> Product | None:
    """By the first reader whose pattern fits. Raises MismatchError for the one that fits furthest."""
    misses = []
    for reader in (reader for reader in readers if scanner.text.startswith(reader.heads)):
        found = match(reader.pattern, reader.slots, scanner)
        if isinstance(found, Miss):
            misses += [(found, reader)] if reader.series.known else []
            continue
        scanner.at = len(scanner.text)
        if product := reader.build(scanner, found, application):
            return product
    for miss, reader in sorted(misses, key=lambda pair: (-pair[0].at, pair[1].kind != SET)):
        scanner.at = miss.at
        if error := reader.explain(scanner, miss):
            mismatch = MismatchError(error.reason, error.position, error.nearest)
            mismatch.reach = miss.at if miss.reading else 0
            raise mismatch
    return None
