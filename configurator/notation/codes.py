"""Reading order codes, whatever their letter case, spacing, dashes and multiplication signs."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

from configurator.notation.text import Text, Words

T = TypeVar("T")

LONGEST_CODE = 120
_SAME_AS = {"×": "X", "✕": "X", "*": "X", ",": "."}
_LONGEST_KEY = 40


class CodeError(ValueError):
    """A fault at `position` (from 1) of the typed code. `nearest` holds valid codes that are close to it."""

    def __init__(self, reason: Words, position: int, nearest: Sequence[str] = ()) -> None:
        super().__init__(reason)
        self.reason = reason
        self.position = position
        self.nearest = nearest

    def __str__(self) -> str:
        return str(Text("At character {position}: {reason}", position=str(self.position), reason=self.reason))


class MismatchError(CodeError):
    """The code starts like those of a series, and fits its pattern for `reach` characters.

    Another series may still read it.
    """

    reach = 0


def _is_separator(character: str) -> bool:
    # A plus counts too, because an unescaped one in a URL arrives as a space.
    return character.isspace() or character in "+_−" or unicodedata.category(character) in ("Pd", "Cf")


def _plain(character: str) -> str:
    return _SAME_AS.get(character) or (character.upper() if character.isascii() else character)


def squeeze(code: str) -> str:
    """The form in which codes are compared.

    >>> squeeze("rng–4100 × 14 kre")
    'RNG4100X14KRE'
    """
    if code.isascii() and code.isalnum():
        return code.upper()
    return "".join(_plain(character) for character in code if not _is_separator(character))


_squeezed_name = lru_cache(maxsize=4096)(squeeze)  # every code is held against the same few names


def by_code(pairs: Iterable[tuple[str, T]]) -> dict[str, T]:
    return {_squeezed_name(code): value for code, value in pairs}


def closest(typed: str, keys: Collection[str], count: int = 3) -> list[str]:
    """Squeezed keys near `typed`: by their last number if the rest agrees, else by spelling.

    >>> closest("N2025X650", ["N2025X500", "N2025X600", "N2025X700", "N2535X600"], 2)
    ['N2025X600', 'N2025X700']
    """
    stem = typed.rstrip("0123456789")
    siblings = [key for key in keys if key != stem == key.rstrip("0123456789")]
    if siblings and stem != typed:
        wanted = int(typed[len(stem) :])
        return sorted(siblings, key=lambda key: abs(int(key[len(stem) :]) - wanted))[:count]
    return difflib.get_close_matches(typed, keys, count, cutoff=0.6)


class Scanner:
    """Takes a code apart from left to right. A separator ends a number and is otherwise ignored."""

    def __init__(self, typed: str) -> None:
        self.typed = typed
        self._places = [index for index, character in enumerate(typed) if not _is_separator(character)]
        self.text = "".join(_plain(typed[index]) for index in self._places)
        self.at = 0

    @property
    def done(self) -> bool:
        return self.at == len(self.text)

    def take(self, *words: str) -> str | None:
        """The longest of these squeezed words that comes next."""
        word = max((word for word in words if self.text.startswith(word, self.at)), key=len, default=None)
        self.at += len(word or "")
        return word

    def take_from(self, index: Mapping[str, T]) -> T | None:
        """The entry whose squeezed key comes next: the longest that doesn't end inside a number."""
        for end in range(min(len(self.text), self.at + _LONGEST_KEY), self.at, -1):
            if (key := self.text[self.at : end]) in index and not self.splits_a_number(end):
                self.at = end
                return index[key]
        return None

    def take_number(self) -> int | None:
        start = self.at
        if self.peek("[0-9]"):
            self.at += 1
            while self.splits_a_number(self.at):
                self.at += 1
            return int(self.text[start : self.at])
        return None

    def peek(self, pattern: str) -> str:
        match = re.compile(pattern).match(self.text, self.at)
        return match[0] if match else ""

    def follows_a_dash(self, index: int) -> bool:
        return self.typed[: self._place(index)][-1:] in ("-", "–")

    def word_end(self) -> int:
        """Where the next separator stands."""
        end = min(self.at + 1, len(self.text))
        while end < len(self.text) and self._places[end] == self._places[end - 1] + 1:
            end += 1
        return end

    def as_typed(self, start: int, end: int) -> str:
        return self.typed[self._place(start) : self._place(end - 1) + 1] if end > start else ""

    def fault(
        self, reason: Words, start: int | None = None, end: int | None = None, instead: Iterable[str] = ()
    ) -> CodeError:
        """An error about the characters from `start` to `end`, which might be replaced by `instead`."""
        start = self.at if start is None else start
        end = max(start, self.at) if end is None else end
        before, after = self.typed[: self._place(start)], self.typed[self._place(end) :]
        return CodeError(reason, self._place(start) + 1, [f"{before} {text} {after}" for text in instead])

    def expect_end(self, expected: Collection[str] = ()) -> None:
        """Refuse whatever is left; it may be a mistyped one of `expected`."""
        if not self.done:
            raise self.leftover(expected)

    def leftover(self, expected: Collection[str] = ()) -> CodeError:
        end = self.word_end()
        reason = Text("“{rest}” does not belong here.", rest=self.as_typed(self.at, end))
        return self.fault(reason, end=end, instead=[*closest(self.text[self.at : end], expected, 2), ""])

    def _place(self, index: int) -> int:
        return self._places[index] if index < len(self._places) else len(self.typed)

    def splits_a_number(self, index: int) -> bool:
        return (
            0 < index < len(self.text)
            and self._places[index] == self._places[index - 1] + 1
            and all(character in "0123456789" for character in self.text[index - 1 : index + 1])
        )
