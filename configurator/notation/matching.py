"""Holds a typed code against a pattern. It knows slots only as sets of words, and nothing of guides."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from catalog.patterns import Group, Pattern, Piece, Slots
from configurator.notation.codes import Scanner, by_code, squeeze


class Slot(Protocol):
    def read(self, scanner: Scanner, at: int) -> Iterator[tuple[Any, int]]:
        """Each value that could stand here with its end, the likeliest first."""


class Number:
    def read(self, scanner: Scanner, at: int) -> Iterator[tuple[int, int]]:
        scanner.at = at
        if (number := scanner.take_number()) is not None:
            yield number, scanner.at


class OneOf:
    """`whole` words never end inside a number. A word that starts with a dash needs one, and stands last."""

    def __init__(self, words: Iterable[tuple[str, Any]], whole: bool = False) -> None:
        pairs = list(words)
        self.words = by_code(pair for pair in reversed(pairs) if pair[0][:1] != "-" and squeeze(pair[0]))
        self.last_words = by_code(pair for pair in pairs if pair[0][:1] == "-")
        self.whole, self._lengths = whole, sorted({len(word) for word in self.words}, reverse=True)

    def read(self, scanner: Scanner, at: int) -> Iterator[tuple[Any, int]]:
        text = scanner.text
        for end in (at + length for length in self._lengths):
            is_word = end <= len(text) and text[at:end] in self.words
            if is_word and not (self.whole and scanner.splits_a_number(end)):
                yield self.words[text[at:end]], end
        if text[at:] in self.last_words and scanner.follows_a_dash(at):
            yield self.last_words[text[at:]], len(text)


class Found(NamedTuple):
    slot: str
    value: Any
    start: int
    end: int


class AnyOf(OneOf):
    """As many words as follow each other. Its value is a list of `Found`."""

    def read(self, scanner: Scanner, at: int) -> Iterator[tuple[list[Found], int]]:
        found = []
        while word := next(super().read(scanner, at), None):
            found.append(Found("", word[0], at, word[1]))
            at = word[1]
        if found:
            yield found, at


class Reading(tuple[Found, ...]):
    __slots__ = ()

    def find(self, slot: str) -> Found | None:
        return next((found for found in self if found.slot == slot), None)

    def get(self, slot: str, default: Any = None) -> Any:
        return found.value if (found := self.find(slot)) else default

    def span(self, slot: str) -> tuple[int, int]:
        """An empty one at the end, for a slot that was left out."""
        found = self.find(slot)
        return (found.start, found.end) if found else (self[-1].end, self[-1].end)


class Miss(NamedTuple):
    """How far a code fits: what was read before `at`, and what could have stood there."""

    at: int
    reading: Reading
    possible: list[str]  # slots
    needed: list[Piece]  # empty if the code could have ended there


@lru_cache(maxsize=1024)
def _spellings(literal: str) -> tuple[str, ...]:
    """People leave out the slash of N/O."""
    squeezed = squeeze(literal)
    return tuple(dict.fromkeys([squeezed, *([squeezed.replace("/", "")] if len(squeezed) > 2 else [])]))


_Step = tuple[int, tuple[Found, ...]]


class _Matcher:
    """A place in the pattern is tried once at each place in the code, however it was reached."""

    def __init__(self, pattern: Pattern, slots: Mapping[str, Slot], scanner: Scanner) -> None:
        self.groups, self.slots, self.scanner = pattern.groups, slots, scanner
        self.tried: set[tuple[int, frozenset[int], int]] = set()
        self.miss = Miss(0, Reading(), [], [])

    def from_group(
        self, index: int, used: frozenset[int], at: int, found: tuple[Found, ...]
    ) -> Reading | None:
        if (index, used, at) in self.tried:
            return None
        self.tried.add((index, used, at))
        if index == len(self.groups):
            self._note(at, found)
            return Reading(found) if at == len(self.scanner.text) else None
        after = index + 1
        while (
            self.groups[index].moves_freely and after < len(self.groups) and self.groups[after].moves_freely
        ):
            after += 1
        for number in range(index, after):
            group = self.groups[number]
            for end, more in () if number in used else self._pieces(group, 0, at, found):
                state = (index, used | {number}) if group.moves_freely else (after, frozenset())
                if (reading := self.from_group(*state, end, more)) is not None:
                    return reading
        return self.from_group(after, frozenset(), at, found) if self.groups[index].optional else None

    def _pieces(
        self, group: Group, index: int, at: int, found: tuple[Found, ...], begun: bool = False
    ) -> Iterator[_Step]:
        if index == len(group.pieces):
            yield at, found
            return
        piece, text = group.pieces[index], self.scanner.text
        if isinstance(piece, str):
            steps = [(at + len(word), found) for word in _spellings(piece) if text.startswith(word, at)]
        else:
            steps = self._slots(piece, at, found)
        if not steps:
            self._note(at, found, piece, needed=begun or not group.optional)
        for end, more in steps:
            yield from self._pieces(group, index + 1, end, more, begun or end > at)

    def _slots(self, piece: Slots, at: int, found: tuple[Found, ...]) -> list[_Step]:
        """At least one of them, in their order, the furthest way first. The joiner may be left out."""
        ways = {at: found}
        for name in filter(self.slots.__contains__, piece.names):
            for reached, before in list(ways.items()):
                is_joined = reached > at and self.scanner.text.startswith(piece.joiner, reached)
                start = reached + len(piece.joiner) if is_joined else reached
                for value, end in self.slots[name].read(self.scanner, start):
                    ways.setdefault(end, (*before, Found(name, value, start, end)))
        del ways[at]
        return sorted(ways.items(), key=lambda way: -way[0])

    def _note(
        self, at: int, found: tuple[Found, ...], piece: Piece | None = None, needed: bool = False
    ) -> None:
        """Of two ways that get as far, the first is the likelier."""
        if at > self.miss.at:
            self.miss = Miss(at, Reading(found), [], [])
        if piece is not None and (at, found) == self.miss[:2]:
            self.miss.possible.extend(() if isinstance(piece, str) else piece.names)
            self.miss.needed.extend([piece] if needed else ())


def heads_of(pattern: Pattern, slots: Mapping[str, Slot]) -> tuple[str, ...]:
    """A code that starts with none of these is not worth matching."""
    if isinstance(piece := pattern.groups[0].pieces[0], str):
        return _spellings(piece)
    own = [slots[name] for name in piece.names if name in slots]
    words = (word for slot in own for word in (slot.words if isinstance(slot, OneOf) else [""]))
    return tuple({re.split("[0-9]", word)[0] for word in words})


def match(pattern: Pattern, slots: Mapping[str, Slot], scanner: Scanner) -> Reading | Miss:
    matcher = _Matcher(pattern, slots, scanner)
    reading = matcher.from_group(0, frozenset(), 0, ())
    return matcher.miss if reading is None else reading
